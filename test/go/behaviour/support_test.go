package proto_test

import (
	"context"
	"errors"
	"io"
	"iter"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"reflect"
	"testing"

	"suite/proto"
)

func init() {
	proto.Known = func(sku string) bool { return sku != "unknown" }
	slog.SetDefault(slog.New(slog.DiscardHandler))
}

// lab echoes, unless a test gives it something else to do.
type lab struct {
	proto.UnimplementedLabService
	ping  func(context.Context) error
	ticks func(ctx context.Context, yield func(*proto.Tick, error) bool)
}

func (lab) Echo(_ context.Context, r *proto.Everything) (*proto.Everything, error) { return r, nil }

func (lab) Locate(_ context.Context, r *proto.Located) (*proto.Located, error) { return r, nil }

func (lab) Place(_ context.Context, r *proto.Order) (*proto.Order, error) { return r, nil }

func (l lab) Ping(ctx context.Context) error { return l.ping(ctx) }

func (l lab) Ticks(ctx context.Context, r *proto.Count) iter.Seq2[*proto.Tick, error] {
	return func(yield func(*proto.Tick, error) bool) {
		for n := range r.To {
			if !yield(&proto.Tick{N: n}, nil) {
				return
			}
		}
		if l.ticks != nil {
			l.ticks(ctx, yield)
		}
	}
}

func serve(t *testing.T, handler http.Handler) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func connect(t *testing.T, svc proto.LabService, options ...proto.ServerOption) proto.LabService {
	return proto.NewClient(serve(t, proto.NewHandler(svc, options...)))
}

// scripted is a client of a server that gives every request the same answer.
func scripted(t *testing.T, status int, contentType, body string, options ...proto.ClientOption) proto.LabService {
	return proto.NewClient(serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", contentType)
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	})), options...)
}

func collect(events iter.Seq2[*proto.Tick, error]) (numbers []int64, err error) {
	for tick, err := range events {
		if err != nil {
			return numbers, err
		}
		numbers = append(numbers, tick.N)
	}
	return numbers, nil
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func statusOf(t *testing.T, err error, want *proto.StatusError) *proto.StatusError {
	t.Helper()
	var status *proto.StatusError
	if !errors.As(err, &status) || !errors.Is(err, want) {
		t.Fatalf("got %v, want %v", err, want)
	}
	return status
}

func pointer[T any](value T) *T { return &value }
