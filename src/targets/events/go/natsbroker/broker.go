package natsbroker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"regexp"
	"slices"
	"strings"
	"time"

	nats "github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Options configures a broker. A field that is zero has its default.
type Options struct {
	// Prefix starts every subject, and names the streams. The default is "events".
	Prefix string
	// Replicas is for the streams that the broker creates. The default is 1.
	Replicas int
	// AckWait is how long the events of a subscriber that has died wait for another.
	// It is for the consumers that the broker creates. The default is 30s.
	AckWait time.Duration
	// PublishTimeout is how long publishing goes on trying while the server is away. The default is 30s.
	PublishTimeout time.Duration
	// Logger hears of the faults that the broker recovers from. The default is slog's.
	Logger *slog.Logger
}

// Broker stores events in JetStream. It holds nothing that needs closing: close the subscriptions, then the connection.
type Broker struct {
	options Options
	conn    *nats.Conn
	js      jetstream.JetStream
}

const (
	deadSuffix = "-dead"
	// headerRoom is left free in each message, for its own headers and those of a dead letter.
	headerRoom     = 4096
	requestTimeout = 5 * time.Second
	retryPause     = 250 * time.Millisecond
)

var namePattern = regexp.MustCompile(`^[\w-]{1,64}$`)

func checkName(what, name string) error {
	if !namePattern.MatchString(name) {
		return fmt.Errorf("the %s %q is not 1 to 64 ASCII letters, digits, _ and -", what, name)
	}
	return nil
}

// New uses a connection of the caller's. It creates the streams for events and dead letters, unless they exist.
func New(ctx context.Context, conn *nats.Conn, options Options) (*Broker, error) {
	options.Prefix = cmp.Or(options.Prefix, "events")
	options.Replicas = cmp.Or(options.Replicas, 1)
	options.AckWait = cmp.Or(options.AckWait, 30*time.Second)
	options.PublishTimeout = cmp.Or(options.PublishTimeout, 30*time.Second)
	options.Logger = cmp.Or(options.Logger, slog.Default())
	switch err := checkName("prefix", options.Prefix); {
	case err != nil:
		return nil, err
	case strings.HasSuffix(options.Prefix, deadSuffix):
		return nil, fmt.Errorf("the prefix %q ends in %q, which is for dead letters", options.Prefix, deadSuffix)
	case options.Replicas < 0 || options.AckWait < 0 || options.PublishTimeout < 0:
		return nil, errors.New("the replicas, the ack wait and the publish timeout must be above 0")
	case conn == nil:
		return nil, errors.New("the broker needs a connection")
	}
	js, err := jetstream.New(conn)
	if err != nil {
		return nil, err
	}
	b := &Broker{options, conn, js}
	for _, name := range []string{options.Prefix, options.Prefix + deadSuffix} {
		if err := b.ensureStream(ctx, name); errors.Is(err, nats.ErrNoResponders) {
			return nil, fmt.Errorf("the server has no JetStream; start it with -js: %w", err)
		} else if err != nil {
			return nil, fmt.Errorf("cannot use the JetStream stream %q for the subjects %s.>: %w", name, name, err)
		}
	}
	return b, nil
}

// ensureStream never changes a stream, whose limits are its operator's business.
func (b *Broker) ensureStream(ctx context.Context, name string) error {
	subjects := name + ".>"
	stream, err := b.js.Stream(ctx, name)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		stream, err = b.js.CreateStream(ctx, jetstream.StreamConfig{
			Name:      name,
			Subjects:  []string{subjects},
			Storage:   jetstream.FileStorage,
			Retention: jetstream.LimitsPolicy,
			Discard:   jetstream.DiscardNew,
			Replicas:  b.options.Replicas,
		})
		if errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) {
			stream, err = b.js.Stream(ctx, name)
		}
	}
	if err != nil {
		return err
	}
	switch config := stream.CachedInfo().Config; {
	case !slices.Contains(config.Subjects, subjects):
		return errors.New("it exists with other subjects")
	case config.Retention == jetstream.InterestPolicy:
		return errors.New("its retention is by interest, which drops what is published before a group starts")
	}
	return nil
}

// Publish returns nil once JetStream has stored the event. After an error it may be stored or not.
func (b *Broker) Publish(ctx context.Context, eventType, key string, event []byte) error {
	if limit := b.conn.MaxPayload() - headerRoom; int64(len(event)) > limit {
		return fmt.Errorf("the event has %d bytes, and the server's max_payload leaves room for %d", len(event), limit)
	}
	message := &nats.Msg{Subject: b.options.Prefix + "." + eventType, Data: event, Header: nats.Header{}}
	message.Header.Set("Content-Type", "application/cloudevents+json")
	if key != "" {
		message.Header.Set(jetstream.MsgIDHeader, key)
	}
	return b.store(ctx, message)
}

// store tries again while the server is away. The message's id keeps it from being stored twice.
func (b *Broker) store(ctx context.Context, message *nats.Msg) error {
	ctx, cancel := context.WithTimeout(ctx, b.options.PublishTimeout)
	defer cancel()
	for {
		attempt, cancel := context.WithTimeout(ctx, requestTimeout)
		_, err := b.js.PublishMsg(attempt, message)
		cancel()
		if err == nil || !isPassing(err) {
			return err
		}
		select {
		case <-ctx.Done():
			return fmt.Errorf("JetStream did not confirm the message: %w", errors.Join(err, ctx.Err()))
		case <-time.After(retryPause):
		}
	}
}

func isPassing(err error) bool {
	passing := []error{context.DeadlineExceeded, nats.ErrTimeout, nats.ErrNoResponders, nats.ErrDisconnected, nats.ErrReconnectBufExceeded, jetstream.ErrNoStreamResponse}
	return slices.ContainsFunc(passing, func(each error) bool { return errors.Is(err, each) })
}
