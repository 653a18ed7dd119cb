package api

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// journal is a set of jobs that notes what happens.
type journal struct {
	mu    sync.Mutex
	lines []string
	often func(ctx context.Context) error
}

func (j *journal) note(tick time.Time, text string) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.lines = append(j.lines, tick.Format("15:04:05 ")+text)
	return nil
}

func (j *journal) Often(ctx context.Context, tick time.Time) error {
	j.note(tick, "often")
	return j.often(ctx)
}
func (j *journal) Night(_ context.Context, tick time.Time) error { return j.note(tick, "night") }
func (j *journal) Rare(_ context.Context, tick time.Time) error  { return j.note(tick, "rare") }

// start begins 2s before a tick of Often.
func start(t *testing.T, often func(context.Context) error, options ...JobOption) (*journal, *JobRunner) {
	time.Sleep(time.Until(time.Unix((time.Now().Unix()/7+1)*7-2, 0)))
	j := &journal{often: often}
	report := WithJobErrorHandler(func(err *JobError) { j.note(err.Tick, strings.Split(err.Err.Error(), "\n")[0]) })
	runner, err := StartJobs(j, append([]JobOption{report}, options...)...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { runner.Stop(context.Background()) })
	return j, runner
}

func (j *journal) expect(t *testing.T, after time.Duration, want ...string) {
	t.Helper()
	time.Sleep(after)
	synctest.Wait()
	j.mu.Lock()
	defer j.mu.Unlock()
	if !slices.Equal(j.lines, want) {
		t.Errorf("got %q, want %q", j.lines, want)
	}
	j.lines = nil
}

func untilCancelled(ctx context.Context) error {
	<-ctx.Done()
	return ctx.Err()
}

func TestOverlapAndTimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		j, _ := start(t, untilCancelled)
		busy := ErrJobBusy.Error()
		j.expect(t, 24*time.Second, "00:00:02 often", "00:00:09 "+busy, "00:00:16 "+busy,
			"00:00:02 context deadline exceeded", "00:00:23 often")
	})
}

func TestPanics(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		j, runner := start(t, func(context.Context) error { panic("boom") })
		j.expect(t, 10*time.Second, "00:00:02 often", "00:00:02 panic: boom", "00:00:09 often", "00:00:09 panic: boom")
		runner.Stop(t.Context())
		j, _ = start(t, j.often, WithJobErrorHandler(func(*JobError) { panic("again") }))
		j.expect(t, 10*time.Second, "00:00:16 often", "00:00:23 often")
	})
}

func TestStopWaitsAndThenCancels(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		j, runner := start(t, untilCancelled)
		j.expect(t, 3*time.Second, "00:00:02 often")
		grace, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		defer cancel()
		if err := runner.Stop(grace); !errors.Is(err, context.DeadlineExceeded) {
			t.Error(err)
		}
		if err := errors.Join(runner.Stop(t.Context()), runner.Stop(grace)); err != nil {
			t.Error(err)
		}
		j.expect(t, time.Hour, "00:00:02 context canceled")
	})
}

func TestAZone(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(90*time.Minute - 7*time.Second)
		j, runner := start(t, func(context.Context) error { return nil })
		time.Sleep(time.Minute)
		if runner.Stop(t.Context()); !slices.Contains(j.lines, "01:30:00 night") {
			t.Error(j.lines)
		}
	})
}

type lockFunc func() (bool, error)

func (f lockFunc) Run(context.Context, string, time.Time, func(context.Context)) (bool, error) {
	return f()
}

func TestALockThatRefuses(t *testing.T) {
	for want, lock := range map[string]lockFunc{
		"the lock failed: down":        func() (bool, error) { return false, errors.New("down") },
		"the lock failed: panic: boom": func() (bool, error) { panic("boom") },
		ErrJobBusy.Error():             func() (bool, error) { return true, nil },
	} {
		synctest.Test(t, func(t *testing.T) {
			j, _ := start(t, untilCancelled, WithJobLock(lock))
			j.expect(t, 3*time.Second, "00:00:02 "+want)
		})
	}
}

// TestTicks compares with the ticks that TypeScript found.
func TestTicks(t *testing.T) {
	var cases []struct {
		Pattern, Zone string
		HasFixedHours bool
		Seconds, From int64
		Ticks         []int64
	}
	data, _ := os.ReadFile("ticks.json")
	if err := json.Unmarshal(data, &cases); err != nil || len(cases) == 0 {
		t.Fatal("no cases", err)
	}
	for _, c := range cases {
		every := time.Duration(c.Seconds) * time.Second
		next, err := scheduleOfJob(declaredJob{every: every, pattern: c.Pattern, zone: c.Zone, fixedHours: c.HasFixedHours})
		if err != nil {
			t.Fatal(err)
		}
		at := time.UnixMilli(c.From)
		for _, want := range c.Ticks {
			if at = next(at); at.UnixMilli() != want {
				t.Fatal(fmt.Sprintf("%+v:", c), at, "is not", time.UnixMilli(want).UTC())
			}
		}
	}
}
