package runtime

import (
	"bytes"
	"encoding"
	"encoding/json"
	"errors"
	"reflect"
)

// decodeForeign reads a type from another package by its own JSON or text methods.
func decodeForeign[T any](p *T, d *decoder) {
	var value T
	var err error
	if d.inText {
		pair, ok := d.filledText()
		if !ok {
			return
		}
		err = parseForeign(&value, pair.value)
	} else {
		d.peek()
		start := d.pos
		if d.skip(); d.stopped {
			return
		}
		// The type's own method might keep the bytes, which belong to a pool.
		err = json.Unmarshal(bytes.Clone(d.data[start:d.pos]), &value)
	}
	if *p = value; err != nil {
		d.reject("is not a valid " + reflect.TypeFor[T]().Name())
	}
}

// parseForeign takes text for the content of a JSON string or, failing that, for a number or a bool.
func parseForeign(p any, text string) error {
	if parser, ok := p.(encoding.TextUnmarshaler); ok {
		return parser.UnmarshalText([]byte(text))
	}
	if quoted, _ := json.Marshal(text); json.Unmarshal(quoted, p) == nil {
		return nil
	}
	return json.Unmarshal([]byte(text), p)
}

func (e *encoder) foreign(value any) {
	text, err := json.Marshal(value)
	e.finishValue(append(e.buffer, text...), err)
}

// foreignText is the inverse of parseForeign. It also serves an `any`, which arrives as a string.
func foreignText(p any, out failer) string {
	if writer, ok := p.(encoding.TextMarshaler); ok {
		text, err := writer.MarshalText()
		out.fail(err)
		return string(text)
	}
	text, err := json.Marshal(p)
	if out.fail(err); bytes.HasPrefix(text, []byte("{")) || bytes.HasPrefix(text, []byte("[")) {
		out.fail(errors.New("only a string, a number or a bool can travel as a parameter"))
	}
	unquoted := string(text)
	// Anything but a string is left as it is.
	_ = json.Unmarshal(text, &unquoted)
	return unquoted
}

// foreignAs gives a rule the value as it is on the wire, or zero if it is no T there.
func foreignAs[T any](p any, decodeValue func(*T, *decoder)) (value T) {
	text, _ := json.Marshal(p)
	_ = decodeMessage(text, nil, defaultDecoding, func(d *decoder) { decodeValue(&value, d) })
	return value
}

func isZeroForeign(p any) bool {
	return reflect.ValueOf(p).Elem().IsZero()
}
