package runtime

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// configFormat has either read or custom.
type configFormat struct {
	extension string
	read      func(layer *configLayer, text string) error
	custom    func(name string, data []byte) (*Properties, error)
}

var configFormats = []configFormat{
	{extension: ".yaml", read: readYAMLConfig},
	{extension: ".yml", read: readYAMLConfig},
	{extension: ".toml", read: readTOMLConfig},
	{extension: ".json", read: readJSONConfig},
	{extension: ".properties", read: readPropertiesConfig},
}

var errNotKeys = errors.New("must hold keys with their values, not a list or a single value")

func (o *configOptions) formatOf(name string) (configFormat, error) {
	var known []string
	for _, format := range o.formats {
		if strings.HasSuffix(strings.ToLower(name), strings.ToLower(format.extension)) {
			return format, nil
		}
		known = append(known, format.extension)
	}
	return configFormat{}, errors.New("has no reader for its format; there are readers for " + strings.Join(known, ", "))
}

func (f configFormat) parse(name string, data []byte, faults *configFaults) (*configNode, error) {
	layer := newConfigLayer(name, faults)
	if f.custom != nil {
		err := callUserCode(func() error {
			properties, err := f.custom(name, data)
			layer.root = properties.layer(name)
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("its reader failed: %w", err)
		}
		layer.root.each(func(node *configNode) { node.inDocument = true })
		return layer.root, nil
	}
	text, encoding, err := decodeConfigText(data)
	if err != nil {
		return nil, err
	}
	if encoding == latin1Encoding && f.extension != ".properties" {
		line := 1 + bytes.Count(data[:validUTF8Length(data)], []byte("\n"))
		return nil, &configSyntaxError{line, "is not UTF-8; save it as UTF-8"}
	}
	if strings.TrimSpace(text) == "" {
		return layer.root, nil
	}
	return layer.root, f.read(layer, text)
}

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

// lineFinder gives the line of any offset in text.
func lineFinder(text string) func(offset int) int {
	var ends []int
	for i := range len(text) {
		if text[i] == '\n' {
			ends = append(ends, i)
		}
	}
	return func(offset int) int {
		before, _ := slices.BinarySearch(ends, offset)
		return before + 1
	}
}

var (
	quoteInMessage = regexp.MustCompile(`:? ?(U\+[0-9A-F]+( '.+')?|'.*'|".*")`)
	// A parser may name the punctuation that it expected.
	expectedMark = regexp.MustCompile(`expected ('[[:punct:]]'|<[a-z ]+>)( or '[[:punct:]]')?( indicator)?$`)
	stringInLine = regexp.MustCompile(`"(\\.|[^"\\])*"|'[^']*'|#.*`)
	leadingZero  = regexp.MustCompile(`[:=,\[]\s*[-+]?0\d+\s*([,\]}]|$)`)
	capitalBool  = regexp.MustCompile(`\b(TRUE|True|FALSE|False)\s*([,\]}]|$)`)
)

// invalidSyntax keeps a parser's cause without what it quotes, which may be a secret.
func invalidSyntax(format string, line int, cause string) error {
	kept := expectedMark.FindString(cause)
	cause = quoteInMessage.ReplaceAllString(strings.TrimSuffix(cause, kept), "") + kept
	return &configSyntaxError{line, "is not valid " + format + ": " + strings.TrimSuffix(cause, " but got")}
}

// invalidStrictSyntax also knows the spellings that other formats allow, and JSON and TOML do not.
func invalidStrictSyntax(format, text string, line int, cause string) error {
	if lines := strings.SplitN(text, "\n", line+1); line > 0 && line <= len(lines) {
		if code := stringInLine.ReplaceAllString(lines[line-1], ""); leadingZero.MatchString(code) {
			cause = "a number cannot have a leading zero"
		} else if capitalBool.MatchString(code) {
			cause = "true and false are written in lower case"
		} else if strings.ContainsAny(code, "\u201c\u201d") {
			cause = "quotes must be straight"
		} else if strings.Contains(code, "\u00a0") {
			cause = "it has a space that is not a plain one"
		}
	}
	return invalidSyntax(format, line, cause)
}

func keyGivenTwice(line int, path []string) error {
	return &configSyntaxError{line, "sets the key " + joinKey("", path...) + " twice"}
}
