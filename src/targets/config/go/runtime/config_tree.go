package runtime

import (
	"iter"
	"slices"
	"strconv"
	"strings"
)

const (
	codeOrigin    = "code"
	defaultOrigin = "default"
)

type configKind uint8

const (
	configTree configKind = iota
	configList
	configText
)

// configNode is what a key holds. A list's children are named [0], [1] and so on.
type configNode struct {
	kind     configKind
	text     string
	children map[string]*configNode
	origin   string
	// inDocument marks a key of a file, a URL or the code, which is expected to be known.
	inDocument bool
	isDefault  bool
	// isExpanded marks a piece of a text that has been expanded already.
	isExpanded bool
	// isBroken marks a key whose fault has been reported.
	isBroken bool
	isKnown  bool
	isSecret bool
}

// keySteps cuts a.b[0] into a, b and [0].
func keySteps(key string) []string {
	var steps []string
	for word := range strings.SplitSeq(key, ".") {
		name := word
		for {
			open := strings.LastIndexByte(name, '[')
			if open < 0 || !isElementStep(name[open:]) {
				break
			}
			name = name[:open]
		}
		if name != "" || word == "" {
			steps = append(steps, name)
		}
		for index := range strings.SplitAfterSeq(word[len(name):], "]") {
			if number, err := strconv.Atoi(strings.Trim(index, "[]")); err == nil {
				steps = append(steps, elementStep(number))
			}
		}
	}
	return steps
}

func isElementStep(step string) bool {
	return len(step) > 2 && len(step) < 12 && step[0] == '[' && step[len(step)-1] == ']' && isDigits(step[1:len(step)-1])
}

func elementStep(index int) string {
	return "[" + strconv.Itoa(index) + "]"
}

func joinKey(key string, steps ...string) string {
	for _, step := range steps {
		if key != "" && !isElementStep(step) {
			key += "."
		}
		key += step
	}
	return key
}

// find gives the node at a key below n, or nil. The empty key is n's own.
func (n *configNode) find(key string) *configNode {
	if key == "" {
		return n
	}
	for _, step := range keySteps(key) {
		n = n.child(step)
	}
	return n
}

func (n *configNode) child(step string) *configNode {
	if n == nil {
		return nil
	}
	return n.children[step]
}

func (n *configNode) put(step string, child *configNode) {
	if n.children == nil {
		n.children = map[string]*configNode{}
	}
	n.children[step] = child
}

// steps names the children: a tree's sorted, and a list's by index.
func (n *configNode) steps() []string {
	if n == nil {
		return nil
	}
	steps := sortedKeys(n.children)
	if n.kind == configList {
		slices.SortStableFunc(steps, func(a, b string) int { return len(a) - len(b) })
	}
	return steps
}

// leaves gives each node without children below n, whose own key is key.
func (n *configNode) leaves(key string) iter.Seq2[string, *configNode] {
	return func(yield func(string, *configNode) bool) { n.yieldLeaves(key, yield) }
}

func (n *configNode) yieldLeaves(key string, yield func(string, *configNode) bool) bool {
	for _, step := range n.steps() {
		child, childKey := n.children[step], joinKey(key, step)
		if len(child.children) == 0 && !yield(childKey, child) || !child.yieldLeaves(childKey, yield) {
			return false
		}
	}
	return true
}

func (n *configNode) each(visit func(*configNode)) {
	if n != nil {
		visit(n)
		for _, child := range n.children {
			child.each(visit)
		}
	}
}

// isSet reports whether a layer above the defaults gives n, or a key below it, a value or a list.
func (n *configNode) isSet() bool {
	if n == nil {
		return false
	}
	for _, child := range n.children {
		if child.isSet() {
			return true
		}
	}
	return n.kind != configTree && !n.isDefault
}

func (n *configNode) isEmptyTree() bool {
	return n.kind == configTree && len(n.children) == 0
}

func (n *configNode) clone() *configNode {
	if n == nil {
		return &configNode{}
	}
	copied := *n
	copied.children = nil
	for step, child := range n.children {
		copied.put(step, child.clone())
	}
	return &copied
}

// merge lays a copy of a higher layer's tree over n, whose key is key.
func (n *configNode) merge(higher *configNode, key string, faults *configFaults) {
	for _, step := range higher.steps() {
		low, high := n.children[step], higher.children[step]
		if low != nil && low.kind == configTree && high.kind == configTree {
			low.origin = high.origin
			low.merge(high, joinKey(key, step), faults)
			continue
		}
		if low != nil && high.isEmptyTree() {
			continue
		}
		high = high.clone()
		n.put(step, high)
		if low == nil || low.isEmptyTree() {
			continue
		}
		high.inDocument = high.inDocument || low.inDocument
		if !low.isDefault && (low.kind == configTree || high.kind == configTree) {
			faults.add(joinKey(key, step), high.origin, valueAndTree(low))
			high.isBroken = true
		}
	}
}

const bothValueAndTree = "is both a value and a tree"

func valueAndTree(other *configNode) string {
	return bothValueAndTree + "; see also " + other.origin
}
