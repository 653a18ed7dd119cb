package suite

import (
	"context"
	"os"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"suite/api"
	"suite/api/natslock"
)

var swept = make(chan struct{}, 1)

func mailDigest(ctx context.Context, _ time.Time) error { return ctx.Err() }

func dropOldCarts(ctx context.Context) error {
	select {
	case swept <- struct{}{}:
	default:
	}
	return ctx.Err()
}

type shopJobs struct{}

func (shopJobs) SendDigest(ctx context.Context, tick time.Time) error { return mailDigest(ctx, tick) }
func (shopJobs) Sweep(ctx context.Context, tick time.Time) error      { return dropOldCarts(ctx) }

func runJobs(ctx context.Context, conn *nats.Conn) error {
	lock, err := natslock.New(ctx, conn, "shop_jobs")
	if err != nil {
		return err
	}
	runner, err := api.StartJobs(shopJobs{}, api.WithJobLock(lock))
	if err != nil {
		return err
	}
	<-ctx.Done()
	grace, cancel := context.WithTimeout(context.Background(), 20*time.Second)
	defer cancel()
	return runner.Stop(grace)
}

func connect(t *testing.T) *nats.Conn {
	url := os.Getenv("TEST_NATS_URL")
	if url == "" {
		t.Fatal("TEST_NATS_URL is not set")
	}
	conn, err := nats.Connect(url)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(conn.Close)
	return conn
}

func TestThePage(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		<-swept
		cancel()
	}()
	if err := runJobs(ctx, connect(t)); err != nil {
		t.Fatal(err)
	}
}
