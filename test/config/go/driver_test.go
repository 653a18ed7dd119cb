package proto

import (
	"encoding/json"
	"errors"
	"os"
	"strconv"
	"strings"
	"testing"
)

// serve answers the requests in the file that REQUESTS names, for test/config-go.test.ts to judge.
func serve[Request, Answer any](t *testing.T, answer func(Request) Answer) {
	path := os.Getenv("REQUESTS")
	var requests []Request
	if err := json.Unmarshal(must(os.ReadFile(path)), &requests); err != nil {
		t.Fatal(err)
	}
	var answers []Answer
	for _, request := range requests {
		answers = append(answers, answer(request))
	}
	if err := os.WriteFile(path, must(json.Marshal(answers)), 0o600); err != nil {
		t.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var userFunctions = []ConfigOption{
	WithPointsSplitter(func(text string) ([]string, error) { return strings.Split(text, ";"), nil }),
	WithPointConverter(func(text string) (Point, error) {
		x, y, found := strings.Cut(text, "/")
		if !found {
			return Point{}, errors.New("write x/y")
		}
		return Point{X: must(strconv.ParseInt(x, 10, 64)), Y: must(strconv.ParseInt(y, 10, 64))}, nil
	}),
	WithSizeConverter(func(text string) (Size, error) {
		digits, inKB := strings.CutSuffix(text, "KB")
		size, err := strconv.ParseInt(digits, 10, 64)
		if inKB {
			size *= 1024
		}
		return size, err
	}),
}

type sharedCase struct {
	Folder                            string
	Load, Added, Optional, Args, URLs []string
	Set, Env                          map[string]string
}

func TestDriveCases(t *testing.T) {
	serve(t, func(c sharedCase) map[string]any {
		t.Chdir(c.Folder)
		plain := func(f ConfigFault) any {
			return map[string]string{"key": f.Key, "origin": f.Origin, "message": f.Message}
		}
		warnings, faults := []any{}, []any{}
		options := append([]ConfigOption{WithConfigEnv(c.Env), WithConfigArgs(c.Args)}, userFunctions...)
		options = append(options, WithConfigWarnings(func(f ConfigFault) { warnings = append(warnings, plain(f)) }))
		for key, value := range c.Set {
			options = append(options, WithConfigValue(key, value))
		}
		for _, name := range c.Added {
			options = append(options, WithConfigFile(name))
		}
		for _, name := range c.Optional {
			options = append(options, WithOptionalConfigFile(name))
		}
		for _, address := range c.URLs {
			options = append(options, WithConfigURL(address))
		}

		answer := map[string]any{}
		var err error
		switch append(c.Load, "App")[0] {
		case "Strict":
			answer["value"], err = LoadStrict(options...)
		case "Database":
			answer["value"], err = LoadDatabase(c.Load[1], options...)
		default:
			var live *LiveConfig[App]
			if live, err = OpenApp(options...); err == nil {
				answer["value"], answer["dump"] = live.Current(), live.Properties().Dump()
			}
		}
		if err != nil {
			for _, fault := range err.(*ConfigError).Faults {
				faults = append(faults, plain(fault))
			}
			answer["error"] = err.Error()
			if properties, err := LoadProperties(append(options, WithConfigWarnings(nil))...); err == nil {
				answer["dump"] = properties.Dump()
			}
		}
		answer["warnings"], answer["faults"] = warnings, faults
		return answer
	})
}

func TestDrivePropertiesFiles(t *testing.T) {
	type edit struct {
		Text string
		Set  [][2]string
	}
	serve(t, func(e edit) map[string]any {
		file, err := ParsePropertiesFile([]byte(e.Text))
		if err != nil {
			return map[string]any{"values": nil}
		}
		values, unchanged := map[string]string{}, string(file.Bytes())
		for _, key := range file.Keys() {
			values[key], _ = file.Get(key)
		}
		for _, pair := range e.Set {
			file.Set(pair[0], pair[1])
		}
		return map[string]any{"values": values, "unchanged": unchanged, "edited": string(file.Bytes())}
	})
}
