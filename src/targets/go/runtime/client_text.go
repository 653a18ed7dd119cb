package runtime

import (
	"encoding/base64"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// textWriter collects the parameters of one kind.
type textWriter struct {
	pairs []textPair
	err   error
}

func (w *textWriter) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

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
	w.string(key, base64.StdEncoding.EncodeToString(value))
}

func (w *textWriter) time(key string, value time.Time) {
	text, err := appendTime(nil, value)
	w.add(key, text, err)
}

func (w *textWriter) duration(key string, value time.Duration) {
	w.string(key, formatDuration(value))
}

func fieldKey(key, name string) string {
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

// tooDeep guards a recursive type against a cycle of pointers.
func (w *textWriter) tooDeep(key string) bool {
	if len(key) > maxValueDepth {
		w.fail(errCyclic)
	}
	return w.err != nil
}
