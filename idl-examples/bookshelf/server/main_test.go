package main

import (
	"context"
	"errors"
	"net/http/httptest"
	"strings"
	"testing"

	bookshelf "samples/bookshelf/go"
)

func TestTheClientCallsEveryRPC(t *testing.T) {
	server := httptest.NewServer(newHandler(bookshelf.NewSettings))
	defer server.Close()
	called := map[string]bool{}
	client := bookshelf.NewClient(server.URL, bookshelf.WithInterceptors(func(ctx context.Context, call *bookshelf.Call, next func(context.Context) error) error {
		called[call.Name] = true
		return next(ctx)
	}))
	ctx, ref := t.Context(), &bookshelf.BookRef{Isbn: "9780000000002"}

	for _, book := range []*bookshelf.Book{{Isbn: "9780000000001", Title: "Tides"}, {Isbn: ref.Isbn, Title: "Stars", Genre: bookshelf.Genre_SCIENCE}} {
		if _, err := client.AddBook(ctx, book); err != nil {
			t.Fatal(err)
		}
	}
	var status *bookshelf.StatusError
	if _, err := client.AddBook(ctx, &bookshelf.Book{Isbn: "1", Title: "x"}); !errors.As(err, &status) || status.Fields[0].Field != "isbn" {
		t.Errorf("a bad ISBN gave %v", err)
	}

	pages, genre := int64(320), bookshelf.Genre_SCIENCE
	if book, err := client.ChangeBook(ctx, &bookshelf.BookChange{Isbn: ref.Isbn, Pages: &pages}); err != nil || book.Title != "Stars" {
		t.Errorf("ChangeBook gave %v, %v", book, err)
	}
	query := bookshelf.NewBookQuery()
	query.Genre = &genre
	if page, err := client.ListBooks(ctx, query); err != nil || page.Total != 1 || *page.Items[0].Pages != pages {
		t.Errorf("ListBooks gave %v, %v", page, err)
	}
	if book, err := client.GetBook(ctx, ref); err != nil || book.Genre != genre {
		t.Errorf("GetBook gave %v, %v", book, err)
	}
	if err := client.RemoveBook(ctx, ref); err != nil {
		t.Error(err)
	}
	if _, err := client.GetBook(ctx, ref); !errors.Is(err, bookshelf.ErrNotFound) {
		t.Errorf("a removed book gave %v", err)
	}

	for _, route := range bookshelf.Routes(client) {
		if !called[route.Name] {
			t.Errorf("%s was not called", route.Name)
		}
	}
}

func TestTheSettingsLimitAndLockTheShelf(t *testing.T) {
	env := map[string]string{"BOOKSHELF_LIMITS_BOOKS": "1"}
	settings, err := bookshelf.OpenSettings(bookshelf.WithConfigFolder("../conf"), bookshelf.WithConfigEnv(env),
		bookshelf.WithConfigWarnings(func(warning bookshelf.ConfigFault) { t.Error(warning) }))
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(newHandler(settings.Current))
	defer server.Close()
	add := func(book bookshelf.Book, want error) {
		t.Helper()
		if _, err := bookshelf.NewClient(server.URL).AddBook(t.Context(), &book); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
	add(bookshelf.Book{Isbn: "9780000000001", Title: "Tides"}, nil)
	add(bookshelf.Book{Isbn: "9780000000002", Title: "Stars"}, bookshelf.ErrResourceExhausted)
	add(bookshelf.Book{Isbn: "9780000000002", Title: "Stars", Tags: []string{strings.Repeat("x", 20_000)}}, bookshelf.ErrPayloadTooLarge)

	env["BOOKSHELF_READONLY"] = "true"
	if _, err := settings.Refresh(t.Context()); err != nil {
		t.Fatal(err)
	}
	add(bookshelf.Book{Isbn: "9780000000002", Title: "Stars"}, bookshelf.ErrFailedPrecondition)
}
