// Command handlers times HTTP handlers in process, and prints the best round of each as JSON.
package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"log"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"runtime/pprof"
	"testing"
	"time"
)

type result struct {
	Body         string  `json:"body"`
	Name         string  `json:"name"`
	Validates    bool    `json:"validates"`
	Microseconds float64 `json:"microseconds"`
	Allocations  float64 `json:"allocations"`
}

func main() {
	folder := flag.String("bodies", "", "the folder with <body>.json, <body>.answer.json and invalid.json")
	rounds := flag.Int("rounds", 100, "rounds for each handler and body")
	profile := flag.String("profile", "", "run only gs-http-gen, and write a CPU profile to this file")
	flag.Parse()
	read := func(name string) []byte {
		data, err := os.ReadFile(filepath.Join(*folder, name+".json"))
		if err != nil {
			log.Fatal(err)
		}
		return data
	}

	all := contenders()
	if *profile != "" {
		file, err := os.Create(*profile)
		if err != nil || pprof.StartCPUProfile(file) != nil {
			log.Fatal("cannot write the profile: ", err)
		}
		defer pprof.StopCPUProfile()
		all = all[:1]
	}
	var results []result
	for _, name := range flag.Args() {
		body := read(name)
		best := make([]result, len(all))
		for i, c := range all {
			verify(c, body, read(name+".answer"), read("invalid"))
			best[i] = result{name, c.name, c.validates, math.Inf(1), testing.AllocsPerRun(200, newCaller(c.handler, body).call)}
		}
		for range *rounds {
			for i, c := range all {
				best[i].Microseconds = min(best[i].Microseconds, timeRound(newCaller(c.handler, body)))
			}
		}
		results = append(results, best...)
	}
	if err := json.NewEncoder(os.Stdout).Encode(results); err != nil {
		log.Fatal(err)
	}
}

func newRequest(body []byte) *http.Request {
	request := httptest.NewRequest(http.MethodPost, "/orders", bytes.NewReader(body))
	request.Header.Set("Content-Type", "application/json")
	return request
}

func verify(c contender, body, answer, invalid []byte) {
	response := httptest.NewRecorder()
	c.handler.ServeHTTP(response, newRequest(body))
	var got, want any
	if json.Unmarshal(response.Body.Bytes(), &got) != nil || json.Unmarshal(answer, &want) != nil || !reflect.DeepEqual(got, want) {
		log.Fatalf("%s gave a wrong answer: %d %.300s", c.name, response.Code, response.Body)
	}
	response = httptest.NewRecorder()
	if c.handler.ServeHTTP(response, newRequest(invalid)); c.validates && response.Code != http.StatusBadRequest {
		log.Fatalf("%s answered an invalid order with %d", c.name, response.Code)
	}
}

// timeRound is long enough to hold several garbage collections, so that no handler escapes paying for its garbage.
func timeRound(c *caller) (microseconds float64) {
	runtime.GC()
	calls, start := 0, time.Now()
	for time.Since(start) < 25*time.Millisecond {
		for range 8 {
			c.call()
		}
		calls += 8
	}
	return float64(time.Since(start).Nanoseconds()) / 1e3 / float64(calls)
}

// caller is the request's body and the response's writer, so that a call allocates only what its handler does.
type caller struct {
	bytes.Reader
	handler http.Handler
	request *http.Request
	body    []byte
	header  http.Header
}

func newCaller(handler http.Handler, body []byte) *caller {
	return &caller{handler: handler, request: newRequest(body), body: body, header: http.Header{}}
}

func (c *caller) call() {
	c.Reset(c.body)
	clear(c.header)
	c.request.Body = c
	c.handler.ServeHTTP(c, c.request)
}

func (c *caller) Close() error                   { return nil }
func (c *caller) Header() http.Header            { return c.header }
func (c *caller) WriteHeader(int)                {}
func (c *caller) Write(data []byte) (int, error) { return len(data), nil }
