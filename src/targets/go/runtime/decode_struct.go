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

// openStruct starts a loop over nextField.
func (d *decoder) openStruct(fields shape) {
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
	if f.inJSON {
		if d.nextJSONField(f) {
			return true
		}
		f.inJSON = false
	}
	return !d.stopped && d.nextOtherField(f)
}

func (d *decoder) nextJSONField(f *frame) bool {
	for d.more(&f.started, '}') {
		index := d.scanFieldKey(f)
		if index < 0 || d.isBound(f, index) || f.isOverridden(index) {
			d.skip()
			continue
		}
		d.repeated = d.repeated || f.seen.has(index)
		f.index = index
		if f.shape[index].nullable || !d.null() {
			f.seen.add(index)
			d.field = index
			return true
		}
	}
	return false
}

// scanFieldKey reads a key and returns its field, or -1.
func (d *decoder) scanFieldKey(f *frame) int {
	// Most writers keep the declared order, so the next field is tried first, straight against the bytes.
	if guess := f.index + 1; guess < len(f.shape) && d.peek() == '"' {
		field, rest := &f.shape[guess], d.data[d.pos+1:]
		n := len(field.key)
		if len(rest) > n+1 && rest[n] == '"' && rest[n+1] == ':' && string(rest[:n]) == field.key && !field.hidden && !field.needsEscape {
			d.pos += n + 3
			return guess
		}
	}
	key := d.scanKey()
	for i := range f.shape {
		if string(key) == f.shape[i].key && !f.shape[i].hidden {
			return i
		}
	}
	if d.lenient {
		for i := range f.shape {
			if strings.EqualFold(string(key), f.shape[i].key) && !f.shape[i].hidden {
				return i
			}
		}
	}
	return -1
}

// isOverridden reports whether the query has a value for a field, which wins over the body's.
func (f *frame) isOverridden(index int) bool {
	for _, entry := range f.entries {
		if entry.index == index && !entry.node.isEmpty() {
			return true
		}
	}
	return false
}

func (d *decoder) isBound(f *frame, index int) bool {
	return d.request.params != nil && f == &d.frames[0] && d.request.params.forField(index) != nil
}

// nextOtherField goes through the fields that arrive as text, and then through the absent ones.
func (d *decoder) nextOtherField(f *frame) bool {
	if f.cursor > 0 && f.cursor <= len(f.entries) && !d.blank {
		f.seen.add(f.index)
		f.filled = true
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
