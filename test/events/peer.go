// A publisher or a subscriber, as peer.ts is: peer URL publish COUNT, peer URL subscribe GROUP or peer URL dead GROUP.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"suite/api"
	"suite/api/natsbroker"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	ctx, mode, argument := context.Background(), os.Args[2], os.Args[3]
	api.Known = func(city string) bool { return city != "Atlantis" }
	conn := must(nats.Connect(os.Args[1], nats.MaxReconnects(-1), nats.ReconnectWait(50*time.Millisecond)))
	broker := must(natsbroker.New(ctx, conn, natsbroker.Options{AckWait: 2 * time.Second}))
	switch mode {
	case "publish":
		publisher, count := api.NewPublisher(broker), must(strconv.Atoi(argument))
		publish(ctx, publisher, 0, count/2)
		must(io.ReadAll(os.Stdin))
		publish(ctx, publisher, count/2, count)
	case "subscribe":
		handlers := api.EventHandlers{OnOrderPlaced: handle}
		subscription := must(api.Subscribe(ctx, broker, argument, handlers, api.WithEventAttempts(5), api.WithEventBackoff(time.Millisecond, 5*time.Millisecond)))
		fmt.Println("ready")
		must(io.ReadAll(os.Stdin))
		must(0, subscription.Close(ctx))
	case "dead":
		for letter, err := range broker.DeadLetters(ctx, argument) {
			fmt.Println("dead", must(letter, err).Type, letter.Attempts, len(letter.Event), letter.Cause)
			must(0, letter.Remove(ctx))
		}
	}
}

func publish(ctx context.Context, publisher api.Publisher, from, to int) {
	var workers sync.WaitGroup
	for worker := range 16 {
		workers.Go(func() {
			for i := from + worker; i < to; i += 16 {
				order := api.Order{Id: fmt.Sprint("go-", i), Quantity: 2, Serial: 1<<62 + 1, Speed: api.Speed_FAST, Address: &api.Address{City: "Köln"}}
				must(0, publisher.PublishOrderPlaced(ctx, &order, api.WithEventID(order.Id)))
				fmt.Println("published", order.Id)
			}
		})
	}
	workers.Wait()
}

func handle(ctx context.Context, order *api.Order) error {
	info := api.EventInfoFrom(ctx)
	switch order.Note {
	case "poison":
		panic("poisoned\r\nby é")
	case "permanent":
		return api.PermanentFailure(errors.New("no such customer"))
	case "crash":
		os.Exit(3)
	case "slow":
		fmt.Println("started", order.Id)
		time.Sleep(3 * time.Second)
	}
	city := "nowhere"
	if order.Address != nil {
		city = order.Address.City
	}
	fmt.Println("handled", order.Id, info.ID, info.Source, info.Attempt, time.Since(info.Time) < time.Hour, order.Serial, city)
	return nil
}
