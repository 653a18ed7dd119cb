package runtime

import (
	"math/bits"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	everyByte = 0x0101010101010101
	highBits  = 0x8080808080808080
)

// wordAt loads eight bytes, the first of them lowest.
func wordAt[Text string | []byte](text Text, at int) uint64 {
	b := text[at : at+8]
	return uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
		uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
}

func halfWordAt(text string, at int) uint64 {
	b := text[at : at+4]
	return uint64(uint32(b[0]) | uint32(b[1])<<8 | uint32(b[2])<<16 | uint32(b[3])<<24)
}

// specialBytes sets the high bit of the first control, quote or backslash in a word, and of none before it.
func specialBytes(word uint64) uint64 {
	return ((word - everyByte*' ') | ((word ^ everyByte*'"') - everyByte) | ((word ^ everyByte*'\\') - everyByte)) &^ word & highBits
}

// plainEnd finds the next control, quote or backslash, eight bytes at a time, and tells whether all before it is ASCII.
func plainEnd[Text string | []byte](text Text, at int) (end int, isASCII bool) {
	var passed uint64
	for ; at+8 <= len(text); at += 8 {
		word := wordAt(text, at)
		if special := specialBytes(word); special != 0 {
			return at + bits.TrailingZeros64(special)/8, (passed|word&(special-1)&^special)&highBits == 0
		}
		passed |= word
	}
	for ; at < len(text) && text[at] >= ' ' && text[at] != '"' && text[at] != '\\'; at++ {
		passed |= uint64(text[at])
	}
	return at, passed&highBits == 0
}

// isPlain reports whether JSON spells the text as it is. Its last word overlaps the one before, so no bytes are left over.
func isPlain(text string) bool {
	var special, passed uint64
	switch size := len(text); {
	case size >= 8:
		passed = wordAt(text, size-8)
		special = specialBytes(passed)
		for at := 0; at+8 < size; at += 8 {
			word := wordAt(text, at)
			special, passed = special|specialBytes(word), passed|word
		}
	case size >= 4:
		passed = halfWordAt(text, 0) | halfWordAt(text, size-4)<<32
		special = specialBytes(passed)
	case size > 0:
		passed = 0x2020202020<<24 | uint64(text[0])<<16 | uint64(text[size/2])<<8 | uint64(text[size-1])
		special = specialBytes(passed)
	}
	return special == 0 && (passed&highBits == 0 || utf8.ValidString(text))
}

// scanString reads the string whose quote is next. The result is valid until the next string is read.
func (d *decoder) scanString() []byte {
	data, start := d.data, d.pos+1
	end, isASCII := plainEnd(data, start)
	if end < len(data) && data[end] == '"' && (isASCII || utf8.Valid(data[start:end])) {
		d.pos = end + 1
		return data[start:end]
	}
	d.pos = start
	return d.scanEscaped(end, isASCII)
}

// scanEscaped goes on from the first run of a string that has an escape or a fault.
func (d *decoder) scanEscaped(end int, isASCII bool) []byte {
	data := d.data
	for d.scratch = d.scratch[:0]; !d.stopped; end, isASCII = plainEnd(data, d.pos) {
		plain := data[d.pos:end]
		if !isASCII && !utf8.Valid(plain) {
			d.refuse("the JSON is not UTF-8 at byte %d", d.pos+validPrefix(string(plain)))
			break
		}
		switch d.pos, d.scratch = end, append(d.scratch, plain...); {
		case end == len(data):
			d.expected("'\"'")
		case data[end] == '"':
			d.pos++
			return d.scratch
		case data[end] == '\\':
			d.scratch = utf8.AppendRune(d.scratch, d.scanEscape())
		default:
			d.expected("an escape in place of this control character")
		}
	}
	return nil
}

// validPrefix counts the leading bytes that are UTF-8.
func validPrefix(text string) int {
	for at, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[at:], "\ufffd") {
			return at
		}
	}
	return len(text)
}

var escapeMeanings = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

func (d *decoder) scanEscape() rune {
	if d.pos+1 < len(d.data) && escapeMeanings[d.data[d.pos+1]] != 0 {
		d.pos += 2
		return rune(escapeMeanings[d.data[d.pos-1]])
	}
	unit := unicodeEscape(d.data[d.pos:])
	if unit < 0 {
		d.expected("a valid escape")
		return 0
	}
	d.pos += 6
	if utf16.IsSurrogate(unit) {
		// Half a pair becomes U+FFFD, as in encoding/json.
		if unit = utf16.DecodeRune(unit, unicodeEscape(d.data[d.pos:])); unit != utf8.RuneError {
			d.pos += 6
		}
	}
	return unit
}

// unicodeEscape reads \uXXXX, or returns -1.
func unicodeEscape(text []byte) rune {
	if len(text) < 6 || text[0] != '\\' || text[1] != 'u' {
		return -1
	}
	var unit rune
	for _, c := range text[2:6] {
		switch {
		case isDigit(c):
			unit = unit<<4 | rune(c-'0')
		case isHexDigit(c):
			unit = unit<<4 | rune((c|0x20)-'a'+10)
		default:
			return -1
		}
	}
	return unit
}

var shortEscapes = [256]byte{'"': '"', '\\': '\\', '\b': 'b', '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't'}

func (e *encoder) string(value string) {
	if !isPlain(value) {
		e.escapedString(value)
		return
	}
	// Appending to the field itself lets Go store the length alone.
	e.buffer = append(e.buffer, '"')
	e.buffer = append(e.buffer, value...)
	e.buffer = append(e.buffer, '"', ',')
}

// escapedString writes U+FFFD for a byte that is not UTF-8, as encoding/json does.
func (e *encoder) escapedString(value string) {
	const hex = "0123456789abcdef"
	buffer := append(e.buffer, '"')
	for {
		end, isASCII := plainEnd(value, 0)
		plain := value[:end]
		if !isASCII && !utf8.ValidString(plain) {
			plain = string([]rune(plain))
		}
		if buffer = append(buffer, plain...); end == len(value) {
			e.buffer = append(buffer, '"', ',')
			return
		}
		if c := value[end]; shortEscapes[c] != 0 {
			buffer = append(buffer, '\\', shortEscapes[c])
		} else {
			buffer = append(buffer, '\\', 'u', '0', '0', hex[c>>4], hex[c&15])
		}
		value = value[end+1:]
	}
}
