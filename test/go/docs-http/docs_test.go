// The examples of docs/http.md.
package proto_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"net"
	"net/http/httptest"
	"net/url"
	"strings"

	"suite/proto"
)

type shop struct{}

type userKey struct{}

func signIn(ctx context.Context, token string) (context.Context, error) {
	if token != "letmein" {
		return nil, proto.ErrUnauthenticated
	}
	return context.WithValue(ctx, userKey{}, "guest"), nil
}

func (shop) Buy(_ context.Context, req *proto.Purchase) error {
	return &proto.SoldOut{Sku: req.Sku}
}

func (shop) Resize(_ context.Context, req *proto.Photo) (proto.File, error) {
	return proto.File{Name: "small-" + req.Image.Name, ContentType: "image/png", Reader: req.Image}, nil
}

func (shop) WhoAmI(_ context.Context, req *proto.Visit) (string, error) { return req.Address, nil }

func (shop) Sales(_ context.Context, req *proto.Since) iter.Seq2[*proto.Sale, error] {
	return func(yield func(*proto.Sale, error) bool) { yield(&proto.Sale{Id: req.Last + 1}, nil) }
}

func Example() {
	proto.Address.Decode = func(params url.Values) (string, error) {
		host, _, err := net.SplitHostPort(params.Get("RemoteAddr"))
		if hops := strings.Split(params.Get("X-Forwarded-For"), ","); host == "10.0.0.1" {
			return strings.TrimSpace(hops[len(hops)-1]), nil // Only our own proxy is believed.
		}
		return host, err
	}
	proto.Address.Encode = func(string) (url.Values, error) { return nil, nil }

	handler := proto.NewHandler(shop{}, proto.WithParam("__user", signIn))
	server := httptest.NewServer(handler)
	defer server.Close()
	ctx, baseURL := context.Background(), server.URL
	client := proto.NewClient(baseURL, proto.WithParamValue("__user", "letmein"), proto.WithRetries(3))

	var soldOut *proto.SoldOut
	if err := client.Buy(ctx, &proto.Purchase{Sku: "a"}); errors.As(err, &soldOut) {
		fmt.Println(soldOut.Sku, "is sold out")
	}

	image := proto.File{Name: "a.png", Reader: strings.NewReader("pixels")}
	small, err := client.Resize(ctx, &proto.Photo{Sku: "a", Image: image})
	if err != nil {
		panic(err)
	}
	defer small.Close()
	content, err := io.ReadAll(small)
	fmt.Println(small.Name, string(content), err)
	fmt.Println(client.WhoAmI(ctx, &proto.Visit{}))
	// Output:
	// a is sold out
	// small-a.png pixels <nil>
	// 127.0.0.1 <nil>
}
