package main

import (
	"errors"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/reflection"

	"suite/api"
)

func TestDocs(t *testing.T) {
	ctx, svc := t.Context(), shop{}

	server := grpc.NewServer()
	api.RegisterGRPC(server, svc, api.WithParam("__auth", authenticate))
	reflection.Register(server) // for grpcurl and the like

	defer server.Stop()
	address := listen(server)

	conn, err := grpc.NewClient(address, grpc.WithTransportCredentials(insecure.NewCredentials()))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()

	client := api.NewGRPCClient(conn, api.WithParamValue("__auth", "token"))
	_, err = client.Place(ctx, &api.Order{Lines: []api.Line{{Sku: "out", Count: 1}}})
	var soldOut *api.SoldOut
	isSoldOut := errors.As(err, &soldOut)

	if !isSoldOut || soldOut.Sku != "out" {
		t.Fatal(err)
	}
}
