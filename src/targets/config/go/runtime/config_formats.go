package runtime

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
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

const noBreakSpace = "\u00a0"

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
	isProperties := f.extension == ".properties"
	if err := encoding.refusal(data, isProperties); err != nil {
		return nil, err
	}
	if text = strings.TrimLeft(text, "\ufeff"); strings.TrimSpace(text) == "" {
		return layer.root, nil
	}
	if strings.HasPrefix(text, "```") {
		return nil, &configSyntaxError{1, "starts with a Markdown fence; remove it"}
	}
	layer.mayRepeat = isProperties
	return layer.root, withPastingHint(f.read(layer, text), text)
}

// withPastingHint knows that text from a web page has spaces that look like plain ones.
func withPastingHint(err error, text string) error {
	if err == nil || strings.Contains(err.Error(), "no-break") {
		return err
	}
	line, cause := 1, err.Error()
	if syntax, ok := err.(*configSyntaxError); ok {
		line, cause = max(1, syntax.line), syntax.cause
	}
	// A parser may notice it only on the next line.
	lines := strings.SplitN(text, "\n", line+1)
	for at := min(line, len(lines)); at >= max(1, line-1); at-- {
		if strings.Contains(lines[at-1], noBreakSpace) {
			return &configSyntaxError{at, cause + "; the line has a no-break space, which is not a plain one"}
		}
	}
	return err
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
		}
	}
	return invalidSyntax(format, line, cause)
}

func keyGivenTwice(line int, path []string) error {
	return &configSyntaxError{line, "sets the key " + joinKey("", path...) + " twice"}
}
