// Serves an API of the matrix, or makes the calls that it reads from its input and prints their outcomes.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"reflect"
	"time"

	"suite/proto"
)

// step is a case's call, as support/matrix.ts describes it.
type step struct {
	URL, RPC, Request                         string
	LeaveAfter, CancelAfter, Timeout, MaxSize int
	Files                                     map[string]json.RawMessage
	Params                                    map[string]string
	Retries, Reconnects                       *int
	Backoff                                   [2]time.Duration
}

type outcome struct {
	Values []string       `json:"values"`
	Status int            `json:"status"`
	Error  map[string]any `json:"error,omitempty"`
}

func main() {
	if len(os.Args) > 1 {
		serve()
	}
	for in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout); ; {
		var next step
		if in.Decode(&next) != nil || out.Encode(call(next)) != nil {
			return
		}
	}
}

func serve() {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		panic(err)
	}
	fmt.Println(listener.Addr().(*net.TCPAddr).Port)
	panic(http.Serve(listener, http.StripPrefix("/base", handler())))
}

func (s step) options() []proto.ClientOption {
	options := []proto.ClientOption{
		proto.WithMaxResponseSize(int64(s.MaxSize)),
		proto.WithMaxEventSize(s.MaxSize),
		proto.WithBackoff(s.Backoff[0]*time.Millisecond, s.Backoff[1]*time.Millisecond),
	}
	for name, value := range s.Params {
		options = append(options, proto.WithParamValue(name, value))
	}
	if s.Retries != nil {
		options = append(options, proto.WithRetries(*s.Retries))
	}
	if s.Reconnects != nil {
		options = append(options, proto.WithReconnects(*s.Reconnects))
	}
	return options
}

func call(s step) outcome {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if s.Timeout > 0 {
		ctx, cancel = context.WithTimeout(ctx, time.Duration(s.Timeout)*time.Millisecond)
		defer cancel()
	}
	result := outcome{Values: []string{}}
	noteStatus := proto.WithInterceptors(func(ctx context.Context, call *proto.Call, next func(context.Context) error) error {
		err := next(ctx)
		result.Status = call.Status
		return err
	})
	client := proto.NewClient(s.URL, append(s.options(), noteStatus)...)
	method := reflect.ValueOf(client).MethodByName(s.RPC)
	args := []reflect.Value{reflect.ValueOf(ctx)}
	if method.Type().NumIn() > 1 {
		args = append(args, reflect.New(method.Type().In(1).Elem()))
		// JSON lacks the required files.
		if err := json.Unmarshal([]byte(s.Request), args[1].Interface()); err != nil && s.Files == nil {
			panic(err)
		}
		attach(args[1].Elem(), s.Files)
	}

	results := method.Call(args)
	if last := results[len(results)-1]; last.Kind() != reflect.Func {
		if !result.failed(last) && len(results) > 1 {
			result.add(results[0])
		}
		return result
	}
	for event, err := range results[0].Seq2() {
		if result.failed(err) {
			break
		}
		if result.add(event); len(result.Values) == s.LeaveAfter {
			break
		} else if len(result.Values) == s.CancelAfter {
			cancel()
		}
	}
	return result
}

func (o *outcome) add(value reflect.Value) {
	for _, part := range withDownloads(value) {
		text, err := json.Marshal(part)
		if err != nil {
			text = []byte(`"unwritable"`)
		}
		o.Values = append(o.Values, string(text))
	}
}

func (o *outcome) failed(value reflect.Value) bool {
	var status *proto.StatusError
	if value.IsNil() {
		return false
	} else if !errors.As(value.Interface().(error), &status) {
		panic(value.Interface())
	}
	fields := []string{}
	for _, fault := range status.Fields {
		fields = append(fields, fault.Field)
	}
	o.Error = map[string]any{"status": status.Status, "code": status.Code, "detail": status.Detail, "fields": fields, "body": string(status.Body), "type": status.Header.Get("Content-Type"), "declared": nil}
	var declared interface {
		error
		json.Marshaler
		Validate() error
	}
	if errors.As(value.Interface().(error), &declared) {
		o.Error["declared"], o.Error["data"] = reflect.TypeOf(declared).Elem().Name(), declared
	}
	return true
}
