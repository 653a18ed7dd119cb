package runtime

import (
	"context"
	"slices"
	"strings"
)

// loadedConfig is a valid T, with what it was made from.
type loadedConfig[T any] struct {
	value      *T
	properties *Properties
	binder     *configBinder
	sources    configSources
}

func loadConfig[T any](schema configSchema[T], options []ConfigOption) (*T, error) {
	live, err := openConfig(schema, options)
	if err != nil {
		return nil, err
	}
	return live.Current(), nil
}

func loadUntypedConfig(configs []configRoot, options []ConfigOption) (*Properties, error) {
	l := newConfigLoad(context.Background(), newConfigOptions(options), configRoot{envPrefix: configs[0].envPrefix}, configs)
	properties, _ := l.read()
	if l.warn(nil); len(l.faults) > 0 {
		return nil, l.faults.asError()
	}
	return properties, nil
}

func (s configSchema[T]) newLoad(ctx context.Context, options *configOptions) *configLoad {
	return newConfigLoad(ctx, options, configRoot{s.key, s.envPrefix, &s.section.shape}, s.configs)
}

func (s configSchema[T]) load(l *configLoad) (*loadedConfig[T], error) {
	properties, declared := l.read()
	if l.isIncomplete {
		return nil, l.faults.asError()
	}
	value, b := new(T), l.binder(properties)
	b.faults = slices.DeleteFunc(l.faults, s.isClashElsewhere)
	for _, field := range s.section.shape.reachable(map[string]bool{}) {
		if field.splitter != "" && l.options.splitters[field.splitter] == nil {
			b.faults.add("", "", "the splitter "+field.splitter+" is not registered; give the loader its option")
		}
	}
	at := settingPlace{key: s.key, node: properties.root}
	if s.key != "" {
		at.node = b.descend(settingPlace{node: properties.root}, s.key)
	}
	bindSetting(b, at, value, s.section)
	if s.hasFunctions(&b.faults) {
		b.checkRules(value)
	}
	for _, key := range l.namingKeys {
		properties.root.find(key).each(func(node *configNode) { node.isKnown = true })
	}
	properties.warnOfUnknownKeys(s.key, declared, &l.warnings)
	return &loadedConfig[T]{value, properties, b, l.configSources}, b.faults.asError()
}

// isClashElsewhere finds a fault that does not concern a section which is loaded alone.
func (s configSchema[T]) isClashElsewhere(fault ConfigFault) bool {
	own, other := keySteps(s.key), keySteps(fault.Key)
	shared := min(len(own), len(other))
	return s.key != "" && strings.HasPrefix(fault.Message, bothValueAndTree) && !slices.Equal(own[:shared], other[:shared])
}

func (s configSchema[T]) hasFunctions(faults *configFaults) bool {
	hasAll := true
	for _, function := range s.functions {
		if !function.supplied {
			faults.add("", "", "the function "+function.name+", which a rule calls, is not set; assign that variable first")
			hasAll = false
		}
	}
	return hasAll
}
