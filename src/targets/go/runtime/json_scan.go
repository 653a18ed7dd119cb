package runtime

import (
	"math/bits"
	"unicode/utf16"
	"unicode/utf8"
)

// peek skips white space, and returns the next byte without consuming it, or 0 at the end.
func (d *decoder) peek() byte {
	for ; d.pos < len(d.data); d.pos++ {
		if c := d.data[d.pos]; c > ' ' || (c != ' ' && c != '\n' && c != '\r' && c != '\t') {
			return c
		}
	}
	return 0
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
	switch c := d.peek(); {
	case c == closer:
		d.pos++
		return false
	case !*started:
		*started = true
	case c == ',':
		d.pos++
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

// plainRun counts the leading bytes that are ASCII and need no escape, eight at a time.
func plainRun[Text string | []byte](text Text) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	n := 0
	for ; n+8 <= len(text); n += 8 {
		b := text[n : n+8]
		word := uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
			uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
		// A byte's high bit is set if it is not ASCII, or if subtracting shows a control, a quote or a backslash.
		if stops := (word | (word - ones*' ') | ((word ^ ones*'"') - ones) | ((word ^ ones*'\\') - ones)) & highs; stops != 0 {
			return n + bits.TrailingZeros64(stops)/8
		}
	}
	for n < len(text) && text[n] >= ' ' && text[n] < utf8.RuneSelf && text[n] != '"' && text[n] != '\\' {
		n++
	}
	return n
}

// scanString reads the string whose quote is next. The result is valid until the next string is read.
func (d *decoder) scanString() []byte {
	d.pos++
	start, escaped := d.pos, false
	for !d.stopped {
		if d.pos += plainRun(d.data[d.pos:]); d.pos == len(d.data) {
			d.expected("'\"'")
			break
		}
		switch c := d.data[d.pos]; {
		case c == '"':
			text := d.data[start:d.pos]
			d.pos++
			if escaped {
				d.scratch = append(d.scratch, text...)
				return d.scratch
			}
			return text
		case c == '\\':
			if !escaped {
				d.scratch, escaped = d.scratch[:0], true
			}
			d.scratch = append(d.scratch, d.data[start:d.pos]...)
			d.scratch = utf8.AppendRune(d.scratch, d.scanEscape())
			start = d.pos
		case c < ' ':
			d.expected("an escape in place of this control character")
		default:
			_, size := utf8.DecodeRune(d.data[d.pos:])
			if size == 1 {
				d.refuse("the JSON is not UTF-8 at byte %d", d.pos)
				return nil
			}
			d.pos += size
		}
	}
	return nil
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
	end := d.pos
	for end < len(d.data) && isDigit(d.data[end]) {
		end++
	}
	if end == d.pos {
		d.expected("a digit")
	} else {
		d.pos = end
	}
}

func isDigit(c byte) bool {
	return c-'0' < 10
}

func isHexDigit(c byte) bool {
	return isDigit(c) || (c|0x20)-'a' < 6
}
