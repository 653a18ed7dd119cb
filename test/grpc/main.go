// The server that the tests call. It prints its address, and stops when its input ends.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"net"
	"net/http"
	"os"

	"google.golang.org/grpc"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/reflection"

	"suite/api"
)

type ownerKey struct{}

type shop struct {
	api.UnimplementedShopService
	// ended hears why a stream's context has ended.
	ended chan error
}

func (shop) Echo(_ context.Context, req *api.Everything) (*api.Everything, error) {
	req.Internal = "private"
	return req, nil
}

func (shop) Place(ctx context.Context, req *api.Order) (*api.Receipt, error) {
	if len(req.Lines) > 0 && req.Lines[0].Sku == "out" {
		return nil, &api.SoldOut{Sku: "out"}
	}
	api.SetHeader(ctx, "X-Trace", req.Trace)
	return &api.Receipt{Owner: ctx.Value(ownerKey{}).(string), Caller: req.Caller, Etag: "v1"}, nil
}

func (s shop) Count(ctx context.Context, req *api.Count) iter.Seq2[int64, error] {
	return func(yield func(int64, error) bool) {
		for n := range req.Upto {
			if !yield(n, nil) {
				return
			}
		}
		switch req.Mode {
		case "wait":
			<-ctx.Done()
			s.ended <- ctx.Err()
		case "fail":
			yield(0, api.ErrAborted.Withf("enough"))
		case "panic":
			panic("private")
		}
	}
}

func (shop) Lines(context.Context) iter.Seq2[*api.PageOfLine, error] {
	return func(yield func(*api.PageOfLine, error) bool) {
		_ = yield(&api.PageOfLine{Items: []api.Line{{Sku: "abc"}}}, nil) && yield(nil, nil)
	}
}

func (shop) Fail(_ context.Context, req *api.Count) error {
	switch req.Mode {
	case "panic":
		panic("private")
	case "abort":
		panic(http.ErrAbortHandler)
	case "nil":
		return (*api.SoldOut)(nil)
	case "wordy":
		return api.ErrNotFound.Withf("%0100000d", 0)
	case "plain":
		return errors.New("private")
	}
	return &api.StatusError{Code: req.Mode, Status: int(req.Upto), Detail: "told"}
}

func (shop) Slow(ctx context.Context) error {
	<-ctx.Done()
	return ctx.Err()
}

func (shop) Pay(context.Context) (api.Payment, error) {
	return api.Payment{FieldType: api.PaymentType_tip}, nil
}

func (shop) Names(context.Context) ([]string, error) {
	return []string{}, nil
}

func authenticate(ctx context.Context, token string) (context.Context, error) {
	return context.WithValue(ctx, ownerKey{}, token), nil
}

func listen(server *grpc.Server) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		panic(err)
	}
	go server.Serve(listener)
	return listener.Addr().String()
}

func main() {
	server := grpc.NewServer()
	reflection.Register(server)
	api.RegisterGRPC(server, shop{}, api.WithParam("__auth", authenticate))
	grpc_health_v1.RegisterHealthServer(server, health.NewServer())
	fmt.Println(listen(server))
	_, _ = io.Copy(io.Discard, os.Stdin)
}
