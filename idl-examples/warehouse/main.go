// A warehouse on 127.0.0.1: HTTP on port 8080, and gRPC on 9090. Run gs-http-gen here first.
package main

import (
	"context"
	"errors"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/reflection"

	"warehouse/gen/api"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	forHTTP, httpErr := net.Listen("tcp", "127.0.0.1:8080")
	forGRPC, grpcErr := net.Listen("tcp", "127.0.0.1:9090")
	if err := errors.Join(httpErr, grpcErr); err != nil {
		log.Fatal(err)
	}
	if err := serve(ctx, forHTTP, forGRPC); err != nil {
		log.Fatal(err)
	}
}

// serve offers one warehouse in all four ways until ctx ends.
func serve(ctx context.Context, forHTTP, forGRPC net.Listener) error {
	broker := api.NewMemoryBroker()
	service := &warehouse{events: api.NewPublisher(broker), counts: map[string]int64{"tea": shelfSize}}

	subscription, err := api.Subscribe(context.WithoutCancel(ctx), broker, "purchasing", api.HandlersOf(service))
	if err != nil {
		return err
	}
	runner, err := api.StartJobs(service)
	if err != nil {
		return err
	}
	grpcServer := grpc.NewServer()
	api.RegisterGRPC(grpcServer, service)
	reflection.Register(grpcServer)
	httpServer := &http.Server{Handler: api.NewHandler(service), ReadHeaderTimeout: 10 * time.Second}

	failed := make(chan error, 2)
	go func() { failed <- grpcServer.Serve(forGRPC) }()
	go func() { failed <- httpServer.Serve(forHTTP) }()
	select {
	case err = <-failed:
	case <-ctx.Done():
	}

	// What publishes stops before what listens.
	grace, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	grpcServer.GracefulStop()
	return errors.Join(err, httpServer.Shutdown(grace), runner.Stop(grace), broker.Close(grace), subscription.Close(grace))
}
