// Serves the matrix's API, or makes the calls that it reads from its input and prints their outcomes.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"reflect"
	"time"

	"suite/proto"
)

// step is a case's call, as cases.ts describes it.
type step struct {
	URL, RPC, Request                         string
	LeaveAfter, CancelAfter, Timeout, MaxSize int
}

type outcome struct {
	Values []string       `json:"values"`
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

func call(s step) outcome {
	ctx, cancel := context.WithTimeout(context.Background(), time.Duration(s.Timeout)*time.Millisecond)
	defer cancel()
	client := proto.NewClient(s.URL, proto.WithMaxResponseSize(int64(s.MaxSize)), proto.WithMaxEventSize(s.MaxSize))
	method := reflect.ValueOf(client).MethodByName(s.RPC)
	args := []reflect.Value{reflect.ValueOf(ctx)}
	if method.Type().NumIn() > 1 {
		args = append(args, reflect.New(method.Type().In(1).Elem()))
		if err := json.Unmarshal([]byte(s.Request), args[1].Interface()); err != nil {
			panic(err)
		}
	}

	result := outcome{Values: []string{}}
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
	text, err := json.Marshal(value.Interface())
	if err != nil {
		text = []byte(`"unwritable"`)
	}
	o.Values = append(o.Values, string(text))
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
	o.Error = map[string]any{"status": status.Status, "code": status.Code, "detail": status.Detail, "fields": fields, "body": string(status.Body), "type": status.Header.Get("Content-Type")}
	return true
}
