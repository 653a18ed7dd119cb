package runtime

import (
	"context"
	"fmt"
	"strings"
	"unicode/utf8"
)

func (s *server) requireHooks(op *operation) {
	for _, p := range op.transport {
		if s.hooks[p.hook] == nil {
			panic(fmt.Sprintf("%s has the parameter %s, which needs a hook: pass WithParam(%[2]q, ...)", op.name, p.hook))
		}
	}
}

// runHooks returns the context for the rest of the call.
func (x *exchange) runHooks() (ctx context.Context, err error) {
	ctx = x
	for _, p := range x.route.transport {
		value, err := x.transportValue(p)
		if err == nil {
			var next context.Context
			if next, err = x.server.hooks[p.hook](ctx, value); next != nil {
				ctx = next
			}
		}
		if err == nil {
			continue
		}
		if p.scheme != "" && ProblemOf(err).Status == ErrUnauthenticated.Status {
			x.writer.Header().Set("WWW-Authenticate", p.scheme+` realm="api"`)
		}
		return ctx, err
	}
	return ctx, nil
}

func (x *exchange) transportValue(p transportParam) (string, error) {
	var query textNode
	var err error
	if p.source == inQuery {
		if query, err = parseForm(x.request.URL.RawQuery, "query"); err != nil {
			return "", err
		}
	}
	var value string
	node := x.parameter(param{source: p.source, name: p.name}, requestPath{}, query)
	if len(node) > 0 {
		value = node[0].value
	}
	if len(node) > 1 || !utf8.ValidString(value) {
		return "", invalidFields([]FieldError{{p.name, "must be given only once, in UTF-8"}})
	}
	if p.scheme == "Bearer" || p.scheme == "Basic" {
		scheme, credentials, _ := strings.Cut(value, " ")
		if value = strings.TrimLeft(credentials, " "); !strings.EqualFold(scheme, p.scheme) {
			value = ""
		}
	}
	switch {
	case value == "" && p.scheme != "":
		return "", ErrUnauthenticated.Withf("%s has no %s credentials", p.name, p.scheme)
	case node == nil && p.required:
		return "", invalidFields([]FieldError{{p.name, "is required"}})
	}
	return value, nil
}
