package runtime

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"unicode/utf16"
	"unicode/utf8"
)

func validUTF8Length(data []byte) (length int) {
	for length < len(data) {
		character, size := utf8.DecodeRune(data[length:])
		if character == utf8.RuneError && size == 1 {
			break
		}
		length += size
	}
	return length
}

// configEncoding is a byte-order mark, or else one of the two encodings without one.
type configEncoding string

const (
	utf8Encoding    configEncoding = ""
	markedEncoding  configEncoding = "\xef\xbb\xbf"
	utf16LEEncoding configEncoding = "\xff\xfe"
	utf16BEEncoding configEncoding = "\xfe\xff"
	latin1Encoding  configEncoding = "ISO-8859-1"
)

var utf16Orders = map[configEncoding]binary.ByteOrder{utf16LEEncoding: binary.LittleEndian, utf16BEEncoding: binary.BigEndian}

func decodeConfigText(data []byte) (string, configEncoding, error) {
	mark := configEncoding(data[:min(2, len(data))])
	if order := utf16Orders[mark]; order != nil {
		units := make([]uint16, len(data)/2-1)
		for i := range units {
			units[i] = order.Uint16(data[2+2*i:])
		}
		characters := utf16.Decode(units)
		if len(data)%2 != 0 || slices.Contains(units, 0) || !slices.Equal(utf16.Encode(characters), units) {
			return "", mark, errors.New("is UTF-32, or UTF-16 that is cut off or damaged; save it as UTF-8")
		}
		return string(characters), mark, nil
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", utf8Encoding, errors.New("has NUL bytes, so it is binary, or UTF-16 without a byte-order mark; save it as UTF-8")
	}
	data, isMarked := bytes.CutPrefix(data, []byte(markedEncoding))
	switch isValid := utf8.Valid(data); {
	case isValid && isMarked:
		return string(data), markedEncoding, nil
	case isValid:
		return string(data), utf8Encoding, nil
	}
	characters := make([]rune, len(data))
	for i, character := range data {
		characters[i] = rune(character)
	}
	return string(characters), latin1Encoding, nil
}

func (e configEncoding) encode(text string) []byte {
	if e == latin1Encoding {
		var data []byte
		for _, character := range text {
			data = append(data, byte(character))
		}
		return data
	}
	if order := utf16Orders[e]; order != nil {
		data, _ := binary.Append([]byte(e), order, utf16.Encode([]rune(text)))
		return data
	}
	return []byte(string(e) + text)
}

// refusal says why data that is not Unicode cannot be taken for ISO-8859-1, or is nil.
func (e configEncoding) refusal(data []byte, mayBeLatin1 bool) error {
	if e != latin1Encoding {
		return nil
	}
	line := 1 + bytes.Count(data[:validUTF8Length(data)], []byte("\n"))
	if !mayBeLatin1 {
		return &configSyntaxError{line, "is not UTF-8; save it as UTF-8"}
	}
	// ISO-8859-1 has no letters in this range, where Windows-1252 has its quotes and the euro.
	isWindows := slices.ContainsFunc(data, func(each byte) bool { return 0x80 <= each && each <= 0x9f })
	if isWindows || bytes.HasPrefix(data, []byte(markedEncoding)) {
		return &configSyntaxError{line, "is not UTF-8 or ISO-8859-1; save it as UTF-8"}
	}
	return nil
}
