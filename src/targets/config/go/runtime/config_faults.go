package runtime

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const (
	maxConfigSize   = 8 << 20
	maxConfigValues = 200_000
	maxConfigDepth  = 100
	maxConfigFaults = 1000
	maxExpandedSize = 1 << 20
	maxExpandedSum  = 32 << 20
)

// ConfigFault is what is wrong with one key, or with a whole source if Key is empty. It never quotes a value.
type ConfigFault struct {
	Key string
	// Origin is the file and line, variable, argument or remote source that set the key.
	Origin  string
	Message string
}

func (f ConfigFault) String() string {
	subject := f.Key + f.Origin
	if f.Key != "" && f.Origin != "" {
		subject = f.Key + " (" + f.Origin + ")"
	}
	if subject == "" {
		return onOneLine(f.Message)
	}
	return onOneLine(subject + ": " + f.Message)
}

// ConfigError holds every fault of a load or a refresh.
type ConfigError struct {
	Faults []ConfigFault
	cause  error
}

// Unwrap gives the error with which a check refused a change.
func (e *ConfigError) Unwrap() error {
	return e.cause
}

func (e *ConfigError) Error() string {
	lines := []string{fmt.Sprintf("the configuration has %d faults:", len(e.Faults))}
	if len(e.Faults) == 1 {
		lines[0] = "the configuration has 1 fault:"
	}
	for _, fault := range e.Faults {
		lines = append(lines, fault.String())
	}
	return strings.Join(lines, "\n  ")
}

type configFaults []ConfigFault

func (f *configFaults) add(key, origin, message string) {
	fault := ConfigFault{key, origin, message}
	if len(*f) < maxConfigFaults && !slices.Contains(*f, fault) {
		*f = append(*f, fault)
	}
}

func (f configFaults) asError() error {
	if len(f) == 0 {
		return nil
	}
	return &ConfigError{Faults: f}
}

// onOneLine keeps a text from forging lines in a log or a dump.
func onOneLine(text string) string {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}

// callUserCode turns a panic into an error.
func callUserCode(run func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("panicked: %v", value)
		}
	}()
	return run()
}
