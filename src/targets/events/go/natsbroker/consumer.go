package natsbroker

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// pullWait is how long a request for events stays open, and so how long stopping can take.
const pullWait = time.Second

// puller fetches no more events than it can start on, so that none waits here while another subscriber is idle.
type puller struct {
	*Broker
	group, eventType string
	deliver          func(event []byte, attempt int) (time.Duration, error)
	logger           *slog.Logger
	// slots has an element for each event that is being fetched or handled.
	slots   chan struct{}
	running sync.WaitGroup
}

// Consume joins the group's durable consumer of this type. A new one starts at the oldest event in the stream.
func (b *Broker) Consume(ctx context.Context, group, eventType string, concurrency int, deliver func(event []byte, attempt int) (time.Duration, error)) (func(context.Context), error) {
	if err := checkName("group", group); err != nil {
		return nil, err
	}
	p := &puller{Broker: b, group: group, eventType: eventType, deliver: deliver, slots: make(chan struct{}, concurrency)}
	p.logger = b.options.Logger.With("group", group, "type", eventType)
	consumer, err := p.attach(ctx)
	if err != nil {
		return nil, err
	}
	pulling, cancel := context.WithCancel(context.Background())
	fetching, abandon := context.WithCancel(context.Background())
	p.running.Add(1)
	go p.run(pulling, fetching, consumer)
	return func(patience context.Context) {
		cancel()
		defer abandon()
		defer context.AfterFunc(patience, abandon)()
		p.running.Wait()
	}, nil
}

// attach never changes a consumer, so that the members of a group cannot undo one another's settings.
func (p *puller) attach(ctx context.Context) (jetstream.Consumer, error) {
	// A name cannot hold a dot, and neither a group nor a type has a tilde.
	name := p.group + "~" + strings.ReplaceAll(p.eventType, ".", "~")
	stream, subject := p.options.Prefix, p.options.Prefix+"."+p.eventType
	consumer, err := p.js.Consumer(ctx, stream, name)
	if errors.Is(err, jetstream.ErrConsumerNotFound) {
		consumer, err = p.js.CreateConsumer(ctx, stream, jetstream.ConsumerConfig{
			Durable:       name,
			FilterSubject: subject,
			DeliverPolicy: jetstream.DeliverAllPolicy,
			AckPolicy:     jetstream.AckExplicitPolicy,
			AckWait:       p.options.AckWait,
			// At a limit of its own, the server would give up on an event without making it a dead letter.
			MaxDeliver: -1,
			// Events that wait for a retry count as pending, and at a limit they would hold up all others.
			MaxAckPending: -1,
		})
		if errors.Is(err, jetstream.ErrConsumerExists) {
			consumer, err = p.js.Consumer(ctx, stream, name)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("cannot use the JetStream consumer %q: %w", name, err)
	}
	if config := consumer.CachedInfo().Config; config.FilterSubject != subject || config.AckPolicy != jetstream.AckExplicitPolicy || config.MaxDeliver > 0 {
		return nil, fmt.Errorf("the JetStream consumer %q could lose events: it needs the filter %s, explicit acks and no max_deliver", name, subject)
	}
	return consumer, nil
}

func (p *puller) run(ctx, fetching context.Context, consumer jetstream.Consumer) {
	defer p.running.Done()
	isFailing := false
	for free := p.reserve(ctx); free > 0; free = p.reserve(ctx) {
		err := p.pull(fetching, consumer, free)
		if err == nil || fetching.Err() != nil {
			isFailing = false
			continue
		}
		if p.conn.IsClosed() {
			p.logger.Error("the subscription ends, because its connection is closed")
			return
		}
		if !isFailing {
			p.logger.Warn("cannot fetch events, and will go on trying", "error", err)
		}
		isFailing = true
		time.Sleep(retryPause)
		if again, err := p.attach(ctx); err == nil {
			consumer = again
		}
	}
}

// reserve waits for a slot, and takes all that are free. It takes none once ctx has ended.
func (p *puller) reserve(ctx context.Context) int {
	select {
	case p.slots <- struct{}{}:
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return 0
	}
	more := cap(p.slots) - len(p.slots)
	for range more {
		p.slots <- struct{}{}
	}
	return 1 + more
}

// pull is cut short only when stopping runs out of time, as an event on its way then waits out its ack wait and loses an attempt.
func (p *puller) pull(ctx context.Context, consumer jetstream.Consumer, free int) error {
	defer func() {
		for range free {
			<-p.slots
		}
	}()
	batch, err := consumer.Fetch(free, jetstream.FetchContext(pullContext{ctx}))
	if err != nil {
		return err
	}
	for message := range batch.Messages() {
		free--
		p.running.Add(1)
		go func() {
			defer p.running.Done()
			if err := p.settle(message, consumer.CachedInfo().Config.AckWait); err != nil {
				p.logger.Error("cannot settle an event, which will be delivered again", "error", err)
			}
			<-p.slots
		}()
	}
	return batch.Error()
}

// pullContext tells the server when to end a request. It does not end then itself, which could drop a late event.
type pullContext struct{ context.Context }

func (pullContext) Deadline() (time.Time, bool) {
	return time.Now().Add(pullWait), true
}

// settle acknowledges a message only once it is handled, or stored as a dead letter.
func (p *puller) settle(message jetstream.Msg, ackWait time.Duration) error {
	metadata, err := message.Metadata()
	if err != nil {
		return err
	}
	release := hold(message, ackWait)
	retryAfter, failure := p.deliver(message.Data(), int(metadata.NumDelivered))
	if failure != nil && retryAfter <= 0 {
		err = p.bury(message, metadata, failure)
	}
	release()
	switch {
	case err != nil:
		return fmt.Errorf("cannot store its dead letter: %w", err)
	case failure != nil && retryAfter > 0:
		return message.NakWithDelay(retryAfter)
	}
	ctx, cancel := context.WithTimeout(context.Background(), requestTimeout)
	defer cancel()
	return message.DoubleAck(ctx)
}

// hold tells the server that a message is being worked on, so that a slow handler keeps it.
func hold(message jetstream.Msg, ackWait time.Duration) (release func()) {
	released := make(chan struct{})
	go func() {
		for {
			select {
			case <-released:
				return
			case <-time.After(ackWait / 3):
				// If this fails, the worst is a second delivery.
				_ = message.InProgress()
			}
		}
	}()
	return func() { released <- struct{}{} }
}
