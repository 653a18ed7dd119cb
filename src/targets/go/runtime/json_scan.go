package runtime

import (
	"encoding/binary"
	"math/bits"
)

// peek skips white space, and returns the next byte without consuming it, or 0 at the end. It is small enough to be inlined.
func (d *decoder) peek() byte {
	for ; uint(d.pos) < uint(len(d.data)); d.pos++ {
		if c := d.data[d.pos]; c > ' ' || (c != ' ' && c != '\n' && c != '\r' && c != '\t') {
			return c
		}
	}
	return 0
}

// indentEnd passes over a line break and the spaces that follow it, eight at a time.
func indentEnd(data []byte, at int) int {
	if at < len(data) && data[at] == '\n' {
		for at++; at+8 <= len(data); at += 8 {
			if others := binary.LittleEndian.Uint64(data[at:]) ^ everyByte*' '; others != 0 {
				return at + bits.TrailingZeros64(others)/8
			}
		}
	}
	return at
}

func (d *decoder) expected(what string) {
	if d.pos >= len(d.data) {
		d.refuse("malformed JSON: it ends where %s should follow", what)
	} else {
		d.refuse("malformed JSON at byte %d: expected %s", d.pos, what)
	}
}

func (d *decoder) expectEnd() {
	if d.peek(); d.pos < len(d.data) {
		d.expected("nothing more")
	}
}

// word consumes true, false or null, if it is next.
func (d *decoder) word(word string) bool {
	if d.peek() != word[0] || len(d.data)-d.pos < len(word) || string(d.data[d.pos:d.pos+len(word)]) != word {
		return false
	}
	d.pos += len(word)
	return true
}

// null consumes the value at hand if it is null.
func (d *decoder) null() bool {
	return !d.inText && d.peek() == 'n' && d.word("null")
}

// more consumes the comma before an item, or else the closing bracket.
func (d *decoder) more(started *bool, closer byte) bool {
	d.pos = indentEnd(d.data, d.pos)
	switch c := d.peek(); {
	case c == closer:
		d.pos++
		return false
	case !*started:
		*started = true
	case c == ',':
		d.pos = indentEnd(d.data, d.pos+1)
	default:
		d.expected("',' or '" + string(closer) + "'")
	}
	return !d.stopped
}

// scanKey reads a key and its colon. The result is valid until the next string is read.
func (d *decoder) scanKey() []byte {
	if d.peek() != '"' {
		d.expected("a key in double quotes")
		return nil
	}
	key := d.scanString()
	if d.peek() != ':' {
		d.expected("':'")
		return nil
	}
	d.pos++
	return key
}

func (d *decoder) atNumber() bool {
	c := d.peek()
	return c == '-' || isDigit(c)
}

// scanNumber reads the number that is next.
func (d *decoder) scanNumber() []byte {
	start := d.pos
	d.accept('-', '-')
	if !d.accept('0', '0') {
		d.scanDigits()
	}
	if d.accept('.', '.') {
		d.scanDigits()
	}
	if d.accept('e', 'E') {
		d.accept('+', '-')
		d.scanDigits()
	}
	if d.stopped {
		return nil
	}
	return d.data[start:d.pos]
}

func (d *decoder) accept(either, or byte) bool {
	found := d.pos < len(d.data) && (d.data[d.pos] == either || d.data[d.pos] == or)
	if found {
		d.pos++
	}
	return found
}

func (d *decoder) scanDigits() {
	if _, end := digitsAt(d.data, d.pos, 0); end == d.pos {
		d.expected("a digit")
	} else {
		d.pos = end
	}
}

// digitsAt appends the digits that start at this place to value, which overflows past 19 of them.
func digitsAt(data []byte, at int, value uint64) (_ uint64, end int) {
	for ; at < len(data) && isDigit(data[at]); at++ {
		value = value*10 + uint64(data[at]-'0')
	}
	return value, at
}

// scanDecimal reads a JSON number of at most 19 digits without an exponent, in one pass. It leaves all else unread.
func (d *decoder) scanDecimal() (digits uint64, decimals int, negative, ok bool) {
	if d.inText {
		return 0, 0, false, false
	}
	negative = d.peek() == '-'
	data, start := d.data, d.pos
	if negative {
		start++
	}
	digits, end := digitsAt(data, start, 0)
	whole := end - start
	if whole == 0 || (whole > 1 && data[start] == '0') {
		return 0, 0, false, false
	}
	if end+1 < len(data) && data[end] == '.' && isDigit(data[end+1]) {
		digits, end = digitsAt(data, end+1, digits)
		decimals = end - start - whole - 1
	}
	if whole+decimals > 19 || (end < len(data) && (data[end]|0x20 == 'e' || data[end] == '.')) {
		return 0, 0, false, false
	}
	d.pos = end
	return digits, decimals, negative, true
}

func isDigit(c byte) bool {
	return c-'0' < 10
}

func isHexDigit(c byte) bool {
	return isDigit(c) || (c|0x20)-'a' < 6
}
