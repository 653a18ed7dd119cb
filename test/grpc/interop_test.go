package main

import (
	"context"
	"io"
	"math"
	"os"
	"testing"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"
	"google.golang.org/protobuf/types/known/emptypb"
	"google.golang.org/protobuf/types/known/timestamppb"

	"suite/api"
	"suite/later"
	pb "suite/pb/shop/v1"
)

const echo = "/shop.v1.ShopService/Echo"

func violations(err error) (fields []string) {
	for _, detail := range status.Convert(err).Details() {
		for _, violation := range detail.(*errdetails.BadRequest).FieldViolations {
			fields = append(fields, violation.Field)
		}
	}
	return fields
}

func TestBufClient(t *testing.T) {
	ctx := t.Context()
	var received *api.Everything
	conn := serve(t, shop{}, api.WithInterceptors(func(ctx context.Context, call *api.Call, next func(context.Context) error) error {
		if request, ok := call.Request.(*api.Everything); ok && received == nil {
			received = new(*request)
		}
		return next(ctx)
	}))
	var sent, got pb.Everything
	text, _ := os.ReadFile("everything.json")
	same(t, protojson.Unmarshal(text, &sent), nil)
	same(t, conn.Invoke(ctx, echo, &sent, &got), nil)
	same(t, received, everything())
	same(t, proto.Equal(&got, &sent), true)
	same(t, conn.Invoke(ctx, echo, &pb.Everything{}, &got), nil)
	same(t, []int64{got.GetLimit(), got.GetUnsettable()}, []int64{20, 7})

	err := conn.Invoke(ctx, echo, &pb.Everything{
		Tiny: 128, Real: math.Inf(1), At: &timestamppb.Timestamp{Nanos: -1}, Wait: &durationpb.Duration{Seconds: 1e11},
		Address: "nowhere", Colours: []pb.Colour{1, 9}, ByName: map[string]*pb.Line{"k": {}}, Payment: &pb.Payment{},
	}, &got)
	same(t, status.Code(err), codes.InvalidArgument)
	same(t, violations(err), []string{"tiny", "real", "at", "wait", "address", "colours[1]", "by_name[k].sku", "payment"})

	signed := metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer ann")
	err = conn.Invoke(signed, "/shop.v1.ShopService/Place", &pb.Order{Lines: []*pb.Line{{Sku: new("out")}}}, &pb.Receipt{})
	same(t, status.Code(err), codes.AlreadyExists)
	same(t, status.Convert(err).Details()[1].(*pb.SoldOut).Sku, "out")

	stream, err := conn.NewStream(ctx, &grpc.StreamDesc{ServerStreams: true}, "/shop.v1.ShopService/Count")
	same(t, err, nil)
	same(t, stream.SendMsg(&pb.Count{Upto: 2}), nil)
	var event pb.CountResponse
	for n := range int64(2) {
		same(t, stream.RecvMsg(&event), nil)
		same(t, event.Value, n)
	}
	same(t, stream.RecvMsg(&event), io.EOF)
}

func TestUnusualBytes(t *testing.T) {
	conn := serve(t, shop{})
	send := func(data string) (*pb.Everything, error) {
		var sent emptypb.Empty
		var got pb.Everything
		sent.ProtoReflect().SetUnknown([]byte(data))
		return &got, conn.Invoke(t.Context(), echo, &sent, &got)
	}
	// A list that is not packed, a field twice, a message in two parts, and an unknown field.
	got, err := send("\xb0\x01\x05\xb2\x01\x01\x06" + "\x18\x01\x18\x02" + "\x82\x02\x02\x08\x01\x82\x02\x02\x18\x03" + "\xf8\x07\x01")
	same(t, err, nil)
	same(t, []any{got.Numbers, got.Whole, got.Next.Flag, got.Next.Whole}, []any{[]int64{5, 6}, int64(2), true, int64(3)})
	// Text that is not UTF-8, another wire type, and a packed list and a message that are cut short.
	for _, data := range []string{"\x12\x01\xff", "\x10\x01", "\xb2\x01\x01\x80", "\x82\x02\x01\x08"} {
		_, err := send(data)
		same(t, status.Code(err), codes.InvalidArgument)
	}
}

type laterShop struct {
	later.UnimplementedShopService
}

func (laterShop) Echo(_ context.Context, req *later.Everything) (*later.Everything, error) {
	req.Inserted = "new"
	return req, nil
}

// In the later IDL a field is inserted, text is removed, and the rest are reversed.
func TestEarlierClients(t *testing.T) {
	server := grpc.NewServer()
	later.RegisterGRPC(server, laterShop{}, later.WithParam("__auth", authenticate))
	conn := dial(t, server)
	got, err := api.NewGRPCClient(conn).Echo(t.Context(), everything())
	same(t, err, nil)
	want := everything()
	want.Text = ""
	same(t, got, want)

	var answer pb.Everything
	same(t, conn.Invoke(t.Context(), echo, &pb.Everything{Text: "gone", Whole: 3, Username: "u"}, &answer), nil)
	same(t, []any{answer.Text, answer.Whole, answer.Username}, []any{"", int64(3), "u"})
}
