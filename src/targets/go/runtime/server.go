package runtime

import (
	"cmp"
	"context"
	"net/http"
	"strconv"
	"sync"
)

// server is what the handlers of one service share.
type server struct {
	serverConfig
	routes []*route
	// shutdowns maps each *http.Server to a context that ends when it shuts down.
	shutdowns sync.Map
}

func newServer(endpoints []endpoint, lenient bool, options []ServerOption, checkFunctions func()) *server {
	s := &server{serverConfig: newServerConfig(lenient, options)}
	if s.validates && checkFunctions != nil {
		checkFunctions()
	}
	for _, ep := range endpoints {
		s.routes = append(s.routes, newRoute(ep))
	}
	return s
}

// serve answers a request that has been matched to a route. path is what the route's own segments matched.
func (s *server) serve(w http.ResponseWriter, r *http.Request, rt *route, path requestPath) {
	x := &exchange{Context: r.Context(), server: s, route: rt, writer: w, request: r, call: rt.newCall()}
	x.call.RequestHeader, x.call.ResponseHeader = r.Header, w.Header()
	defer x.seal()
	err := protect(func() error { return x.handle(path) })
	if err != nil {
		s.log(r, rt, err)
	}
	if x.events != nil && x.events.started {
		x.events.finish(err)
	} else if err != nil {
		x.seal()
		for _, name := range x.described {
			w.Header().Del(name)
		}
		reportError(w, r, err)
	}
}

func (x *exchange) handle(path requestPath) error {
	// Interceptors run even for a request that cannot be decoded, so that they can count it, or refuse it first.
	x.unreadable = x.readRequest(path)
	var err error
	if len(x.server.interceptors) == 0 {
		err = x.invoke(x)
	} else {
		err = intercept(x, &x.call, x.server.interceptors, func(ctx context.Context) error {
			return protect(func() error { return x.invoke(ctx) })
		})
	}
	if err != nil {
		return blameContext(x, err)
	}
	if x.route.streaming {
		x.openEvents().begin()
		return nil
	}
	return x.respond()
}

func (x *exchange) invoke(ctx context.Context) error {
	if x.unreadable != nil {
		return x.unreadable
	}
	if request, ok := x.call.Request.(validatable); ok && x.server.validates {
		if err := runRules(request, x.route.params, x.server.decoding.maxFaults); err != nil {
			return err
		}
	}
	if x.route.streaming {
		return x.stream(ctx)
	}
	response, err := x.route.call(ctx, x.call.Request)
	if err == nil {
		x.call.Response = response
	}
	return blameContext(ctx, err)
}

var jsonContentType = []string{"application/json"}

// Below this size net/http works out the length itself.
const unbufferedSize = 2048

func (x *exchange) respond() error {
	status := x.seal()
	if x.route.encode == nil || status == http.StatusNoContent || status == http.StatusNotModified {
		x.writer.WriteHeader(cmp.Or(status, http.StatusNoContent))
		return nil
	}
	e := newEncoder()
	defer e.release()
	e.lenient = x.server.decoding.lenient
	x.route.encode(x.call.Response, e)
	body, err := e.finish()
	if err != nil {
		return err
	}
	header := x.writer.Header()
	if header["Content-Type"] == nil {
		header["Content-Type"] = jsonContentType[:1:1]
	}
	if len(body) >= unbufferedSize {
		header["Content-Length"] = []string{strconv.Itoa(len(body))}
	}
	x.writer.WriteHeader(cmp.Or(status, http.StatusOK))
	// A caller that has left cannot be told.
	_, _ = x.writer.Write(body)
	return nil
}
