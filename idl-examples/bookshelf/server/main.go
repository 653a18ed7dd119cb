// The bookshelf example's server, which keeps its books in memory.
package main

import (
	"context"
	"flag"
	"log"
	"maps"
	"net/http"
	"slices"
	"sync"

	bookshelf "samples/bookshelf/go"
)

type shelf struct {
	mutex sync.Mutex
	books map[bookshelf.Isbn]bookshelf.Book
}

func newShelf() *shelf {
	return &shelf{books: map[bookshelf.Isbn]bookshelf.Book{}}
}

func (s *shelf) AddBook(ctx context.Context, book *bookshelf.Book) (*bookshelf.Book, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if _, found := s.books[book.Isbn]; found {
		return nil, bookshelf.ErrAlreadyExists.Withf("%s is already on the shelf", book.Isbn)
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
	s.mutex.Lock()
	defer s.mutex.Unlock()
	delete(s.books, ref.Isbn)
	return nil
}

func main() {
	address := flag.String("listen", "127.0.0.1:8080", "the address to listen on")
	flag.Parse()
	log.Printf("try: curl http://%s/books", *address)
	log.Fatal(http.ListenAndServe(*address, bookshelf.NewHandler(newShelf())))
}
