package runtime

import "strconv"

const (
	// A map makes room for several entries with its first.
	filledMapSize = 384
	// Past this decoded size, a list gives back the room that it has not used.
	thriftySize = 16 << 20
)

func decodeList[T any](p *[]T, d *decoder, decodeElement func(*T, *decoder)) {
	// Not nil, which would make a `?` list unset.
	list, start, startSize := []T{}, d.pos, d.size
	for d.openList(); d.nextElement(']'); {
		if len(list) == cap(list) {
			list = append(make([]T, 0, d.affordable(d.roomFor(len(list), start), len(list), startSize)), list...)
		}
		list = list[:len(list)+1]
		if decodeElement(&list[len(list)-1], d); d.blank {
			clear(list[len(list)-1:])
			list = list[:len(list)-1]
		}
	}
	if d.size > thriftySize && cap(list) > len(list)+len(list)/2 && !d.stopped {
		list = append(make([]T, 0, len(list)), list...)
	}
	if !d.blank {
		*p = list
	}
}

// affordable cuts a list's room down to about what the limit leaves for elements like the count that it has.
func (d *decoder) affordable(room, count int, startSize int64) int {
	if count < 16 || d.size-startSize < int64(count) {
		return room
	}
	more := (d.maxSize - d.size) / ((d.size - startSize) / int64(count))
	return count + int(min(int64(room-count), max(more+1, int64(count/4))))
}

// roomFor chooses the capacity of a full list that began at start. If the rest of the message would not fill a larger
// step, the list is given room for just that much, which spares the message's main list most of its copies.
func (d *decoder) roomFor(count, start int) int {
	if read := d.pos - start; count >= 16 && read > 0 {
		if rest := int(int64(len(d.data)-d.pos) * int64(count) / int64(read)); rest < 8*count {
			return count + max(rest+rest/16, count/4)
		}
	}
	return max(4, 4*min(count, 16), 2*count)
}

func decodeMap[K string | int64, T any](p *map[K]T, d *decoder, decodeValue func(*T, *decoder)) {
	entries := map[K]T{}
	var key K
	var value, zero T
	for d.openMap(); d.nextEntry(); {
		switch key := any(&key).(type) {
		case *string:
			*key = d.top().mapKey
		case *int64:
			*key = d.intKey()
		}
		size := len(entries)
		if d.top().index == 0 {
			d.grow(filledMapSize)
		}
		value = zero
		if decodeValue(&value, d); !d.blank {
			entries[key] = value
			d.repeated = d.repeated || len(entries) == size
		}
	}
	if !d.blank {
		*p = entries
	}
}

// intKey takes one spelling of each number, so that two keys cannot become one.
func (d *decoder) intKey() int64 {
	text := d.top().mapKey
	key, err := strconv.ParseInt(text, 10, 64)
	var canonical [20]byte
	if err != nil || string(strconv.AppendInt(canonical[:0], key, 10)) != text {
		d.reject("must have an integer as its key")
	}
	return key
}

// decodeOptional reads a `?` value that is held by a pointer.
func decodeOptional[T any](p **T, d *decoder, decodeValue func(*T, *decoder)) {
	if d.null() {
		*p = nil
		return
	}
	value := new(T)
	if decodeValue(value, d); !d.blank {
		*p = value
	}
}

// decodeNilable reads a `?` value that can be nil itself.
func decodeNilable[T any](p *T, d *decoder, decodeValue func(*T, *decoder)) {
	if !d.null() {
		decodeValue(p, d)
	}
}

func (d *decoder) openList() {
	if f := d.push('[', "must be an array"); f != nil && !f.inJSON {
		f.entries, f.hasText = d.elementEntries(), true
	}
}

func (d *decoder) nextElement(closer byte) bool {
	if d.stopped {
		return false
	}
	f := d.top()
	if !f.inJSON {
		return d.nextTextEntry(f)
	}
	if d.more(&f.started, closer) {
		f.index++
		return true
	}
	d.pop(false)
	return false
}

func (d *decoder) openMap() {
	f := d.push('{', "must be an object")
	if f == nil {
		return
	}
	if f.isMap = true; !f.inJSON {
		f.entries, f.hasText = d.keyedEntries(), true
	}
}

// nextEntry moves to a map's next value, and puts its key in the frame.
func (d *decoder) nextEntry() bool {
	if !d.nextElement('}') {
		return false
	}
	if f := d.top(); f.inJSON {
		f.mapKey = d.keep(d.scanKey())
	} else {
		f.mapKey = f.entries[f.index].key
	}
	return !d.stopped
}

func (d *decoder) nextTextEntry(f *frame) bool {
	f.filled = f.filled || (f.index >= 0 && !d.blank)
	if next := f.index + 1; next < len(f.entries) {
		d.present(f, next, f.entries[next].node)
		return true
	}
	d.pop(!f.filled)
	return false
}
