package runtime

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

// PropertiesFile is a document in the syntax of java.util.Properties. It keeps its comments, its order, its encoding
// and the spelling of the lines that are not changed. The zero value is an empty file.
type PropertiesFile struct {
	lines    []propertyLine
	encoding configEncoding
	newline  string
}

// propertyLine is an entry with its continuations, or else a comment or a blank line.
type propertyLine struct {
	raw        string
	number     int
	isEntry    bool
	key, value string
	// padding counts the spaces that end value, and are not escaped.
	padding int
	// isOpen marks a last line that would continue on one added to it.
	isOpen bool
}

const propertySpaces = " \t\f"

// ParsePropertiesFile reads UTF-8, ISO-8859-1, or UTF-16 with a byte-order mark.
func ParsePropertiesFile(data []byte) (*PropertiesFile, error) {
	text, encoding, err := decodeConfigText(data)
	if err != nil {
		return nil, fmt.Errorf("the file %w", err)
	}
	if err := encoding.refusal(data, true); err != nil {
		return nil, err
	}
	file := &PropertiesFile{encoding: encoding}
	_, file.newline, _ = cutPropertyLine(text)
	err = scanProperties(text, func(line propertyLine) error {
		file.lines = append(file.lines, line)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return file, nil
}

// Get gives a key's value, which is the last if there are several.
func (f *PropertiesFile) Get(key string) (value string, found bool) {
	if i := f.indexOf(key); i >= 0 {
		return f.lines[i].value, true
	}
	return "", false
}

// Keys gives each key once, in the file's order.
func (f *PropertiesFile) Keys() []string {
	keys, seen := []string{}, map[string]bool{}
	for _, line := range f.lines {
		if line.isEntry && !seen[line.key] {
			keys, seen[line.key] = append(keys, line.key), true
		}
	}
	return keys
}

// Set changes a key where it stands, or adds it at the end.
func (f *PropertiesFile) Set(key, value string) {
	newline := cmp.Or(f.newline, "\n")
	i := f.indexOf(key)
	if i < 0 {
		if i = len(f.lines); i > 0 {
			f.lines[i-1].finish(newline)
		}
		f.lines = append(f.lines, propertyLine{})
	} else if f.lines[i].value == value {
		return
	}
	raw := escapeProperty(key, true) + "=" + escapeProperty(value, false) + newline
	f.lines[i] = propertyLine{raw: raw, isEntry: true, key: key, value: value}
}

// Delete removes every line of a key, and leaves the comments.
func (f *PropertiesFile) Delete(key string) {
	f.lines = slices.DeleteFunc(f.lines, func(line propertyLine) bool { return line.isEntry && line.key == key })
}

// Bytes gives the file, in the encoding that it had.
func (f *PropertiesFile) Bytes() []byte {
	var text strings.Builder
	for _, line := range f.lines {
		text.WriteString(line.raw)
	}
	if f.encoding == utf8Encoding && strings.HasPrefix(text.String(), string(markedEncoding)) {
		// A key that starts with U+FEFF would lose it at the start of the file.
		return []byte(cmp.Or(f.newline, "\n") + text.String())
	}
	return f.encoding.encode(text.String())
}

func (f *PropertiesFile) indexOf(key string) int {
	for i, line := range slices.Backward(f.lines) {
		if line.isEntry && line.key == key {
			return i
		}
	}
	return -1
}

// finish lets another line follow this one.
func (l *propertyLine) finish(newline string) {
	if last := l.raw[len(l.raw)-1]; last == '\r' {
		newline = "\r"
	} else if last != '\n' {
		l.raw += newline
	}
	if l.isOpen && l.key == "" && strings.Trim(l.raw, "\\\r\n"+propertySpaces) == "" {
		// A lone backslash is an entry only at the very end.
		l.raw += "=" + newline
	} else if l.isOpen {
		l.raw += newline
	}
	l.isOpen = false
}

func readPropertiesConfig(layer *configLayer, text string) error {
	return scanProperties(text, func(line propertyLine) error {
		if !line.isEntry {
			return nil
		}
		return layer.setAt(line.number, keySteps(line.key), configText, line.value[:len(line.value)-line.padding])
	})
}

func cutPropertyLine(text string) (line, newline, rest string) {
	end := strings.IndexAny(text, "\r\n")
	if end < 0 {
		return text, "", ""
	}
	if strings.HasPrefix(text[end:], "\r\n") {
		return text[:end], "\r\n", text[end+2:]
	}
	return text[:end], text[end : end+1], text[end+1:]
}

func scanProperties(text string, take func(propertyLine) error) error {
	for number := 1; text != ""; {
		line, rest := propertyLine{number: number}, text
		var joined []byte
		for continues := true; continues && rest != ""; number++ {
			var part, newline string
			part, newline, rest = cutPropertyLine(rest)
			part = strings.TrimLeft(part, propertySpaces)
			if len(joined) == 0 && part != "" && (part[0] == '#' || part[0] == '!') {
				part = ""
			}
			if continues = (len(part)-len(strings.TrimRight(part, `\`)))%2 == 1; continues {
				part = part[:len(part)-1]
			}
			joined = append(joined, part...)
			// Java takes a lone backslash at the very end for an empty key.
			line.isEntry = len(joined) > 0 || continues && rest == "" && newline != "\r\n"
			line.isOpen = line.isEntry && (continues || newline == "" && part == "")
		}
		line.raw, text = text[:len(text)-len(rest)], rest
		if line.isEntry && !line.parse(string(joined)) {
			return &configSyntaxError{line.number, `has a \u without four hex digits; write a backslash as \\`}
		}
		if err := take(line); err != nil {
			return err
		}
	}
	return nil
}

func (l *propertyLine) parse(text string) bool {
	end := 0
	for ; end < len(text) && !strings.ContainsRune("=:"+propertySpaces, rune(text[end])); end++ {
		if text[end] == '\\' {
			end++
		}
	}
	value := strings.TrimLeft(text[end:], propertySpaces)
	if value != "" && (value[0] == '=' || value[0] == ':') {
		value = strings.TrimLeft(value[1:], propertySpaces)
	}
	trimmed := strings.TrimRight(value, propertySpaces)
	l.padding = len(value) - len(trimmed) - (len(trimmed)-len(strings.TrimRight(trimmed, `\`)))%2
	var keyIsSound, valueIsSound bool
	l.key, keyIsSound = unescapeProperty(text[:end])
	l.value, valueIsSound = unescapeProperty(value)
	return keyIsSound && valueIsSound
}

func unescapeProperty(text string) (string, bool) {
	if !strings.Contains(text, `\`) {
		return text, true
	}
	var units []uint16
	characters := []rune(text)
	for i := 0; i < len(characters); i++ {
		character := characters[i]
		if character == '\\' {
			i++
			character = characters[i]
			if at := strings.IndexRune("tnrf", character); at >= 0 {
				character = rune("\t\n\r\f"[at])
			} else if character == 'u' {
				unit, err := strconv.ParseUint(string(characters[i+1:min(i+5, len(characters))]), 16, 16)
				if i += 4; err != nil || i >= len(characters) {
					return "", false
				}
				units = append(units, uint16(unit))
				continue
			}
		}
		units = utf16.AppendRune(units, character)
	}
	return string(utf16.Decode(units)), true
}

// escapeProperty writes ASCII, which reads the same in every encoding.
func escapeProperty(text string, isKey bool) string {
	var escaped strings.Builder
	units := utf16.Encode([]rune(text))
	for i, unit := range units {
		switch character := rune(unit); {
		case strings.ContainsRune("\t\n\r\f", character):
			escaped.WriteString(`\` + string("tnrf"[strings.IndexRune("\t\n\r\f", character)]))
		case character < ' ' || character > '~':
			fmt.Fprintf(&escaped, `\u%04X`, unit)
		case character == '\\', isKey && strings.ContainsRune(" =:#!", character), character == ' ' && (i == 0 || i == len(units)-1):
			escaped.WriteString(`\` + string(character))
		default:
			escaped.WriteRune(character)
		}
	}
	return escaped.String()
}
