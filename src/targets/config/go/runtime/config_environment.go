package runtime

import (
	"cmp"
	"slices"
	"strings"
)

func variableOf(key string) string {
	return strings.Map(func(character rune) rune {
		switch {
		case 'a' <= character && character <= 'z':
			return character - 'a' + 'A'
		case 'A' <= character && character <= 'Z', '0' <= character && character <= '9':
			return character
		case character == ']':
			return -1
		}
		return '_'
	}, key)
}

// environmentLayer gives the variables their keys. lower holds the layers below, which may spell the entries of maps.
func (l *configLoad) environmentLayer(lower *configNode, faults *configFaults) *configNode {
	layer := newConfigLayer("", faults)
	prefix := l.roots[0].envPrefix
	// Without a prefix, any variable might be taken for an undeclared key.
	undeclared := map[string]string{prefix + variableOf(profileKey): profileKey}
	for key, node := range lower.leaves("") {
		if prefix != "" && node.kind == configText && !strings.Contains(key, "[") {
			undeclared[prefix+variableOf(key)] = key
		}
	}
	spellings := map[*configNode]map[string]string{}
	roots := l.loadedRoots()
	if l.roots[0].key != "" {
		// A section that is loaded alone may expand the keys of the configs.
		roots = slices.Clone(l.roots)
		for i := range roots {
			roots[i].envPrefix = prefix
		}
	}
	for _, name := range sortedKeys(l.env) {
		var keys []string
		for _, root := range roots {
			if rest, found := strings.CutPrefix(name, root.envPrefix); found {
				matcher := variableMatcher{l.options, root.envPrefix != "", spellings}
				keys = append(keys, matcher.inFields([]setting{{key: root.key, shape: root.shape}}, rest, lower))
			}
		}
		if key := cmp.Or(append(keys, undeclared[name])...); key != "" {
			layer.setText(name, keySteps(key), l.env[name])
		}
	}
	return layer.root
}

// variableMatcher finds the key that the rest of a variable's name spells below a type, or "".
type variableMatcher struct {
	options   *configOptions
	hasPrefix bool
	spellings map[*configNode]map[string]string
}

func (m variableMatcher) takesText(shape *settingShape) bool {
	return shape.kind != configTree || m.options.converters[shape.converter] != nil
}

func (m variableMatcher) below(shape *settingShape, name string, lower *configNode) string {
	switch {
	case shape.fields != nil:
		return m.inFields(shape.fields(nil), name, lower)
	case shape.isMap():
		return m.inEntries(shape.element, name, lower)
	case shape.kind == configList:
		index, rest, hasRest := strings.Cut(name, "_")
		if isDigits(index) && !hasRest {
			return "[" + index + "]"
		} else if isDigits(index) {
			return m.under("["+index+"]", shape.element, rest, nil)
		}
	}
	return ""
}

func (m variableMatcher) under(key string, shape *settingShape, name string, lower *configNode) string {
	if rest := m.below(shape, name, lower.find(key)); rest != "" {
		return joinKey(key, keySteps(rest)...)
	}
	return ""
}

func (m variableMatcher) inFields(fields []setting, name string, lower *configNode) string {
	// The longest key is the most exact.
	slices.SortStableFunc(fields, func(a, b setting) int { return len(b.key) - len(a.key) })
	section := ""
	for _, field := range fields {
		if field.key == "" {
			return m.below(field.shape, name, lower)
		}
		variable := variableOf(field.key)
		if rest, found := strings.CutPrefix(name, variable+"_"); found {
			if key := m.under(field.key, field.shape, rest, lower); key != "" {
				return key
			}
		} else if name == variable && m.takesText(field.shape) {
			return field.key
		} else if name == variable && m.hasPrefix {
			// This is a fault. Without a prefix it is none, so that a section may be called home or user.
			section = field.key
		}
	}
	return section
}

// entriesOf gives the keys of a map's entries by their variables.
func (m variableMatcher) entriesOf(element *settingShape, lower *configNode) map[string]string {
	if entries, found := m.spellings[lower]; found {
		return entries
	}
	keys := lower.steps()
	if element.kind == configText {
		keys = nil
		for key := range lower.leaves("") {
			keys = append(keys, key)
		}
	}
	entries := map[string]string{}
	for _, key := range slices.Backward(keys) {
		entries[variableOf(key)] = key
	}
	m.spellings[lower] = entries
	return entries
}

func (m variableMatcher) inEntries(element *settingShape, name string, lower *configNode) string {
	entries := m.entriesOf(element, lower)
	spell := func(variable string) string { return cmp.Or(entries[variable], strings.ToLower(variable)) }
	for end := 1; end < len(name) && element.kind != configText; end++ {
		if name[end] != '_' {
			continue
		}
		if key := m.under(spell(name[:end]), element, name[end+1:], lower); key != "" {
			return key
		}
	}
	if m.takesText(element) {
		return spell(name)
	}
	return ""
}
