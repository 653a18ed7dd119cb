package runtime

import (
	"context"
	"errors"
	"math/rand/v2"
	"net/http"
	"strconv"
	"time"
)

// sendWithRetries returns a response whose status is a success.
func (call *clientCall) sendWithRetries(ctx context.Context) (*http.Response, error) {
	isIdempotent := call.op.method != http.MethodPost && call.op.method != http.MethodPatch
	for attempt := 0; ; attempt++ {
		response, err := call.send(ctx)
		if err == nil || attempt >= call.retries || !isIdempotent || call.op.hasFiles || !call.backOff(ctx, err, attempt) {
			return response, err
		}
	}
}

// backOff waits before the next attempt, and reports whether one is worth making.
func (call *clientCall) backOff(ctx context.Context, err error, attempt int) bool {
	status, _ := asStatus(err)
	switch status.Status {
	case 408, 429, 502, 503, 504:
	default:
		if !errors.Is(status, ErrUnavailable) {
			return false
		}
	}
	// Chance keeps many clients from coming back at one moment.
	delay := min(call.firstDelay<<min(attempt, 20), call.maxDelay)
	delay = max(delay-rand.N(delay/2+1), retryAfter(status.Header))
	if deadline, ok := ctx.Deadline(); delay > call.maxDelay || (ok && time.Until(deadline) < delay) {
		return false
	}
	timer := time.NewTimer(delay)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-ctx.Done():
	}
	// With its context done, the next attempt fails at once, and says so.
	return true
}

func retryAfter(header http.Header) time.Duration {
	text := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(text, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(text); err == nil {
		return time.Until(date)
	}
	return 0
}
