package runtime

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"sync"
)

type decodeSettings struct {
	maxDepth  int
	maxFaults int
	// maxSize limits the decoded size.
	maxSize int64
	// lenient takes what the original generator's servers take.
	lenient bool
	// tolerant takes enum names and oneof members that a newer server has added.
	tolerant bool
}

var defaultDecoding = decodeSettings{maxDepth: 128, maxFaults: 100, maxSize: math.MaxInt64}

// A pooled buffer that has grown past this is dropped, so that one large message does not hold memory for ever.
const maxPooledSize = 1 << 20

// decoder feeds generated decode methods from JSON, or from the text of forms and parameters.
// After a fault that stops it, every loop over it ends and every read does nothing.
type decoder struct {
	decodeSettings
	data []byte
	pos  int

	// While inText, the value at hand is text, and data is not read.
	inText bool
	text   textNode
	// blank says that the value just read was empty text, which counts as absent.
	blank bool

	// field is the index in its shape of the field at hand.
	field  int
	frames []frame
	// jumps remembers, by depth and field, how far from the next declared field the following key last was.
	jumps [8][16]int8
	// request holds what arrives for the outermost struct besides its JSON.
	request requestText

	// size estimates the memory that the values take, which a field that is left out adds to like any other.
	size int64

	faults    []FieldError
	malformed error
	stopped   bool
	// repeated says that a key came twice. Only the last counts, which takes a second pass.
	repeated bool

	slab strings.Builder
	// stringSlab is to short lists of strings what slab is to short strings.
	stringSlab []string
	scratch    []byte
	// skippedEnds maps the start of a large skipped value to its end, while oneofs are nested.
	skippedEnds map[int]int
	rewinds     int
}

// frame is a struct, oneof, list or map that is being read. The path of a fault is made from the frames.
type frame struct {
	// shape is nil for a list or a map.
	shape shape
	// index is the field or element at hand; -1 before the first.
	index  int
	mapKey string
	isMap  bool
	seen   fieldSet

	// inJSON holds until the closing bracket; then entries follow, and then absent fields.
	inJSON  bool
	started bool
	wasText bool
	// hasRivals says that parameters or a query may win over a field's JSON.
	hasRivals bool
	entries   []textEntry
	cursor    int
	// A value that has text, of which none filled anything, is blank itself.
	hasText bool
	filled  bool
	// resume is where a oneof ends, if its member is read after the rest of it.
	resume int
	// outer is the document to go back to, if this value is JSON inside text.
	outer *document
}

type document struct {
	data []byte
	pos  int
}

type decodable interface {
	decode(*decoder)
}

var decoders = sync.Pool{New: func() any { return new(decoder) }}

// decodeMessage calls read, perhaps twice. Without JSON, the message is its text alone; text may be nil.
func decodeMessage(data []byte, text *requestText, settings decodeSettings, read func(*decoder)) error {
	d := decoders.Get().(*decoder)
	defer d.release()
	if len(data) >= 3 && string(data[:3]) == "\xef\xbb\xbf" {
		data = data[3:]
	}
	if d.decodeSettings = settings; text != nil {
		d.request = *text
	}
	d.runWithLastKeys(data, read)
	if d.request.idle != nil && !d.stopped && len(data)+len(d.request.form) > 0 {
		// What the query has turned out to give no value is left to the body.
		d.restart(data)
		d.runWithLastKeys(data, read)
	}
	if d.malformed != nil {
		return d.malformed
	}
	if len(d.faults) > 0 {
		return invalidFields(d.faults)
	}
	return nil
}

// runWithLastKeys lets the last of a repeated key count.
func (d *decoder) runWithLastKeys(data []byte, read func(*decoder)) {
	d.run(data, read)
	if (d.repeated || d.stopped || len(d.faults) > 0) && len(bytes.TrimLeft(data, " \t\r\n")) > 0 {
		// A fault may lie under a key that a later one replaces, and broken syntax further on outranks it.
		faults, malformed, stopped, idle := d.faults, d.malformed, d.stopped, d.request.idle
		d.restart(data)
		unique := d.withoutRepeatedKeys()
		switch {
		case d.malformed != nil:
		case &unique[0] == &data[0] && idle == nil:
			// Another pass would find the same.
			d.faults, d.malformed, d.stopped = faults, malformed, stopped
		default:
			d.restart(unique)
			d.run(unique, read)
		}
	}
}

func unmarshalJSON(data []byte, value decodable) error {
	// By the convention of encoding/json, null changes nothing.
	if string(bytes.TrimSpace(data)) == "null" {
		return nil
	}
	return decodeMessage(data, nil, defaultDecoding, value.decode)
}

func (d *decoder) run(data []byte, read func(*decoder)) {
	d.data = data
	d.inText = d.peek() == 0 && d.pos == len(data)
	d.text = d.request.whole
	read(d)
	d.expectEnd()
}

func (d *decoder) restart(data []byte) {
	clear(d.frames)
	*d = decoder{decodeSettings: d.decodeSettings, data: data, request: d.request, frames: d.frames[:0], scratch: d.scratch}
}

func (d *decoder) release() {
	frames, scratch := d.frames[:cap(d.frames)], d.scratch
	if cap(scratch) > maxPooledSize {
		scratch = nil
	}
	clear(frames)
	*d = decoder{}
	d.frames, d.scratch = frames[:0], scratch
	decoders.Put(d)
}

func (d *decoder) top() *frame {
	return &d.frames[len(d.frames)-1]
}

// push starts a frame on the value at hand, which in JSON opens with the given bracket.
func (d *decoder) push(bracket byte, mismatch string) *frame {
	wasText := d.inText
	var outer *document
	if wasText && d.request.jsonInText && len(d.frames) > 0 && d.text.isJSON(bracket) {
		outer = &document{d.data, d.pos}
		d.inText, d.data, d.pos = false, []byte(d.loaded(d.text[0]).value), 0
		// Like a body, it is judged by its syntax first. What is known of another document's values does not hold for it.
		d.skippedEnds = nil
		if d.data = d.withoutRepeatedKeys(); d.stopped {
			return nil
		}
		d.pos = 0
	}
	if !d.inText {
		if d.peek() != bracket {
			d.reject(mismatch)
			return nil
		}
		d.pos++
	}
	if len(d.frames) >= d.maxDepth && (!d.inText || len(d.text) > 0) {
		d.tooDeep()
		return nil
	}
	// Zeroing the frame where it lies is faster than copying a literal there.
	d.frames = append(d.frames, frame{})
	f := d.top()
	f.index, f.inJSON, f.wasText, f.outer = -1, !d.inText, wasText, outer
	return f
}

func (d *decoder) pop(blank bool) {
	f := d.top()
	if f.outer != nil {
		d.expectEnd()
		d.data, d.pos, d.skippedEnds = f.outer.data, f.outer.pos, nil
	}
	d.inText, d.blank = f.wasText && !d.stopped, blank
	d.frames = d.frames[:len(d.frames)-1]
}

func (d *decoder) stop() {
	d.stopped, d.inText, d.pos = true, false, len(d.data)
}

// reject stops at a value of the wrong type. It is the only fault reported, as the rest of the message is unread.
func (d *decoder) reject(message string) {
	if !d.stopped {
		d.faults = []FieldError{{d.path(), message}}
		d.stop()
	}
}

// missing notes that the value at hand is absent, and goes on to find the others.
func (d *decoder) missing() {
	d.faults = append(d.faults, FieldError{d.path(), "is required"})
	if isFullReport(d.faults, d.maxFaults) {
		d.stop()
	}
}

func (d *decoder) refuse(format string, args ...any) {
	if !d.stopped {
		d.malformed = ErrInvalidArgument.Withf(format, args...)
		d.stop()
	}
}

func (d *decoder) tooDeep() {
	d.refuse("values are nested more than %d deep, which is the limit", d.maxDepth)
}

func (d *decoder) grow(size int32) {
	if d.size += int64(size); d.size > d.maxSize {
		d.tooLarge()
	}
}

func (d *decoder) tooLarge() {
	if !d.stopped {
		d.malformed = ErrPayloadTooLarge.Withf("the decoded request is larger than %s, which is the limit", formatSize(d.maxSize))
		d.stop()
	}
}

func (d *decoder) path() string {
	var path strings.Builder
	for depth := range d.frames {
		switch f := &d.frames[depth]; {
		case f.index < 0:
		case f.isMap:
			path.WriteString("[" + f.mapKey + "]")
		case f.shape == nil:
			path.WriteString("[" + strconv.Itoa(f.index) + "]")
		case path.Len() > 0:
			path.WriteString("." + f.shape[f.index].key)
		case d.isBound(f, f.index):
			path.WriteString(d.request.params.forField(f.index).name)
		default:
			path.WriteString(f.shape[f.index].key)
		}
	}
	return path.String()
}
