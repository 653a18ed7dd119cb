// Command streams times events from a server to a client over loopback, and prints the best round of each as JSON.
package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"iter"
	"log"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"time"

	ours "bench/generated/ticks"
)

func main() {
	count := flag.Int64("events", 100_000, "events in a round")
	rounds := flag.Int("rounds", 10, "rounds for each contender")
	flag.Parse()

	generated := httptest.NewServer(ours.NewHandler(ticker{}))
	defer generated.Close()
	byHand := httptest.NewServer(serveByHand(*count))
	defer byHand.Close()

	readers := []func(each func(n int64, label string)) error{
		func(each func(int64, string)) error { return readGenerated(generated.URL, *count, each) },
		func(each func(int64, string)) error { return readByHand(byHand.URL, each) },
	}
	milliseconds := []float64{math.Inf(1), math.Inf(1)}
	for range *rounds {
		for i, read := range readers {
			next, start := int64(0), time.Now()
			err := read(func(n int64, label string) {
				if n != next || label != "tick" {
					log.Fatalf("event %d is wrong: %d %q", next, n, label)
				}
				next++
			})
			if err != nil || next != *count {
				log.Fatalf("%d of %d events arrived: %v", next, *count, err)
			}
			milliseconds[i] = min(milliseconds[i], time.Since(start).Seconds()*1e3)
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(milliseconds); err != nil {
		log.Fatal(err)
	}
}

type ticker struct{}

func (ticker) Watch(_ context.Context, req *ours.WatchReq) iter.Seq2[*ours.Tick, error] {
	return func(yield func(*ours.Tick, error) bool) {
		for n := int64(0); n < req.Count && yield(&ours.Tick{N: n, Label: "tick"}, nil); n++ {
		}
	}
}

func readGenerated(url string, count int64, each func(int64, string)) error {
	for event, err := range ours.NewClient(url).Watch(context.Background(), &ours.WatchReq{Count: count}) {
		if err != nil {
			return err
		}
		each(event.N, event.Label)
	}
	return nil
}

type tick struct {
	N     int64  `json:"n"`
	Label string `json:"label"`
}

func serveByHand(count int64) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/event-stream")
		for n := range count {
			data, _ := json.Marshal(tick{n, "tick"})
			if _, err := fmt.Fprintf(w, "data: %s\n\n", data); err != nil {
				return
			}
			w.(http.Flusher).Flush()
		}
	}
}

func readByHand(url string, each func(int64, string)) error {
	response, err := http.Get(url)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	lines := bufio.NewScanner(response.Body)
	for lines.Scan() {
		if data, ok := bytes.CutPrefix(lines.Bytes(), []byte("data: ")); ok {
			var event tick
			if err := json.Unmarshal(data, &event); err != nil {
				return err
			}
			each(event.N, event.Label)
		}
	}
	return lines.Err()
}
