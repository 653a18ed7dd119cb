package main

import (
	"context"
	"errors"
	"net"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"warehouse/gen/api"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestAShelfThatIsEmptiedIsFilledAgain(t *testing.T) {
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	forHTTP, forGRPC := must(net.Listen("tcp", "127.0.0.1:0")), must(net.Listen("tcp", "127.0.0.1:0"))
	ended := make(chan error)
	go func() { ended <- serve(ctx, forHTTP, forGRPC) }()
	conn := must(grpc.NewClient(forGRPC.Addr().String(), grpc.WithTransportCredentials(insecure.NewCredentials())))
	defer conn.Close()
	overHTTP, overGRPC := api.NewClient("http://"+forHTTP.Addr().String()), api.NewGRPCClient(conn)

	for _, client := range []api.WarehouseService{overHTTP, overGRPC} {
		if _, err := client.Withdraw(ctx, &api.Withdrawal{Sku: "tea", Count: -1}); !errors.Is(err, api.ErrInvalidArgument) {
			t.Errorf("a negative count gave %v", err)
		}
	}
	must(overHTTP.Withdraw(ctx, &api.Withdrawal{Sku: "tea", Count: 1}))
	if left := must(overGRPC.Withdraw(ctx, &api.Withdrawal{Sku: "tea", Count: 2})).Count; left != 0 {
		t.Fatalf("%d are left", left)
	}
	// The event orders more, and the job brings it.
	for must(overHTTP.GetStock(ctx, &api.StockRef{Sku: "tea"})).Count != shelfSize {
		time.Sleep(50 * time.Millisecond)
	}

	stop()
	if err := <-ended; err != nil {
		t.Error(err)
	}
}
