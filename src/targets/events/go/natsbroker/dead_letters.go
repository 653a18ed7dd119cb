package natsbroker

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"strconv"
	"strings"
	"time"
	"unicode"

	nats "github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// DeadLetter is an event that a group has given up on. It is the same type as a generated package's.
type DeadLetter = struct {
	Type string
	// Event is the message as it was received, which need not be a valid CloudEvent.
	Event    []byte
	Cause    string
	Attempts int
	// Time is when the group gave up.
	Time time.Time
	// Remove deletes the dead letter. Reading it does not.
	Remove func(context.Context) error
}

func (p *puller) bury(message jetstream.Msg, metadata *jetstream.MsgMetadata, cause error) error {
	oneLine := strings.Join(strings.FieldsFunc(fmt.Sprint(cause), unicode.IsControl), " ")
	own := nats.Header{}
	own.Set(jetstream.MsgIDHeader, fmt.Sprintf("%s %d %d", p.group, metadata.Sequence.Stream, metadata.Timestamp.UnixNano()))
	own.Set("Dead-Cause", fmt.Sprintf("%.500s", oneLine))
	own.Set("Dead-Attempts", strconv.FormatUint(metadata.NumDelivered, 10))
	own.Set("Dead-Sequence", strconv.FormatUint(metadata.Sequence.Stream, 10))

	letter := &nats.Msg{Subject: p.options.Prefix + deadSuffix + "." + p.group + "." + p.eventType, Data: message.Data(), Header: nats.Header{}}
	for name, values := range message.Headers() {
		// The server would obey its own headers a second time.
		if !strings.HasPrefix(name, "Nats-") && !strings.HasPrefix(name, "Dead-") {
			letter.Header[name] = values
		}
	}
	for name, values := range own {
		letter.Header[name] = values
	}
	if int64(letter.Size()) > p.conn.MaxPayload() {
		// Another program left no room for the headers. The event stays in its stream, where readers look it up.
		own.Set("Dead-Omitted", "true")
		letter.Data, letter.Header = nil, own
	}
	return p.store(context.Background(), letter)
}

// DeadLetters lists the events that a group has given up on, oldest first. They stay until they are removed.
func (b *Broker) DeadLetters(ctx context.Context, group string) iter.Seq2[DeadLetter, error] {
	return func(yield func(DeadLetter, error) bool) {
		if err := b.readDeadLetters(ctx, group, yield); err != nil {
			yield(DeadLetter{}, fmt.Errorf("cannot read dead letters: %w", err))
		}
	}
}

func (b *Broker) readDeadLetters(ctx context.Context, group string, yield func(DeadLetter, error) bool) error {
	if err := checkName("group", group); err != nil {
		return err
	}
	stream, err := b.js.Stream(ctx, b.options.Prefix+deadSuffix)
	if err != nil {
		return err
	}
	prefix := b.options.Prefix + deadSuffix + "." + group + "."
	// The list has an end even if the reader publishes each letter again, and it fails again.
	for next, last := uint64(1), stream.CachedInfo().State.LastSeq; ; {
		stored, err := stream.GetMsg(ctx, next, jetstream.WithGetMsgSubject(prefix+">"))
		if errors.Is(err, jetstream.ErrMsgNotFound) || (err == nil && stored.Sequence > last) {
			return nil
		} else if err != nil {
			return err
		}
		letter := DeadLetter{Type: strings.TrimPrefix(stored.Subject, prefix), Cause: stored.Header.Get("Dead-Cause"), Time: stored.Time}
		letter.Attempts, _ = strconv.Atoi(stored.Header.Get("Dead-Attempts"))
		letter.Remove = func(ctx context.Context) error { return stream.DeleteMsg(ctx, stored.Sequence) }
		if letter.Event, err = b.eventOf(ctx, stored); err != nil {
			return err
		}
		if !yield(letter, nil) {
			return nil
		}
		next = stored.Sequence + 1
	}
}

// eventOf is empty if the letter omits the event, and the stream's limits have removed that.
func (b *Broker) eventOf(ctx context.Context, letter *jetstream.RawStreamMsg) ([]byte, error) {
	if letter.Header.Get("Dead-Omitted") == "" {
		return letter.Data, nil
	}
	stream, err := b.js.Stream(ctx, b.options.Prefix)
	if err != nil {
		return nil, err
	}
	sequence, _ := strconv.ParseUint(letter.Header.Get("Dead-Sequence"), 10, 64)
	original, err := stream.GetMsg(ctx, sequence)
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return original.Data, nil
}
