package main

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"suite/proto"
)

func init() {
	proto.Words.Decode = func(values url.Values) ([]string, error) {
		if values.Get("words") == "unreadable" {
			return nil, errors.New("cannot be read")
		}
		return strings.Split(values.Get("words"), "~"), nil
	}
	proto.Words.Encode = func(words []string) (url.Values, error) {
		if strings.Contains(strings.Join(words, ""), "~") {
			return nil, errors.New("a word has a tilde")
		} else if len(words) == 0 {
			return nil, nil
		}
		return url.Values{"words": {strings.Join(words, "~")}}, nil
	}
	proto.Range.Decode = func(values url.Values) (span proto.Span, err error) {
		_, err = fmt.Sscan(values.Get("from")+" "+values.Get("X-To"), &span.From, &span.To)
		return span, err
	}
	proto.Range.Encode = func(span proto.Span) (url.Values, error) {
		return url.Values{"from": {fmt.Sprint(span.From)}, "X-To": {fmt.Sprint(span.To)}}, nil
	}
}
