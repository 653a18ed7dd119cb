package suite

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/nats-io/nats.go"

	"suite/shop"
	"suite/shop/natsbroker"
)

func bill(ctx context.Context, order *shop.Order) error {
	if order.Quantity > 100 {
		return shop.PermanentFailure(errors.New("too many to bill"))
	}
	fmt.Println(order.Id, shop.EventInfoFrom(ctx).Attempt)
	return nil
}

func run(ctx context.Context) error {
	broker := shop.NewMemoryBroker()
	subscription, err := shop.Subscribe(ctx, broker, "billing", shop.EventHandlers{OnOrderPlaced: bill})
	if err != nil {
		return err
	}
	defer subscription.Close(ctx)
	err = shop.NewPublisher(broker).PublishOrderPlaced(ctx, &shop.Order{Id: "A1", Quantity: 2})
	return errors.Join(err, broker.Close(ctx))
}

func Example_inProcess() {
	fmt.Println(run(context.Background()))
	// Output:
	// A1 1
	// <nil>
}

func connect(ctx context.Context, url string) (shop.Broker, error) {
	conn, err := nats.Connect(url, nats.MaxReconnects(-1))
	if err != nil {
		return nil, err
	}
	return natsbroker.New(ctx, conn, natsbroker.Options{})
}

func Example_overNats() {
	ctx := context.Background()
	broker, err := connect(ctx, os.Getenv("NATS_URL"))
	if err != nil {
		panic(err)
	}
	err = shop.NewPublisher(broker).PublishOrderPlaced(ctx, &shop.Order{Id: "A2", Quantity: 101})
	subscription, _ := shop.Subscribe(ctx, broker, "billing", shop.EventHandlers{OnOrderPlaced: bill})
	defer subscription.Close(ctx)
	for err == nil {
		for letter, err := range broker.DeadLetters(ctx, "billing") {
			fmt.Println(letter.Type, letter.Cause, err)
			return
		}
	}
	// Output: order.placed too many to bill <nil>
}
