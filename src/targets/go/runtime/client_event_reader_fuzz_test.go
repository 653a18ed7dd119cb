package runtime

import (
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

type plainEvent struct{ name, data, id string }

type plainStream struct {
	events []plainEvent
	lastID string
	end    error
	// enough is a limit that no event's data and no other line exceeds.
	enough int
}

// readPlainStream follows "Interpreting an event stream" in the HTML standard, but leaves UTF-8 to the reader of the data.
// What docs/wire.md adds is a named event without data, and whether the stream may end where it does.
func readPlainStream(text string) plainStream {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(text, "\ufeff"))
	lines := strings.Split(text, "\n")
	stream := plainStream{end: io.EOF}
	var name, data, id string
	for i, line := range lines {
		field, value, _ := strings.Cut(line, ":")
		if value = strings.TrimPrefix(value, " "); field == "data" {
			stream.enough = max(stream.enough, len(data)+len(value))
		} else {
			stream.enough = max(stream.enough, len(line))
		}
		switch {
		case i == len(lines)-1:
			if name != "" || data != "" || (line != "" && line[0] != ':') || (i > 0 && lines[0] == ": start") {
				stream.end = errBrokenStream
			}
		case line == "":
			if stream.lastID = id; name != "" || data != "" {
				stream.events = append(stream.events, plainEvent{name, strings.TrimSuffix(data, "\n"), id})
			}
			name, data = "", ""
		case field == "event":
			name = value
		case field == "data":
			data += value + "\n"
		case field == "id" && !strings.Contains(value, "\x00"):
			id = value
		}
	}
	return stream
}

// cutReader gives text in pieces of these sizes, in turn.
func cutReader(text string, sizes []byte) io.Reader {
	var pieces []io.Reader
	for i := 0; len(sizes) > 0 && text != ""; i++ {
		size := min(len(text), 1+int(sizes[i%len(sizes)]))
		pieces, text = append(pieces, strings.NewReader(text[:size])), text[size:]
	}
	return io.MultiReader(append(pieces, strings.NewReader(text))...)
}

func FuzzEventsAgreeWithTheStandard(f *testing.F) {
	for _, seed := range []string{
		": start\n\nid: 1\ndata: {}\n\n: ping\n\nevent: end\ndata: {}\n\n", "\ufeffdata: a\r\ndata\r\n\r\ndata:  雪\r\r", "data: 1\n\nda",
		"id: 1\n\nid: \x00\nretry: 5\nevent\ndata:\n\n: half", "event: a\n\nid\n\n", "data: " + strings.Repeat("x", 4100) + "\n\n",
	} {
		f.Add(seed, []byte{3, 1}, uint8(4))
	}
	f.Fuzz(func(t *testing.T, text string, sizes []byte, shortfall uint8) {
		want := readPlainStream(text)
		for _, limit := range []int{want.enough, max(0, want.enough-int(shortfall))} {
			for _, source := range []io.Reader{iotest.DataErrReader(cutReader(text, sizes)), iotest.OneByteReader(strings.NewReader(text))} {
				reader := eventReader{source: source, limit: limit}
				var events []plainEvent
				name, data, err := reader.next()
				for ; err == nil && len(data) <= limit; name, data, err = reader.next() {
					events = append(events, plainEvent{name, string(data), reader.id})
				}
				if err == errTooLarge && limit < want.enough && slices.Equal(events, want.events[:min(len(events), len(want.events))]) {
					continue
				}
				if err != want.end || reader.id != want.lastID || !slices.Equal(events, want.events) {
					t.Fatalf("with the limit %d got %q, %q, %v; want %q, %q, %v", limit, events, reader.id, err, want.events, want.lastID, want.end)
				}
			}
		}
	})
}
