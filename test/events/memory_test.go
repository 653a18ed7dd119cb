package suite

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"suite/api"
)

var quiet = api.WithEventLogger(slog.New(slog.DiscardHandler))

func init() {
	api.Known = func(city string) bool { return city != "Atlantis" }
}

func expect(t *testing.T, got any, want string) {
	t.Helper()
	if !strings.Contains(fmt.Sprint(got), want) {
		t.Errorf("got %v, want %s", got, want)
	}
}

func subscribe(t *testing.T, broker api.Broker, group string, handler func(context.Context, *api.Order) error, options ...api.SubscribeOption) *api.Subscription {
	subscription, err := api.Subscribe(t.Context(), broker, group, api.EventHandlers{OnOrderPlaced: handler}, append(options, quiet)...)
	if err != nil {
		t.Fatal(err)
	}
	return subscription
}

func publish(t *testing.T, broker api.Broker, id string) error {
	return api.NewPublisher(broker).PublishOrderPlaced(t.Context(), &api.Order{Id: id, Quantity: 1})
}

func causes(t *testing.T, broker api.Broker, group string) (all []string) {
	for letter := range broker.DeadLetters(t.Context(), group) {
		all = append(all, fmt.Sprint(letter.Attempts, " ", letter.Cause))
		expect(t, letter.Remove(t.Context()), "<nil>")
	}
	slices.Sort(all)
	return all
}

func TestGroupsEachGetEveryEventAndMembersShare(t *testing.T) {
	broker := api.NewMemoryBroker()
	var counts [3]atomic.Int64
	expect(t, publish(t, broker, "early"), "<nil>")
	for i, group := range []string{"a", "a", "b"} {
		subscribe(t, broker, group, func(context.Context, *api.Order) error { counts[i].Add(1); return nil })
	}
	for range 99 {
		expect(t, publish(t, broker, "later"), "<nil>")
	}
	expect(t, broker.Close(t.Context()), "<nil>")
	expect(t, []any{counts[0].Load() + counts[1].Load(), counts[1].Load() > 0, counts[2].Load()}, "[100 true 100]")
	expect(t, errors.Is(publish(t, broker, "late"), api.ErrBrokerClosed), "true")
}

func TestFailuresBackOffAndEndAsDeadLetters(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		broker, start := api.NewMemoryBroker(), time.Now()
		var times []time.Duration
		subscribe(t, broker, "g", func(_ context.Context, order *api.Order) error {
			if order.Id == "permanent" {
				return fmt.Errorf("wrapped: %w", api.PermanentFailure(errors.New("never")))
			}
			times = append(times, time.Since(start))
			panic("boom")
		}, api.WithEventAttempts(5), api.WithEventBackoff(time.Second, 5*time.Second))
		expect(t, errors.Join(publish(t, broker, "panics"), publish(t, broker, "permanent"), broker.Close(t.Context())), "<nil>")
		expect(t, times, "[0s 1s 3s 7s 12s]")
		expect(t, causes(t, broker, "g"), "[1 wrapped: never 5 the handler panicked: boom]")
		expect(t, causes(t, broker, "g"), "[]")
	})
}

func TestPublisherRefuses(t *testing.T) {
	broker := api.NewMemoryBroker(api.WithBrokerCapacity(1))
	publisher := api.NewPublisher(broker)
	err := publisher.PublishOrderPlaced(t.Context(), &api.Order{Id: "a", Quantity: 1, Address: &api.Address{City: "Atlantis"}})
	expect(t, err, "address.city")
	expect(t, api.ProblemOf(err).Status, "500")
	expect(t, publisher.PublishOrderPlaced(t.Context(), nil), "the event is nil")
	expect(t, publisher.PublishOrderPlaced(t.Context(), &api.Order{Id: "a", Quantity: 1}, api.WithEventID(`a"`)), "an id is")
	expect(t, publish(t, broker, "fits"), "<nil>")
	expect(t, errors.Is(publish(t, broker, "over"), api.ErrBrokerFull), "true")
	expect(t, broker.Close(t.Context()), "unhandled events: 1")
}

func TestSubscribeRefuses(t *testing.T) {
	handlers := api.EventHandlers{OnPaid: func(context.Context, *api.Payment) error { return nil }}
	try := func(group string, handlers api.EventHandlers, options ...api.SubscribeOption) error {
		_, err := api.Subscribe(t.Context(), api.NewMemoryBroker(), group, handlers, options...)
		return err
	}
	expect(t, try("a.b", handlers), `the group "a.b"`)
	expect(t, try("g", api.EventHandlers{}), "handles no event")
	expect(t, try("g", handlers, api.WithEventConcurrency(0)), "at least 1")
	expect(t, try("g", handlers, api.WithEventBackoff(0, 0)), "above 0")
}

func TestMissingFunctionFailsAtConstruction(t *testing.T) {
	known := api.Known
	defer func() {
		api.Known = known
		expect(t, recover(), "not set: Known")
	}()
	api.Known = nil
	api.NewPublisher(api.NewMemoryBroker())
}

func TestCloseCancelsAHandlerAndAnotherMemberTakesOver(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		broker := api.NewMemoryBroker()
		first := subscribe(t, broker, "g", func(ctx context.Context, _ *api.Order) error { <-ctx.Done(); return ctx.Err() })
		expect(t, publish(t, broker, "a"), "<nil>")
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		expect(t, first.Close(ctx), "deadline exceeded")
		attempt := 0
		subscribe(t, broker, "g", func(ctx context.Context, _ *api.Order) error { attempt = api.EventInfoFrom(ctx).Attempt; return nil })
		expect(t, broker.Close(t.Context()), "<nil>")
		expect(t, attempt, "2")
	})
}
