package runtime

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
)

// LiveConfig is a configuration whose dynamic fields can be refreshed. It is safe for concurrent use.
type LiveConfig[T any] struct {
	schema  configSchema[T]
	options *configOptions
	loaded  atomic.Pointer[loadedConfig[T]]

	// turn is held for a refresh, and guards what follows it.
	turn        chan struct{}
	warnings    configFaults
	needRestart []string

	checks         configListeners[ConfigChange[T]]
	listeners      configListeners[ConfigChange[T]]
	errorListeners configListeners[error]

	// mutex guards the changes that the listeners have yet to hear.
	mutex     sync.Mutex
	untold    []ConfigChange[T]
	isTelling bool
}

// ConfigChange is the outcome of a refresh. If nothing changed, New is Old.
type ConfigChange[T any] struct {
	Old, New *T
	// Changed has the dynamic keys whose values differ.
	Changed []string
	// NeedRestart has the other keys that differ from what the program runs with, and still have their old values.
	NeedRestart []string
}

func openConfig[T any](schema configSchema[T], options []ConfigOption) (*LiveConfig[T], error) {
	c := &LiveConfig[T]{schema: schema, options: newConfigOptions(options), turn: make(chan struct{}, 1)}
	l := schema.newLoad(context.Background(), c.options)
	loaded, err := schema.load(l)
	if l.warn(nil); err != nil {
		return nil, err
	}
	c.warnings = l.warnings
	c.loaded.Store(loaded)
	return c, nil
}

// Current gives the snapshot, which never changes and must not be changed. Take it once for each request.
func (c *LiveConfig[T]) Current() *T {
	return c.loaded.Load().value
}

// Properties gives a copy of the merged keys, as they were last read without a fault.
func (c *LiveConfig[T]) Properties() *Properties {
	return c.loaded.Load().properties.clone()
}

// Check lets check veto each change with an error. It runs within the refresh, and so must not wait for another.
func (c *LiveConfig[T]) Check(check func(ConfigChange[T]) error) (stop func()) {
	return c.checks.add(check)
}

// OnChange tells listen, in order, of each refresh that changed a key or found a new one that needs a restart.
func (c *LiveConfig[T]) OnChange(listen func(ConfigChange[T])) (stop func()) {
	return c.listeners.add(func(change ConfigChange[T]) error { listen(change); return nil })
}

// OnError tells listen of the faults that Watch meets, which otherwise go to the log.
func (c *LiveConfig[T]) OnError(listen func(error)) (stop func()) {
	return c.errorListeners.add(func(err error) error { listen(err); return nil })
}

// Refresh loads and validates everything, and replaces the dynamic fields at once. After an error the old values stay.
func (c *LiveConfig[T]) Refresh(ctx context.Context) (ConfigChange[T], error) {
	change, err := c.refreshInTurn(ctx)
	if err != nil {
		current := c.Current()
		return ConfigChange[T]{Old: current, New: current}, err
	}
	c.tell()
	return change, nil
}

func (c *LiveConfig[T]) refreshInTurn(ctx context.Context) (change ConfigChange[T], err error) {
	select {
	case c.turn <- struct{}{}:
		defer func() { <-c.turn }()
	case <-ctx.Done():
		return change, ctx.Err()
	}
	old, l := c.loaded.Load(), c.schema.newLoad(ctx, c.options)
	l.previous, l.isRefresh = old.sources, true
	next, err := c.schema.load(l)
	if ctx.Err() != nil {
		return change, ctx.Err()
	}
	if l.warn(c.warnings); !l.isIncomplete {
		c.warnings = l.warnings
	}
	if err != nil {
		return change, err
	}
	change = ConfigChange[T]{Old: old.value, New: next.value}
	change.keepStatic(&c.schema.section.shape, c.schema.key, old.value, next.value, false)
	slices.Sort(change.Changed)
	slices.Sort(change.NeedRestart)
	if len(change.Changed) == 0 {
		change.New, next.value = old.value, old.value
	} else if err := c.approve(change, next.binder); err != nil {
		return change, err
	}
	c.loaded.Store(next)
	isNew := func(key string) bool { return !slices.Contains(c.needRestart, key) }
	if len(change.Changed) > 0 || slices.ContainsFunc(change.NeedRestart, isNew) {
		c.mutex.Lock()
		c.untold = append(c.untold, change)
		c.mutex.Unlock()
	}
	c.needRestart = slices.Clone(change.NeedRestart)
	return change, nil
}

// keepStatic lists the keys that differ, and gives those that are not dynamic their old values back.
func (c *ConfigChange[T]) keepStatic(shape *settingShape, key string, old, next any, isDynamic bool) {
	oldFields := shape.fields(old)
	for i, field := range shape.fields(next) {
		fieldKey, was, list := joinKey(key, field.key), oldFields[i].target, &c.Changed
		if field.shape.fields != nil && !field.shape.isOptional {
			c.keepStatic(field.shape, fieldKey, was, field.target, isDynamic || field.isDynamic)
			continue
		}
		differs := !field.equals(was)
		if !isDynamic && !field.isDynamic {
			list = &c.NeedRestart
			field.copyFrom(was)
		}
		if differs && !slices.Contains(*list, fieldKey) {
			*list = append(*list, fieldKey)
		}
	}
}

func (c *LiveConfig[T]) approve(change ConfigChange[T], b *configBinder) error {
	// New dynamic values may break a rule together with old static ones.
	if len(change.NeedRestart) > 0 {
		if b.checkRules(change.New); len(b.faults) > 0 {
			return b.faults.asError()
		}
	}
	for _, check := range c.checks.all() {
		if err := callUserCode(func() error { return (*check)(change) }); err != nil {
			return &ConfigError{Faults: []ConfigFault{{Message: fmt.Sprint("the check refused the change: ", err)}}, cause: err}
		}
	}
	return nil
}

// tell runs the listeners outside of the refresh, so that they may start another. Whoever is telling already goes on.
func (c *LiveConfig[T]) tell() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.isTelling {
		return
	}
	for c.isTelling = true; len(c.untold) > 0; c.mutex.Lock() {
		change := c.untold[0]
		c.untold = c.untold[1:]
		c.mutex.Unlock()
		c.listeners.tell(change)
	}
	c.isTelling = false
}

type configListeners[E any] struct {
	mutex     sync.Mutex
	functions []*func(E) error
}

func (l *configListeners[E]) add(listen func(E) error) (stop func()) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.functions = append(l.functions, &listen)
	return func() {
		l.mutex.Lock()
		defer l.mutex.Unlock()
		l.functions = slices.DeleteFunc(l.functions, func(other *func(E) error) bool { return other == &listen })
	}
}

func (l *configListeners[E]) all() []*func(E) error {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return slices.Clone(l.functions)
}

func (l *configListeners[E]) tell(event E) (wasHeard bool) {
	all := l.all()
	for _, listen := range all {
		if err := callUserCode(func() error { return (*listen)(event) }); err != nil {
			slog.Error("configuration: a listener " + err.Error())
		}
	}
	return len(all) > 0
}
