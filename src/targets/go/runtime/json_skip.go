package runtime

import "bytes"

// Skipping a smaller value again costs less than remembering where it ends.
const worthRemembering = 128

// skip passes over the value at hand, which must still be well-formed.
func (d *decoder) skip() {
	d.skipAt(len(d.frames))
}

func (d *decoder) skipAt(depth int) {
	opener := d.peek()
	if opener != '{' && opener != '[' {
		d.skipScalar()
		return
	}
	start := d.pos
	if end, known := d.skippedEnds[start]; known {
		d.pos = end
		return
	}
	if depth >= d.maxDepth {
		d.tooDeep()
		return
	}
	d.pos++
	for started := false; d.more(&started, closerOf(opener)); {
		if opener == '{' {
			d.scanKey()
		}
		d.skipAt(depth + 1)
	}
	if d.skippedEnds != nil && d.pos-start > worthRemembering {
		d.skippedEnds[start] = d.pos
	}
}

func closerOf(opener byte) byte {
	if opener == '{' {
		return '}'
	}
	return ']'
}

func (d *decoder) skipScalar() {
	switch {
	case d.peek() == '"':
		d.scanString()
	case d.atNumber():
		d.scanNumber()
	case !d.word("true") && !d.word("false") && !d.word("null"):
		d.expected("a value")
	}
}

// withoutRepeatedKeys checks the whole document, and returns it with spaces in place of each member whose key comes again.
func (d *decoder) withoutRepeatedKeys() []byte {
	unique, copied := d.data, false
	var visit func(depth int)
	visit = func(depth int) {
		opener := d.peek()
		if opener != '{' && opener != '[' || depth >= d.maxDepth {
			d.skipAt(depth)
			return
		}
		d.pos++
		members := map[string][2]int{}
		for started := false; d.more(&started, closerOf(opener)); {
			if opener == '[' {
				visit(depth + 1)
				continue
			}
			start := d.pos
			key := string(d.scanKey())
			if earlier, found := members[key]; found {
				if !copied {
					unique, copied = bytes.Clone(unique), true
				}
				// The byte at its end is its comma.
				for i := earlier[0]; i <= earlier[1]; i++ {
					unique[i] = ' '
				}
			}
			visit(depth + 1)
			d.peek()
			members[key] = [2]int{start, d.pos}
		}
	}
	visit(len(d.frames))
	d.expectEnd()
	return unique
}
