// The bookshelf example's server, which keeps its books in memory.
package main

import (
	"context"
	"fmt"
	"log"
	"maps"
	"net/http"
	"slices"
	"sync"

	bookshelf "samples/bookshelf/go"
)

var errReadOnly = bookshelf.ErrFailedPrecondition.Withf("the shelf is read-only")

type shelf struct {
	settings func() *bookshelf.Settings
	mutex    sync.Mutex
	books    map[bookshelf.Isbn]bookshelf.Book
}

func newHandler(settings func() *bookshelf.Settings) http.Handler {
	service := &shelf{settings: settings, books: map[bookshelf.Isbn]bookshelf.Book{}}
	return bookshelf.NewHandler(service, bookshelf.WithMaxBodySize(settings().Limits.BodySize))
}

func (s *shelf) AddBook(ctx context.Context, book *bookshelf.Book) (*bookshelf.Book, error) {
	settings := s.settings()
	if settings.ReadOnly {
		return nil, errReadOnly
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if _, found := s.books[book.Isbn]; found {
		return nil, bookshelf.ErrAlreadyExists.Withf("%s is already on the shelf", book.Isbn)
	}
	if int64(len(s.books)) >= settings.Limits.Books {
		return nil, bookshelf.ErrResourceExhausted.Withf("the shelf is full")
	}
	s.books[book.Isbn] = *book
	bookshelf.SetHTTPCode(ctx, http.StatusCreated)
	return book, nil
}

func (s *shelf) GetBook(_ context.Context, ref *bookshelf.BookRef) (*bookshelf.Book, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.find(ref.Isbn)
}

func (s *shelf) find(isbn bookshelf.Isbn) (*bookshelf.Book, error) {
	book, found := s.books[isbn]
	if !found {
		return nil, bookshelf.ErrNotFound.Withf("no book has the ISBN %s", isbn)
	}
	return &book, nil
}

func (s *shelf) ListBooks(_ context.Context, query *bookshelf.BookQuery) (*bookshelf.PageOfBook, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	page := &bookshelf.PageOfBook{}
	for _, isbn := range slices.Sorted(maps.Keys(s.books)) {
		if book := s.books[isbn]; query.Genre == nil || book.Genre == *query.Genre {
			if page.Total++; page.Total > query.Offset && int64(len(page.Items)) < query.Limit {
				page.Items = append(page.Items, book)
			}
		}
	}
	return page, nil
}

func (s *shelf) ChangeBook(_ context.Context, change *bookshelf.BookChange) (*bookshelf.Book, error) {
	if s.settings().ReadOnly {
		return nil, errReadOnly
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	book, err := s.find(change.Isbn)
	if err != nil {
		return nil, err
	}
	if change.Title != nil {
		book.Title = *change.Title
	}
	if change.Pages != nil {
		book.Pages = change.Pages
	}
	s.books[book.Isbn] = *book
	return book, nil
}

func (s *shelf) RemoveBook(_ context.Context, ref *bookshelf.BookRef) error {
	if s.settings().ReadOnly {
		return errReadOnly
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	delete(s.books, ref.Isbn)
	return nil
}

func main() {
	settings, err := bookshelf.OpenSettings(bookshelf.WithConfigFolder("bookshelf/conf"))
	if err != nil {
		log.Fatal(err)
	}
	settings.OnChange(func(change bookshelf.ConfigChange[bookshelf.Settings]) {
		log.Printf("changed: %v; in need of a restart: %v", change.Changed, change.NeedRestart)
	})
	go settings.Watch(context.Background(), bookshelf.ConfigWatch{})

	address := fmt.Sprintf("127.0.0.1:%d", settings.Current().Port)
	log.Printf("try: curl http://%s/books", address)
	log.Fatal(http.ListenAndServe(address, newHandler(settings.Current)))
}
