package natslock

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// clockKey is written only to learn the server's time.
	clockKey = "_clock"
	// A tick far in the future would bar all ticks before it.
	maxLead      = 5 * time.Minute
	maxAttempts  = 10
	patience     = 5 * time.Second
	defaultLease = 30 * time.Second
)

// record is the value of a job's key, in every language. Times are in milliseconds.
type record struct {
	// Tick is the latest that was taken.
	Tick  int64  `json:"tick"`
	Owner string `json:"owner"`
	// Lease is how long after this write the run counts as alive. It is 0 once the run has ended.
	Lease int64 `json:"lease"`
}

// Lock is a lock for the generated job runner. It keeps one key for each job.
type Lock struct {
	bucket jetstream.KeyValue
	lease  time.Duration
}

// Option configures a Lock.
type Option func(*Lock)

// WithLease sets how long a replica that died in a run holds up its job. The default is 30s, and the least 1s.
func WithLease(lease time.Duration) Option {
	return func(l *Lock) { l.lease = lease }
}

// New opens the bucket, and creates it if there is none. Each service needs a bucket of its own.
func New(ctx context.Context, conn *nats.Conn, bucket string, options ...Option) (*Lock, error) {
	l := &Lock{lease: defaultLease}
	for _, option := range options {
		option(l)
	}
	if l.lease < time.Second {
		return nil, fmt.Errorf("natslock: the lease must be at least 1s, not %v", l.lease)
	}
	if conn == nil {
		return nil, errors.New("natslock: the connection is nil")
	}
	if err := l.open(ctx, conn, bucket); errors.Is(err, nats.ErrNoResponders) {
		return nil, fmt.Errorf("natslock: the server has no JetStream; start it with -js: %w", err)
	} else if err != nil {
		return nil, fmt.Errorf("natslock: bucket %q: %w", bucket, err)
	}
	return l, nil
}

func (l *Lock) open(ctx context.Context, conn *nats.Conn, bucket string) error {
	js, err := jetstream.New(conn)
	if err != nil {
		return err
	}
	l.bucket, err = js.KeyValue(ctx, bucket)
	if errors.Is(err, jetstream.ErrBucketNotFound) {
		l.bucket, err = js.CreateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: bucket})
	}
	if errors.Is(err, jetstream.ErrBucketExists) {
		l.bucket, err = js.KeyValue(ctx, bucket)
	}
	if err != nil {
		return err
	}
	status, err := l.bucket.Status(ctx)
	if err == nil && status.TTL() > 0 {
		return errors.New("it has a TTL, so it would forget which ticks have run")
	}
	return err
}

// Run calls work and waits for it, unless a replica has taken this tick or a later one, or still runs an earlier
// one; busy tells of the latter. The context of work ends if the lease cannot be renewed.
func (l *Lock) Run(ctx context.Context, job string, tick time.Time, work func(context.Context)) (busy bool, err error) {
	held, busy, err := l.claim(ctx, job, tick)
	if held == nil {
		return busy, err
	}
	return false, held.during(ctx, work)
}

func (l *Lock) claim(ctx context.Context, job string, tick time.Time) (held *lease, busy bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	mine := record{Tick: tick.UnixMilli(), Owner: rand.Text(), Lease: l.lease.Milliseconds()}
	for range maxAttempts {
		last, entry, err := read(ctx, l.bucket, job)
		if err != nil || entry != nil && last.Tick >= mine.Tick {
			return nil, false, err
		}
		now, err := l.serverTime(ctx)
		if err != nil {
			return nil, false, err
		}
		if lead := tick.Sub(now); lead > maxLead {
			return nil, false, fmt.Errorf("this clock is %v ahead of the NATS server's", lead.Round(time.Second))
		}
		if last.Lease > 0 && now.Sub(entry.Created()).Milliseconds() < last.Lease {
			return nil, true, nil
		}
		held = &lease{bucket: l.bucket, key: job, record: mine, since: time.Now()}
		if entry == nil {
			held.revision, err = l.bucket.Create(ctx, job, mine.encode())
		} else {
			held.revision, err = l.bucket.Update(ctx, job, mine.encode(), entry.Revision())
		}
		if err == nil {
			return held, false, nil
		}
		if !isConflict(err) {
			return nil, false, err
		}
	}
	return nil, false, fmt.Errorf("the key %s keeps changing", job)
}

// serverTime is the only clock that leases are judged by, so replicas need not agree on the time.
func (l *Lock) serverTime(ctx context.Context) (time.Time, error) {
	revision, err := l.bucket.Put(ctx, clockKey, nil)
	for err == nil {
		var entry jetstream.KeyValueEntry
		entry, err = l.bucket.Get(ctx, clockKey)
		if err == nil && entry.Revision() >= revision {
			return entry.Created(), nil
		}
		// In a cluster, a server that lags may have answered.
		if err == nil || errors.Is(err, jetstream.ErrKeyNotFound) {
			time.Sleep(20 * time.Millisecond)
			err = ctx.Err()
		}
	}
	return time.Time{}, err
}

// read gives no entry if the key is absent.
func read(ctx context.Context, bucket jetstream.KeyValue, key string) (record, jetstream.KeyValueEntry, error) {
	var value record
	entry, err := bucket.Get(ctx, key)
	if errors.Is(err, jetstream.ErrKeyNotFound) {
		return value, nil, nil
	}
	if err == nil && (json.Unmarshal(entry.Value(), &value) != nil || value.Owner == "") {
		err = fmt.Errorf("the key %s holds something other than a lock", key)
	}
	return value, entry, err
}

func (r record) encode() []byte {
	data, _ := json.Marshal(r) // Numbers and strings cannot fail.
	return data
}

func isConflict(err error) bool {
	return errors.Is(err, jetstream.ErrKeyExists) || errors.Is(err, jetstream.ErrKeyRevisionMismatch)
}
