package main

import (
	"iter"
	"net/http/httptest"
	"testing"

	chat "samples/chat/go"
)

func TestTheClientCallsEveryRPC(t *testing.T) {
	server := httptest.NewServer(chat.NewHandler(newRooms()))
	defer server.Close()
	client := chat.NewClient(server.URL)

	next, stop := iter.Pull2(client.Join(t.Context(), &chat.Member{Room: "lobby", Name: "host"}))
	defer stop()
	expect := func(tag chat.HappeningType, text string) {
		t.Helper()
		got, err, _ := next()
		if err != nil || got.FieldType != tag || got.Joined+got.Left+got.Message.Text != text {
			t.Fatalf("got %+v, %v; want %q", got, err, text)
		}
	}
	expect(chat.HappeningType_joined, "host")

	for _, err := range client.Join(t.Context(), &chat.Member{Room: "lobby", Name: "guest"}) {
		if err != nil {
			t.Fatal(err)
		}
		for _, room := range []string{"elsewhere", "lobby"} {
			if _, err := client.Say(t.Context(), &chat.Draft{Room: room, Name: "guest", Text: "hello,\n" + room}); err != nil {
				t.Fatal(err)
			}
		}
		break
	}
	expect(chat.HappeningType_joined, "guest")
	expect(chat.HappeningType_message, "hello,\nlobby")
	expect(chat.HappeningType_left, "guest")
}
