package suite

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"suite/api"
	"suite/api/natslock"
)

func newLock(t *testing.T, bucket string, options ...natslock.Option) *natslock.Lock {
	lock, err := natslock.New(t.Context(), connect(t), bucket, options...)
	if err != nil {
		t.Fatal(err)
	}
	return lock
}

// outcome tries a tick.
func outcome(lock *natslock.Lock, tick time.Time) string {
	result := "taken"
	busy, err := lock.Run(context.Background(), "job", tick, func(context.Context) { result = "ran" })
	if err != nil {
		return err.Error()
	}
	if busy {
		return "busy"
	}
	return result
}

func want(t *testing.T, got, part string) {
	t.Helper()
	if !strings.Contains(got, part) {
		t.Errorf("got %q, want %q", got, part)
	}
}

func TestOneOfManyWins(t *testing.T) {
	t.Parallel()
	lock, start := newLock(t, "many"), time.Now()
	for i := range 20 {
		var runs atomic.Int32
		var all sync.WaitGroup
		for range 6 {
			all.Go(func() {
				if got := outcome(lock, start.Add(time.Duration(i)*time.Second)); got == "ran" {
					runs.Add(1)
				} else {
					want(t, got, "taken")
				}
			})
		}
		if all.Wait(); runs.Load() != 1 {
			t.Fatalf("tick %d ran %d times", i, runs.Load())
		}
	}
	want(t, outcome(lock, start.Add(-time.Hour)), "taken")
	want(t, outcome(lock, start.Add(time.Hour)), "ahead of the NATS server")
}

func TestALongRunKeepsItsLease(t *testing.T) {
	t.Parallel()
	lock, start := newLock(t, "long", natslock.WithLease(3*time.Second)), time.Now()
	_, err := lock.Run(t.Context(), "job", start, func(context.Context) {
		time.Sleep(3500 * time.Millisecond)
		want(t, outcome(lock, start.Add(time.Minute)), "busy")
	})
	want(t, fmt.Sprint(err), "<nil>")
	want(t, outcome(lock, start.Add(time.Minute)), "ran")
}

func TestARunWithoutNatsIsCancelledAndSucceeded(t *testing.T) {
	t.Parallel()
	conn, start := connect(t), time.Now()
	lock, err := natslock.New(t.Context(), conn, "cut", natslock.WithLease(time.Second))
	if err != nil {
		t.Fatal(err)
	}
	_, err = lock.Run(t.Context(), "job", start, func(ctx context.Context) {
		conn.Close()
		<-ctx.Done()
	})
	if !errors.Is(err, natslock.ErrLost) {
		t.Error(err)
	}
	want(t, outcome(lock, start.Add(time.Second)), "connection closed")
	time.Sleep(time.Second)
	other := newLock(t, "cut")
	want(t, outcome(other, start), "taken")
	want(t, outcome(other, start.Add(time.Second)), "ran")
}

func TestUnfitBuckets(t *testing.T) {
	t.Parallel()
	conn := connect(t)
	js, _ := jetstream.New(conn)
	js.CreateKeyValue(t.Context(), jetstream.KeyValueConfig{Bucket: "ttl", TTL: time.Hour})
	_, err := natslock.New(t.Context(), conn, "ttl")
	want(t, fmt.Sprint(err), "has a TTL")

	bucket, _ := js.CreateKeyValue(t.Context(), jetstream.KeyValueConfig{Bucket: "used", History: 3})
	bucket.PutString(t.Context(), "job", "{}")
	want(t, outcome(newLock(t, "used"), time.Now()), "other than a lock")
	bucket.Delete(t.Context(), "job")
	want(t, outcome(newLock(t, "used"), time.Now()), "ran")
}

type printingJobs struct{ shopJobs }

func (printingJobs) Sweep(_ context.Context, tick time.Time) error {
	fmt.Println("ran", tick.UnixMilli())
	return nil
}

// TestReplica runs beside a TypeScript runner, until its input ends.
func TestReplica(t *testing.T) {
	report := api.WithJobErrorHandler(func(err *api.JobError) { fmt.Println("reported", err) })
	runner, err := api.StartJobs(printingJobs{}, api.WithJobLock(newLock(t, "both", natslock.WithLease(10*time.Second))), report)
	if err != nil {
		t.Fatal(err)
	}
	io.Copy(io.Discard, os.Stdin)
	if err := runner.Stop(t.Context()); err != nil {
		t.Fatal(err)
	}
}
