package runtime

import (
	"bytes"
	"encoding/base64"
	"strings"
	"time"
	"unicode/utf8"
)

func decodeString(p *string, d *decoder) {
	switch {
	case d.inText:
		pair, ok := d.singleText()
		if ok && !utf8.ValidString(pair.value) {
			d.reject("must be UTF-8")
		} else if ok {
			// A part of a form would keep all of the form in memory.
			*p = strings.Clone(pair.value)
		}
	case d.peek() == '"':
		*p = d.keep(d.scanString())
	default:
		d.reject("must be a string")
	}
}

// readName reads a string that is only looked at. The result is valid until the next string is read.
func (d *decoder) readName() ([]byte, bool) {
	if d.inText {
		pair, ok := d.filledText()
		return []byte(pair.value), ok
	}
	if d.peek() != '"' {
		d.reject("must be a string")
		return nil, false
	}
	name := d.scanString()
	return name, !d.stopped
}

func decodeBool(p *bool, d *decoder) {
	const mismatch = "must be true or false"
	if !d.inText {
		if *p = d.word("true"); !*p && !d.word("false") {
			d.reject(mismatch)
		}
		return
	}
	pair, ok := d.filledText()
	if !ok {
		return
	}
	text := pair.value
	if pair.kind != quotedText {
		text = strings.ToLower(text)
		*p = text == "1" || text == "on"
		if *p || text == "0" || text == "off" {
			return
		}
	}
	if *p = text == "true"; !*p && text != "false" {
		d.reject(mismatch)
	}
}

// decodeQuoted reads a number or a bool from inside a JSON string.
func decodeQuoted[T any](p *T, d *decoder, decodeValue func(*T, *decoder)) {
	if d.inText || (d.lenient && d.peek() != '"') {
		decodeValue(p, d)
		return
	}
	text, ok := d.readName()
	if !ok {
		return
	}
	d.inText, d.text = true, textNode{{value: string(text), kind: quotedText}}
	decodeValue(p, d)
	if d.inText = false; d.blank {
		d.reject("must not be empty")
	}
}

func decodeBytes(p *[]byte, d *decoder) {
	if d.inText && len(d.text) > 0 && d.text[0].kind == partText {
		if pair, ok := d.filledText(); ok {
			*p = []byte(pair.value)
		}
		return
	}
	text, ok := d.readName()
	if !ok {
		return
	}
	encoding := base64.StdEncoding
	if bytes.ContainsAny(text, "-_") {
		encoding = base64.URLEncoding
	}
	if !bytes.HasSuffix(text, []byte("=")) {
		encoding = encoding.WithPadding(base64.NoPadding)
	}
	decoded, err := encoding.AppendDecode([]byte{}, text)
	// The standard decoder passes over line breaks, which other targets do not.
	if *p = decoded; err != nil || bytes.ContainsAny(text, "\r\n") {
		d.reject("must be base64")
	}
}

func decodeTime(p *time.Time, d *decoder) {
	if text, ok := d.readName(); ok {
		if *p, ok = parseTime(string(text)); !ok {
			d.reject("must be an RFC 3339 time, such as 2030-01-31T12:00:00Z")
		}
	}
}

func decodeDuration(p *time.Duration, d *decoder) {
	if text, ok := d.readName(); ok {
		if *p, ok = parseDuration(string(text)); !ok {
			d.reject("must be a duration, such as 1h30m")
		}
	}
}

// decodeEnumNumber takes any int32. Text may also be a member's name.
func decodeEnumNumber[E ~int32](p *E, d *decoder, members map[string]E) {
	if d.inText && !d.text.isNumeric() {
		decodeEnumName(p, d, members, nil, 0)
	} else {
		decodeInt(p, d)
	}
}

// decodeEnumName takes a member's name. A client takes any other name as unknown. Text may also be a member's number.
func decodeEnumName[E ~int32](p *E, d *decoder, members map[string]E, names map[E]string, unknown E) {
	if d.inText && d.text.isNumeric() || !d.inText && d.lenient && d.atNumber() {
		decodeInt(p, d)
		if _, ok := names[*p]; ok {
			return
		}
	} else {
		name, ok := d.readName()
		if !ok {
			return
		}
		if last := len(name) - 1; d.inText && d.request.jsonInText && last > 0 && name[0] == '"' && name[last] == '"' {
			name = name[1:last]
		}
		if *p, ok = members[string(name)]; ok {
			return
		}
	}
	if *p = unknown; !d.tolerant {
		d.reject(mustBeOneOf(sortedKeys(members)))
	}
}

func mustBeOneOf(names []string) string {
	if len(names) == 0 || len(names) > 20 {
		return "must be a member of its enum"
	}
	return "must be one of " + strings.Join(names, ", ")
}

//go:noinline
func invertNames[E ~int32](names map[E]string) map[string]E {
	values := make(map[string]E, len(names))
	for value, name := range names {
		values[name] = value
	}
	return values
}

func pointerTo[T any](value T) *T {
	return &value
}
