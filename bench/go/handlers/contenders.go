package main

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"log"
	"net/http"
	"sync"

	"github.com/bytedance/sonic"
	sonicencoder "github.com/bytedance/sonic/encoder"
	"github.com/go-playground/validator/v10"
	goccy "github.com/goccy/go-json"

	ogen "bench/generated/ogen"
	ours "bench/generated/order"
)

type contender struct {
	name      string
	validates bool
	handler   http.Handler
}

func contenders() []contender {
	if sonic.APIKind != sonic.UseSonicJSON {
		log.Fatal("sonic has fallen back to encoding/json on this Go release or processor")
	}
	ogenServer, err := ogen.NewServer(ogenEcho{})
	if err != nil {
		log.Fatal(err)
	}
	rules := validator.New(validator.WithRequiredStructEnabled())
	return []contender{
		{"gs-http-gen", true, ours.NewHandler(ourEcho{})},
		{"sonic", false, byHand(readSonic, nil, writeSonic)},
		{"goccy", false, byHand(pooled(goccy.Unmarshal), nil, writeGoccy)},
		{"ogen", true, ogenServer},
		{"encoding/json with validator", true, byHand(pooled(json.Unmarshal), rules.Struct, writeStandard)},
	}
}

type ourEcho struct{}

func (ourEcho) Place(_ context.Context, req *ours.Order) (*ours.Order, error) { return req, nil }

type ogenEcho struct{}

func (ogenEcho) Place(_ context.Context, req *ogen.Order) (*ogen.Order, error) { return req, nil }

type order struct {
	ID       int64  `json:"id" validate:"required"`
	Status   string `json:"status" validate:"omitempty,oneof=OPEN PAID SENT"`
	Customer struct {
		Name string `json:"name" validate:"min=1,max=64"`
		City string `json:"city"`
		Age  *int64 `json:"age,omitempty" validate:"omitempty,min=18,max=150"`
		Vip  bool   `json:"vip"`
	} `json:"customer"`
	Lines []struct {
		Sku      string   `json:"sku" validate:"min=1,max=32"`
		Title    string   `json:"title"`
		Quantity int64    `json:"quantity" validate:"min=1,max=1000"`
		Price    float64  `json:"price" validate:"min=0"`
		Tags     []string `json:"tags" validate:"max=10"`
	} `json:"lines" validate:"min=1,dive"`
	Note *string `json:"note,omitempty" validate:"omitempty,max=500"`
}

var jsonContentType = []string{"application/json"}

// byHand is the least that a handler can do: it has no router, no size limit and no check of the content type.
func byHand(read func(*http.Request, any) error, validate func(any) error, write func(io.Writer, any) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		value := new(order)
		err := read(r, value)
		if err == nil && validate != nil {
			err = validate(value)
		}
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		w.Header()["Content-Type"] = jsonContentType
		if err := write(w, value); err != nil {
			log.Fatal(err)
		}
	})
}

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

func pooled(unmarshal func([]byte, any) error) func(*http.Request, any) error {
	return func(r *http.Request, value any) error {
		buffer := buffers.Get().(*bytes.Buffer)
		defer buffers.Put(buffer)
		buffer.Reset()
		if _, err := buffer.ReadFrom(r.Body); err != nil {
			return err
		}
		return unmarshal(buffer.Bytes(), value)
	}
}

// sonic.Unmarshal copies its input once and cuts every string from that copy, so the buffer can be pooled.
var readSonic = pooled(sonic.Unmarshal)

var outputs = sync.Pool{New: func() any { return new([]byte) }}

func writeSonic(w io.Writer, value any) error {
	output := outputs.Get().(*[]byte)
	defer outputs.Put(output)
	*output = (*output)[:0]
	if err := sonicencoder.EncodeInto(output, value, 0); err != nil {
		return err
	}
	_, err := w.Write(*output)
	return err
}

func writeGoccy(w io.Writer, value any) error {
	return goccy.NewEncoder(w).EncodeWithOption(value, goccy.DisableHTMLEscape())
}

func writeStandard(w io.Writer, value any) error {
	return json.NewEncoder(w).Encode(value)
}
