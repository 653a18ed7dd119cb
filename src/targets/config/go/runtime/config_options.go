package runtime

import (
	"context"
	"log/slog"
	"maps"
	"os"
	"slices"
	"strings"
	"time"
)

// ConfigOption changes where a configuration comes from, or how it is read.
type ConfigOption func(*configOptions)

type configOptions struct {
	folder        string
	folderIsNamed bool
	values        [][2]string
	properties    []*configNode
	files         []addedConfigFile
	env           map[string]string
	envPrefix     *string
	args          []string
	remote        []remoteConfig
	formats       []configFormat
	timeout       time.Duration
	warn          func(ConfigFault)
	// converters hold a func(string) (T, error) for the T with each name.
	converters map[string]any
	splitters  map[string]func(string) ([]string, error)
}

type addedConfigFile struct {
	name     string
	optional bool
}

// remoteConfig is a provider, or else the URL that name holds.
type remoteConfig struct {
	name    string
	provide func(context.Context) (*Properties, error)
}

func newConfigOptions(options []ConfigOption) *configOptions {
	o := &configOptions{
		folder:     "conf",
		args:       os.Args[min(1, len(os.Args)):],
		formats:    slices.Clone(configFormats),
		timeout:    10 * time.Second,
		warn:       func(warning ConfigFault) { slog.Warn("configuration: " + warning.String()) },
		converters: map[string]any{},
		splitters:  map[string]func(string) ([]string, error){},
	}
	for _, option := range options {
		option(o)
	}
	return o
}

func (o *configOptions) environment() map[string]string {
	if o.env != nil {
		return maps.Clone(o.env)
	}
	env := map[string]string{}
	for _, variable := range os.Environ() {
		name, value, _ := strings.Cut(variable, "=")
		env[name] = value
	}
	return env
}

// WithConfigFolder names the folder of bootstrap.* and application*.*, which then has to exist. The default is conf.
func WithConfigFolder(folder string) ConfigOption {
	return func(o *configOptions) { o.folder, o.folderIsNamed = folder, true }
}

// WithConfigValue sets a key, above the IDL's defaults and below all other layers.
func WithConfigValue(key, value string) ConfigOption {
	return func(o *configOptions) {
		// Values are one layer, so that several can make up a list.
		o.values = append(o.values, [2]string{key, value})
	}
}

// WithConfigProperties sets keys, above the IDL's defaults and below all other layers.
func WithConfigProperties(properties *Properties) ConfigOption {
	return func(o *configOptions) { o.properties = append(o.properties, properties.layer(codeOrigin)) }
}

// WithConfigFile adds a file above those of the folder. Its name may hold ${...}.
func WithConfigFile(name string) ConfigOption {
	return func(o *configOptions) { o.files = append(o.files, addedConfigFile{name, false}) }
}

// WithOptionalConfigFile adds a file that need not exist.
func WithOptionalConfigFile(name string) ConfigOption {
	return func(o *configOptions) { o.files = append(o.files, addedConfigFile{name, true}) }
}

// WithConfigEnv stands in for the process's environment. With nil there is none.
func WithConfigEnv(env map[string]string) ConfigOption {
	if env == nil {
		env = map[string]string{}
	}
	return func(o *configOptions) { o.env = env }
}

// WithConfigEnvPrefix replaces the IDL's env_prefix.
func WithConfigEnvPrefix(prefix string) ConfigOption {
	return func(o *configOptions) { o.envPrefix = &prefix }
}

// WithConfigArgs stands in for os.Args[1:].
func WithConfigArgs(args []string) ConfigOption {
	return func(o *configOptions) { o.args = args }
}

// WithConfigURL adds a document that is fetched over HTTP, above all other layers. The address may hold ${...}.
func WithConfigURL(address string) ConfigOption {
	return func(o *configOptions) { o.remote = append(o.remote, remoteConfig{name: address}) }
}

// WithConfigProvider adds a source above all other layers. Faults and dumps call it by name.
func WithConfigProvider(name string, provide func(context.Context) (*Properties, error)) ConfigOption {
	return func(o *configOptions) { o.remote = append(o.remote, remoteConfig{name, provide}) }
}

// WithConfigReader reads the files with an extension, such as ".ini".
func WithConfigReader(extension string, read func(name string, data []byte) (*Properties, error)) ConfigOption {
	format := configFormat{extension: "." + strings.TrimPrefix(extension, "."), custom: read}
	return func(o *configOptions) {
		o.formats = slices.DeleteFunc(o.formats, func(other configFormat) bool { return other.extension == format.extension })
		o.formats = append(o.formats, format)
	}
}

// WithConfigTimeout limits the time of each remote source. The default is 10 s.
func WithConfigTimeout(timeout time.Duration) ConfigOption {
	return func(o *configOptions) { o.timeout = timeout }
}

// WithConfigWarnings takes the warnings, which otherwise go to the log. With nil they are dropped.
func WithConfigWarnings(warn func(ConfigFault)) ConfigOption {
	return func(o *configOptions) { o.warn = warn }
}

func withConverter[T any](name string, convert func(string) (T, error)) ConfigOption {
	return func(o *configOptions) { o.converters[name] = convert }
}

func withSplitter(name string, split func(string) ([]string, error)) ConfigOption {
	return func(o *configOptions) { o.splitters[name] = split }
}
