package runtime

import (
	"errors"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

type tomlConfigReader struct {
	layer  *configLayer
	lineAt func(offset int) int
	// tables counts the elements of each array of tables.
	tables map[string]int
}

// readTOMLConfig reads the syntax tree, which alone has the lines, and leaves it to Unmarshal to judge the document.
func readTOMLConfig(layer *configLayer, text string) error {
	// The parser would keep the CR in a string of several lines.
	text = strings.ReplaceAll(text, "\r\n", "\n")
	r := tomlConfigReader{layer, lineFinder(text), map[string]int{}}
	var parser unstable.Parser
	var table []string
	var err error
	for parser.Reset([]byte(text)); err == nil && parser.NextExpression(); {
		if node := parser.Expression(); node.Kind == unstable.KeyValue {
			err = r.addPair(node, table)
		} else {
			table, err = r.openTable(node)
		}
	}
	if err != nil {
		return err
	}
	if err = toml.Unmarshal([]byte(text), new(map[string]any)); err == nil {
		return nil
	}
	line := 0
	if located := new(toml.DecodeError); errors.As(err, &located) {
		line, _ = located.Position()
	}
	return invalidStrictSyntax("TOML", text, line, strings.TrimPrefix(err.Error(), "toml: "))
}

func (r tomlConfigReader) openTable(header *unstable.Node) (path []string, err error) {
	line := 0
	for keys := header.Key(); keys.Next() && len(path) <= maxConfigDepth; {
		path, line = stepsBelow(path, string(keys.Node().Data)), r.lineAt(int(keys.Node().Raw.Offset))
		key := joinKey("", path...)
		if header.Kind == unstable.ArrayTable && keys.IsLast() {
			r.tables[key]++
		}
		if count := r.tables[key]; count > 0 {
			path = append(path, elementStep(count-1))
		}
	}
	return path, r.layer.setAt(line, path, configTree, "")
}

func (r tomlConfigReader) addPair(pair *unstable.Node, path []string) error {
	line := 0
	for keys := pair.Key(); keys.Next() && len(path) <= maxConfigDepth; {
		path, line = stepsBelow(path, string(keys.Node().Data)), r.lineAt(int(keys.Node().Raw.Offset))
	}
	return r.add(pair.Value(), path, line)
}

func (r tomlConfigReader) add(node *unstable.Node, path []string, line int) (err error) {
	switch node.Kind {
	case unstable.InlineTable:
		err = r.layer.setAt(line, path, configTree, "")
		for pairs := node.Children(); err == nil && pairs.Next(); {
			err = r.addPair(pairs.Node(), path)
		}
	case unstable.Array:
		err = r.layer.setAt(line, path, configList, "")
		for i, elements := 0, node.Children(); err == nil && elements.Next(); i++ {
			if raw := elements.Node().Raw; raw.Length > 0 {
				line = r.lineAt(int(raw.Offset))
			}
			err = r.add(elements.Node(), stepsBelow(path, elementStep(i)), line)
		}
	default:
		err = r.layer.setAt(line, path, configText, tomlText(node))
	}
	return err
}

// tomlText spells a value as settings do.
func tomlText(node *unstable.Node) string {
	text := string(node.Data)
	switch node.Kind {
	case unstable.Integer:
		number, _ := strconv.ParseInt(text, 0, 64)
		return strconv.FormatInt(number, 10)
	case unstable.Float:
		return strings.ReplaceAll(text, "_", "")
	case unstable.DateTime, unstable.LocalDateTime:
		return strings.Replace(text, " ", "T", 1)
	}
	return text
}
