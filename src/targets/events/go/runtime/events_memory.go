package runtime

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"
	"time"
)

// ErrBrokerFull says that too many events of a type wait in a broker in this process.
var ErrBrokerFull = errors.New("the broker is full")

// ErrBrokerClosed says that a broker in this process has been closed.
var ErrBrokerClosed = errors.New("the broker is closed")

// MemoryBroker carries events within one process, and loses them when that ends.
type MemoryBroker struct {
	capacity int
	mutex    sync.Mutex
	// changed is signalled when a delivery ends or a consumer leaves.
	changed *sync.Cond
	topics  map[string]*memoryTopic
	dead    map[string][]*DeadLetter
	closed  bool
}

type memoryTopic struct {
	// recent is where a new group starts.
	recent [][]byte
	queues map[string]*memoryQueue
}

// memoryQueue has the events of one type for one group.
type memoryQueue struct {
	group, eventType string
	ready            []memoryEvent
	// unsettled also counts the events that are being handled, or wait for a retry.
	unsettled int
	consumers []*memoryConsumer
}

type memoryEvent struct {
	data    []byte
	attempt int
}

type memoryConsumer struct {
	deliver              EventDelivery
	running, concurrency int
}

// MemoryBrokerOption configures a broker in this process.
type MemoryBrokerOption func(*MemoryBroker)

// WithBrokerCapacity sets how many events of a type may wait for a group before publishing fails. The default is 10000.
func WithBrokerCapacity(events int) MemoryBrokerOption {
	return func(b *MemoryBroker) { b.capacity = events }
}

// NewMemoryBroker makes a broker that needs no server.
func NewMemoryBroker(options ...MemoryBrokerOption) *MemoryBroker {
	b := &MemoryBroker{capacity: 10000, topics: map[string]*memoryTopic{}, dead: map[string][]*DeadLetter{}}
	b.changed = sync.NewCond(&b.mutex)
	for _, apply := range options {
		apply(b)
	}
	if b.capacity < 1 {
		panic("a broker's capacity must be at least 1")
	}
	return b
}

func (b *MemoryBroker) topic(eventType string) *memoryTopic {
	if b.topics[eventType] == nil {
		b.topics[eventType] = &memoryTopic{queues: map[string]*memoryQueue{}}
	}
	return b.topics[eventType]
}

// backlog is the number of events that the slowest group has yet to settle.
func (topic *memoryTopic) backlog() (events int) {
	if len(topic.queues) == 0 {
		return len(topic.recent)
	}
	for _, queue := range topic.queues {
		events = max(events, queue.unsettled)
	}
	return events
}

// Publish fails when the broker is full. Waiting could hang a handler that publishes.
func (b *MemoryBroker) Publish(ctx context.Context, eventType, _ string, event []byte) error {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	topic := b.topic(eventType)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case b.closed:
		return ErrBrokerClosed
	case topic.backlog() >= b.capacity:
		return fmt.Errorf("%w: %d events of this type are not handled yet", ErrBrokerFull, b.capacity)
	}
	event = bytes.Clone(event)
	if topic.recent = append(topic.recent, event); len(topic.recent) > b.capacity {
		topic.recent = topic.recent[1:]
	}
	for _, queue := range topic.queues {
		queue.add(event)
		b.dispatch(queue)
	}
	return nil
}

func (queue *memoryQueue) add(event []byte) {
	queue.ready = append(queue.ready, memoryEvent{event, 1})
	queue.unsettled++
}

// Consume starts a new group at the latest events, as many as the capacity.
func (b *MemoryBroker) Consume(_ context.Context, group, eventType string, concurrency int, deliver EventDelivery) (func(context.Context), error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.closed {
		return nil, ErrBrokerClosed
	}
	topic := b.topic(eventType)
	queue := topic.queues[group]
	if queue == nil {
		queue = &memoryQueue{group: group, eventType: eventType}
		topic.queues[group] = queue
		for _, event := range topic.recent {
			queue.add(event)
		}
	}
	consumer := &memoryConsumer{deliver: deliver, concurrency: concurrency}
	queue.consumers = append(queue.consumers, consumer)
	b.dispatch(queue)
	return func(context.Context) {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		queue.consumers = slices.DeleteFunc(queue.consumers, func(other *memoryConsumer) bool { return other == consumer })
		b.changed.Broadcast()
		for consumer.running > 0 {
			b.changed.Wait()
		}
	}, nil
}

// dispatch hands out the ready events to the consumers in turn. The caller holds the mutex.
func (b *MemoryBroker) dispatch(queue *memoryQueue) {
	for len(queue.ready) > 0 && !b.closed {
		free := slices.IndexFunc(queue.consumers, func(c *memoryConsumer) bool { return c.running < c.concurrency })
		if free < 0 {
			return
		}
		consumer := queue.consumers[free]
		queue.consumers = append(slices.Delete(queue.consumers, free, free+1), consumer)
		consumer.running++
		go b.run(queue, consumer, queue.ready[0])
		queue.ready = queue.ready[1:]
	}
}

func (b *MemoryBroker) run(queue *memoryQueue, consumer *memoryConsumer, event memoryEvent) {
	retryAfter, failure := consumer.deliver(event.data, event.attempt)
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch {
	case failure == nil:
		queue.unsettled--
	case retryAfter > 0:
		time.AfterFunc(retryAfter, func() {
			b.mutex.Lock()
			defer b.mutex.Unlock()
			queue.ready = append(queue.ready, memoryEvent{event.data, event.attempt + 1})
			b.dispatch(queue)
		})
	default:
		b.bury(queue, event, failure)
		queue.unsettled--
	}
	consumer.running--
	b.dispatch(queue)
	b.changed.Broadcast()
}

func (b *MemoryBroker) bury(queue *memoryQueue, event memoryEvent, cause error) {
	letter := &DeadLetter{Type: queue.eventType, Event: bytes.Clone(event.data), Cause: fmt.Sprint(cause), Attempts: event.attempt, Time: time.Now()}
	letter.Remove = func(context.Context) error {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		b.dead[queue.group] = slices.DeleteFunc(b.dead[queue.group], func(other *DeadLetter) bool { return other == letter })
		return nil
	}
	b.dead[queue.group] = append(b.dead[queue.group], letter)
}

// DeadLetters lists the events that a group has given up on, oldest first. They stay until they are removed.
func (b *MemoryBroker) DeadLetters(_ context.Context, group string) iter.Seq2[DeadLetter, error] {
	return func(yield func(DeadLetter, error) bool) {
		b.mutex.Lock()
		letters := slices.Clone(b.dead[group])
		b.mutex.Unlock()
		for _, letter := range letters {
			if !yield(*letter, nil) {
				return
			}
		}
	}
}

// Close waits until the open subscriptions have settled every event, also those published meanwhile, or until ctx ends.
// Then it refuses new events. Its error counts those that are left unhandled.
func (b *MemoryBroker) Close(ctx context.Context) error {
	defer context.AfterFunc(ctx, func() {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		b.changed.Broadcast()
	})()
	b.mutex.Lock()
	defer b.mutex.Unlock()
	for !b.closed && ctx.Err() == nil && b.isBusy() {
		b.changed.Wait()
	}
	b.closed = true
	b.changed.Broadcast()
	left := 0
	for _, topic := range b.topics {
		left += topic.backlog()
	}
	if left > 0 {
		return errors.Join(fmt.Errorf("the broker closed with unhandled events: %d", left), ctx.Err())
	}
	return nil
}

func (b *MemoryBroker) isBusy() bool {
	for _, topic := range b.topics {
		for _, queue := range topic.queues {
			if queue.unsettled > 0 && len(queue.consumers) > 0 {
				return true
			}
		}
	}
	return false
}
