package runtime

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

const profileKey = "profile"

var secretName = regexp.MustCompile(`(?i)pass|pasw|pwd|secret|token|credential|private|auth|key($|[^a-z])|dsn`)

// configDeclarer adds what the IDL says of keys to a merged tree: defaults, and which keys are known and secret.
type configDeclarer struct {
	properties *Properties
	// keys tells of each declared key whether it is secret.
	keys map[string]bool
	// open names the absent ? sections around the key at hand.
	open         []string
	addsDefaults bool
}

// declare applies the roots. The first gives the defaults or, if it has no shape, all do.
func (p *Properties) declare() (keys map[string]bool) {
	p.unusedDefaults, p.secretVariables = map[string]*configNode{}, map[string]bool{}
	d := configDeclarer{properties: p, keys: map[string]bool{profileKey: false}}
	for i, root := range p.roots {
		if d.addsDefaults = i == 0 || p.roots[0].shape == nil; root.shape != nil {
			d.walk(root.shape, root.key, p.root.find(root.key), false)
		}
	}
	p.root.find(profileKey).each(func(node *configNode) { node.isKnown = true })

	// What a secret expands is secret too.
	expander := p.expander()
	expander.visit = func(name string, node *configNode) {
		node.isSecret = true
		p.secretVariables[name] = true
	}
	suggestions := 0
	for key, node := range p.root.leaves("") {
		if !node.isKnown && !node.isSecret {
			suggestions++
			node.isSecret = secretName.MatchString(key) || suggestions <= maxConfigFaults && d.keys[closestKey(key, d.keys)]
		}
		if node.isSecret {
			expander.value(node)
		}
	}
	return d.keys
}

func (d *configDeclarer) walk(shape *settingShape, key string, node *configNode, isSecret bool) {
	if isSecret {
		node.each(func(below *configNode) { below.isSecret = true })
	}
	switch {
	case node != nil && (node.kind != shape.kind || shape.kind == configText):
		// One text may stand for a struct that has a secret in it.
		holdsSecret := shape.kind != configText && (node.text != "" || node.kind != configText) &&
			slices.ContainsFunc(shape.reachable(map[string]bool{}), func(field setting) bool { return field.isSecret })
		node.each(func(below *configNode) { below.isKnown, below.isSecret = true, below.isSecret || holdsSecret })
	case shape.fields != nil:
		d.walkSection(shape, key, node, isSecret)
	case node != nil:
		node.isKnown = true
		for _, step := range node.steps() {
			d.walk(shape.element, joinKey(key, step), node.children[step], isSecret)
		}
	}
}

func (d *configDeclarer) walkSection(shape *settingShape, key string, node *configNode, isSecret bool) {
	if node != nil {
		node.isKnown = true
	}
	if shape.isOptional && !node.isSet() {
		if slices.Contains(d.open, shape.name) {
			return
		}
		d.open = append(d.open, shape.name)
		defer func() { d.open = d.open[:len(d.open)-1] }()
	}
	for _, field := range shape.fields(nil) {
		fieldKey := joinKey(key, field.key)
		// Defaults may have made the section since it was looked up.
		below := cmp.Or(node.find(field.key), d.properties.root.find(fieldKey))
		if below == nil && field.hasDefault {
			below = field.defaultNode()
			d.addDefault(fieldKey, below)
		}
		d.keys[fieldKey] = d.keys[fieldKey] || isSecret || field.isSecret
		d.walk(field.shape, fieldKey, below, isSecret || field.isSecret)
	}
}

func (d *configDeclarer) addDefault(key string, fallback *configNode) {
	if len(d.open) > 0 || !d.addsDefaults {
		d.properties.unusedDefaults[key] = cmp.Or(d.properties.unusedDefaults[key], fallback)
		return
	}
	node, steps := d.properties.root, keySteps(key)
	for i, step := range steps[:len(steps)-1] {
		if node.children[step] == nil {
			parent := &configNode{origin: defaultOrigin, isDefault: true}
			if isElementStep(steps[i+1]) {
				parent.kind = configList
			}
			node.put(step, parent)
		}
		if node = node.children[step]; node.kind == configText {
			return
		}
	}
	node.put(steps[len(steps)-1], fallback)
}

// warnOfUnknownKeys reports the keys of documents, below key, that no setting has and no expression names.
func (p *Properties) warnOfUnknownKeys(key string, declared map[string]bool, warnings *configFaults) {
	expander := p.expander()
	expander.visit = func(_ string, node *configNode) { node.isKnown = true }
	expander.visitsOnly = true
	for _, node := range p.root.leaves("") {
		expander.value(node)
	}
	for unknown, node := range p.root.find(key).leaves(key) {
		// The program may have arguments of its own.
		isArgument := strings.HasPrefix(node.origin, "argument -")
		if node.isKnown || !node.inDocument || isArgument || node.kind == configTree || len(*warnings) >= maxConfigFaults {
			continue
		}
		message := "is not a known key"
		if closest := closestKey(unknown, declared); closest != "" {
			message += "; did you mean " + closest + "?"
		}
		warnings.add(unknown, node.origin, message)
	}
}

// closestKey gives the declared key that key may be a slip for, or "".
func closestKey(key string, declared map[string]bool) (closest string) {
	least := min(3, max(1, len(key)/3)) + 1
	for other := range declared {
		if max(len(key)-len(other), len(other)-len(key)) > least {
			continue
		}
		distance := editDistance(strings.ToLower(key), strings.ToLower(other))
		if distance < least || distance == least && other < closest {
			closest, least = other, distance
		}
	}
	return closest
}

// editDistance counts a swap of neighbours as one edit.
func editDistance(a, b string) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, last, row = last, row, older
		row[0] = i + 1
		for j := range len(b) {
			if row[j+1] = 1 + min(last[j], last[j+1], row[j]); a[i] == b[j] {
				row[j+1] = last[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
