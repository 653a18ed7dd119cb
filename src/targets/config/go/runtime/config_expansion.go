package runtime

import (
	"cmp"
	"slices"
	"strings"
)

// configExpander replaces each ${...}. It expands a key only once, so that references which double take no time.
type configExpander struct {
	properties *Properties
	// visit hears of each key or variable that an expression names.
	visit     func(name string, node *configNode)
	done      map[*configNode]expandedText
	variables map[string]*configNode
	open      []*configNode
	size      int
	// visitsOnly says that no result is used, so that a long chain need not be followed from each of its links.
	visitsOnly bool
}

type expandedText struct {
	text     string
	isSecret bool
	// cause says why there is no text, and chain by which names that was reached.
	cause string
	chain []string
}

const expansionTooDeep = "has a chain of more than 100 names"

func (p *Properties) expander() *configExpander {
	return &configExpander{properties: p, done: map[*configNode]expandedText{}, variables: map[string]*configNode{}}
}

// fault words the failure to expand key. What looks like a name in a secret may be a part of it.
func (t expandedText) fault(key string) string {
	chain := t.chain
	if key != "" {
		chain = append([]string{key}, chain...)
	}
	if len(chain) > 10 {
		chain = slices.Concat(chain[:5], []string{"..."}, chain[len(chain)-4:])
	}
	switch {
	case t.isSecret:
		return t.cause + ", in a secret; write $${ for the text ${"
	case len(t.chain) == 0:
		return t.cause
	}
	return t.cause + ": " + strings.Join(chain, " -> ")
}

func (e *configExpander) value(node *configNode) expandedText {
	return e.valueAt(node, 0)
}

func (e *configExpander) valueAt(node *configNode, depth int) expandedText {
	if result, found := e.done[node]; found {
		return result
	}
	if slices.Contains(e.open, node) {
		return expandedText{cause: "has a cycle"}
	}
	result := expandedText{text: node.text}
	if !node.isExpanded {
		e.open = append(e.open, node)
		result = e.expand(node.text, depth)
		e.open = e.open[:len(e.open)-1]
	}
	result.isSecret = result.isSecret || node.isSecret
	// From further down, the chain may be short enough.
	if result.cause != expansionTooDeep || e.visitsOnly && depth < maxConfigDepth {
		e.done[node] = result
	}
	return result
}

func (e *configExpander) expand(text string, depth int) expandedText {
	if !strings.Contains(text, "${") {
		return expandedText{text: text}
	}
	if depth >= maxConfigDepth {
		return expandedText{cause: expansionTooDeep}
	}
	var result strings.Builder
	isSecret := false
	for text != "" {
		var piece expandedText
		switch start := strings.Index(text, "${"); {
		case start < 0:
			piece.text, text = text, ""
		case start > 0 && text[start-1] == '$':
			piece.text, text = text[:start]+"{", text[start+2:]
		case start > 0:
			piece.text, text = text[:start], text[start:]
		default:
			colon, end := expressionEnd(text)
			if end < 0 {
				return expandedText{cause: "has a ${ that is never closed"}
			}
			if piece = e.expression(text[2:colon], text[colon:end], depth+1); piece.cause != "" {
				return piece
			}
			text = text[end+1:]
		}
		if result.Len()+len(piece.text) > maxExpandedSize {
			return expandedText{cause: "expands to more than 1 MiB"}
		}
		if e.size += len(piece.text); e.size > maxExpandedSum {
			return expandedText{cause: "makes all values together expand to more than 32 MiB"}
		}
		result.WriteString(piece.text)
		isSecret = isSecret || piece.isSecret
	}
	return expandedText{text: result.String(), isSecret: isSecret}
}

// expressionEnd finds where the name ends in the expression that starts text, and its }, which is -1 if it has none.
// Braces in its default come in pairs.
func expressionEnd(text string) (colon, end int) {
	colon = len(text)
	for i, open := 1, 0; i < len(text); i++ {
		switch {
		case text[i] == '{':
			open++
		case text[i] == ':' && open == 1:
			colon = min(colon, i)
		case text[i] == '}':
			if open--; open == 0 {
				return min(colon, i), i
			}
		}
	}
	return colon, -1
}

// expression gives a name's value. fallback starts with its colon, or is empty.
func (e *configExpander) expression(written, fallback string, depth int) (result expandedText) {
	name := e.expand(written, depth)
	if name.cause != "" {
		return name
	}
	if name.text = strings.TrimSpace(name.text); name.text == "" {
		return expandedText{cause: "has an expression without a name"}
	}
	node := e.lookup(name.text)
	if node != nil && e.visit != nil {
		e.visit(name.text, node)
	}
	switch {
	case node == nil && fallback != "":
		return e.expand(strings.TrimPrefix(fallback[1:], "="), depth)
	case node == nil:
		result.cause = "refers to a name that is not set"
	case node.kind != configText:
		result.cause = "refers to a list or a section, which is not a value"
	default:
		result = e.valueAt(node, depth)
	}
	if result.cause != "" {
		result.chain = append([]string{name.text}, result.chain...)
	}
	// Only the ends of a chain are shown.
	if len(result.chain) > 20 {
		result.chain = slices.Delete(result.chain, 10, 11)
	}
	result.isSecret = result.isSecret || name.isSecret
	return result
}

func (e *configExpander) lookup(name string) *configNode {
	node := cmp.Or(e.properties.root.find(name), e.properties.unusedDefaults[name], e.variables[name])
	if node != nil && (node.kind != configTree || node.isSet()) {
		return node
	}
	if text, found := e.properties.env[name]; found {
		isSecret := e.properties.secretVariables[name] || secretName.MatchString(name)
		e.variables[name] = &configNode{kind: configText, text: text, origin: name, isSecret: isSecret}
	}
	return e.variables[name]
}
