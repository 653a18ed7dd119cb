// A server or a client that takes orders as lines of JSON, and answers each with one. peer.ts is its twin.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"iter"
	"net"
	"net/http"
	"os"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"suite/proto"
)

var running, sent atomic.Int64

type service struct {
	proto.UnimplementedLimitsService
}

func (service) Take(context.Context, *proto.Mixed) error { return nil }

func (service) Store(context.Context, *proto.Upload) error { return nil }

func (service) Hang(ctx context.Context) error {
	running.Add(1)
	defer running.Add(-1)
	<-ctx.Done()
	return ctx.Err()
}

var floodText = strings.Repeat("x", 16<<10)

func (service) Ticks(ctx context.Context, flow *proto.Flow) iter.Seq2[*proto.Tick, error] {
	return func(yield func(*proto.Tick, error) bool) {
		running.Add(1)
		defer running.Add(-1)
		for flow.Flood && yield(&proto.Tick{Text: floodText}, nil) {
			sent.Add(1)
		}
		if !flow.Flood && yield(&proto.Tick{}, nil) {
			<-ctx.Done()
		}
	}
}

type order struct {
	Do, URL, RPC                                    string
	Count                                           int
	MaxDecodedSize, MaxFormKeys, StreamWriteTimeout int64
}

func (o order) options() (options []proto.ServerOption) {
	if o.MaxDecodedSize > 0 {
		options = append(options, proto.WithMaxDecodedSize(o.MaxDecodedSize))
	}
	if o.MaxFormKeys > 0 {
		options = append(options, proto.WithMaxFormKeys(int(o.MaxFormKeys)))
	}
	if o.StreamWriteTimeout > 0 {
		options = append(options, proto.WithStreamWriteTimeout(time.Duration(o.StreamWriteTimeout)*time.Millisecond))
	}
	return options
}

// call gives the code and the detail of the failure, or "ok".
func call(ctx context.Context, o order) string {
	client := proto.NewClient(o.URL)
	var err error
	switch o.RPC {
	case "hang":
		err = client.Hang(ctx)
	case "last":
		_, err = client.Last(ctx)
	case "ticks":
		for _, err = range client.Ticks(ctx, &proto.Flow{}) {
			sent.Add(1)
		}
	}
	if status := (*proto.StatusError)(nil); errors.As(err, &status) {
		return status.Code + ": " + status.Detail
	} else if err != nil {
		return err.Error()
	}
	return "ok"
}

var (
	server   http.Server
	calls    sync.WaitGroup
	cancels  []context.CancelFunc
	outcomes []*string
)

func obey(o order) any {
	switch o.Do {
	case "serve":
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			panic(err)
		}
		server.Handler = proto.NewHandler(service{}, o.options()...)
		go server.Serve(listener)
		return listener.Addr().(*net.TCPAddr).Port
	case "shutdown":
		return server.Shutdown(context.Background()) == nil
	case "start":
		for range o.Count {
			ctx, cancel := context.WithCancel(context.Background())
			cancels = append(cancels, cancel)
			outcome := new(string)
			outcomes = append(outcomes, outcome)
			calls.Add(1)
			go func() {
				defer calls.Done()
				*outcome = call(ctx, o)
			}()
		}
	case "abandon":
		for _, cancel := range cancels {
			cancel()
		}
		calls.Wait()
		cancels, outcomes = nil, nil
	case "outcomes":
		calls.Wait()
		return outcomes
	case "heap":
		// The second collection empties the pools.
		runtime.GC()
		runtime.GC()
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		return memory.HeapAlloc
	case "state":
		var usage syscall.Rusage
		_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
		cpu := float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e6
		return map[string]any{"running": running.Load(), "sent": sent.Load(), "tasks": runtime.NumGoroutine(), "cpu": cpu}
	}
	return nil
}

func main() {
	orders, answers := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for o := (order{}); orders.Decode(&o) == nil; o = (order{}) {
		_ = answers.Encode(obey(o))
	}
}
