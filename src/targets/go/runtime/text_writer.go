package runtime

import (
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// textWriter collects the parameters of one kind.
type textWriter struct {
	pairs []textPair
	err   error
	// inParts keeps bytes raw, for a multipart body.
	inParts bool
}

func (w *textWriter) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

//go:noinline
func (w *textWriter) string(key, value string) {
	w.pairs = append(w.pairs, textPair{key: key, value: value})
}

func (w *textWriter) add(key string, text []byte, err error) {
	if err != nil {
		w.fail(fmt.Errorf("%s: %w", key, err))
	}
	w.string(key, string(text))
}

func (w *textWriter) bool(key string, value bool) {
	w.string(key, strconv.FormatBool(value))
}

func (w *textWriter) int(key string, value int64) {
	w.string(key, strconv.FormatInt(value, 10))
}

func (w *textWriter) uint(key string, value uint64) {
	w.string(key, strconv.FormatUint(value, 10))
}

func (w *textWriter) float(key string, value float64) {
	text, err := appendFloat(nil, value, 64)
	w.add(key, text, err)
}

func (w *textWriter) float32(key string, value float32) {
	text, err := appendFloat(nil, float64(value), 32)
	w.add(key, text, err)
}

func (w *textWriter) bytes(key string, value []byte) {
	if w.inParts {
		w.pairs = append(w.pairs, textPair{key: key, value: string(value), kind: partText})
	} else {
		w.string(key, base64.StdEncoding.EncodeToString(value))
	}
}

func (w *textWriter) file(key string, value *File) {
	w.pairs = append(w.pairs, textPair{key: key, file: value})
}

func writeAsJSON[T any](w *textWriter, key string, value T, encode func(T, *encoder)) {
	e := newEncoder()
	defer e.release()
	encode(value, e)
	text, err := e.finish()
	w.add(key, text, err)
}

func (w *textWriter) time(key string, value time.Time) {
	text, err := appendTime(nil, value)
	w.add(key, text, err)
}

func (w *textWriter) duration(key string, value time.Duration) {
	w.string(key, formatDuration(value))
}

func fieldKey(key, name string) string {
	if key == "" {
		return name
	}
	return key + "." + name
}

func indexKey(key string, index int64) string {
	return key + "[" + strconv.FormatInt(index, 10) + "]"
}

func (w *textWriter) mapKey(key, name string) string {
	if strings.Contains(name, "].") || strings.Contains(name, "][") {
		w.fail(fmt.Errorf("a key of %s has ]. or ][, which a query cannot carry", key))
	}
	return key + "[" + name + "]"
}

// requireWritten fails if an element left no pair, as an unset or empty one does: it would be lost without a word.
func (w *textWriter) requireWritten(key string) {
	if last := len(w.pairs) - 1; last < 0 || !strings.HasPrefix(w.pairs[last].key, key) {
		w.cannotExpress(key)
	}
}

func (w *textWriter) cannotExpress(key string) {
	w.fail(fmt.Errorf("%s has an unset or empty element, which a parameter cannot express", key))
}

func (w *textWriter) cannotBeNull(key string) {
	w.fail(fmt.Errorf("%s is null, which only JSON can express", key))
}

// tooDeep guards a recursive type against a cycle of pointers.
func (w *textWriter) tooDeep(key string) bool {
	if len(key) > maxValueDepth {
		w.fail(errCyclic)
	}
	return w.err != nil
}

// survivesHeader reports whether a value arrives as it is, in a header in which the bytes of separators have a meaning.
func survivesHeader(value, separators string) bool {
	return strings.Trim(value, " \t") == value && !strings.ContainsFunc(value, func(r rune) bool {
		return (r < ' ' && r != '\t') || r == 0x7f || strings.ContainsRune(separators, r)
	})
}

var errUnfitForHeader = errors.New("has a control character, a separator, or space at an end")

// addTo checks the pairs as headers, and puts them in place of those of their names, unless header is nil.
func (w *textWriter) addTo(header http.Header) {
	for _, pair := range w.pairs {
		header.Del(pair.key)
	}
	for _, pair := range w.pairs {
		if !survivesHeader(pair.value, "") {
			w.fail(fmt.Errorf("the header %s %w", pair.key, errUnfitForHeader))
		}
		if header != nil {
			header.Add(pair.key, pair.value)
		}
	}
}

// headerItem checks an element of a list, which its reader will split at commas.
func (w *textWriter) headerItem(name, value string) {
	if value == "" || strings.Contains(value, ",") {
		w.fail(fmt.Errorf("an element of the header %s is empty or has a comma", name))
	}
	w.string(name, value)
}
