package runtime

import (
	"encoding/json"
	"errors"
	"math/big"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

// A low limit lets short inputs reach it.
var shallowDecoding = decodeSettings{maxDepth: 7, maxFaults: 3, maxSize: 1 << 30}

func FuzzTypedJSONAgreesWithEncodingJSON(f *testing.F) {
	for _, seed := range sampleDocuments {
		f.Add(seed)
	}
	f.Add(`{"c":{"b":{"c":{"b":{"c":{"b":{"t":"` + strings.Repeat("x", worthRemembering) + `"}}}}}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		var got sample
		err := decodeMessage([]byte(text), nil, shallowDecoding, got.decode)
		want, ok := plainSample(text)
		if (err == nil) != ok || (ok && !reflect.DeepEqual(got, want)) {
			t.Fatalf("got %+v, %v; want %+v, %v", got, err, want, ok)
		}
		if err != nil && !errors.Is(err, ErrInvalidArgument) {
			t.Fatalf("the caller is not blamed for %v", err)
		}
	})
}

// plainSample applies the rules of docs/wire.md to what encoding/json reads.
func plainSample(text string) (sample, bool) {
	if text = strings.TrimPrefix(text, "\ufeff"); strings.Trim(text, " \t\r\n") == "" {
		return sample{}, true
	}
	if !utf8.ValidString(text) || !json.Valid([]byte(text)) || nestingOf(text) > shallowDecoding.maxDepth {
		return sample{}, false
	}
	var tree any
	reader := json.NewDecoder(strings.NewReader(text))
	reader.UseNumber()
	b := &plainBinder{ok: reader.Decode(&tree) == nil}
	value := b.sample(tree)
	return value, b.ok
}

func nestingOf(valid string) (deepest int) {
	for at, depth, inString := 0, 0, false; at < len(valid); at++ {
		switch c := valid[at]; {
		case c == '\\':
			at++
		case c == '"':
			inString = !inString
		case !inString && (c == '[' || c == '{'):
			depth++
			deepest = max(deepest, depth)
		case !inString && (c == ']' || c == '}'):
			depth--
		}
	}
	return deepest
}

type plainBinder struct{ ok bool }

func (b *plainBinder) require(holds bool) { b.ok = b.ok && holds }

func boundAs[T any](b *plainBinder, value any) T {
	typed, ok := value.(T)
	b.require(ok)
	return typed
}

func boundList[T any](b *plainBinder, value any, bind func(any) T) []T {
	list := []T{}
	for _, element := range boundAs[[]any](b, value) {
		list = append(list, bind(element))
	}
	return list
}

func (b *plainBinder) integer(value any) *big.Int {
	text := strings.ToLower(string(boundAs[json.Number](b, value)))
	mantissa, power, _ := strings.Cut(text, "e")
	// A fraction with such an exponent would take long to work out, and can be in range only as zero.
	if exponent, _ := strconv.Atoi(power); exponent > len(text)+20 || exponent < -len(text) {
		b.require(strings.Trim(mantissa, "-0.") == "")
		return new(big.Int)
	}
	exact, ok := new(big.Rat).SetString(text)
	if b.require(ok && exact.IsInt()); !ok {
		return new(big.Int)
	}
	return exact.Num()
}

func (b *plainBinder) int64(value any) int64 {
	exact := b.integer(value)
	b.require(exact.IsInt64())
	return exact.Int64()
}

func (b *plainBinder) float(value any) float64 {
	number, err := boundAs[json.Number](b, value).Float64()
	b.require(err == nil)
	return number
}

func (b *plainBinder) string(value any) string { return boundAs[string](b, value) }

func (b *plainBinder) sample(object any) (x sample) {
	for key, value := range boundAs[map[string]any](b, object) {
		if value == nil {
			continue
		}
		switch key {
		case "s":
			x.Small = int8(b.int64(value))
			b.require(int64(x.Small) == b.int64(value))
		case "w":
			x.Whole = b.int64(value)
		case "h":
			x.Huge = b.integer(value).Uint64()
			b.require(b.integer(value).IsUint64())
		case "r":
			x.Real = b.float(value)
		case "t":
			x.Text = b.string(value)
		case "f":
			x.Flag = boundAs[bool](b, value)
		case "m":
			x.Maybe = pointerTo(b.int64(value))
		case "tags":
			x.Tags = boundList(b, value, b.string)
		case "ns":
			x.Numbers = boundList(b, value, b.int64)
		case "by":
			x.ByName = map[string]sampleLine{}
			for name, line := range boundAs[map[string]any](b, value) {
				x.ByName[name] = b.line(boundAs[map[string]any](b, line))
			}
		case "by.id":
			x.ByID = map[int64]float64{}
			for name, number := range boundAs[map[string]any](b, value) {
				id, _ := strconv.ParseInt(name, 10, 64)
				b.require(strconv.FormatInt(id, 10) == name)
				x.ByID[id] = b.float(number)
			}
		case "rows":
			x.Rows = boundList(b, value, b.sample)
		case "c":
			x.Choice = b.choice(boundAs[map[string]any](b, value))
		}
	}
	return x
}

func (b *plainBinder) line(object map[string]any) sampleLine {
	line := sampleLine{Name: b.string(object["n"])}
	if count := object[`"`]; count != nil {
		line.Count = b.int64(count)
	}
	return line
}

func (b *plainBinder) choice(object map[string]any) *sampleChoice {
	tag := object["is"]
	if tag == nil {
		b.require((object["a"] == nil) != (object["b"] == nil))
		if tag = "a"; object["a"] == nil {
			tag = "b"
		}
	}
	if b.string(tag) == "a" {
		return &sampleChoice{Text: b.string(object["a"])}
	}
	b.require(b.string(tag) == "b")
	return &sampleChoice{Member: 1, Sample: b.sample(object["b"])}
}
