package runtime

import "strings"

// A value that is kept holds on to its slab, so slabs are small.
const (
	slabSize       = 2048
	stringSlabSize = 64
)

// keep copies text out of the pooled buffer. Short strings share a slab, which saves an allocation each.
func (d *decoder) keep(text []byte) string {
	if len(text) > slabSize/8 {
		return string(text)
	}
	if d.slab.Cap()-d.slab.Len() < len(text) {
		d.slab = strings.Builder{}
		// Keys and punctuation are usually more than half of what is left.
		d.slab.Grow(min(slabSize, len(text)+(len(d.data)-d.pos)/2))
	}
	start := d.slab.Len()
	d.slab.Write(text)
	return d.slab.String()[start:]
}

// decodeStrings is decodeList for strings. Short lists share a slab, and none has room to grow into the next.
func decodeStrings(p *[]string, d *decoder) {
	start := d.pos
	if d.inText || d.peek() != '[' || len(d.frames) >= d.maxDepth {
		decodeList(p, d, decodeString)
		return
	}
	d.pos++
	list := d.stringSlab
	for started := false; d.more(&started, ']'); {
		if d.peek() != '"' {
			// Reading it again finds the fault, with its path.
			d.pos = start
			decodeList(p, d, decodeString)
			return
		}
		if len(list) == cap(list) {
			list = append(make([]string, 0, max(2*len(list), min(stringSlabSize, 2+(len(d.data)-d.pos)/40))), list...)
		}
		list = append(list, d.keep(d.scanString()))
	}
	if list == nil {
		list = []string{}
	}
	*p, d.blank, d.stringSlab = list[:len(list):len(list)], false, list[len(list):]
	if cap(list) > stringSlabSize {
		d.stringSlab = nil
	}
}
