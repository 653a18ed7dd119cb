package runtime

import (
	"context"
	"errors"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// configLoad is one reading of all the layers.
type configLoad struct {
	ctx     context.Context
	options *configOptions
	// roots start with the one that is loaded. If that has no shape, all the others are, untyped.
	roots []configRoot
	env   map[string]string
	configSources
	previous  configSources
	isRefresh bool

	faults, warnings configFaults
	// isIncomplete says that a source could not be read, so that a missing key means nothing.
	isIncomplete bool
	// namingKeys are those that the names of sources use.
	namingKeys []string
	arguments  *configNode
}

// configSources is what a later refresh has to know of the files and URLs.
type configSources struct {
	stamps map[string]configStamp
	filled map[string]bool
}

const notProfiles = "must be names of letters, digits, _, - and dots, with commas between them"

var profileName = regexp.MustCompile(`^[\pL\pN_][\pL\pN_.-]*$`)

func newConfigLoad(ctx context.Context, options *configOptions, first configRoot, configs []configRoot) *configLoad {
	roots := append([]configRoot{first}, configs...)
	for i := range roots {
		if options.envPrefix != nil {
			roots[i].envPrefix = *options.envPrefix
		}
	}
	sources := configSources{map[string]configStamp{}, map[string]bool{}}
	return &configLoad{ctx: ctx, options: options, roots: roots, env: options.environment(), configSources: sources}
}

func (l *configLoad) loadedRoots() []configRoot {
	if l.roots[0].shape == nil {
		return l.roots[1:]
	}
	return l.roots[:1]
}

func (l *configLoad) failSource(name string, err error) {
	l.isIncomplete = true
	if syntax, ok := err.(*configSyntaxError); ok {
		l.faults.add("", originAt(name, syntax.line), syntax.cause)
	} else {
		l.faults.add("", name, err.Error())
	}
}

// read merges all layers, and gives the declared keys too. The names of some sources depend on the others.
func (l *configLoad) read() (*Properties, map[string]bool) {
	if info, err := os.Stat(l.options.folder); l.options.folderIsNamed && errors.Is(err, os.ErrNotExist) {
		l.failSource(l.options.folder, errors.New("does not exist"))
	} else if l.options.folderIsNamed && err == nil && !info.IsDir() {
		l.failSource(l.options.folder, errors.New("is not a folder"))
	}
	l.arguments = argumentLayer(l.options.args, &l.faults)
	code := newConfigLayer("", &l.faults)
	for _, pair := range l.options.values {
		code.setText(codeOrigin, keySteps(pair[0]), pair[1])
	}
	code.root.each(func(node *configNode) { node.inDocument = true })
	base := slices.Concat(l.options.properties, []*configNode{code.root}, l.bootstrapLayers(), l.folderLayers("application"))
	remote := l.remoteLayers(l.preview(base, nil))
	added := l.addedLayers(l.preview(base, remote))
	profiles := l.profileLayers(l.preview(slices.Concat(base, added), remote)())
	return l.merge(slices.Concat(base, profiles, added), remote, &l.faults)
}

// merge puts the environment and the arguments between two runs of layers.
func (l *configLoad) merge(below, above []*configNode, faults *configFaults) (*Properties, map[string]bool) {
	merged := &Properties{root: &configNode{}, env: l.env, roots: l.roots}
	for _, layer := range below {
		merged.root.merge(layer, "", faults)
	}
	for _, layer := range append([]*configNode{l.environmentLayer(merged.root, faults), l.arguments}, above...) {
		merged.root.merge(layer, "", faults)
	}
	return merged, merged.declare()
}

// preview merges some of the layers when they are first needed. Their faults are left to the merge of all.
func (l *configLoad) preview(below, above []*configNode) func() *Properties {
	return sync.OnceValue(func() *Properties {
		merged, _ := l.merge(below, above, new(configFaults))
		return merged
	})
}

// expandName gives a source's name, and what to call it in faults and dumps.
func (l *configLoad) expandName(written string, keys func() *Properties, show func(string) string) (name, shown string, ok bool) {
	if !strings.Contains(written, "${") {
		return written, show(written), true
	}
	expander := keys().expander()
	expander.visit = func(key string, _ *configNode) { l.namingKeys = append(l.namingKeys, key) }
	value := expander.expand(written, 0)
	if value.cause != "" && !l.isIncomplete {
		l.failSource(show(written), errors.New(value.fault("")))
	}
	if value.isSecret {
		return value.text, show(written), value.cause == ""
	}
	return value.text, show(value.text), value.cause == ""
}

func (l *configLoad) bootstrapLayers() []*configNode {
	layers := l.folderLayers("bootstrap")
	for _, layer := range layers {
		for key, node := range layer.leaves("") {
			if strings.Contains(strings.ReplaceAll(node.text, "$${", ""), "${") {
				l.faults.add(key, node.origin, "cannot hold ${...} in a bootstrap file; move it to an application file")
				node.isBroken = true
			}
		}
	}
	return layers
}

func (l *configLoad) addedLayers(keys func() *Properties) (layers []*configNode) {
	for _, file := range l.options.files {
		path, name, ok := l.expandName(file.name, keys, func(name string) string { return name })
		if !ok {
			continue
		}
		if format, err := l.options.formatOf(path); err != nil {
			l.failSource(name, err)
		} else {
			layers = append(layers, l.fileLayer(path, name, format, !file.optional))
		}
	}
	return layers
}

func (l *configLoad) profileLayers(keys *Properties) (layers []*configNode) {
	at := settingPlace{key: profileKey, node: keys.root.find(profileKey)}
	if at.node == nil || at.node.isBroken || at.node.isEmptyTree() {
		return nil
	}
	var profiles []string
	b := l.binder(keys)
	if at.node.kind == configTree {
		b.fail(at, notProfiles)
	} else {
		bindSetting(b, at, &profiles, listSetting(stringSetting()))
	}
	for _, profile := range profiles {
		if profile == "" {
			continue
		}
		if !profileName.MatchString(profile) {
			b.fail(at, notProfiles)
			continue
		}
		found := slices.Concat(l.folderLayers("application_"+profile), l.folderLayers("application-"+profile))
		if len(found) == 0 && !l.isIncomplete {
			l.warnings.add(profileKey, at.origin(), "the profile "+profile+" has no file")
		}
		layers = append(layers, found...)
	}
	l.faults, l.isIncomplete = append(l.faults, b.faults...), l.isIncomplete || len(b.faults) > 0
	for _, layer := range layers {
		if node := layer.find(profileKey); node != nil {
			l.faults.add(profileKey, node.origin, "cannot be set in a profile's own file")
			delete(layer.children, profileKey)
		}
	}
	return layers
}

func (l *configLoad) binder(keys *Properties) *configBinder {
	return &configBinder{
		options:   l.options,
		expander:  keys.expander(),
		envPrefix: l.roots[0].envPrefix,
		places:    map[string]settingPlace{},
		order:     map[string]int{},
		failed:    map[string]bool{},
	}
}

// warn passes on the warnings that have not been given before.
func (l *configLoad) warn(given configFaults) {
	for _, warning := range l.warnings {
		if l.options.warn != nil && !slices.Contains(given, warning) {
			l.options.warn(warning)
		}
	}
}
