package runtime

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func readAllEvents(source io.Reader, limit int) (events string, err error) {
	reader := eventReader{source: source, limit: limit}
	for {
		name, data, err := reader.next()
		if err != nil {
			return events, err
		}
		events += name + "=" + string(data) + ";"
	}
}

func TestEventsWhereverTheInputIsCut(t *testing.T) {
	const stream = "\ufeff: hello\n\n: only a comment\n\nid: 1\ndata: 雪\ndata:  two\n\nevent:end\n\ndata\nretry: 5\n\n"
	for _, lineEnd := range []string{"\n", "\r", "\r\n"} {
		text := strings.ReplaceAll(stream, "\n", lineEnd)
		for cut := range len(text) {
			source := io.MultiReader(strings.NewReader(text[:cut]), iotest.DataErrReader(strings.NewReader(text[cut:])))
			if got, err := readAllEvents(source, 100); got != "=雪\n two;end=;=;" || err != io.EOF {
				t.Fatalf("%q cut at %d gave %q, %v", lineEnd, cut, got, err)
			}
		}
	}
}

func TestHowAStreamEnds(t *testing.T) {
	for text, want := range map[string]error{
		"":                         io.EOF,
		"data: 1\n\n":              io.EOF,
		"data: 1\n\n: half":        io.EOF,
		"\ufeff":                   io.EOF,
		"\ufeff: half":             io.EOF,
		"\ufeffdata: 12345678\n\n": io.EOF,
		"\ufeff\ufeff":             errBrokenStream,
		"data: 1\n":                errBrokenStream,
		"data: 1\n\nda":            errBrokenStream,
		": start\n\n":              errBrokenStream,
		": start\n\ndata: 1\n\n":   errBrokenStream,
		"data: 123456789\n\n":      errTooLarge,
		"data: 1234\ndata: 5678\n": errTooLarge,
		strings.Repeat(":", 50):    errTooLarge,
	} {
		if _, err := readAllEvents(iotest.OneByteReader(strings.NewReader(text)), 8); err != want {
			t.Errorf("%q gave %v, want %v", text, err, want)
		}
	}
}
