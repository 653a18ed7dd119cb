package runtime

import (
	"context"
	"iter"
	"time"
)

// Broker stores events and hands them to groups of subscribers. Its methods mention only standard types
// and aliases, so an implementation need not import this package, and one serves any number of IDLs.
type Broker interface {
	// Publish returns nil once the event is stored. A broker may store events with the same key, if it is not empty, once.
	Publish(ctx context.Context, eventType, key string, event []byte) error

	// Consume shares the events of a type with the group's other consumers, in at most concurrency calls of deliver at a time.
	// Calling stop takes no more events, and waits for those calls. Events on their way may still be delivered, until its context ends.
	Consume(ctx context.Context, group, eventType string, concurrency int, deliver EventDelivery) (stop func(context.Context), err error)

	// DeadLetters lists the events that a group has given up on, oldest first.
	DeadLetters(ctx context.Context, group string) iter.Seq2[DeadLetter, error]
}

// EventDelivery tries to handle an event. After a failure the broker delivers the event again once retryAfter has passed,
// or, if that is zero, makes it a dead letter. The first attempt is 1.
type EventDelivery = func(event []byte, attempt int) (retryAfter time.Duration, failure error)

// DeadLetter is an event that a group has given up on.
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
