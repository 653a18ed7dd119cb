package runtime

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// configLayer builds the tree of one source, within the limits.
type configLayer struct {
	root   *configNode
	faults *configFaults
	// name is a document's, and empty for any other source.
	name         string
	values, size int
	// mayRepeat lets a document set a key again, as .properties does.
	mayRepeat bool
}

// configSyntaxError stops the reading of a document. A line of 0 is not known.
type configSyntaxError struct {
	line  int
	cause string
}

func (e *configSyntaxError) Error() string {
	if e.line == 0 {
		return e.cause
	}
	return "line " + strconv.Itoa(e.line) + " " + e.cause
}

var errConfigDepth = errors.New("is nested more than 100 levels deep, which is the limit")

func newConfigLayer(name string, faults *configFaults) *configLayer {
	return &configLayer{root: &configNode{}, faults: faults, name: name}
}

func originAt(name string, line int) string {
	if line == 0 {
		return name
	}
	return name + ":" + strconv.Itoa(line)
}

// stepsBelow gives the steps of a key below path. They share no memory with it.
func stepsBelow(path []string, key string) []string {
	return slices.Concat(path, keySteps(key))
}

// count charges a value to the limits. Aliases can make a small document hold a great many, or very long ones.
func (l *configLayer) count(path []string, text string) error {
	l.values++
	l.size += len(text)
	for _, step := range path {
		l.size += len(step)
	}
	switch {
	case len(path) > maxConfigDepth:
		return errConfigDepth
	case l.values > maxConfigValues:
		return errors.New("has more than 200,000 values, which is the limit")
	case l.size > maxExpandedSum:
		return errors.New("has more than 32 MiB of keys and values, once they are written out")
	}
	return nil
}

// setAt stores what a line of the document holds.
func (l *configLayer) setAt(line int, path []string, kind configKind, text string) error {
	if len(path) > 0 && isElementStep(path[0]) {
		return errNotKeys
	}
	node := l.root
	for _, step := range path {
		if strings.HasPrefix(step, noBreakSpace) || strings.HasSuffix(step, noBreakSpace) {
			return &configSyntaxError{line, "has a no-break space beside a key; type a plain one"}
		}
		node = node.child(step)
	}
	if !l.mayRepeat && kind == configText && node != nil && node.kind == configText {
		return keyGivenTwice(line, path)
	}
	return l.set(originAt(l.name, line), path, kind, text)
}

// setText stores a value that is not a document's.
func (l *configLayer) setText(origin string, path []string, text string) {
	if err := l.set(origin, path, configText, text); err != nil {
		l.faults.add("", origin, err.Error())
	}
}

// set stores a text, or makes sure of a list or a tree. Of two texts, the later wins.
func (l *configLayer) set(origin string, path []string, kind configKind, text string) error {
	if err := l.count(path, text); err != nil {
		return err
	}
	node := l.root
	for i, step := range path {
		wanted := kind
		if i+1 < len(path) {
			if wanted = configTree; isElementStep(path[i+1]) {
				wanted = configList
			}
		}
		child := node.children[step]
		if child == nil {
			child = &configNode{kind: wanted, origin: origin, inDocument: l.name != ""}
			node.put(step, child)
		} else if child.kind != wanted {
			if !child.isBroken {
				l.faults.add(joinKey("", path[:i+1]...), origin, valueAndTree(child))
			}
			child.isBroken = true
			return nil
		}
		node = child
	}
	if kind == configText {
		node.text, node.origin = text, origin
	}
	return nil
}

// setContainer notes a list or a tree. A tree is left to its keys, which may all be null, unless it has to exist.
func (l *configLayer) setContainer(line int, path []string, kind configKind, isEmpty bool) error {
	if len(path) > 0 && (kind == configList || isEmpty || isElementStep(path[len(path)-1])) {
		return l.setAt(line, path, kind, "")
	}
	return l.count(path, "")
}

func argumentLayer(args []string, faults *configFaults) *configNode {
	layer := newConfigLayer("", faults)
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		pair := strings.TrimPrefix(strings.TrimPrefix(args[i], "-"), "-")
		dashes := args[i][:len(args[i])-len(pair)]
		if args[i] == "-D" && i+1 < len(args) && !strings.HasPrefix(args[i+1], "-") {
			i++
			dashes, pair = "-D ", args[i]
		}
		key, value, found := strings.Cut(pair, "=")
		if found && dashes != "" && key != "" && key[0] != '-' && !strings.ContainsAny(key, " \t\r\n") {
			layer.setText("argument "+dashes+key, keySteps(key), value)
		}
	}
	return layer.root
}
