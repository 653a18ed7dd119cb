package runtime

import (
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

type route struct {
	endpoint
	segments []routeSegment
	// refusal makes it a stand-in, by which interceptors see a request that has no route.
	refusal error
}

// routeSegment is a literal, unescaped, unless it has a parameter.
type routeSegment struct {
	literal   string
	parameter string
	isRest    bool
}

func newRoute(ep endpoint) *route {
	rt := &route{endpoint: ep}
	for text := range strings.SplitSeq(ep.path[1:], "/") {
		var segment routeSegment
		if segment.parameter, segment.isRest = pathParameter(text); segment.parameter == "" {
			segment.literal, _ = url.PathUnescape(text)
		}
		rt.segments = append(rt.segments, segment)
	}
	return rt
}

// requestPath is what is left of a request's path: nothing, or a slash and segments.
type requestPath struct {
	text    string
	escaped bool
}

func pathOf(r *http.Request) requestPath {
	// Middleware that rewrites Path often leaves RawPath behind.
	if raw := r.URL.RawPath; raw != "" {
		if path, err := url.PathUnescape(raw); err == nil && path == r.URL.Path {
			return requestPath{raw, true}
		}
	}
	return requestPath{text: r.URL.Path}
}

func (p requestPath) unescape(text string) string {
	if p.escaped {
		text, _ = url.PathUnescape(text)
	}
	return text
}

// cut takes off the first segment. The path is split first, so that %2F stays inside its segment.
func (p requestPath) cut() (segment string, rest requestPath) {
	end := strings.IndexByte(p.text[1:], '/') + 1
	if end == 0 {
		end = len(p.text)
	}
	return p.unescape(p.text[1:end]), requestPath{p.text[end:], p.escaped}
}

// match calls visit with each parameter's value, and reports whether the whole path fits the route.
func (rt *route) match(path requestPath, visit func(name, value string)) bool {
	for _, segment := range rt.segments {
		if !strings.HasPrefix(path.text, "/") {
			return false
		}
		if segment.isRest {
			visit(segment.parameter, path.unescape(path.text[1:]))
			return true
		}
		var text string
		if text, path = path.cut(); segment.parameter != "" && text != "" {
			visit(segment.parameter, text)
		} else if segment.parameter != "" || text != segment.literal {
			return false
		}
	}
	return path.text == ""
}

// routeNode is a tree of routes. Unlike http.ServeMux it never redirects, and its refusals are problems.
type routeNode struct {
	literals  map[string]*routeNode
	parameter *routeNode
	rest      *routeNode
	routes    []*route
}

func (n *routeNode) add(rt *route) {
	for _, segment := range rt.segments {
		next := n.literals[segment.literal]
		child := &next
		if segment.isRest {
			child = &n.rest
		} else if segment.parameter != "" {
			child = &n.parameter
		}
		if *child == nil {
			*child = &routeNode{literals: map[string]*routeNode{}}
		}
		if segment.parameter == "" {
			n.literals[segment.literal] = next
		}
		n = *child
	}
	n.routes = append(n.routes, rt)
}

// find returns the most specific route for the method and the path.
func (n *routeNode) find(method string, path requestPath) *route {
	if n == nil {
		return nil
	}
	if path.text == "" {
		for _, rt := range n.routes {
			if rt.method == method {
				return rt
			}
		}
		return nil
	}
	segment, rest := path.cut()
	found := n.literals[segment].find(method, rest)
	if found == nil && segment != "" {
		found = n.parameter.find(method, rest)
	}
	if found == nil {
		found = n.rest.find(method, requestPath{})
	}
	return found
}

type router struct {
	*server
	root routeNode
}

func (s *server) handler() http.Handler {
	h := &router{server: s, root: routeNode{literals: map[string]*routeNode{}}}
	for _, rt := range s.routes {
		h.root.add(rt)
	}
	return h
}

func (h *router) find(method string, path requestPath) *route {
	if !strings.HasPrefix(path.text, "/") {
		return nil
	}
	rt := h.root.find(method, path)
	if rt == nil && method == http.MethodHead {
		return h.root.find(http.MethodGet, path)
	}
	return rt
}

func (h *router) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	path := pathOf(r)
	if h.answerPreflight(w, r) {
		return
	}
	if rt := h.find(r.Method, path); rt != nil {
		h.serve(w, r, rt, path)
		return
	}
	allowed := slices.DeleteFunc([]string{"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}, func(method string) bool {
		return h.find(method, path) == nil
	})
	h.refuse(w, r, allowed)
}

// refuse answers a request that has no route. allowed are the methods that its path does have.
func (s *server) refuse(w http.ResponseWriter, r *http.Request, allowed []string) {
	refusal := ErrNotFound.Withf("no route has this path")
	if len(allowed) > 0 {
		refusal = ErrMethodNotAllowed.Withf("this path takes %s", strings.Join(allowed, ", "))
		refusal.Header = http.Header{"Allow": {strings.Join(allowed, ", ")}}
	}
	s.serve(w, r, &route{endpoint: endpoint{operation: &operation{}}, refusal: refusal}, requestPath{})
}

// Route is one route of the service, for a router of the program's choice.
type Route struct {
	// Name is the rpc's. It is empty for a route that answers CORS preflights.
	Name string
	// Method is the HTTP method.
	Method string
	// Pattern is the path as http.ServeMux spells it, such as "/books/{id}" or "/books/{$}".
	Pattern string
	// Handler reads path values from the URL itself, so it needs nothing from the router, and works below a prefix.
	Handler http.Handler
}

func (s *server) routeList() []Route {
	var list []Route
	for _, rt := range s.routes {
		list = append(list, Route{rt.name, rt.method, rt.pattern(), s.routeHandler(rt)})
	}
	return append(list, s.preflightRoutes(list)...)
}

func (s *server) routeHandler(rt *route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.answerPreflight(w, r) {
			return
		}
		// The route starts after whatever prefix the router has put before it.
		for path := pathOf(r); strings.HasPrefix(path.text, "/"); _, path = path.cut() {
			if rt.match(path, func(string, string) {}) {
				s.serve(w, r, rt, path)
				return
			}
		}
		s.refuse(w, r, nil)
	})
}

func (rt *route) pattern() string {
	parts := strings.Split(rt.path, "/")
	for i, part := range parts {
		// A wildcard's name has to be a Go identifier.
		if strings.HasPrefix(part, "{") && strings.Contains(part, "-") {
			parts[i] = strings.ReplaceAll(part, "-", "_"+strconv.Itoa(i))
		}
	}
	if last := len(parts) - 1; parts[last] == "" {
		parts[last] = "{$}"
	}
	return strings.Join(parts, "/")
}

func (s *server) register(mux *http.ServeMux) {
	for _, rt := range s.routeList() {
		mux.Handle(rt.Method+" "+rt.Pattern, rt.Handler)
	}
}
