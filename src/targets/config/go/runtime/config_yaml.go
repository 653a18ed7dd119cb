package runtime

import (
	"fmt"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"
)

var yamlVersion = regexp.MustCompile(`(?m)^%YAML 1\.2`)

func readYAMLConfig(layer *configLayer, text string) error {
	// The parser refuses this directive, though the versions read a setting's text alike.
	documents := yaml.NewDecoder(strings.NewReader(yamlVersion.ReplaceAllString(text, "%YAML 1.1")))
	for found := false; ; {
		var document yaml.Node
		if err := documents.Decode(&document); err == io.EOF {
			return nil
		} else if err != nil {
			line, cause := 0, strings.TrimPrefix(err.Error(), "yaml: ")
			if _, err := fmt.Sscanf(cause, "line %d:", &line); err == nil {
				_, cause, _ = strings.Cut(cause, ": ")
			}
			if strings.HasPrefix(cause, "unknown anchor") {
				return &configSyntaxError{line, "has an alias without an anchor; a text that starts with * needs quotes"}
			}
			if strings.Contains(cause, "cannot start any token") {
				cause = "tabs cannot indent, and a text that starts with @, % or ` needs quotes"
			}
			return invalidSyntax("YAML", line, cause)
		}
		switch top := document.Content[0]; {
		case top.Tag == "!!null":
		case found:
			return &configSyntaxError{document.Line, "has several documents; give each profile a file of its own"}
		case top.Kind != yaml.MappingNode:
			return errNotKeys
		default:
			found = true
			if err := layer.addYAML(top, nil, top.Line); err != nil {
				return err
			}
		}
	}
}

func (l *configLayer) addYAML(node *yaml.Node, path []string, line int) error {
	switch {
	case node.Kind == yaml.AliasNode:
		return l.addYAML(node.Alias, path, line)
	case !strings.HasPrefix(node.Tag, "!!"):
		return &configSyntaxError{line, "has an unknown tag; a text that starts with ! needs quotes"}
	case node.Tag == "!!null":
		return l.count(path, "")
	case node.Kind == yaml.ScalarNode:
		return l.setAt(line, path, configText, node.Value)
	case isTextInBraces(node):
		return &configSyntaxError{node.Line, "has keys without values; a text that starts with { needs quotes"}
	case node.Kind == yaml.MappingNode:
		if err := l.setContainer(line, path, configTree, len(node.Content) == 0); err != nil {
			return err
		}
		return l.addYAMLKeys(node, path, map[string]bool{}, 0)
	}
	err := l.setContainer(line, path, configList, false)
	for i := 0; i < len(node.Content) && err == nil; i++ {
		err = l.addYAML(node.Content[i], stepsBelow(path, elementStep(i)), node.Content[i].Line)
	}
	return err
}

// isTextInBraces finds the like of {id}, which YAML reads as a section whose one key is null. It would set nothing.
func isTextInBraces(node *yaml.Node) bool {
	if node.Kind != yaml.MappingNode || node.Style&yaml.FlowStyle == 0 {
		return false
	}
	for i := 0; i < len(node.Content); i += 2 {
		if key, value := node.Content[i], node.Content[i+1]; key.Kind != yaml.ScalarNode || value.Tag != "!!null" || value.Value != "" {
			return false
		}
	}
	return len(node.Content) > 0
}

// addYAMLKeys adds the keys of a mapping that are not taken, and then those that it merges with <<.
func (l *configLayer) addYAMLKeys(node *yaml.Node, path []string, taken map[string]bool, merges int) error {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	if merges > maxConfigDepth {
		return errConfigDepth
	}
	if node.Kind != yaml.MappingNode {
		return &configSyntaxError{node.Line, "is not valid YAML: << can only merge keys"}
	}
	var merged []*yaml.Node
	own := map[string]bool{}
	for i := 0; i < len(node.Content); i += 2 {
		key, value := node.Content[i], node.Content[i+1]
		if key.Kind == yaml.AliasNode {
			key = key.Alias
		}
		var err error
		switch {
		case key.Kind != yaml.ScalarNode:
			err = &configSyntaxError{key.Line, "has a key that is not a text; a text that starts with { needs quotes"}
		case key.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			merged = append(merged, value.Content...)
		case key.Tag == "!!merge":
			merged = append(merged, value)
		case own[key.Value]:
			err = keyGivenTwice(key.Line, stepsBelow(path, key.Value))
		case taken[key.Value]:
			err = l.count(path, "")
		default:
			own[key.Value], taken[key.Value] = true, true
			err = l.addYAML(value, stepsBelow(path, key.Value), key.Line)
		}
		if err != nil {
			return err
		}
	}
	for _, other := range merged {
		if err := l.count(path, ""); err != nil {
			return err
		}
		if err := l.addYAMLKeys(other, path, taken, merges+1); err != nil {
			return err
		}
	}
	return nil
}
