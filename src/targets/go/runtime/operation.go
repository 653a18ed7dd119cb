package runtime

import (
	"context"
	"fmt"
	"iter"
	"net/http"
	"strings"
)

// operation describes an rpc to servers and clients alike.
type operation struct {
	name   string
	method string
	// path is escaped, with {id} and {rest...}.
	path      string
	params    params
	streaming bool
	// plainInQuery puts the request's unbound fields in the query instead of the body.
	plainInQuery bool
}

type paramSource uint8

const (
	inPath paramSource = iota
	inQuery
	inHeader
	inCookie
)

// param binds the request's field with that index.
type param struct {
	field  int
	source paramSource
	name   string
	// wireName is the field's, if it is not name.
	wireName string
}

type params []param

func (all params) forField(index int) *param {
	for i := range all {
		if all[i].field == index {
			return &all[i]
		}
	}
	return nil
}

// pathParameter reads a segment of an operation's path. For a literal the name is empty.
func pathParameter(segment string) (name string, isRest bool) {
	if !strings.HasPrefix(segment, "{") {
		return "", false
	}
	return strings.CutSuffix(segment[1:len(segment)-1], "...")
}

func hasDotSegment(path string) bool {
	for segment := range strings.SplitSeq(path, "/") {
		if segment == "." || segment == ".." {
			return true
		}
	}
	return false
}

// Call is one call of an rpc, as an interceptor sees it.
type Call struct {
	// Name is the rpc's, as in the IDL.
	Name string
	// Method is the route's HTTP method.
	Method string
	// Route is the path as declared, such as "/books/{id}".
	Route string
	// Streaming tells whether the response is a stream.
	Streaming bool
	// Request points to the request. It is nil if the rpc has none, or if a server could not decode it.
	Request any
	// Response is set once next has succeeded, unless it is a stream.
	Response any
	// RequestHeader is what a server received, or what a client will send.
	RequestHeader http.Header
	// ResponseHeader is what a server will send, or, after next, what a client received.
	ResponseHeader http.Header
}

// Interceptor wraps a call on a server or a client. It calls next to go on,
// and for a stream next returns when the stream has ended.
type Interceptor func(ctx context.Context, call *Call, next func(context.Context) error) error

func (op *operation) newCall() Call {
	return Call{Name: op.name, Method: op.method, Route: op.path, Streaming: op.streaming}
}

func intercept(ctx context.Context, call *Call, chain []Interceptor, last func(context.Context) error) error {
	if len(chain) == 0 {
		return last(ctx)
	}
	return chain[0](ctx, call, func(ctx context.Context) error {
		return intercept(ctx, call, chain[1:], last)
	})
}

// typed takes a request or a response out of its call. Only an interceptor can have put in a value of another type.
func typed[T any](value any) T {
	result, ok := value.(T)
	if !ok && value != nil {
		panic(fmt.Sprintf("an interceptor put a %T in place of a %T", value, result))
	}
	return result
}

// failedStream is a stream of nothing but its error.
func failedStream[T any](err error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		yield(none, err)
	}
}

func unimplemented(op *operation) error {
	return ErrUnimplemented.Withf("%s is not implemented", op.name)
}
