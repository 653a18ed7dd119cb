package runtime

import "strings"

const noMember = -1

// openOneof returns the index of the member, or noMember for one that is not known. If the member has a value, that
// becomes the one at hand and d.field is its index too. closeOneof must follow.
func (d *decoder) openOneof(members shape, size int32) int {
	d.grow(size)
	d.field = noMember
	isAbsent := d.inText && len(d.text) == 0
	f := d.push('{', "must be an object")
	if f == nil {
		return noMember
	}
	f.shape = members
	switch {
	case f.inJSON:
		return d.findJSONMember(f)
	case !isAbsent:
		return d.findTextMember(f)
	case !d.lenient:
		d.missing()
	}
	return 0
}

func (d *decoder) closeOneof() {
	if d.stopped {
		return
	}
	f := d.top()
	if f.filled && d.blank && f.index >= 0 {
		d.absentMember(f, f.index)
	}
	if f.resume > 0 && !d.stopped {
		d.pos = f.resume
	}
	member := f.index
	for f.inJSON && d.more(&f.started, '}') {
		index := d.scanFieldKey(f)
		d.repeated = d.repeated || index == member || index == len(f.shape)-1
		d.skip()
	}
	if !d.stopped {
		d.pop(f.hasText && !f.filled)
	}
}

func (d *decoder) findJSONMember(f *frame) int {
	tagIndex := len(f.shape) - 1
	var choice memberChoice
	// Where each member that is present starts, for a tag that comes after it or never.
	starts := make([][2]int, 0, 4)
	for f.index = tagIndex - 1; d.more(&f.started, '}'); f.index = max(choice.tagged, 0) - 1 {
		index := d.scanFieldKey(f)
		if index < 0 {
			choice.hasStranger = true
			d.skip()
			continue
		}
		d.repeated = d.repeated || f.seen.has(index)
		f.seen.add(index)
		switch f.index = index; {
		case d.null():
		case index == tagIndex:
			d.readTag(f, &choice)
		case choice.hasTag && index == choice.tagged:
			d.field = index
			return index
		default:
			choice.add(index)
			starts = append(starts, [2]int{index, d.pos})
			d.skip()
		}
	}
	f.inJSON, f.resume = false, d.pos
	member := d.choose(f, choice)
	for _, start := range starts {
		if start[0] == member {
			// Without a memory of skipped values, nested oneofs would each scan all that they hold.
			if d.rewinds++; d.skippedEnds == nil && d.rewinds > 1 {
				d.skippedEnds = map[int]int{}
			}
			f.index, d.field, d.pos = member, member, start[1]
			return member
		}
	}
	return d.absentMember(f, member)
}

func (d *decoder) findTextMember(f *frame) int {
	var choice memberChoice
	entries := d.memberEntries(f.shape)
	for _, entry := range entries {
		if entry.index == len(f.shape)-1 && !entry.node.isEmpty() {
			d.present(f, entry.index, entry.node)
			d.readTag(f, &choice)
		} else if !entry.node.isEmpty() {
			choice.add(entry.index)
		}
	}
	f.hasText, f.filled = true, choice.hasTag || choice.count > 0
	if !f.filled {
		return noMember
	}
	member := d.choose(f, choice)
	for _, entry := range entries {
		if entry.index == member {
			d.present(f, member, entry.node)
			return member
		}
	}
	return d.absentMember(f, member)
}

type memberChoice struct {
	hasTag bool
	tagged int
	// last is one of count members that are present.
	last        int
	count       int
	hasStranger bool
}

func (choice *memberChoice) add(index int) {
	choice.last = index
	choice.count++
}

func (d *decoder) readTag(f *frame, choice *memberChoice) {
	name, ok := d.readName()
	choice.hasTag, choice.tagged = true, noMember
	members := f.shape[:len(f.shape)-1]
	for i := range members {
		if members[i].key == string(name) {
			choice.tagged = i
			return
		}
	}
	if ok && !d.tolerant {
		d.reject("must be one of " + members.keys())
	}
}

func (d *decoder) choose(f *frame, choice memberChoice) int {
	switch f.index = -1; {
	case d.stopped:
	case choice.hasTag:
		return choice.tagged
	case choice.count == 1:
		return choice.last
	case choice.count == 0 && d.lenient:
		return 0
	case choice.count > 0 || !choice.hasStranger || !d.tolerant:
		d.reject("must have exactly one of " + f.shape[:len(f.shape)-1].keys())
	}
	return noMember
}

// absentMember leaves a chosen member that has no value at its zero, if it may be.
func (d *decoder) absentMember(f *frame, member int) int {
	f.index, d.field, d.blank = member, noMember, false
	if member != noMember && !f.shape[member].nullable && !d.lenient {
		d.missing()
	}
	return member
}

func (fields shape) keys() string {
	keys := make([]string, len(fields))
	for i := range fields {
		keys[i] = fields[i].key
	}
	return strings.Join(keys, ", ")
}
