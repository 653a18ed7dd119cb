package main

import (
	"context"
	"iter"
	"net/http"

	"suite/proto"
)

func handler() http.Handler {
	proto.Divides = func(a, b int64) bool { return b%a == 0 }
	return proto.NewHandler(service{}, proto.WithCORS(proto.CORS{Origins: []string{"https://app.example"}}))
}

func (service) Numbers(_ context.Context, r *proto.Count) (numbers []int64, err error) {
	for n := range r.N {
		numbers = append(numbers, n)
	}
	return numbers, nil
}

func (service) Maybe(context.Context, *proto.Count) (*proto.Plain, error) {
	return nil, nil
}

func (service) Words(_ context.Context, r *proto.Count) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		if yield("a\r\nevent: end", nil) && r.N > 0 {
			panic("private detail")
		}
	}
}
