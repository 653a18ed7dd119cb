package runtime

import (
	"bytes"
	"encoding"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// scalarSetting reads a text without the spaces around it. parse gives the fault, or "".
func scalarSetting[T any](equal func(a, b T) bool, parse func(text string) (T, string)) settingType[T] {
	return settingType[T]{settingShape{kind: configText}, func(b *configBinder, at settingPlace, target *T) {
		if text, ok := b.text(at); ok {
			var fault string
			text = strings.TrimFunc(text, func(each rune) bool { return unicode.IsSpace(each) || each == '\ufeff' })
			if *target, fault = parse(text); fault != "" && isInQuotes(text) {
				b.fail(at, "must be written without quotes")
			} else if fault != "" {
				b.fail(at, fault)
			}
		}
	}, equal}
}

func isInQuotes(text string) bool {
	return len(text) > 1 && (text[0] == '"' || text[0] == '\'') && text[len(text)-1] == text[0]
}

func sameSetting[T comparable](a, b T) bool {
	return a == b
}

func faultUnless(ok bool, fault string) string {
	if ok {
		return ""
	}
	return fault
}

func stringSetting() settingType[string] {
	bind := func(b *configBinder, at settingPlace, target *string) { *target, _ = b.text(at) }
	return settingType[string]{settingShape{kind: configText, isString: true}, bind, sameSetting[string]}
}

func boolSetting() settingType[bool] {
	return scalarSetting(sameSetting[bool], func(text string) (bool, string) {
		i := slices.Index([]string{"true", "yes", "on", "1", "false", "no", "off", "0"}, strings.ToLower(text))
		return i < 4, faultUnless(i >= 0, "must be true or false")
	})
}

func intSetting[T anyInteger]() settingType[T] {
	return scalarSetting(sameSetting[T], parseIntSetting[T])
}

func parseIntSetting[T anyInteger](text string) (T, string) {
	digits, isNegative := strings.CutPrefix(text, "-")
	if !isNegative {
		digits = strings.TrimPrefix(digits, "+")
	}
	if !isDigits(digits) {
		return 0, "must be an integer, in decimal digits with no point or separator"
	}
	most := T(1)
	for most<<1|1 > most {
		most = most<<1 | 1
	}
	// For an unsigned type, the complement of the greatest value is 0.
	least := ^most
	magnitude, err := strconv.ParseUint(digits, 10, 64)
	if err == nil && isNegative && magnitude <= -uint64(least) {
		return -T(magnitude), ""
	}
	if err == nil && !isNegative && magnitude <= uint64(most) {
		return T(magnitude), ""
	}
	return 0, fmt.Sprintf("must be an integer from %d to %d", least, most)
}

func floatSetting[T float32 | float64]() settingType[T] {
	return scalarSetting(sameSetting[T], func(text string) (T, string) {
		if !isDecimal(text) {
			return 0, "must be a number, such as 1.5"
		}
		value, _ := strconv.ParseFloat(text, 64)
		return T(value), faultUnless(!math.IsInf(float64(T(value)), 0), outOfRange)
	})
}

func durationSetting() settingType[time.Duration] {
	return scalarSetting(sameSetting[time.Duration], func(text string) (time.Duration, string) {
		value, ok := parseDuration(text)
		return value, faultUnless(ok, "must be a duration, such as 1h30m")
	})
}

func timeSetting() settingType[time.Time] {
	isSame := func(a, b time.Time) bool { return a.Format(time.RFC3339Nano) == b.Format(time.RFC3339Nano) }
	return scalarSetting(isSame, func(text string) (time.Time, string) {
		// RFC 3339, YAML and TOML allow a space for the T.
		value, ok := parseTime(strings.Replace(text, " ", "T", 1))
		return value, faultUnless(ok, "must be an RFC 3339 time, such as 2030-01-31T12:00:00Z")
	})
}

func bytesSetting() settingType[[]byte] {
	return scalarSetting(bytes.Equal, func(text string) ([]byte, string) {
		alphabet := base64.StdEncoding
		if strings.ContainsAny(text, "-_") {
			alphabet = base64.URLEncoding
		}
		if !strings.HasSuffix(text, "=") {
			alphabet = alphabet.WithPadding(base64.NoPadding)
		}
		value, err := alphabet.DecodeString(text)
		return value, faultUnless(err == nil, "must be base64")
	})
}

func enumSetting[E ~int32](names map[E]string) settingType[E] {
	return scalarSetting(sameSetting[E], func(text string) (E, string) {
		var all []string
		var alike []E
		for _, member := range sortedKeys(names) {
			if all = append(all, names[member]); names[member] == text {
				return member, ""
			} else if strings.EqualFold(names[member], text) {
				alike = append(alike, member)
			}
		}
		if len(alike) == 1 {
			return alike[0], ""
		}
		return 0, mustBeOneOf(all)
	})
}

// foreignSetting reads a type by its UnmarshalText, or else as JSON would read a string, a number or a bool.
func foreignSetting[T any](name string) settingType[T] {
	spell := func(value T) string {
		if writer, ok := any(&value).(encoding.TextMarshaler); ok {
			text, _ := writer.MarshalText()
			return string(text)
		}
		text, _ := json.Marshal(&value)
		return string(text)
	}
	return scalarSetting(func(a, b T) bool { return spell(a) == spell(b) }, func(text string) (value T, fault string) {
		err := callUserCode(func() error {
			if reader, ok := any(&value).(encoding.TextUnmarshaler); ok {
				return reader.UnmarshalText([]byte(text))
			}
			if quoted, _ := json.Marshal(text); json.Unmarshal(quoted, &value) == nil {
				return nil
			}
			return json.Unmarshal([]byte(text), &value)
		})
		return value, faultUnless(err == nil, "is not a valid "+name)
	})
}
