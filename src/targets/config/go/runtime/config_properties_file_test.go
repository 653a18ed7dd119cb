package runtime

import (
	"bytes"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

// plainPropertyLines gives the logical lines, as the documentation of java.util.Properties.load describes them.
func plainPropertyLines(text string) (logical []string) {
	natural := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
	if natural[len(natural)-1] == "" {
		natural = natural[:len(natural)-1]
	}
	pending, goesOn := "", false
	for _, line := range natural {
		line = strings.TrimLeft(line, " \t\f")
		if pending == "" && strings.IndexAny(line, "#!") == 0 {
			line = ""
		}
		if goesOn = strings.HasSuffix(strings.ReplaceAll(line, `\\`, "_"), `\`); goesOn {
			pending += line[:len(line)-1]
		} else if pending += line; pending != "" {
			logical, pending = append(logical, pending), ""
		}
	}
	// Java makes an empty key of a lone backslash at the end, unless CRLF follows it.
	if pending != "" || (goesOn && !strings.HasSuffix(text, "\r\n")) {
		logical = append(logical, pending)
	}
	return logical
}

// plainProperties gives nil for a text that Java refuses.
func plainProperties(text string) map[string]string {
	const inKey, beforeSeparator, afterSeparator, inValue = 0, 1, 2, 3
	values := map[string]string{}
	for _, line := range plainPropertyLines(text) {
		var key, value []uint16
		units, place := utf16.Encode([]rune(line)), inKey
		for i := 0; i < len(units); i++ {
			unit := units[i]
			switch {
			case place < inValue && (unit == ' ' || unit == '\t' || unit == '\f'):
				place = max(place, beforeSeparator)
				continue
			case place < afterSeparator && (unit == '=' || unit == ':'):
				place = afterSeparator
				continue
			case unit == '\\' && units[i+1] == 'u':
				code, err := strconv.ParseUint(string(utf16.Decode(units[i+2:min(i+6, len(units))])), 16, 16)
				if unit, i = uint16(code), i+5; err != nil || i >= len(units) {
					return nil
				}
			case unit == '\\':
				i++
				if unit = map[uint16]uint16{'t': '\t', 'n': '\n', 'r': '\r', 'f': '\f'}[units[i]]; unit == 0 {
					unit = units[i]
				}
			}
			if place == inKey {
				key = append(key, unit)
			} else {
				value, place = append(value, unit), inValue
			}
		}
		values[string(utf16.Decode(key))] = string(utf16.Decode(value))
	}
	return values
}

func contentOfProperties(file *PropertiesFile) map[string]string {
	values := map[string]string{}
	for _, key := range file.Keys() {
		values[key], _ = file.Get(key)
	}
	return values
}

func FuzzPropertiesAreReadAndWrittenBack(f *testing.F) {
	for _, seed := range []string{
		"# note\\\na = 1\\\n  2\r\n! b\rb:\\u00e9\\ud83d\\ude00\\t\\ \nc\\ d  雪  ", "a=1\\", "\\", "\\\r\n", "a=\\u12", "a\nb\na=2\\\r",
		"\xef\xbb\xbfa=1\nb=2", "a=\xe9\nb=\xe8", "\xff\xfea\x00=\x00\xea\x96", "\xfe\xff\x00a\x00\n\x00b",
	} {
		f.Add([]byte(seed), "a", " =é\\\n", []byte{0, 1, 2, 5, 0})
	}
	f.Add([]byte("a\n\ufeffb"), "a", "", []byte{1})
	f.Add([]byte("a=\xe9\nb=\xc3\xa9"), "a", "", []byte{1})
	f.Fuzz(func(t *testing.T, data []byte, key, value string, edits []byte) {
		file, err := ParsePropertiesFile(data)
		text, encoding, undecodable := decodeConfigText(data)
		want := plainProperties(text)
		if ok := undecodable == nil && encoding.refusal(data, true) == nil && want != nil; ok != (err == nil) {
			t.Fatalf("got %v, want %q", err, want)
		}
		if err != nil {
			return
		}
		if got := contentOfProperties(file); !maps.Equal(got, want) || !bytes.Equal(file.Bytes(), data) {
			t.Fatalf("got %q, written as %q; want %q", got, file.Bytes(), want)
		}
		if !utf8.ValidString(key) || !utf8.ValidString(value) {
			return
		}
		for _, edit := range edits[:min(len(edits), 6)] {
			keys := slices.Concat([]string{key, value}, file.Keys())
			if chosen := keys[int(edit/2)%len(keys)]; edit%2 == 0 {
				file.Set(chosen, value)
				want[chosen] = value
			} else {
				file.Delete(chosen)
				delete(want, chosen)
			}
			written := file.Bytes()
			if encoding == latin1Encoding {
				// The edit may have removed what tells this encoding from the others, as docs/config.md says.
				written = []byte(markedEncoding)
				for _, character := range file.Bytes() {
					written = utf8.AppendRune(written, rune(character))
				}
			}
			again, err := ParsePropertiesFile(written)
			if err != nil || !maps.Equal(contentOfProperties(again), want) || !maps.Equal(contentOfProperties(file), want) {
				t.Fatalf("wrote %q (%v), want %q", file.Bytes(), err, want)
			}
		}
	})
}
