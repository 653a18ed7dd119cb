package runtime

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"time"
)

// encoder writes JSON. Every value ends in a comma, which a closing bracket then replaces,
// so that generated code need not know which field comes first.
//
// Here and elsewhere, go:noinline marks what generated code calls in so many places that its copies would slow the build.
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
		buffer := e.buffer[:0]
		*e = encoder{}
		e.buffer = buffer
		encoders.Put(e)
	}
}

// finish returns the JSON, which is valid until the encoder is used again or released.
func (e *encoder) finish() ([]byte, error) {
	if e.err != nil {
		return nil, fmt.Errorf("cannot write JSON: %w", e.err)
	}
	return e.written(), nil
}

func (e *encoder) written() []byte {
	if last := len(e.buffer) - 1; last >= 0 && e.buffer[last] == ',' {
		return e.buffer[:last]
	}
	return e.buffer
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
	return string(e.written())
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

//go:noinline
func (e *encoder) open(bracket byte) {
	e.depth++
	e.buffer = append(e.buffer, bracket)
}

//go:noinline
func (e *encoder) close(bracket byte) {
	e.depth--
	if last := &e.buffer[len(e.buffer)-1]; *last == ',' {
		*last = bracket
	} else {
		e.buffer = append(e.buffer, bracket)
	}
	e.buffer = append(e.buffer, ',')
}

// key writes JSON as it is: a quoted key and its colon.
//
//go:noinline
func (e *encoder) key(quoted string) *encoder {
	e.buffer = append(e.buffer, quoted...)
	return e
}

//go:noinline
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

//go:noinline
func (e *encoder) null() {
	e.buffer = append(e.buffer, "null,"...)
}

//go:noinline
func (e *encoder) bool(value bool) {
	e.buffer = append(strconv.AppendBool(e.buffer, value), ',')
}

//go:noinline
func (e *encoder) int(value int64) {
	if value < 0 {
		e.buffer, value = append(e.buffer, '-'), -value
	}
	e.uint(uint64(value))
}

func (e *encoder) uint(value uint64) {
	e.buffer = append(appendUint(e.buffer, value), ',')
}

func (e *encoder) float(value float64) {
	if digits, ok := millionthsOf(value); ok {
		e.buffer = append(appendMillionths(e.buffer, digits), ',')
		return
	}
	e.finishValue(appendFloat(e.buffer, value, 64))
}

func (e *encoder) float32(value float32) {
	e.finishValue(appendFloat(e.buffer, float64(value), 32))
}

func (e *encoder) finishValue(buffer []byte, err error) {
	e.buffer = append(buffer, ',')
	e.fail(err)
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

//go:noinline
func sortedKeys[K cmp.Ordered, T any](entries map[K]T) []K {
	keys := make([]K, 0, len(entries))
	for key := range entries {
		keys = append(keys, key)
	}
	slices.Sort(keys)
	return keys
}
