package runtime

import (
	"slices"
	"strings"
)

const (
	notSingleValue = "must be a single value"
	notSection     = "is a section; set the keys below it"
)

// configBinder fills a struct from merged keys, and then runs its rules.
type configBinder struct {
	options   *configOptions
	expander  *configExpander
	envPrefix string
	faults    configFaults
	// places and failed are by the paths that validators report.
	places map[string]settingPlace
	// failed is true for what could not be bound, and false for what holds such a setting.
	failed map[string]bool
	// order numbers the keys as they are declared.
	order map[string]int
}

// settingPlace is a key that is being bound. Its node is nil if it is not set.
type settingPlace struct {
	key, path string
	node      *configNode
	splitter  string
}

func (at settingPlace) origin() string {
	if at.node == nil {
		return ""
	}
	return at.node.origin
}

func (at settingPlace) isText() bool {
	return at.node != nil && at.node.kind == configText
}

// enclosingPath leaves out the last step of a validator's path.
func enclosingPath(path string) string {
	return path[:max(0, strings.LastIndexAny(path, ".["))]
}

// fail reports a setting. An empty message only silences its rules.
func (b *configBinder) fail(at settingPlace, message string) {
	if message != "" {
		b.faults.add(at.key, at.origin(), message)
	}
	b.failed[at.path] = true
	for path := at.path; path != ""; {
		path = enclosingPath(path)
		if _, found := b.failed[path]; !found {
			b.failed[path] = false
		}
	}
}

// failUserCode reports the error of a converter or a splitter, which may quote the text.
func (b *configBinder) failUserCode(at settingPlace, message string, err error) {
	if !b.expander.value(at.node).isSecret {
		message += ": " + err.Error()
	}
	b.fail(at, message)
}

func (b *configBinder) text(at settingPlace) (string, bool) {
	if !at.isText() {
		b.fail(at, notSingleValue)
		return "", false
	}
	value := b.expander.value(at.node)
	if value.cause != "" {
		b.fail(at, value.fault(at.key))
	}
	return value.text, value.cause == ""
}

func bindSetting[T any](b *configBinder, at settingPlace, target *T, of settingType[T]) {
	b.places[at.path] = at
	if b.order[at.key] == 0 && at.key != "" {
		b.order[at.key] = len(b.order) + 1
	}
	convert, _ := b.options.converters[of.shape.converter].(func(string) (T, error))
	switch {
	case at.node != nil && at.node.isBroken:
		b.fail(at, "")
	case at.node == nil && of.shape.fields == nil && !of.shape.isOptional:
		variable := b.envPrefix + variableOf(at.key)
		if of.shape.isMap() {
			variable += "_<KEY>"
		}
		message := "is not set; set it in a file, or as " + variable
		if slices.ContainsFunc(keySteps(at.key), isElementStep) {
			message += "; the highest layer that has a part of a list must have all of it"
		}
		b.fail(at, message)
	case convert != nil && at.isText() && !of.shape.isOptional:
		text, ok := b.text(at)
		if !ok {
			return
		}
		if !of.shape.isString {
			text = strings.TrimSpace(text)
		}
		if err := callUserCode(func() (err error) { *target, err = convert(text); return err }); err != nil {
			b.failUserCode(at, "is not a valid "+of.shape.converter, err)
		}
	default:
		of.bind(b, at, target)
	}
}

func (b *configBinder) bindFields(at settingPlace, fields []setting) {
	if at.node != nil && at.node.kind != configTree {
		b.fail(at, notSection)
		return
	}
	for _, field := range fields {
		below := settingPlace{joinKey(at.key, field.key), field.wireName, nil, field.splitter}
		if at.path != "" {
			below.path = at.path + "." + field.wireName
		}
		below.node = b.descend(at, field.key)
		// Two fields may share a key, and not its default.
		if node := below.node; node != nil && node.isDefault && node.kind == configText {
			if below.node = nil; field.hasDefault {
				below.node = field.defaultNode()
				below.node.isSecret = node.isSecret
			}
		} else if node == nil && field.hasDefault {
			below.node = field.defaultNode()
			below.node.isSecret = field.isSecret
		}
		field.bind(b, below)
	}
}

// descend finds a key below a section. If a value is in the way, that is reported, and the node is broken.
func (b *configBinder) descend(at settingPlace, key string) *configNode {
	for _, step := range keySteps(key) {
		if at.node != nil && at.node.isBroken {
			return at.node
		}
		if at.node != nil && at.node.kind == configText && !at.node.isDefault {
			b.faults.add(at.key, at.origin(), notSection)
			return &configNode{isBroken: true}
		}
		at.key, at.node = joinKey(at.key, step), at.node.child(step)
	}
	return at.node
}

// checkRules runs the validators, and gives their faults the keys and origins of the settings.
func (b *configBinder) checkRules(value any) {
	rules, hasRules := value.(validatable)
	if !hasRules {
		return
	}
	v := &validation{maxFaults: maxConfigFaults}
	// A function of the program's may not expect what a failed setting has left.
	if err := callUserCode(func() error { rules.validate(v); return nil }); err != nil && len(b.faults) == 0 {
		v.fail("has a rule whose function panicked")
	}
	for _, fault := range v.faults {
		path := fault.Field
		_, isSilenced := b.failed[path]
		for above := path; above != "" && !isSilenced; {
			above = enclosingPath(above)
			isSilenced = b.failed[above]
		}
		at, found := b.places[path]
		// What a converter made has no keys of its own.
		for ; !found; at, found = b.places[path] {
			path = enclosingPath(path)
		}
		if !isSilenced {
			b.faults.add(at.key+fault.Field[len(path):], at.origin(), fault.Message)
		}
	}
	slices.SortStableFunc(b.faults, func(x, y ConfigFault) int { return b.order[x.Key] - b.order[y.Key] })
}
