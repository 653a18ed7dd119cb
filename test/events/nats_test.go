package suite

import (
	"os"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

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
