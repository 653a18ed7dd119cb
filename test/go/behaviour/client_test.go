package proto_test

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"testing"
	"time"

	"suite/proto"
)

func TestEveryTypeComesBack(t *testing.T) {
	sent := &proto.Everything{
		B: true, I: math.MinInt64, F: 0.1, S: "q\"\x00雪", Raw: []byte{0, 255}, Wait: 90 * time.Second,
		At:      time.Date(2030, 1, 2, 3, 4, 5, 6, time.UTC),
		Extra:   map[string]any{"big": int64(1<<53 + 1), "list": []any{nil, 1.5}},
		Color:   proto.Color_RED,
		Points:  []*proto.Point{nil, {X: 1}},
		Groups:  map[int64][]string{-1: {}},
		Shape:   &proto.Shape{FieldType: proto.ShapeType_fork, Fork: &proto.Fork{}},
		Address: netip.MustParseAddr("::1"),
		Message: pointer(json.RawMessage(`{"a":[1]}`)),
	}
	got, err := connect(t, lab{}).Echo(t.Context(), sent)
	equal(t, err, nil)
	equal(t, got, sent)
}

func TestAwkwardParametersComeBack(t *testing.T) {
	mux := http.NewServeMux()
	for _, route := range proto.Routes(lab{}) {
		mux.Handle(route.Method+" /v1"+route.Pattern, route.Handler)
	}
	for _, base := range []string{serve(t, proto.NewHandler(lab{})), serve(t, mux) + "/v1/?key=k"} {
		for _, text := range []string{"a/b", "/a//b/", "a b+c", "%41%", "雪?#&=", "...", `"q"\`, "a]"} {
			sent := &proto.Located{
				Id: text, Rest: text, Q: &text, Tags: []string{text, "", "a,b"}, Token: text, Langs: []string{text, "en"}, Session: &text,
				Route: []proto.Point{{X: 1}, {}}, Labels: map[string]string{text: text}, Holes: []*int64{pointer[int64](0)},
				Shape: &proto.Shape{Label: text}, Host: pointer(netip.MustParseAddr("::1")), Page: 2, Note: text,
			}
			got, err := proto.NewClient(base).Locate(t.Context(), sent)
			equal(t, err, nil)
			equal(t, got, sent)
		}
	}
}

func TestWhatAParameterCannotCarryIsNotSent(t *testing.T) {
	client := proto.NewClient(serve(t, http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { t.Error("sent", r.URL) })))
	for _, change := range []func(*proto.Located){
		func(r *proto.Located) { r.Id = "" },
		func(r *proto.Located) { r.Id = ".." },
		func(r *proto.Located) { r.Rest = "a/./b" },
		func(r *proto.Located) { r.Token = "a\r\nX-Admin: 1" },
		func(r *proto.Located) { r.Token = " a" },
		func(r *proto.Located) { r.Langs = []string{"a,b"} },
		func(r *proto.Located) { r.Session = pointer("a; admin=1") },
		func(r *proto.Located) { r.Holes = []*int64{nil} },
		func(r *proto.Located) { r.Labels = map[string]string{"a][b": ""} },
	} {
		request := &proto.Located{Id: "a", Rest: "b"}
		change(request)
		_, err := client.Locate(t.Context(), request)
		equal(t, statusOf(t, err, proto.ErrInvalidArgument).Status, 0)
	}
	_, err := client.Locate(t.Context(), nil)
	statusOf(t, err, proto.ErrInvalidArgument)
	statusOf(t, proto.NewClient("localhost:8080").Ping(t.Context()), proto.ErrInvalidArgument)
}

func TestHeadersAndTheHTTPClient(t *testing.T) {
	var seen http.Header
	server := httptest.NewTLSServer(proto.NewHandler(lab{ping: func(ctx context.Context) error {
		seen = proto.GetReq(ctx).Header
		return nil
	}}))
	defer server.Close()
	client := proto.NewClient(server.URL, proto.WithHTTPClient(server.Client()), proto.WithHeader("A", "default"), proto.WithHeader("X-Token", "default"))

	equal(t, client.Ping(proto.ContextWithHeader(t.Context(), "a", "call")), nil)
	equal(t, []string{seen.Get("A"), seen.Get("X-Token")}, []string{"call", "default"})
	for token, want := range map[string]string{"": "default", "field": "field"} {
		got, _ := client.Locate(t.Context(), &proto.Located{Id: "a", Rest: "b", Page: 1, Token: token})
		equal(t, got.Token, want)
	}
}

func TestFailuresAreJudgedByTheirStatus(t *testing.T) {
	status := statusOf(t, scripted(t, 502, "text/html", "<h1>Bad Gateway</h1>").Ping(t.Context()), proto.ErrUnavailable)
	equal(t, []any{status.Status, string(status.Body), status.Header.Get("Content-Type")}, []any{502, "<h1>Bad Gateway</h1>", "text/html"})
	equal(t, statusOf(t, scripted(t, 503, "", "").Ping(t.Context()), proto.ErrUnavailable).Status, 503)
	status = statusOf(t, scripted(t, 404, "application/json", `{"status":200,"code":7,"detail":"gone"}`).Ping(t.Context()), proto.ErrNotFound)
	equal(t, []any{status.Status, status.Detail}, []any{404, "gone"})
}

func TestResponsesThatDoNotFit(t *testing.T) {
	for _, body := range []string{"<html>", `{"n":"1"}`, "null"} {
		_, err := scripted(t, 200, "application/json", body).Last(t.Context())
		equal(t, string(statusOf(t, err, proto.ErrInternal).Body), body)
	}
	_, err := scripted(t, 200, "application/json", `{"n":1234}`, proto.WithMaxResponseSize(9)).Last(t.Context())
	equal(t, statusOf(t, err, proto.ErrResourceExhausted).Detail, "the response is larger than 9 bytes, which is the limit")
}

func TestAServerMayAddMembers(t *testing.T) {
	for _, shape := range []string{`{"field_type":"blob","blob":1}`, `{"blob":1}`} {
		got, err := scripted(t, 200, "application/json", `{"color":"PINK","shape":`+shape+`}`).Last(t.Context())
		equal(t, err, nil)
		equal(t, got, &proto.Tick{Color: proto.Color_unknown, Shape: &proto.Shape{FieldType: proto.ShapeType_unknown}})
	}
}

func TestAServerThatIsGoneOrSlow(t *testing.T) {
	server := httptest.NewServer(nil)
	server.Close()
	equal(t, statusOf(t, proto.NewClient(server.URL).Ping(t.Context()), proto.ErrUnavailable).Status, 0)

	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	err := connect(t, lab{ping: func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() }}).Ping(ctx)
	statusOf(t, err, proto.ErrDeadlineExceeded)
	equal(t, errors.Is(err, context.DeadlineExceeded), true)
}

func TestStreamsFromOtherServers(t *testing.T) {
	const events = "text/event-stream; charset=utf-8"
	ticks := func(client proto.LabService) ([]int64, error) {
		return collect(client.Ticks(t.Context(), &proto.Count{}))
	}

	got, err := ticks(scripted(t, 200, events, "event: other\rdata: x\r\rdata:\r\revent: message\rdata: {\"n\":\rdata: 1}\r\r"))
	equal(t, []any{got, err}, []any{[]int64{1}, nil})

	got, err = ticks(scripted(t, 200, events, ": start\n\ndata: {\"n\":1}\n\n"))
	statusOf(t, err, proto.ErrUnavailable)
	equal(t, []any{got, errors.Is(err, io.ErrUnexpectedEOF)}, []any{[]int64{1}, true})

	large := `data: {"z":"` + strings.Repeat("x", 1<<20) + "\"}\n\n"
	got, err = ticks(scripted(t, 200, events, large))
	equal(t, []any{got, err}, []any{[]int64{0}, nil})
	_, err = ticks(scripted(t, 200, events, large, proto.WithMaxEventSize(1<<20)))
	statusOf(t, err, proto.ErrResourceExhausted)

	_, err = ticks(scripted(t, 200, "text/html", "<html>"))
	statusOf(t, err, proto.ErrInternal)
}
