package runtime

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"
)

// readRequest decodes the request into x.call.
func (x *exchange) readRequest(path requestPath) error {
	s, rt, r := x.server, x.route, x.request
	if err := s.checkOrigin(x.writer, r); err != nil {
		return err
	}
	// net/http notices that a caller has left only once the body is read, so one that is not used is read too.
	body, err := s.readBody(x.writer, r)
	defer releaseBuffer(body)
	if err != nil || rt.newRequest == nil {
		return err
	}

	text := requestText{params: rt.params}
	var data []byte
	if isRead := r.Method != http.MethodGet && r.Method != http.MethodHead; body.Len() > 0 && (isRead || s.decoding.lenient) {
		if data, text.form, err = s.parseBody(r, body.Bytes()); err != nil {
			return err
		}
	}
	var query textNode
	if rt.plainInQuery || slices.ContainsFunc(rt.params, func(p param) bool { return p.source == inQuery }) {
		if query, err = parseForm(r.URL.RawQuery, "query"); err != nil {
			return err
		}
	}
	if rt.plainInQuery {
		text.query = query
	}
	if text.bound, err = rt.boundEntries(r, path, query); err != nil {
		return err
	}

	request := rt.newRequest()
	if err := decodeMessage(data, text, s.decoding, request.decode); err != nil {
		return err
	}
	x.call.Request = request
	return nil
}

func (rt *route) boundEntries(r *http.Request, path requestPath, query textNode) (entries []textEntry, err error) {
	for _, p := range rt.params {
		var node textNode
		switch p.source {
		case inPath:
			rt.match(path, func(name, value string) {
				if name == p.name {
					node = textNode{{value: value}}
				}
			})
			if node != nil && hasDotSegment(node[0].value) {
				return nil, invalidFields([]FieldError{{p.name, "must not have a . or .. segment"}})
			}
		case inQuery:
			node = rt.queryParameter(query, p.name)
		case inHeader:
			node = headerParameter(r, p.name)
		case inCookie:
			node = cookieParameter(r, p.name)
		}
		if node != nil {
			entries = append(entries, textEntry{index: p.field, node: node})
		}
	}
	return entries, nil
}

// queryParameter leaves a key to the parameter with the longest name that fits it: "page.size" is not below "page".
func (rt *route) queryParameter(query textNode, name string) (node textNode) {
	for _, pair := range query {
		rest, ok := cutName(pair.key, name)
		if ok && (rest == "" || !slices.ContainsFunc(rt.params, func(other param) bool {
			_, fits := cutName(pair.key, other.name)
			return fits && other.source == inQuery && len(other.name) > len(name)
		})) {
			node = append(node, textPair{key: rest, value: pair.value})
		}
	}
	return node
}

func headerParameter(r *http.Request, name string) textNode {
	values := r.Header.Values(name)
	if strings.EqualFold(name, "Host") {
		values = []string{r.Host}
	}
	if len(values) == 0 {
		return nil
	}
	return textNode{{value: strings.Join(values, ", "), kind: headerText}}
}

// cookieParameter keeps what r.Cookies would drop without a word, such as text that is not ASCII.
func cookieParameter(r *http.Request, name string) (node textNode) {
	for _, line := range r.Header["Cookie"] {
		for cookie := range strings.SplitSeq(line, ";") {
			key, value, found := strings.Cut(cookie, "=")
			if value = strings.Trim(value, " \t"); found && strings.Trim(key, " \t") == name {
				if len(value) > 1 && value[0] == '"' && value[len(value)-1] == '"' {
					value = value[1 : len(value)-1]
				}
				node = append(node, textPair{value: value})
			}
		}
	}
	return node
}

// parseForm differs from url.ParseQuery in keeping the order, and in taking ";" for an ordinary character.
func parseForm(text, what string) (node textNode, err error) {
	for field := range strings.SplitSeq(text, "&") {
		if field == "" {
			continue
		}
		key, value, _ := strings.Cut(field, "=")
		if key, err = url.QueryUnescape(key); err == nil {
			value, err = url.QueryUnescape(value)
		}
		if err != nil {
			return nil, ErrInvalidArgument.Withf("the %s has a bad escape; a percent sign is written %%25", what)
		}
		if !utf8.ValidString(key) || !utf8.ValidString(value) {
			return nil, ErrInvalidArgument.Withf("the %s is not UTF-8", what)
		}
		node = append(node, textPair{key: key, value: value})
	}
	return node, nil
}
