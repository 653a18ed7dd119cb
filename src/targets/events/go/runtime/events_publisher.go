package runtime

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"regexp"
	"time"
)

// PublisherOption configures a publisher.
type PublisherOption func(*eventPublisher)

// PublishOption configures one event.
type PublishOption func(*EventInfo)

// WithEventSource sets the CloudEvents source, a URI reference. The default is a slash and the service's name.
func WithEventSource(source string) PublisherOption {
	return func(p *eventPublisher) { p.source = source }
}

// WithEventID replaces the random id, so that publishing again after an error is known for a repeat.
func WithEventID(id string) PublishOption {
	return func(info *EventInfo) { info.ID = id }
}

// Both stand in JSON and in a header as they are.
var eventSourcePattern = regexp.MustCompile(`^[\w.~:/?#\[\]@!$&'()*+,;=%-]{1,256}$`)
var eventIDPattern = regexp.MustCompile(`^[!#-\[\]-~]{1,256}$`)

type eventPublisher struct {
	broker Broker
	source string
}

func newEventPublisher(broker Broker, source string, options []PublisherOption) *eventPublisher {
	p := &eventPublisher{broker, source}
	for _, apply := range options {
		apply(p)
	}
	if broker == nil {
		panic("a publisher needs a broker")
	}
	if !eventSourcePattern.MatchString(p.source) {
		panic(fmt.Sprintf("the source %q is not a URI reference of 1 to 256 characters", p.source))
	}
	return p
}

func publishEvent[T any, P eventPayload[T]](ctx context.Context, p *eventPublisher, eventType string, event P, options []PublishOption) error {
	info := EventInfo{ID: rand.Text(), Source: p.source, Type: eventType, Time: time.Now()}
	for _, apply := range options {
		apply(&info)
	}
	data, err := writeEventData(event)
	if err == nil && !eventIDPattern.MatchString(info.ID) {
		err = errors.New("an id is 1 to 256 visible ASCII characters, without quotes or backslashes")
	}
	if err == nil {
		// An id is unique only within its source, and a program may use one for events of several types.
		err = p.broker.Publish(ctx, eventType, eventType+" "+info.Source+" "+info.ID, writeCloudEvent(info, data))
	}
	if err != nil {
		return fmt.Errorf("cannot publish %s: %w", eventType, err)
	}
	return nil
}

// writeEventData reads its JSON back, so that it refuses exactly what a subscriber would.
func writeEventData[T any, P eventPayload[T]](event P) ([]byte, error) {
	if event == nil {
		return nil, errors.New("the event is nil")
	}
	data, err := marshalJSON(event)
	if err == nil {
		err = readEventData(data, P(new(T)))
	}
	var invalid *StatusError
	if errors.As(err, &invalid) {
		// If an rpc publishes, the fault is not its caller's.
		own := *invalid
		own.remote = true
		return nil, &own
	}
	return data, err
}
