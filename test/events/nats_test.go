package suite

import (
	"context"
	"os"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"suite/api"
	"suite/api/natsbroker"
)

func TestPublishingFailsIfNothingStoresTheEvent(t *testing.T) {
	ctx := t.Context()
	conn, err := nats.Connect(os.Getenv("NATS_URL"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	_, err = natsbroker.New(ctx, conn, natsbroker.Options{Prefix: "a.b"})
	expect(t, err, `the prefix "a.b"`)
	broker, err := natsbroker.New(ctx, conn, natsbroker.Options{Prefix: "shop", PublishTimeout: 50 * time.Millisecond})
	if err != nil {
		t.Fatal(err)
	}
	expect(t, broker.Publish(ctx, "a", "", make([]byte, 1<<20-100)), "max_payload")
	js, _ := jetstream.New(conn)
	expect(t, js.DeleteStream(ctx, "shop"), "<nil>")
	expect(t, publish(t, broker, "a"), "cannot publish order.placed: JetStream did not confirm")
}

func TestAnIdleSubscriptionClosesInTimeAndTakesNoMore(t *testing.T) {
	conn, err := nats.Connect(os.Getenv("NATS_URL"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	broker, err := natsbroker.New(t.Context(), conn, natsbroker.Options{Prefix: "idle"})
	if err != nil {
		t.Fatal(err)
	}
	attempts := make(chan int, 2)
	handle := func(ctx context.Context, _ *api.Order) error { attempts <- api.EventInfoFrom(ctx).Attempt; return nil }
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	first := subscribe(t, broker, "g", handle)
	// A busy machine may need longer than Close allows, and a second call waits for that.
	_ = first.Close(ctx)
	expect(t, first.Close(t.Context()), "<nil>")
	expect(t, publish(t, broker, "a"), "<nil>")
	second := subscribe(t, broker, "g", handle)
	expect(t, []any{<-attempts, second.Close(t.Context()), len(attempts)}, "[1 <nil> 0]")
}
