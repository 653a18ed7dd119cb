package main

import (
	"context"
	"errors"
	"iter"
	"net/http"
	"sync/atomic"
	"time"

	"suite/proto"
)

type service struct{ running atomic.Int64 }

func handler() http.Handler { return proto.NewHandler(&service{}) }

func (*service) Echo(_ context.Context, r *proto.Everything) (*proto.Everything, error) {
	return r, nil
}

func (*service) Locate(_ context.Context, r *proto.Located) (*proto.Located, error) { return r, nil }

func (*service) Find(_ context.Context, r *proto.Search) (*proto.Search, error) { return r, nil }

func (*service) Last(context.Context) (*proto.Tick, error) { return &proto.Tick{N: 7}, nil }

func (*service) Numbers(_ context.Context, r *proto.Count) (numbers []int64, err error) {
	for n := range r.To {
		numbers = append(numbers, n)
	}
	return numbers, nil
}

func failure(code string) error {
	if code == "private" {
		return errors.New("private text")
	}
	return &proto.StatusError{Code: code, Detail: "as asked"}
}

func (*service) Fail(_ context.Context, r *proto.Failure) error {
	if r.Code == "" {
		return nil
	}
	return failure(r.Code)
}

func (s *service) Ticks(ctx context.Context, r *proto.Count) iter.Seq2[*proto.Tick, error] {
	return func(yield func(*proto.Tick, error) bool) {
		s.running.Add(1)
		defer s.running.Add(-1)
		for n := range r.To {
			if !yield(&proto.Tick{N: n, Text: r.Text}, nil) {
				return
			}
		}
		if r.Fail != "" {
			yield(nil, failure(r.Fail))
		} else if r.Endless {
			<-ctx.Done()
		}
	}
}

func (s *service) Hang(ctx context.Context) error {
	s.running.Add(1)
	defer s.running.Add(-1)
	<-ctx.Done()
	return ctx.Err()
}

func (s *service) Settle(ctx context.Context) error {
	for s.running.Load() > 0 && ctx.Err() == nil {
		time.Sleep(5 * time.Millisecond)
	}
	return ctx.Err()
}
