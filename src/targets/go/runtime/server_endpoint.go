package runtime

import (
	"context"
	"errors"
	"iter"
)

// endpoint is a method of the service, with its types erased so that one piece of code serves all of them.
type endpoint struct {
	*operation
	// newRequest is nil for an rpc without a request, and encode for one without a response.
	newRequest func() decodable
	encode     func(response any, e *encoder)
	call       func(ctx context.Context, request any) (any, error)
	// stream passes each event or error to send, until that returns false.
	stream func(ctx context.Context, request any, send func(any, error) bool)
}

// nothing stands in for a request or a response that an rpc lacks.
type nothing struct{}

func (*nothing) decode(*decoder) {}

func unary[Req decodable, Resp any](op *operation, newRequest func() Req, method func(context.Context, Req) (Resp, error), encode func(Resp, *encoder)) endpoint {
	ep := newEndpoint(op, newRequest, encode)
	ep.call = func(ctx context.Context, request any) (any, error) {
		return method(ctx, typed[Req](request))
	}
	return ep
}

func streaming[Req decodable, Event any](op *operation, newRequest func() Req, method func(context.Context, Req) iter.Seq2[Event, error], encode func(Event, *encoder)) endpoint {
	ep := newEndpoint(op, newRequest, encode)
	ep.stream = func(ctx context.Context, request any, send func(any, error) bool) {
		events := method(ctx, typed[Req](request))
		if events == nil {
			return
		}
		// A handler that yields again after false panics here, which runs its clean-up.
		for event, err := range events {
			if !send(event, err) {
				return
			}
		}
	}
	return ep
}

func newEndpoint[Req decodable, Resp any](op *operation, newRequest func() Req, encode func(Resp, *encoder)) endpoint {
	ep := endpoint{operation: op}
	if newRequest != nil {
		ep.newRequest = func() decodable { return newRequest() }
	}
	if encode != nil {
		ep.encode = func(response any, e *encoder) { encode(typed[Resp](response), e) }
	}
	return ep
}

func withoutRequest[Resp any](method func(context.Context) (Resp, error)) func(context.Context, *nothing) (Resp, error) {
	return func(ctx context.Context, _ *nothing) (Resp, error) { return method(ctx) }
}

func withoutResponse[Req any](method func(context.Context, Req) error) func(context.Context, Req) (any, error) {
	return func(ctx context.Context, request Req) (any, error) { return nil, method(ctx, request) }
}

func withoutEither(method func(context.Context) error) func(context.Context, *nothing) (any, error) {
	return func(ctx context.Context, _ *nothing) (any, error) { return nil, method(ctx) }
}

func streamWithoutRequest[Events any](method func(context.Context) Events) func(context.Context, *nothing) Events {
	return func(ctx context.Context, _ *nothing) Events { return method(ctx) }
}

type encodablePointer interface {
	comparable
	encodable
}

func encodeStruct[P encodablePointer](value P, e *encoder) {
	var none P
	if value != none {
		value.encode(e)
		return
	}
	e.noResponse()
}

func (e *encoder) noResponse() {
	if e.null(); !e.lenient {
		e.fail(errors.New("the handler gave neither a response nor an error"))
	}
}
