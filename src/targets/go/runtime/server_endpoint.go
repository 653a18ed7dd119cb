package runtime

import (
	"context"
	"errors"
	"iter"
)

// serviceMethod is a row of the generated table, which has either call or stream. It erases its types by hand:
// a generic function for each rpc would take Go half as long again to compile.
type serviceMethod struct {
	op *operation
	// encode is nil for an rpc without a response.
	encode func(response any, e *encoder)
	call   func(ctx context.Context, svc implementation, request any) (any, error)
	stream func(ctx context.Context, svc implementation, request any, send eventSender)
}

// eventSender takes each event or error of a stream, until it returns false.
type eventSender func(event any, err error) bool

// endpoint is a method of one service, so that one piece of code serves all of them.
type endpoint struct {
	*operation
	encode func(response any, e *encoder)
	call   func(ctx context.Context, request any) (any, error)
	stream func(ctx context.Context, request any, send eventSender)
}

func bindMethods(svc implementation, methods []serviceMethod) []endpoint {
	endpoints := make([]endpoint, len(methods))
	for i := range methods {
		m := &methods[i]
		endpoints[i] = endpoint{
			operation: m.op,
			encode:    m.encode,
			call: func(ctx context.Context, request any) (any, error) {
				return m.call(ctx, svc, orNone(request, m.op.request))
			},
			stream: func(ctx context.Context, request any, send eventSender) {
				m.stream(ctx, svc, orNone(request, m.op.request), send)
			},
		}
	}
	return endpoints
}

func sendEach[Event any](events iter.Seq2[Event, error], send eventSender) {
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

func encodeStruct(response any, e *encoder) {
	response.(encodable).encode(e)
}

// encodeWithType is for a response that is no struct.
func encodeWithType[Resp any](encode func(Resp, *encoder)) func(any, *encoder) {
	return func(response any, e *encoder) { encode(typed[Resp](response), e) }
}

func (ep *endpoint) encodeResponse(response any, e *encoder) {
	if ep.response == nil || (response != nil && response != any(ep.response)) {
		ep.encode(response, e)
	} else if e.null(); !e.lenient {
		e.fail(errors.New("the handler gave neither a response nor an error"))
	}
}
