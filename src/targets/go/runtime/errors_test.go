package runtime

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strings"
	"testing"
)

func TestProblemOf(t *testing.T) {
	passedOn := fromClient(ErrUnauthenticated.Withf("private"), nil)
	for _, c := range []struct {
		err    error
		status int
		code   string
	}{
		{ErrNotFound, 404, "not_found"},
		{fmt.Errorf("private: %w", ErrAborted.Withf("lost")), 409, "aborted"},
		{&StatusError{Code: "unavailable"}, 503, "unavailable"},
		{&StatusError{Status: 418}, 418, "unknown"},
		{(*StatusError)(nil), 500, "internal"},
		{errors.New("private"), 500, "internal"},
		{fmt.Errorf("calling: %w", passedOn), 500, "internal"},
		{ErrUnavailable.Withf("upstream: %w", fromClient(ErrNotFound.Withf("gone"), nil)), 503, "unavailable"},
		{context.DeadlineExceeded, 504, "deadline_exceeded"},
		{&url.Error{Op: "private", Err: context.DeadlineExceeded}, 500, "internal"},
	} {
		if got := ProblemOf(c.err); got.Status != c.status || got.Code != c.code || strings.Contains(got.Detail, "private") {
			t.Errorf("%#v gave %d %v", c.err, got.Status, got)
		}
	}
}

func TestWithfCopiesAndWraps(t *testing.T) {
	err := ErrNotFound.Withf("no %d: %w", 7, io.EOF)
	if !errors.Is(err, ErrNotFound) || !errors.Is(err, io.EOF) || errors.Is(err, ErrAborted) {
		t.Error("errors.Is is wrong")
	}
	if err.Error() != "not_found: no 7: EOF" || ErrNotFound.Detail != "" {
		t.Errorf("got %q", err)
	}
}
