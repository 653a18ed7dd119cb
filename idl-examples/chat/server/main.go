// The chat example's server.
package main

import (
	"context"
	"flag"
	"iter"
	"log"
	"net/http"
	"sync"
	"time"

	chat "samples/chat/go"
)

// A listener that falls this far behind is dropped, so that it cannot hold up its room.
const backlog = 64

type rooms struct {
	mutex sync.Mutex
	// listeners maps each open stream to its room.
	listeners map[chan chat.Happening]string
}

func newRooms() *rooms {
	return &rooms{listeners: map[chan chat.Happening]string{}}
}

func (r *rooms) announce(room string, happening chat.Happening) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for listener, itsRoom := range r.listeners {
		if itsRoom != room {
			continue
		}
		select {
		case listener <- happening:
		default:
			delete(r.listeners, listener)
			close(listener)
		}
	}
}

func (r *rooms) Say(_ context.Context, draft *chat.Draft) (*chat.Message, error) {
	message := chat.Message{Name: draft.Name, Text: draft.Text, SentAt: time.Now()}
	r.announce(draft.Room, chat.Happening{Message: message})
	return &message, nil
}

func (r *rooms) enter(member *chat.Member) (listener chan chat.Happening, leave func()) {
	listener = make(chan chat.Happening, backlog)
	r.mutex.Lock()
	r.listeners[listener] = member.Room
	r.mutex.Unlock()
	r.announce(member.Room, chat.Happening{Joined: member.Name})
	return listener, func() {
		r.mutex.Lock()
		delete(r.listeners, listener)
		r.mutex.Unlock()
		r.announce(member.Room, chat.Happening{Left: member.Name})
	}
}

func (r *rooms) Join(ctx context.Context, member *chat.Member) iter.Seq2[chat.Happening, error] {
	return func(yield func(chat.Happening, error) bool) {
		listener, leave := r.enter(member)
		defer leave()
		for {
			select {
			case <-ctx.Done():
				return
			case happening, open := <-listener:
				if !open {
					yield(happening, chat.ErrResourceExhausted.Withf("you fell too far behind"))
					return
				}
				if !yield(happening, nil) {
					return
				}
			}
		}
	}
}

func main() {
	address := flag.String("listen", "127.0.0.1:8080", "the address to listen on")
	web := flag.String("web", "chat/web", "the folder of the page")
	flag.Parse()
	http.Handle("/api/", http.StripPrefix("/api", chat.NewHandler(newRooms())))
	http.Handle("/", http.FileServer(http.Dir(*web)))
	log.Printf("open http://%s, or try: curl -N 'http://%[1]s/api/rooms/lobby/events?name=guest'", *address)
	log.Fatal(http.ListenAndServe(*address, nil))
}
