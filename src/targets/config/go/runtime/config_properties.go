package runtime

import (
	"fmt"
	"maps"
	"strings"
)

// Properties are keys and their texts, without types. The zero value is empty.
// Any number of goroutines may read them while none calls Set or Merge.
type Properties struct {
	root  *configNode
	env   map[string]string
	roots []configRoot
	// unusedDefaults are those in the ? sections that are absent.
	unusedDefaults  map[string]*configNode
	secretVariables map[string]bool
}

// Get gives a key's value, expanded. It is an error if the key has none.
func (p *Properties) Get(key string) (string, error) {
	node := p.root.find(key)
	if node == nil {
		return "", configFaults{{key, "", "is not set"}}.asError()
	}
	if node.kind != configText {
		return "", configFaults{{key, node.origin, notSingleValue}}.asError()
	}
	value := p.expander().value(node)
	if value.cause != "" {
		return "", configFaults{{key, node.origin, value.fault(key)}}.asError()
	}
	return value.text, nil
}

// Has reports whether the key holds a value, a list or other keys.
func (p *Properties) Has(key string) bool {
	return key != "" && p.root.find(key) != nil
}

// Keys gives every key that has a value, sorted.
func (p *Properties) Keys() []string {
	keys := []string{}
	for key, node := range p.root.leaves("") {
		if node.kind == configText {
			keys = append(keys, key)
		}
	}
	return keys
}

// SubKeys gives the names directly below a key, or a list's indexes. The empty key is the top.
func (p *Properties) SubKeys(key string) []string {
	steps := p.root.find(key).steps()
	for i, step := range steps {
		if isElementStep(step) {
			steps[i] = step[1 : len(step)-1]
		}
	}
	return steps
}

// Resolve expands each ${...} in a text.
func (p *Properties) Resolve(text string) (string, error) {
	value := p.expander().expand(text, 0)
	if value.cause != "" {
		return "", configFaults{{"", "", "the text " + value.fault("")}}.asError()
	}
	return value.text, nil
}

// Set gives a key a value. It refuses to make a key both a value and a tree.
func (p *Properties) Set(key, value string) error {
	var faults configFaults
	if p.root == nil {
		p.root = &configNode{}
	}
	steps, node := keySteps(key), p.root
	for i, step := range steps {
		child := node.child(step)
		if child == nil {
			break
		}
		isLast := i == len(steps)-1
		fits := isLast && child.kind == configText ||
			!isLast && child.kind != configText && (child.kind == configList) == isElementStep(steps[i+1])
		if !fits && (child.isDefault || isLast && child.kind == configList) {
			delete(node.children, step)
			break
		} else if !fits {
			return configFaults{{joinKey("", steps[:i+1]...), codeOrigin, valueAndTree(child)}}.asError()
		}
		node, child.isDefault = child, false
	}
	(&configLayer{root: p.root, faults: &faults}).setText(codeOrigin, steps, value)
	return faults.asError()
}

// Merge lays other over p, as a higher layer. After an error, p is as it was.
func (p *Properties) Merge(other *Properties) error {
	var faults configFaults
	merged := p.root.clone()
	if merged.merge(other.layer(codeOrigin), "", &faults); len(faults) == 0 {
		p.root = merged
	}
	return faults.asError()
}

// Dump gives a line for each value, with its source. Secrets are masked, as are undeclared keys that look like one.
func (p *Properties) Dump() string {
	declared := p.clone()
	declared.declare()
	expander := declared.expander()
	var rows [][2]string
	width := 0
	for key, node := range declared.root.leaves("") {
		value := expander.value(node)
		switch {
		case node.kind == configList:
			value.text = "[]"
		case node.kind == configTree:
			value.text = "{}"
		case value.isSecret:
			value.text = "******"
		case value.cause != "":
			value.text = "(" + value.fault(key) + ")"
		}
		row := onOneLine(key) + " = " + onOneLine(value.text)
		rows, width = append(rows, [2]string{row, node.origin}), max(width, min(len(row), 60))
	}
	var text strings.Builder
	for _, row := range rows {
		fmt.Fprintf(&text, "%-*s  # %s\n", width, row[0], onOneLine(row[1]))
	}
	return text.String()
}

// String and GoString give the dump, so that printing shows no secret.
func (p Properties) String() string   { return p.Dump() }
func (p Properties) GoString() string { return p.Dump() }

func (p *Properties) clone() *Properties {
	copied := *p
	copied.root = p.root.clone()
	return &copied
}

// layer copies the keys that are set, and gives those that were set in code an origin.
func (p *Properties) layer(origin string) *configNode {
	if p == nil {
		return &configNode{}
	}
	root := p.root.clone()
	root.each(func(node *configNode) {
		maps.DeleteFunc(node.children, func(_ string, child *configNode) bool { return child.isDefault && !child.isSet() })
		if node.origin == codeOrigin {
			node.origin = origin
		}
	})
	return root
}
