package main

import (
	"context"
	"iter"
	"net/http"

	"suite/proto"
)

type service struct{}

func handler() http.Handler { return proto.NewHandler(service{}) }

func (service) Find(_ context.Context, r *proto.Query) (*proto.Query, error) { return r, nil }

func (service) Submit(_ context.Context, r *proto.Query) (*proto.Query, error) { return r, nil }

func (service) Save(_ context.Context, r *proto.Query) (*proto.Query, error) { return r, nil }

func (service) Watch(_ context.Context, r *proto.Query) iter.Seq2[*proto.Query, error] {
	return func(yield func(*proto.Query, error) bool) { yield(r, nil) }
}
