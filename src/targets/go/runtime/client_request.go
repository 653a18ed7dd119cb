package runtime

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// outgoing receives a request from generated code, each field in its place.
type outgoing struct {
	path, query, header, cookie textWriter
	body                        *encoder
}

func (out *outgoing) json() *encoder {
	out.body = newEncoder()
	return out.body
}

// asBody writes a request that has no bound fields.
func asBody[P encodable](request P, out *outgoing) {
	request.encode(out.json())
}

func (call *clientCall) newRequest(ctx context.Context) (*http.Request, error) {
	if call.unusable != nil {
		return nil, call.unusable
	}
	var out outgoing
	if call.write != nil {
		call.write(call.Request, &out)
	}
	header := call.RequestHeader.Clone()
	var body io.Reader
	var bodyErr error
	if out.body != nil {
		defer out.body.release()
		var text []byte
		text, bodyErr = out.body.finish()
		// The transport may still read the body after the call has returned.
		body = bytes.NewReader(bytes.Clone(text))
		header.Set("Content-Type", cmp.Or(header.Get("Content-Type"), "application/json"))
	}
	accept := "application/json"
	if call.op.streaming {
		accept = "text/event-stream"
	}
	header.Set("Accept", cmp.Or(header.Get("Accept"), accept))
	out.addHeaders(header)
	out.addCookies(header)
	target := out.target(*call.base, call.op.path)

	request, err := http.NewRequestWithContext(ctx, call.op.method, target, body)
	if err = cmp.Or(out.path.err, out.query.err, out.header.err, out.cookie.err, bodyErr, err); err != nil {
		return nil, fromClient(ErrInvalidArgument.Withf("cannot send %s: %w", call.op.name, err), nil)
	}
	request.Header, request.Host = header, cmp.Or(header.Get("Host"), request.Host)
	return request, nil
}

func (out *outgoing) target(base url.URL, route string) string {
	segments := strings.Split(route, "/")
	for i, segment := range segments {
		if name, isRest := pathParameter(segment); name != "" {
			segments[i] = out.pathValue(name, isRest)
		}
	}
	var query []string
	if base.RawQuery != "" {
		query = append(query, base.RawQuery)
	}
	for _, pair := range out.query.pairs {
		query = append(query, url.QueryEscape(pair.key)+"="+url.QueryEscape(pair.value))
	}
	base.RawPath = strings.TrimRight(base.EscapedPath(), "/") + strings.Join(segments, "/")
	base.Path, _ = url.PathUnescape(base.RawPath)
	base.RawQuery, base.Fragment = strings.Join(query, "&"), ""
	return base.String()
}

func (out *outgoing) pathValue(name string, isRest bool) string {
	var value string
	if i := slices.IndexFunc(out.path.pairs, func(pair textPair) bool { return pair.key == name }); i >= 0 {
		value = out.path.pairs[i].value
	}
	// Such a value would lead to another route.
	if value == "" || hasDotSegment(value) {
		out.path.fail(fmt.Errorf("the path value %q is empty, or has a . or .. segment", name))
	}
	escaped := url.PathEscape(value)
	// Proxies and routers drop an empty segment, so slashes around one stay escaped.
	if isRest && !strings.Contains("/"+value, "//") {
		return strings.ReplaceAll(escaped, "%2F", "/")
	}
	return escaped
}

// survivesHeader reports whether a value arrives as it is, in a header in which the bytes of separators have a meaning.
func survivesHeader(value, separators string) bool {
	return strings.Trim(value, " \t") == value && !strings.ContainsFunc(value, func(r rune) bool {
		return (r < ' ' && r != '\t') || r == 0x7f || strings.ContainsRune(separators, r)
	})
}

var errUnfitForHeader = errors.New("has a control character, a separator, or space at an end")

func (out *outgoing) addHeaders(header http.Header) {
	for _, pair := range out.header.pairs {
		header.Del(pair.key)
	}
	for _, pair := range out.header.pairs {
		if !survivesHeader(pair.value, "") {
			out.header.fail(fmt.Errorf("the header %s %w", pair.key, errUnfitForHeader))
		}
		header.Add(pair.key, pair.value)
	}
}

// headerItem checks an element of a list, which the server will split at commas.
func (out *outgoing) headerItem(name, value string) {
	if value == "" || strings.Contains(value, ",") {
		out.header.fail(fmt.Errorf("an element of the header %s is empty or has a comma", name))
	}
	out.header.string(name, value)
}

func (out *outgoing) addCookies(header http.Header) {
	cookies := header.Values("Cookie")
	for _, pair := range out.cookie.pairs {
		value := pair.value
		if strings.ContainsAny(value, ` ,"`) {
			value = `"` + value + `"`
		}
		if !survivesHeader(value, ";") {
			out.cookie.fail(fmt.Errorf("the cookie %s %w", pair.key, errUnfitForHeader))
		}
		cookies = append(cookies, pair.key+"="+value)
	}
	if len(cookies) > 0 {
		header.Set("Cookie", strings.Join(cookies, "; "))
	}
}
