package runtime

import (
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
)

type textKind uint8

const (
	plainText textKind = iota
	// headerText is split at commas for a list.
	headerText
	// partText is the raw content of a multipart part.
	partText
	// quotedText stood inside a JSON string.
	quotedText
)

// textPair is a key and a value of a form, a query or a parameter.
type textPair struct {
	key   string
	value string
	kind  textKind
	// isElement marks one element of a list.
	isElement bool
	// file is the content as a file. If it is large, value is only its start.
	file *File
}

// textNode holds the pairs that make up one value. Their keys are what is left after the way to that value,
// so a key is cut only once the type says how: a field's name may itself have dots or brackets.
type textNode []textPair

// textEntry is a field, an element or a map's value.
type textEntry struct {
	index int
	key   string
	node  textNode
	// isJSON says that the value is the JSON at hand, and isSettled that a codec will supply it.
	isJSON, isSettled bool
}

// requestText is what a request holds besides JSON.
type requestText struct {
	params params
	// bound has an entry for each parameter that is present.
	bound []textEntry
	// The query wins over a body sent with DELETE, but for the idle fields, to which its text gives no value.
	form, query textNode
	idle        []int
	// whole is the value, if that is not a struct and not JSON.
	whole      textNode
	jsonInText bool
}

func (text *requestText) entries(fields shape) []textEntry {
	if len(text.form)+len(text.query) == 0 {
		return text.bound
	}
	entries := slices.DeleteFunc(groupByField(fields, text.query), func(entry textEntry) bool {
		return slices.Contains(text.idle, entry.index)
	})
	inQuery := entries
	for _, entry := range groupByField(fields, text.form) {
		if !hasEntry(inQuery, entry.index) {
			entries = append(entries, entry)
		}
	}
	entries = slices.DeleteFunc(entries, func(entry textEntry) bool { return text.params.forField(entry.index) != nil })
	return append(entries, text.bound...)
}

func hasEntry(entries []textEntry, index int) bool {
	return slices.ContainsFunc(entries, func(entry textEntry) bool { return entry.index == index })
}

// setFile makes a file the whole body.
func (text *requestText) setFile(file *File) {
	text.whole = textNode{{file: file}}
	if body := text.params.body(); body != nil {
		text.bound = append(text.bound, textEntry{index: body.field, node: text.whole})
	}
}

// cutName returns what follows name in key, if key is that name or lies below it.
func cutName(key, name string) (string, bool) {
	rest, found := strings.CutPrefix(key, name)
	return rest, found && name != "" && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

// fieldOf picks the field with the longest name that key starts with, or -1. A Go name counts only failing that.
func (fields shape) fieldOf(key string) (index int, rest string) {
	index = -1
	for i := range fields {
		name := fields[i].formKey
		if name == "" {
			name = fields[i].key
		}
		if after, ok := cutName(key, name); ok && fields[i].formKey != "-" && (index < 0 || len(after) < len(rest)) {
			index, rest = i, after
		}
	}
	for i := 0; i < len(fields) && index < 0; i++ {
		if after, ok := cutName(key, fields[i].goName); ok {
			index, rest = i, after
		}
	}
	return index, rest
}

func groupByField(fields shape, node textNode) []textEntry {
	var entries []textEntry
pairs:
	for _, pair := range node {
		var index int
		if index, pair.key = fields.fieldOf(pair.key); index < 0 {
			continue
		}
		for i := range entries {
			if entries[i].index == index {
				entries[i].node = append(entries[i].node, pair)
				continue pairs
			}
		}
		entries = append(entries, textEntry{index: index, node: textNode{pair}})
	}
	return entries
}

// cutStep takes ".name" or "[name]" off the front of a key. Between brackets, a name may have dots.
func cutStep(key string) (name, rest string, ok bool) {
	if after, isDotted := strings.CutPrefix(key, "."); isDotted {
		if end := strings.IndexAny(after, ".["); end >= 0 {
			return after[:end], after[end:], true
		}
		return after, "", true
	}
	for end := 1; end < len(key) && key[0] == '['; end++ {
		if key[end] == ']' && (end+1 == len(key) || key[end+1] == '.' || key[end+1] == '[') {
			return key[1:end], key[end+1:], true
		}
	}
	return "", "", false
}

// memberEntries sorts the text at hand into the fields of a nested struct.
func (d *decoder) memberEntries(fields shape) []textEntry {
	members := make(textNode, 0, len(d.text))
	for _, pair := range d.text {
		name, rest, ok := cutStep(pair.key)
		switch {
		case !ok && pair.value != "":
			d.reject("must be given field by field, as in name.field=value")
			return nil
		case !ok:
			continue
		case pair.key[0] == '.':
			pair.key = pair.key[1:]
		default:
			pair.key = name + rest
		}
		members = append(members, pair)
	}
	return groupByField(fields, members)
}

// elementEntries sorts the text at hand into a list's elements: a repeated key, or indexes.
func (d *decoder) elementEntries() []textEntry {
	var repeated, indexed []textEntry
	const gap = "must have indexes that run from 0 without gaps, or none"
	for _, pair := range d.text {
		name, rest, _ := cutStep(pair.key)
		if pair.key == "" || pair.key == "[]" {
			repeated = appendRepeated(repeated, pair)
			continue
		}
		// No index can exceed the number of pairs, so a far one costs no memory.
		index, err := strconv.Atoi(name)
		if err != nil || !isDigits(name) || index >= len(d.text) {
			d.reject(gap)
			return nil
		}
		for len(indexed) <= index {
			indexed = append(indexed, textEntry{})
		}
		pair.key = rest
		indexed[index].node = append(indexed[index].node, pair)
	}
	for _, entry := range indexed {
		if entry.node == nil || repeated != nil {
			d.reject(gap)
			return nil
		}
	}
	return append(repeated, indexed...)
}

func appendRepeated(entries []textEntry, pair textPair) []textEntry {
	if pair.kind != headerText {
		return append(entries, textEntry{node: textNode{{value: pair.value, kind: pair.kind, isElement: true, file: pair.file}}})
	}
	for item := range strings.SplitSeq(pair.value, ",") {
		// HTTP says that an empty item of a list does not count.
		if item = strings.Trim(item, " \t"); item != "" {
			entries = append(entries, textEntry{node: textNode{{value: item}}})
		}
	}
	return entries
}

// keyedEntries sorts the text at hand into a map's values.
func (d *decoder) keyedEntries() []textEntry {
	var entries []textEntry
	places := map[string]int{}
	for _, pair := range d.text {
		key, rest, ok := cutStep(pair.key)
		if !ok && pair.value != "" {
			d.reject("must be given key by key, as in name[key]=value")
			return nil
		} else if !ok {
			continue
		}
		place, found := places[key]
		if !found {
			place, places[key] = len(entries), len(entries)
			entries = append(entries, textEntry{key: strings.Clone(key)})
		}
		pair.key = rest
		entries[place].node = append(entries[place].node, pair)
	}
	return entries
}

// singleText returns the one value at hand.
func (d *decoder) singleText() (pair textPair, ok bool) {
	switch {
	case len(d.text) == 0:
		d.blank = true
	case d.text[0].key != "":
		d.reject("must be a single value")
	case len(d.text) > 1:
		d.reject("must be given only once")
	default:
		return d.loaded(d.text[0]), !d.stopped
	}
	return pair, false
}

// loaded reads a part that was too large to be kept in memory, for a field that is no file after all.
func (d *decoder) loaded(pair textPair) textPair {
	if pair.file != nil && pair.file.Size > int64(len(pair.value)) {
		content, err := io.ReadAll(io.NewSectionReader(pair.file.Reader.(io.ReaderAt), 0, pair.file.Size))
		if pair.value = string(content); err != nil {
			d.malformed = err
			d.stop()
		}
	}
	return pair
}

// headerParameter joins the repeats of a header.
func headerParameter(header http.Header, name string) textNode {
	values := header.Values(name)
	if len(values) == 0 {
		return nil
	}
	return textNode{{value: strings.Join(values, ", "), kind: headerText}}
}

// filledText is singleText for all but strings: an empty value counts as absent.
func (d *decoder) filledText() (textPair, bool) {
	if len(d.text) > 1 || len(d.text) == 1 && d.text[0].value == "" {
		var filled textNode
		for _, pair := range d.text {
			if pair.value != "" {
				filled = append(filled, pair)
			}
		}
		d.text = filled
	}
	return d.singleText()
}

func (node textNode) isEmpty() bool {
	for _, pair := range node {
		if pair.value != "" {
			return false
		}
	}
	return true
}

func (node textNode) isNumeric() bool {
	for _, pair := range node {
		if isDecimal(pair.value) {
			return true
		}
	}
	return false
}

// isJSON reports whether the text is one value that starts with the bracket.
func (node textNode) isJSON(bracket byte) bool {
	if len(node) != 1 || node[0].key != "" {
		return false
	}
	text := strings.TrimLeft(node[0].value, " \t\r\n")
	// A list of strings is a repeated key, whatever its first one starts with.
	return text != "" && text[0] == bracket && (bracket == '{' || node[0].isElement)
}
