package runtime

// setting is a row of a struct's table: a field, and how it is filled.
type setting struct {
	key string
	// wireName is what the validators call the field.
	wireName   string
	shape      *settingShape
	fallback   string
	hasDefault bool
	splitter   string
	isDynamic  bool
	isSecret   bool
	// target points to the field. The functions that take one take that of the same field in another struct.
	target   any
	bind     func(*configBinder, settingPlace)
	equals   func(target any) bool
	copyFrom func(target any)
}

// settingShape is what has to be known of a type to find its keys.
type settingShape struct {
	kind       configKind
	isOptional bool
	isString   bool
	// name is a struct's, and converter what a converter for the type is registered as.
	name, converter string
	// element is a list's or a map's.
	element *settingShape
	// fields gives the table of the struct at target, or with nil that of an empty one.
	fields func(target any) []setting
}

// settingType reads and compares the values of a type.
type settingType[T any] struct {
	shape settingShape
	bind  func(*configBinder, settingPlace, *T)
	equal func(a, b T) bool
}

// configRoot is a config, or a section that is loaded alone.
type configRoot struct {
	key       string
	envPrefix string
	shape     *settingShape
}

// configSchema says how to load a T.
type configSchema[T any] struct {
	key       string
	envPrefix string
	section   settingType[T]
	// functions are those that the rules call.
	functions []customFunction
	// configs are all of the package's, whose keys may share the files.
	configs []configRoot
}

func settingAt[T any](key, wireName string, field *T, of settingType[T]) setting {
	return setting{
		key:      key,
		wireName: wireName,
		shape:    &of.shape,
		target:   field,
		bind:     func(b *configBinder, at settingPlace) { bindSetting(b, at, field, of) },
		equals:   func(other any) bool { return of.equal(*field, *other.(*T)) },
		copyFrom: func(other any) { *field = *other.(*T) },
	}
}

func configOf[T any](envPrefix string, section settingType[T]) configRoot {
	return configRoot{"", envPrefix, &section.shape}
}

func (s setting) or(fallback string) setting {
	// A section's empty default leaves it to its fields.
	s.fallback, s.hasDefault = fallback, fallback != "" || s.shape.fields == nil
	return s
}

func (s setting) splitBy(splitter string) setting {
	s.splitter = splitter
	return s
}

func (s setting) dynamic() setting {
	s.isDynamic = true
	return s
}

func (s setting) secret() setting {
	s.isSecret = true
	return s
}

func (s setting) defaultNode() *configNode {
	node := &configNode{kind: configText, text: s.fallback, origin: defaultOrigin, isDefault: true, isKnown: true}
	if s.shape.isMap() && s.fallback == "" {
		node.kind = configTree
	}
	return node
}

func (s *settingShape) isMap() bool {
	return s.kind == configTree && s.element != nil
}

// reachable gives the settings of every struct that the type can hold.
func (s *settingShape) reachable(seen map[string]bool) (settings []setting) {
	if s.element != nil {
		return s.element.reachable(seen)
	}
	if s.fields == nil || seen[s.name] {
		return nil
	}
	seen[s.name] = true
	for _, field := range s.fields(nil) {
		settings = append(append(settings, field), field.shape.reachable(seen)...)
	}
	return settings
}
