package runtime

import "strings"

// shape lists the fields of a struct, or the members of a oneof and then its tag.
type shape []shapeField

type shapeField struct {
	key string
	// formKey replaces key in forms and queries; "-" keeps the field out of them.
	formKey string
	// goName is also accepted in forms and queries.
	goName string
	hidden bool
	// isFile marks a field that is hidden from JSON, and can be required all the same.
	isFile   bool
	required bool
	// nested marks a struct or oneof that is read even when absent, for what it requires.
	nested bool
	// nullable marks a field that must be told of null: one with a default, or a oneof's `?` member.
	nullable bool
	// needsEscape marks a key that JSON cannot spell as it is.
	needsEscape bool
	// zeroSize is the decoded size of a struct that is not read when absent.
	zeroSize int32
}

type fieldSet struct {
	first uint64
	rest  map[int]bool
}

func (s *fieldSet) has(index int) bool {
	if index < 64 {
		return s.first&(1<<index) != 0
	}
	return s.rest[index]
}

// hasAll may say no for a struct of more than 64 fields.
func (s *fieldSet) hasAll(count int) bool {
	return count <= 64 && s.first == 1<<count-1
}

func (s *fieldSet) add(index int) {
	switch {
	case index < 64:
		s.first |= 1 << index
	case s.rest == nil:
		s.rest = map[int]bool{index: true}
	default:
		s.rest[index] = true
	}
}

// openStruct starts a loop over nextField. size is what the struct adds to the decoded size.
func (d *decoder) openStruct(fields shape, size int32) {
	d.grow(size)
	isOutermost := len(d.frames) == 0
	hasJSON := !d.inText
	var body *param
	if isOutermost {
		body = d.request.params.body()
		d.inText = d.inText || body != nil || (d.lenient && d.null())
	}
	f := d.push('{', "must be an object")
	if f == nil {
		return
	}
	f.shape = fields
	if isOutermost {
		f.entries = d.request.entries(fields)
		if body != nil && hasJSON {
			f.entries = append(f.entries[:len(f.entries):len(f.entries)], textEntry{index: body.field, isJSON: true})
		}
		f.hasRivals = d.request.params != nil || f.entries != nil
	} else if !f.inJSON {
		f.entries = d.memberEntries(fields)
		f.hasText = len(d.text) > 0
	}
}

// nextField moves to the next field that has a value, and sets d.field to its index.
func (d *decoder) nextField() bool {
	if d.stopped {
		return false
	}
	f := d.top()
	for f.inJSON {
		// Most writers keep the declared order, and the others keep one of their own.
		jump := &d.jumps[len(d.frames)&7][(f.index+1)&15]
		index := d.expectedKey(f, f.index+1+int(*jump))
		if index < 0 {
			if f.inJSON = d.more(&f.started, '}'); !f.inJSON {
				break
			}
			if index = d.scanFieldKey(f); index >= 0 {
				*jump = int8(index - f.index - 1)
			}
		}
		if index < 0 || f.hasRivals && (d.isBound(f, index) || hasEntry(f.entries, index)) {
			d.skip()
			continue
		}
		d.repeated = d.repeated || f.seen.has(index)
		f.index = index
		if d.peek() != 'n' || f.shape[index].nullable || !d.null() {
			f.seen.add(index)
			d.field = index
			return true
		}
	}
	if f.entries == nil && !f.hasText && f.seen.hasAll(len(f.shape)) && !d.stopped {
		d.pop(false)
		return false
	}
	return !d.stopped && d.nextOtherField(f)
}

// expectedKey tries the likeliest key straight against the bytes. It consumes the comma, the key and the colon,
// or nothing, and then returns -1.
func (d *decoder) expectedKey(f *frame, index int) int {
	data, at := d.data, d.pos
	if uint(index) >= uint(len(f.shape)) || at+2 >= len(data) || (f.started && data[at] != ',') {
		return -1
	}
	if f.started {
		at++
	}
	if data[at] == ' ' {
		at++
	} else {
		at = indentEnd(data, at)
	}
	field := &f.shape[index]
	key, rest := field.key, data[at:]
	size := len(key)
	if size+3 > len(rest) || rest[0] != '"' || rest[size+1] != '"' || rest[size+2] != ':' || field.hidden || field.needsEscape {
		return -1
	}
	// For keys this short, a loop is faster than a call to compare them.
	for i, c := range rest[1 : size+1] {
		if c != key[i] {
			return -1
		}
	}
	d.pos, f.started = at+size+3, true
	return index
}

// scanFieldKey reads a key and returns its field, or -1.
func (d *decoder) scanFieldKey(f *frame) int {
	key, fields := d.scanKey(), f.shape
	// The search starts after the last field, so that one left out costs one step.
	for step, i := 0, f.index+1; step < len(fields); step, i = step+1, i+1 {
		if i == len(fields) {
			i = 0
		}
		if string(key) == fields[i].key && !fields[i].hidden {
			return i
		}
	}
	for i := 0; d.lenient && i < len(fields); i++ {
		if strings.EqualFold(string(key), fields[i].key) && !fields[i].hidden {
			return i
		}
	}
	return -1
}

func (d *decoder) isBound(f *frame, index int) bool {
	return d.request.params != nil && f == &d.frames[0] && d.request.params.forField(index) != nil
}

// nextOtherField goes through the fields that arrive as text, and then through the absent ones.
func (d *decoder) nextOtherField(f *frame) bool {
	switch {
	case f.cursor == 0 || f.cursor > len(f.entries):
	case !d.blank:
		f.seen.add(f.index)
		f.filled = true
	case len(d.frames) == 1 && d.request.query != nil:
		d.request.idle = append(d.request.idle, f.index)
	}
	if f.cursor < len(f.entries) {
		entry := f.entries[f.cursor]
		f.cursor++
		d.present(f, entry.index, entry.node)
		if entry.isJSON {
			d.inText = false
			d.blank = !f.shape[entry.index].nullable && d.null()
		}
		return !entry.isSettled && !d.blank || d.nextOtherField(f)
	}
	if f.hasText && !f.filled {
		d.pop(true)
		return false
	}
	for index := f.cursor - len(f.entries); index < len(f.shape) && !d.stopped; index++ {
		field := &f.shape[index]
		if field.zeroSize > 0 && !f.seen.has(index) {
			d.grow(field.zeroSize)
		}
		if (!field.required && !field.nested) || f.seen.has(index) || (field.hidden && !field.isFile && !d.isBound(f, index)) {
			continue
		}
		if f.index = index; field.required {
			d.missing()
			continue
		}
		f.cursor = len(f.entries) + index + 1
		d.present(f, index, nil)
		return true
	}
	if !d.stopped {
		d.pop(false)
	}
	return false
}

// present makes text the value at hand.
func (d *decoder) present(f *frame, index int, node textNode) {
	f.index, d.field = index, index
	d.inText, d.text, d.blank = true, node, false
}
