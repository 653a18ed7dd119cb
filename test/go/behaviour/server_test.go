package proto_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"testing"
	"time"

	"suite/proto"
)

func post(handler http.Handler, path, body string) *httptest.ResponseRecorder {
	recorder := httptest.NewRecorder()
	handler.ServeHTTP(recorder, httptest.NewRequest("POST", path, strings.NewReader(body)))
	return recorder
}

func TestErrorsReachTheClient(t *testing.T) {
	limited := proto.ErrResourceExhausted.Withf("slow down")
	limited.Header = http.Header{"Retry-After": {"3"}}
	client := connect(t, lab{ping: func(context.Context) error { return fmt.Errorf("wrapped: %w", limited) }})
	status := statusOf(t, client.Ping(t.Context()), proto.ErrResourceExhausted)
	equal(t, []any{status.Status, status.Detail, status.Header.Get("Retry-After")}, []any{429, "slow down", "3"})

	_, err := client.Names(t.Context(), &proto.Count{})
	statusOf(t, err, proto.ErrUnimplemented)
}

func TestAnotherServicesErrorIsLoggedNotPassedOn(t *testing.T) {
	var log strings.Builder
	upstream := connect(t, lab{ping: func(context.Context) error { return proto.ErrUnauthenticated.Withf("private") }})
	answer := post(proto.NewHandler(upstream, proto.WithLogger(slog.New(slog.NewTextHandler(&log, nil)))), "/ping", "")
	equal(t, []any{answer.Code, strings.Contains(answer.Body.String(), "private")}, []any{500, false})
	equal(t, strings.Contains(log.String(), `rpc=Ping error="unauthenticated: private"`), true)
}

func TestValidatingGivesTheServersVerdict(t *testing.T) {
	for _, svc := range []proto.LabService{proto.Validating(lab{}), connect(t, lab{})} {
		_, err := svc.Locate(t.Context(), &proto.Located{Id: "a", Rest: "b"})
		equal(t, statusOf(t, err, proto.ErrInvalidArgument).Fields, []proto.FieldError{{Field: "p", Message: "must satisfy $ >= 1"}})
		for _, err := range svc.Walk(t.Context(), &proto.Node{N: -1}) {
			statusOf(t, err, proto.ErrInvalidArgument)
		}
	}
}

func TestAFunctionThatIsNotSetNeverPasses(t *testing.T) {
	defer func(known func(string) bool) { proto.Known = known }(proto.Known)
	proto.Known = nil
	statusOf(t, (&proto.Order{}).Validate(), proto.ErrInvalidArgument)
	proto.NewHandler(lab{}, proto.WithoutValidation())
	for _, build := range []func(){func() { proto.NewHandler(lab{}) }, func() { proto.Routes(lab{}) }, func() { proto.Validating(lab{}) }} {
		func() {
			defer func() { equal(t, strings.Contains(fmt.Sprint(recover()), "Known"), true) }()
			build()
		}()
	}
}

func TestLimitsAreOptions(t *testing.T) {
	answer := post(proto.NewHandler(lab{}, proto.WithMaxBodySize(5)), "/orders", `{"sku":""}`)
	equal(t, []any{answer.Code, strings.Contains(answer.Body.String(), "5 bytes")}, []any{413, true})
	equal(t, post(proto.NewHandler(lab{}, proto.WithMaxDepth(2)), "/echo", `{"extra":[[]]}`).Code, 400)
	answer = post(proto.NewHandler(lab{}, proto.WithMaxFieldErrors(1)), "/walk", `{"n":-1,"next":{"n":-1}}`)
	equal(t, strings.Count(answer.Body.String(), `"field"`), 1)
}

func TestOneInterceptorServesBothSidesAndBothKinds(t *testing.T) {
	seen := make(chan string, 10)
	trace := func(side string) proto.Option {
		return proto.WithInterceptors(func(ctx context.Context, call *proto.Call, next func(context.Context) error) error {
			call.RequestHeader.Add("Via", side)
			err := next(ctx)
			seen <- fmt.Sprint(side, " ", call.Name, " ", call.Method, " ", call.Route, " ", call.Streaming, call.RequestHeader["Via"], call.Request, call.Response, err)
			return err
		})
	}
	failing := lab{ticks: func(_ context.Context, yield func(*proto.Tick, error) bool) { yield(nil, proto.ErrAborted) }}
	handler := proto.NewHandler(failing, trace("server"))
	client := proto.NewClient(serve(t, handler), trace("client"))

	_, _ = client.Place(t.Context(), &proto.Order{Sku: "a"})
	equal(t, <-seen, "server Place POST /orders false [client server] &{a} &{a} <nil>")
	equal(t, <-seen, "client Place POST /orders false [client] &{a} &{a} <nil>")
	got, err := collect(client.Ticks(t.Context(), &proto.Count{To: 2}))
	equal(t, []any{got, statusOf(t, err, proto.ErrAborted).Status}, []any{[]int64{0, 1}, 409})
	equal(t, <-seen, "server Ticks POST /ticks true [client server] &{2} <nil> aborted")
	equal(t, <-seen, "client Ticks POST /ticks true [client] &{2} <nil> aborted")
	post(handler, "/orders", "{}")
	equal(t, <-seen, "server Place POST /orders false [server] <nil> <nil> invalid_argument: 1 field is invalid; sku: is required")
}

func TestAnInterceptorCanRefuseAnswerOrSetADeadline(t *testing.T) {
	handler := proto.NewHandler(lab{ping: func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() }},
		proto.WithInterceptors(func(ctx context.Context, call *proto.Call, next func(context.Context) error) error {
			switch call.Name {
			case "Echo", "Ticks":
				return proto.ErrUnauthenticated
			case "Place":
				call.Response = &proto.Order{Sku: "cached"}
				return nil
			case "Walk":
				panic("private")
			}
			ctx, cancel := context.WithTimeout(ctx, time.Millisecond)
			defer cancel()
			return next(ctx)
		}))
	for path, want := range map[string]int{"/echo": 401, "/ticks": 401, "/ping": 504, "/walk": 500} {
		equal(t, post(handler, path, "broken").Code, want)
	}
	equal(t, post(handler, "/orders", `{"sku":"a"}`).Body.String(), `{"sku":"cached"}`)
}

func TestLeavingStreamsLeaksNoGoroutine(t *testing.T) {
	ended := make(chan struct{})
	url := serve(t, proto.NewHandler(lab{ticks: func(ctx context.Context, _ func(*proto.Tick, error) bool) {
		<-ctx.Done()
		ended <- struct{}{}
	}}))
	client := proto.NewClient(url, proto.WithHTTPClient(&http.Client{Transport: &http.Transport{}}))
	before := runtime.NumGoroutine()
	for round := range 50 {
		ctx, cancel := context.WithCancel(t.Context())
		for _, err := range client.Ticks(ctx, &proto.Count{To: 1}) {
			if round%2 == 0 {
				break
			} else if cancel(); err != nil {
				equal(t, errors.Is(err, context.Canceled), true)
			}
		}
		<-ended
		cancel()
	}
	for wait := 0; runtime.NumGoroutine() > before; wait++ {
		if time.Sleep(10 * time.Millisecond); wait > 2000 {
			t.Fatalf("%d goroutines, from %d", runtime.NumGoroutine(), before)
		}
	}
}

// original implements the original generator's interface; the calls that it lacks would panic.
type original struct{ proto.LabServer }

func (original) Place(ctx context.Context, r *proto.Order) *proto.Order {
	proto.SetHTTPCode(ctx, http.StatusAccepted)
	proto.SetHeader(ctx, "After-Status", "yes")
	return r
}

func (original) Ticks(ctx context.Context, _ *proto.Count, events chan<- *proto.Tick) {
	proto.SetHeader(ctx, "From-Stream", "yes")
	events <- &proto.Tick{N: 7}
}

func TestInitRouter(t *testing.T) {
	lenient, strict := http.NewServeMux(), http.NewServeMux()
	proto.InitRouter(lenient, original{})
	proto.InitRouter(strict, original{}, proto.WithValidation())
	answer := post(lenient, "/orders", `{"SKU":"unknown"}`)
	equal(t, []any{answer.Code, answer.Header().Get("After-Status")}, []any{202, "yes"})
	equal(t, post(strict, "/orders", `{"SKU":"unknown"}`).Code, 400)

	answer = post(lenient, "/ticks", "")
	equal(t, []string{answer.Body.String(), answer.Header().Get("From-Stream")}, []string{": start\n\ndata: {\"n\":7}\n\nevent: end\n\n", "yes"})
	got, err := collect(proto.NewClient(serve(t, lenient)).Ticks(t.Context(), &proto.Count{}))
	equal(t, []any{got, err}, []any{[]int64{7}, nil})

	defer func(handler func(*http.Request, http.ResponseWriter, error)) { proto.ErrorHandler = handler }(proto.ErrorHandler)
	proto.ErrorHandler = func(_ *http.Request, w http.ResponseWriter, err error) { http.Error(w, err.Error(), 418) }
	equal(t, post(lenient, "/orders", "{").Code, 418)
}

func TestAFailureIsNotDressedAsTheResponse(t *testing.T) {
	answer := post(proto.NewHandler(lab{ping: func(ctx context.Context) error {
		proto.SetHeader(ctx, "cache-control", "max-age=600")
		proto.SetHeader(ctx, "X-Trace", "t")
		panic("late")
	}}), "/ping", "")
	equal(t, []string{answer.Header().Get("Cache-Control"), answer.Header().Get("X-Trace")}, []string{"", "t"})
}

func TestAStreamsFirstErrorCounts(t *testing.T) {
	_, err := collect(connect(t, lab{ticks: func(_ context.Context, yield func(*proto.Tick, error) bool) {
		yield(nil, proto.ErrNotFound)
		yield(&proto.Tick{}, nil)
	}}).Ticks(t.Context(), &proto.Count{}))
	statusOf(t, err, proto.ErrNotFound)
}
