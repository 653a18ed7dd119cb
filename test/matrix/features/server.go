package main

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"io"
	"iter"
	"net/http"
	"slices"

	"suite/proto"
)

type service struct{}

type seenKey struct{}

func handler() http.Handler {
	var options []proto.ServerOption
	for _, name := range []string{"__token", "__login", "__key", "__tenant", "__session"} {
		options = append(options, proto.WithParam(name, func(ctx context.Context, value string) (context.Context, error) {
			if value == "bad" {
				return nil, proto.ErrPermissionDenied
			}
			return context.WithValue(ctx, seenKey{}, seen(ctx).Values+"<"+value+">"), nil
		}))
	}
	return proto.NewHandler(service{}, append(options, proto.WithMaxUploadSize(4<<20))...)
}

// seen gives what the hooks were handed.
func seen(ctx context.Context) *proto.Seen {
	values, _ := ctx.Value(seenKey{}).(string)
	return &proto.Seen{Values: values}
}

func (service) GetMessage(_ context.Context, r *proto.Message) (*proto.Message, error) { return r, nil }

func (service) SaveUser(_ context.Context, r *proto.User) (*proto.User, error) { return r, nil }

func (service) CreateUser(_ context.Context, r *proto.Wrapped) (*proto.Wrapped, error) { return r, nil }

func (service) SetNames(_ context.Context, r *proto.Names) (*proto.Names, error) { return r, nil }

func (service) SetOwner(_ context.Context, r *proto.MaybeUser) (*proto.MaybeUser, error) {
	return r, nil
}

func (service) SetLevel(_ context.Context, r *proto.Level) (*proto.Level, error) { return r, nil }

func (service) NoBody(_ context.Context, r *proto.User) (*proto.User, error) { return r, nil }

func (service) AsJson(_ context.Context, r *proto.Profile) (*proto.Profile, error) { return r, nil }

func (service) AsForm(_ context.Context, r *proto.Profile) (*proto.Profile, error) { return r, nil }

func (service) AsParts(_ context.Context, r *proto.Profile) (*proto.Profile, error) { return r, nil }

func (service) FieldAsForm(_ context.Context, r *proto.Wrapped) (*proto.Wrapped, error) {
	return r, nil
}

func (service) Small(_ context.Context, r *proto.User) (*proto.User, error) { return r, nil }

func (service) Change(_ context.Context, r *proto.Patch) (*proto.Patch, error) { return r, nil }

func (service) ChangeByForm(_ context.Context, r *proto.Patch) (*proto.Patch, error) { return r, nil }

func (service) ChangeByQuery(_ context.Context, r *proto.Patch) (*proto.Patch, error) { return r, nil }

func (service) ChangeNick(_ context.Context, r *proto.Nick) (*proto.Nick, error) { return r, nil }

func (service) Version(_ context.Context, r *proto.Versioned) (*proto.Versioned, error) {
	return r, nil
}

func (service) WhoAmI(_ context.Context, r *proto.Caller) (*proto.Caller, error) { return r, nil }

func (service) Decode(_ context.Context, r *proto.Coded) (*proto.Coded, error) { return r, nil }

func (service) DecodePath(_ context.Context, r *proto.CodedPath) (*proto.CodedPath, error) {
	return r, nil
}

func (service) WithBearer(ctx context.Context, _ *proto.Bearer) (*proto.Seen, error) {
	return seen(ctx), nil
}

func (service) WithBasic(ctx context.Context, _ *proto.Basic) (*proto.Seen, error) {
	return seen(ctx), nil
}

func (service) WithKey(ctx context.Context, _ *proto.Keyed) (*proto.Seen, error) {
	return seen(ctx), nil
}

func (service) WithSession(ctx context.Context, _ *proto.Session) (*proto.Seen, error) {
	return seen(ctx), nil
}

func (service) Enqueue(context.Context, *proto.User) error { return nil }

func (service) Slow(ctx context.Context) error {
	<-ctx.Done()
	return ctx.Err()
}

func (service) Peek(context.Context) (*proto.Versioned, error) {
	return &proto.Versioned{Etag: "v1", N: 1}, nil
}

func (service) Buy(_ context.Context, r *proto.Order) error {
	if r.Sku == "" {
		return &proto.Closed{}
	}
	return &proto.OutOfStock{Sku: r.Sku, Left: []int64{1, 2}, Color: proto.Color_GREEN}
}

func (s service) Track(ctx context.Context, r *proto.Order) iter.Seq2[*proto.Step, error] {
	return func(yield func(*proto.Step, error) bool) {
		for n := range r.After {
			if !yield(&proto.Step{N: n}, nil) {
				return
			}
		}
		yield(nil, s.Buy(ctx, r))
	}
}

func describe(title string, files ...proto.File) ([]string, error) {
	lines := []string{title}
	for _, file := range files {
		content, err := io.ReadAll(file)
		if err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprintf("%s|%s|%d|%s", file.Name, file.ContentType, file.Size, base64.StdEncoding.EncodeToString(content)))
	}
	return lines, nil
}

func (service) Send(_ context.Context, r *proto.Upload) ([]string, error) {
	if r.Back != nil {
		return describe(r.Title+" with a back", append([]proto.File{r.Cover, *r.Back}, r.Pages...)...)
	}
	return describe(r.Title, append([]proto.File{r.Cover}, r.Pages...)...)
}

func (s service) SendSmall(ctx context.Context, r *proto.Upload) ([]string, error) {
	return s.Send(ctx, r)
}

func (service) SendRaw(_ context.Context, r *proto.Raw) ([]string, error) {
	return describe(r.Title, r.Content)
}

func (service) Download(_ context.Context, r *proto.Wanted) (proto.File, error) {
	return proto.File{Name: r.Name, ContentType: r.ContentType, Reader: bytes.NewReader(bytes.Repeat(r.Content, int(r.Times)))}, nil
}

func (s service) Fetch(ctx context.Context, r *proto.Wanted) (*proto.Document, error) {
	file, err := s.Download(ctx, r)
	return &proto.Document{Etag: "v1", Content: file}, err
}

func (service) Steps(_ context.Context, r *proto.Resume) iter.Seq2[*proto.Step, error] {
	return func(yield func(*proto.Step, error) bool) {
		var n int64
		if r.Last != nil {
			n = *r.Last + 1
		}
		for n < r.To && yield(&proto.Step{N: n, Text: "雪"}, nil) {
			n++
		}
	}
}

func (s service) PostSteps(ctx context.Context, r *proto.Resume) iter.Seq2[*proto.Step, error] {
	return s.Steps(ctx, r)
}

func (service) Unnumbered(_ context.Context, r *proto.Resume) iter.Seq2[*proto.User, error] {
	return func(yield func(*proto.User, error) bool) {
		for age := range r.To {
			if !yield(&proto.User{Age: age}, nil) {
				return
			}
		}
	}
}

func (service) Labelled(_ context.Context, r *proto.Labels) iter.Seq2[*proto.Label, error] {
	return func(yield func(*proto.Label, error) bool) {
		for _, id := range r.Ids[slices.Index(r.Ids, r.Last)+1:] {
			if !yield(&proto.Label{Id: id}, nil) {
				return
			}
		}
	}
}
