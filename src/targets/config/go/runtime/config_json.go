package runtime

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

type jsonConfigReader struct {
	layer  *configLayer
	tokens *json.Decoder
	lineAt func(offset int) int
}

func readJSONConfig(layer *configLayer, text string) error {
	r := jsonConfigReader{layer, json.NewDecoder(strings.NewReader(text)), lineFinder(text)}
	// Only a check of the whole text gives the true offset of a fault.
	var syntax *json.SyntaxError
	if errors.As(json.Unmarshal([]byte(text), new(json.RawMessage)), &syntax) {
		cause, _, _ := strings.Cut(syntax.Error(), " in literal")
		before, rest := strings.TrimSpace(text[:syntax.Offset-1]), text[syntax.Offset-1:]
		switch {
		case !strings.HasPrefix(cause, "invalid character"):
			cause = "it ends too early"
		case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "/*"), rest[0] == '#':
			cause = "it cannot have comments"
		case strings.HasSuffix(before, ",") && (rest[0] == '}' || rest[0] == ']'):
			cause = "there is a comma before " + rest[:1]
		}
		return invalidStrictSyntax("JSON", text, r.lineAt(int(syntax.Offset)-1), cause)
	}
	if strings.TrimSpace(text)[0] != '{' {
		return errNotKeys
	}
	r.tokens.UseNumber()
	return r.add(nil, 0)
}

// next cannot fail, as the text has been checked.
func (r jsonConfigReader) next() (token json.Token, line int) {
	token, _ = r.tokens.Token()
	return token, r.lineAt(int(r.tokens.InputOffset()) - 1)
}

// add reads a value. An element has no key, and so no keyLine.
func (r jsonConfigReader) add(path []string, keyLine int) error {
	token, line := r.next()
	if keyLine > 0 {
		line = keyLine
	}
	var err error
	switch token {
	case nil:
		return r.layer.count(path, "")
	case json.Delim('['):
		err = r.layer.setContainer(line, path, configList, false)
		for i := 0; err == nil && r.tokens.More(); i++ {
			err = r.add(stepsBelow(path, elementStep(i)), 0)
		}
	case json.Delim('{'):
		err = r.layer.setContainer(line, path, configTree, !r.tokens.More())
		for seen := map[json.Token]bool{}; err == nil && r.tokens.More(); {
			key, line := r.next()
			below := stepsBelow(path, fmt.Sprint(key))
			if seen[key] {
				return keyGivenTwice(line, below)
			}
			seen[key] = true
			err = r.add(below, line)
		}
	default:
		return r.layer.setAt(line, path, configText, fmt.Sprint(token))
	}
	r.next()
	return err
}
