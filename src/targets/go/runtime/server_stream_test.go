package runtime

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

var opText = operation{name: "Text", method: "GET", path: "/text", streaming: true}

type textHandler func(ctx context.Context, yield func(string, error) bool)

func textServer(t *testing.T, handle textHandler, options ...ServerOption) *httptest.Server {
	ep := endpoint{operation: &opText, encode: encodeWithType(func(text string, e *encoder) { e.string(text) })}
	ep.stream = func(ctx context.Context, _ any, send eventSender) {
		sendEach(func(yield func(string, error) bool) { handle(ctx, yield) }, send)
	}
	host := httptest.NewUnstartedServer(newServer([]endpoint{ep}, false, options, nil).handler())
	t.Cleanup(host.Close)
	return host
}

func openText(t *testing.T, host *httptest.Server) (*bufio.Reader, io.Closer) {
	if host.URL == "" {
		host.Start()
	}
	response, err := host.Client().Get(host.URL + "/text")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { response.Body.Close() })
	return bufio.NewReader(response.Body), response.Body
}

func expectNext(t *testing.T, stream io.Reader, want string) {
	t.Helper()
	got := make([]byte, len(want))
	if _, err := io.ReadFull(stream, got); string(got) != want {
		t.Fatalf("got %q (%v), want %q", got, err, want)
	}
}

func TestASilentStreamStartsAndPings(t *testing.T) {
	fail := make(chan struct{})
	host := textServer(t, func(ctx context.Context, yield func(string, error) bool) {
		<-fail
		SetHeader(ctx, "X-Late", "ignored")
		yield("", ErrAborted)
	}, WithStreamStartDelay(time.Millisecond), WithHeartbeat(5*time.Millisecond))
	stream, _ := openText(t, host)
	expectNext(t, stream, ": start\n\n: ping\n\n: ping\n\n")
	close(fail)
	if rest, _ := io.ReadAll(stream); !strings.HasSuffix(string(rest), "event: problem\ndata: {\"title\":\"Conflict\",\"status\":409,\"code\":\"aborted\"}\n\n") {
		t.Errorf("got %q", rest)
	}
}

func TestAStreamOutlivesTheServersTimeouts(t *testing.T) {
	for _, useHTTP2 := range []bool{false, true} {
		host := textServer(t, func(_ context.Context, yield func(string, error) bool) {
			yield("a", nil)
			time.Sleep(900 * time.Millisecond)
			yield("b", nil)
		}, WithStreamWriteTimeout(500*time.Millisecond))
		host.Config.WriteTimeout, host.Config.ReadTimeout, host.EnableHTTP2 = 500*time.Millisecond, 500*time.Millisecond, useHTTP2
		host.StartTLS()
		stream, _ := openText(t, host)
		expectNext(t, stream, ": start\n\ndata: \"a\"\n\ndata: \"b\"\n\nevent: end\ndata: {}\n\n")
	}
}

func TestAStalledReaderSlowsTheHandlerAndThenEndsIt(t *testing.T) {
	ended := make(chan int)
	host := textServer(t, func(_ context.Context, yield func(string, error) bool) {
		sent := 0
		for event := strings.Repeat("x", 1<<16); sent < 2000 && yield(event, nil); sent++ {
		}
		ended <- sent
	}, WithStreamWriteTimeout(100*time.Millisecond))
	openText(t, host)
	// Only the kernel's buffers stand between the two.
	if sent := <-ended; sent == 2000 {
		t.Error("the handler was never held back")
	}
}

func TestAHandlerThatIgnoresTheEndIsStillCleanedUp(t *testing.T) {
	cleaned := make(chan error)
	host := textServer(t, func(ctx context.Context, yield func(string, error) bool) {
		defer func() { cleaned <- ctx.Err() }()
		for {
			yield("again", nil)
		}
	})
	stream, body := openText(t, host)
	expectNext(t, stream, ": start\n\n")
	body.Close()
	if err := <-cleaned; err != context.Canceled {
		t.Errorf("its context had %v", err)
	}
}

func TestShutdownEndsStreams(t *testing.T) {
	host := textServer(t, func(ctx context.Context, yield func(string, error) bool) {
		yield("a", nil)
		<-ctx.Done()
	})
	stream, _ := openText(t, host)
	expectNext(t, stream, ": start\n\ndata: \"a\"\n\n")
	if err := host.Config.Shutdown(t.Context()); err != nil {
		t.Fatal(err)
	}
	if rest, _ := io.ReadAll(stream); !strings.Contains(string(rest), `"code":"unavailable"`) {
		t.Errorf("got %q", rest)
	}
}

func TestShutdownDoesNotWaitForAStalledReader(t *testing.T) {
	for _, useHTTP2 := range []bool{false, true} {
		host := textServer(t, func(_ context.Context, yield func(string, error) bool) {
			// One event is more than the kernel's buffers take.
			for event := strings.Repeat("x", 32<<20); yield(event, nil); {
			}
		}, WithStreamWriteTimeout(0))
		host.EnableHTTP2 = useHTTP2
		host.StartTLS()
		openText(t, host)
		if err := host.Config.Shutdown(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAWriterThatCannotFlushIsAnError(t *testing.T) {
	var ran atomic.Bool
	host := textServer(t, func(context.Context, func(string, error) bool) { ran.Store(true) })
	recorder := httptest.NewRecorder()
	host.Config.Handler.ServeHTTP(struct{ http.ResponseWriter }{recorder}, httptest.NewRequest("GET", "/text", nil))
	if recorder.Code != 500 || ran.Load() {
		t.Errorf("got %d", recorder.Code)
	}
}

func TestAChannelHandlerMayCloseItsChannelOrPanic(t *testing.T) {
	var got []any
	for n, err := range channelEvents(t.Context(), func(_ context.Context, out chan<- int) {
		out <- 1
		close(out)
		panic("late")
	}) {
		got = append(got, n, err)
	}
	if len(got) != 4 || got[0] != 1 || got[3].(error).Error() != "panic: late" {
		t.Errorf("got %v", got)
	}
}
