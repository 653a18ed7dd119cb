package natslock

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// ErrLost is the cause with which a run's context ends when its lease could not be renewed.
var ErrLost = errors.New("the lease was lost, so another replica may start the job")

// lease is a replica's hold on a job's key for one run.
type lease struct {
	bucket   jetstream.KeyValue
	key      string
	record   record
	revision uint64
	// since is when the claim was sent.
	since time.Time
}

// during keeps the lease while work runs, and then gives it up.
func (l *lease) during(ctx context.Context, work func(context.Context)) (err error) {
	held, lose := context.WithCancelCause(ctx)
	defer lose(nil)
	ended, renewed := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(renewed)
		l.renew(ended, func() { lose(ErrLost) })
	}()
	defer func() {
		close(ended)
		wasLost := errors.Is(context.Cause(held), ErrLost)
		<-renewed
		l.record.Lease = 0
		if err = l.write(); wasLost {
			err = ErrLost
		} else if err != nil {
			err = fmt.Errorf("after the run: %w", err)
		}
	}()
	work(held)
	return nil
}

// renew goes on after it has called lose, so that a run which is slow to stop still keeps others out if it can.
func (l *lease) renew(ended <-chan struct{}, lose func()) {
	length := time.Duration(l.record.Lease) * time.Millisecond
	// The last third is the run's time to stop, before another replica may start.
	safe := length / 3 * 2
	expiry := time.AfterFunc(safe-time.Since(l.since), lose)
	defer expiry.Stop()
	for {
		select {
		case <-ended:
			return
		case <-time.After(length / 6):
		}
		sent := time.Now()
		if err := l.write(); err == nil {
			expiry.Reset(safe - time.Since(sent))
		} else if errors.Is(err, ErrLost) {
			lose()
			return
		}
	}
}

func (l *lease) write() error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	for range maxAttempts {
		revision, err := l.bucket.Update(ctx, l.key, l.record.encode(), l.revision)
		if err == nil {
			l.revision = revision
		}
		if !isConflict(err) {
			return err
		}
		// An earlier write of ours may have arrived though its answer did not.
		last, entry, err := read(ctx, l.bucket, l.key)
		if err != nil {
			return err
		}
		if last.Owner != l.record.Owner {
			break
		}
		l.revision = entry.Revision()
	}
	return ErrLost
}
