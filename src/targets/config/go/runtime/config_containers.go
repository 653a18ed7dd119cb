package runtime

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// namedSetting lets a converter read the type.
func namedSetting[T any](name string, of settingType[T]) settingType[T] {
	of.shape.converter = name
	return of
}

func sectionSetting[T any](name string, table func(*T) []setting) settingType[T] {
	fields := func(target any) []setting {
		if target == nil {
			return table(new(T))
		}
		return table(target.(*T))
	}
	bind := func(b *configBinder, at settingPlace, target *T) { b.bindFields(at, table(target)) }
	equal := func(a, b T) bool {
		return slices.EqualFunc(table(&a), table(&b), func(a, b setting) bool { return a.equals(b.target) })
	}
	return settingType[T]{settingShape{kind: configTree, name: name, converter: name, fields: fields}, bind, equal}
}

// isPresent reports whether a ? has a value. An empty text is one only for a string.
func (b *configBinder) isPresent(at settingPlace, shape settingShape) bool {
	if !at.isText() {
		return at.node.isSet() || at.node != nil && shape.fields == nil && !at.node.isDefault
	}
	text, ok := b.text(at)
	return ok && (shape.isString || strings.TrimSpace(text) != "")
}

// nilableSetting is a ? that needs no pointer.
func nilableSetting[T any](of settingType[T]) settingType[T] {
	optional := of
	optional.shape.isOptional = true
	optional.bind = func(b *configBinder, at settingPlace, target *T) {
		if b.isPresent(at, of.shape) {
			bindSetting(b, at, target, of)
		}
	}
	return optional
}

func optionalSetting[T any](of settingType[T]) settingType[*T] {
	shape := of.shape
	shape.isOptional = true
	bind := func(b *configBinder, at settingPlace, target **T) {
		if b.isPresent(at, of.shape) {
			*target = new(T)
			bindSetting(b, at, *target, of)
		}
	}
	return settingType[*T]{shape, bind, func(a, b *T) bool { return a == b || a != nil && b != nil && of.equal(*a, *b) }}
}

func listSetting[T any](of settingType[T]) settingType[[]T] {
	bind := func(b *configBinder, at settingPlace, target *[]T) {
		elements := b.elements(at)
		*target = make([]T, len(elements))
		for i, node := range elements {
			step := elementStep(i)
			bindSetting(b, settingPlace{key: at.key + step, path: at.path + step, node: node}, &(*target)[i], of)
		}
	}
	equal := func(a, b []T) bool { return (a == nil) == (b == nil) && slices.EqualFunc(a, b, of.equal) }
	return settingType[[]T]{settingShape{kind: configList, element: &of.shape}, bind, equal}
}

func (b *configBinder) elements(at settingPlace) (elements []*configNode) {
	switch at.node.kind {
	case configTree:
		b.fail(at, "must be a list")
	case configText:
		isSecret := b.expander.value(at.node).isSecret
		for _, piece := range b.split(at) {
			elements = append(elements, &configNode{kind: configText, text: piece, origin: at.origin(), isExpanded: true, isSecret: isSecret})
		}
	default:
		for i := range len(at.node.children) {
			if elements = append(elements, at.node.children[elementStep(i)]); elements[i] == nil {
				b.fail(at, "has no element "+elementStep(i)+", though it has later ones")
				return nil
			}
		}
	}
	return elements
}

func (b *configBinder) split(at settingPlace) (pieces []string) {
	text, _ := b.text(at)
	switch split := b.options.splitters[at.splitter]; {
	case strings.TrimSpace(text) == "":
	case at.splitter == "":
		pieces = strings.SplitN(text, ",", maxConfigValues+1)
		for i, piece := range pieces {
			pieces[i] = strings.TrimSpace(piece)
		}
	case split == nil:
		b.fail(at, "")
	default:
		if err := callUserCode(func() (err error) { pieces, err = split(text); return err }); err != nil {
			b.failUserCode(at, "cannot be split by "+at.splitter, err)
			return nil
		}
	}
	if len(pieces) > maxConfigValues {
		b.fail(at, "has more than 200,000 values, which is the limit")
		return nil
	}
	return pieces
}

func mapSetting[T any](of settingType[T]) settingType[map[string]T] {
	return entriesSetting(of, func(name string) (string, string, bool) { return name, name, true })
}

func intMapSetting[T any](of settingType[T]) settingType[map[int64]T] {
	return entriesSetting(of, func(name string) (int64, string, bool) {
		key, fault := parseIntSetting[int64](name)
		return key, strconv.FormatInt(key, 10), fault == ""
	})
}

// entriesSetting reads a map. parseKey gives an entry's key, also as the validators spell it.
func entriesSetting[K comparable, T any](of settingType[T], parseKey func(string) (K, string, bool)) settingType[map[K]T] {
	bind := func(b *configBinder, at settingPlace, target *map[K]T) {
		*target = map[K]T{}
		b.eachEntry(at, of.shape.kind == configText, func(name string, node *configNode) {
			key, spelt, ok := parseKey(name)
			entry := settingPlace{key: joinKey(at.key, name), path: at.path + "[" + spelt + "]", node: node}
			if _, isTaken := (*target)[key]; !ok || isTaken {
				entry.path = at.path + "[" + name + "]"
				b.fail(entry, cmp.Or(faultUnless(ok, "must have an integer as its key"), "is the same entry as another"))
				return
			}
			var value T
			bindSetting(b, entry, &value, of)
			(*target)[key] = value
		})
	}
	equal := func(a, b map[K]T) bool { return (a == nil) == (b == nil) && maps.EqualFunc(a, b, of.equal) }
	return settingType[map[K]T]{settingShape{kind: configTree, element: &of.shape}, bind, equal}
}

// eachEntry visits a map's entries. Those of a map of scalars may have dots in their names.
func (b *configBinder) eachEntry(at settingPlace, ofScalars bool, visit func(name string, node *configNode)) {
	if at.isText() {
		if text, ok := b.text(at); !ok || strings.TrimSpace(text) == "" {
			return
		}
	}
	if at.node.kind != configTree {
		b.fail(at, "is a map; set the keys below it")
		return
	}
	var walk func(prefix string, tree *configNode)
	walk = func(prefix string, tree *configNode) {
		for _, step := range tree.steps() {
			if node := tree.children[step]; ofScalars && node.kind == configTree && len(node.children) > 0 && !node.isBroken {
				walk(prefix+step+".", node)
			} else {
				visit(prefix+step, node)
			}
		}
	}
	walk("", at.node)
}
