package runtime

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"
	"time"
	"unicode/utf8"
)

// encoder writes JSON. Every value ends in a comma, which a closing bracket then replaces,
// so that generated code need not know which field comes first.
type encoder struct {
	buffer []byte
	depth  int
	// err is the first value that JSON cannot hold.
	err error
	// lenient writes a nil response as null, as the original does.
	lenient bool
	// masks hides secret fields.
	masks bool
	// header and file are what a response has besides JSON. For an event, header holds its id.
	header textWriter
	file   *File
}

type encodable interface {
	encode(*encoder)
}

// Only a value that holds itself nests this deep.
const maxValueDepth = 10000

var errCyclic = errors.New("the value holds itself, or is nested too deeply")

var encoders = sync.Pool{New: func() any { return new(encoder) }}

func newEncoder() *encoder {
	return encoders.Get().(*encoder)
}

func (e *encoder) release() {
	if cap(e.buffer) <= maxPooledSize {
		*e = encoder{buffer: e.buffer[:0]}
		encoders.Put(e)
	}
}

// finish returns the JSON, which is valid until the encoder is used again or released.
func (e *encoder) finish() ([]byte, error) {
	if e.err != nil {
		return nil, fmt.Errorf("cannot write JSON: %w", e.err)
	}
	return bytes.TrimSuffix(e.buffer, []byte(",")), nil
}

func marshalJSON(value encodable) ([]byte, error) {
	e := newEncoder()
	defer e.release()
	value.encode(e)
	text, err := e.finish()
	return bytes.Clone(text), err
}

// dump is a value's JSON without its secrets.
func dump(value encodable) string {
	e := newEncoder()
	defer e.release()
	e.masks = true
	value.encode(e)
	// For a log, as much as can be written is better than nothing.
	return string(bytes.TrimSuffix(e.buffer, []byte(",")))
}

func (e *encoder) mask() {
	e.string("***")
}

func (e *encoder) fail(err error) {
	if e.err == nil {
		e.err = err
	}
}

// tooDeep guards a recursive type against a cycle of pointers.
func (e *encoder) tooDeep() bool {
	if e.depth > maxValueDepth {
		e.fail(errCyclic)
	}
	return e.err != nil
}

func (e *encoder) open(bracket byte) {
	e.depth++
	e.buffer = append(e.buffer, bracket)
}

func (e *encoder) close(bracket byte) {
	e.depth--
	if last := len(e.buffer) - 1; e.buffer[last] == ',' {
		e.buffer = e.buffer[:last]
	}
	e.buffer = append(e.buffer, bracket, ',')
}

// key writes JSON as it is: a quoted key and its colon.
func (e *encoder) key(quoted string) *encoder {
	e.buffer = append(e.buffer, quoted...)
	return e
}

func (e *encoder) stringKey(key string) *encoder {
	e.string(key)
	e.buffer[len(e.buffer)-1] = ':'
	return e
}

func (e *encoder) intKey(key int64) *encoder {
	e.buffer = append(strconv.AppendInt(append(e.buffer, '"'), key, 10), '"', ':')
	return e
}

// openQuote and closeQuote put a number or a bool inside a string.
func (e *encoder) openQuote() *encoder {
	return e.key(`"`)
}

func (e *encoder) closeQuote() {
	e.buffer = append(e.buffer[:len(e.buffer)-1], '"', ',')
}

func (e *encoder) null() {
	e.buffer = append(e.buffer, "null,"...)
}

func (e *encoder) bool(value bool) {
	e.buffer = append(strconv.AppendBool(e.buffer, value), ',')
}

func (e *encoder) int(value int64) {
	e.buffer = append(strconv.AppendInt(e.buffer, value, 10), ',')
}

func (e *encoder) uint(value uint64) {
	e.buffer = append(strconv.AppendUint(e.buffer, value, 10), ',')
}

func (e *encoder) float(value float64) {
	e.finishValue(appendFloat(e.buffer, value, 64))
}

func (e *encoder) float32(value float32) {
	e.finishValue(appendFloat(e.buffer, float64(value), 32))
}

func (e *encoder) finishValue(buffer []byte, err error) {
	e.buffer = append(buffer, ',')
	e.fail(err)
}

// appendFloat spells a number as JavaScript does.
func appendFloat(text []byte, value float64, bits int) ([]byte, error) {
	size := math.Abs(value)
	switch {
	case size == 0:
		return append(text, '0'), nil
	case size >= 1e-6 && size < 1e21:
		return strconv.AppendFloat(text, value, 'f', -1, bits), nil
	case math.IsNaN(value) || math.IsInf(value, 0):
		return text, fmt.Errorf("%v is not a finite number", value)
	}
	text = strconv.AppendFloat(text, value, 'e', -1, bits)
	if n := len(text); text[n-3] == '-' && text[n-2] == '0' {
		text = append(text[:n-2], text[n-1])
	}
	return text, nil
}

var shortEscapes = [utf8.RuneSelf]byte{'"': '"', '\\': '\\', '\b': 'b', '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't'}

// string writes U+FFFD for a byte that is not UTF-8, as encoding/json does.
func (e *encoder) string(value string) {
	const hex = "0123456789abcdef"
	buffer := append(e.buffer, '"')
	start := 0
	for at := plainRun(value); at < len(value); at += plainRun(value[at:]) {
		c := value[at]
		if c >= utf8.RuneSelf {
			if _, size := utf8.DecodeRuneInString(value[at:]); size > 1 {
				at += size
				continue
			}
		}
		switch buffer = append(buffer, value[start:at]...); {
		case c >= utf8.RuneSelf:
			buffer = utf8.AppendRune(buffer, utf8.RuneError)
		case shortEscapes[c] != 0:
			buffer = append(buffer, '\\', shortEscapes[c])
		default:
			buffer = append(buffer, '\\', 'u', '0', '0', hex[c>>4], hex[c&15])
		}
		at++
		start = at
	}
	e.buffer = append(append(buffer, value[start:]...), '"', ',')
}

func (e *encoder) bytes(value []byte) {
	e.buffer = append(base64.StdEncoding.AppendEncode(append(e.buffer, '"'), value), '"', ',')
}

func (e *encoder) time(value time.Time) {
	text, err := appendTime(append(e.buffer, '"'), value)
	e.finishValue(append(text, '"'), err)
}

func (e *encoder) duration(value time.Duration) {
	e.string(formatDuration(value))
}

// failer is an encoder, or the writer of a client's parameters.
type failer interface {
	fail(error)
}

// enumName returns the name that a value travels by.
func enumName[E ~int32](value E, names map[E]string, out failer) string {
	name, ok := names[value]
	if !ok {
		out.fail(fmt.Errorf("%d is no member of %T, so it has no name", value, value))
	}
	return name
}

// activeMember picks a oneof's member from its tag and from which of its fields are set. It is noMember if they disagree.
func activeMember[Tag ~int32](tag Tag, isSet ...bool) Tag {
	if tag < 0 || int(tag) >= len(isSet) {
		return noMember
	}
	first := slices.Index(isSet, true)
	if first < 0 {
		return tag
	}
	if slices.Contains(isSet[first+1:], true) || (tag != 0 && int(tag) != first) {
		return noMember
	}
	return Tag(first)
}

const oneofConflict = "must have exactly one member set, the one that its tag names"

func invalidOneof(name string) error {
	return errors.New(name + " " + oneofConflict)
}

func sortedKeys[K cmp.Ordered, T any](entries map[K]T) []K {
	keys := make([]K, 0, len(entries))
	for key := range entries {
		keys = append(keys, key)
	}
	slices.Sort(keys)
	return keys
}
