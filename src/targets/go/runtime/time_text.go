package runtime

import (
	"errors"
	"math/bits"
	"strconv"
	"strings"
	"time"
)

// parseTime is stricter than time.Parse, which takes a one-digit hour, a comma and an offset of 24:60,
// and drops what is finer than a nanosecond.
func parseTime(text string) (time.Time, bool) {
	const head, offset = "0000-00-00T00:00:00", "00:00"
	text = strings.ToUpper(text)
	if len(text) <= len(head) || !fitsMask(text[:len(head)], head) {
		return time.Time{}, false
	}
	zone := text[len(head):]
	if fraction, found := strings.CutPrefix(zone, "."); found {
		zone = strings.TrimLeft(fraction, "0123456789")
		if digits := fraction[:len(fraction)-len(zone)]; digits == "" || len(strings.TrimRight(digits, "0")) > 9 {
			return time.Time{}, false
		}
	}
	if zone != "Z" && (zone == "" || !fitsMask(zone[1:], offset) || zone[1:3] > "23" || zone[4] > '5') {
		return time.Time{}, false
	}
	value, err := time.Parse(time.RFC3339, text)
	return value, err == nil
}

// fitsMask reports whether text has a digit wherever the mask has 0, and otherwise the mask's bytes.
func fitsMask(text, mask string) bool {
	for i := 0; i < len(text) && i < len(mask); i++ {
		if text[i] != mask[i] && (mask[i] != '0' || !isDigit(text[i])) {
			return false
		}
	}
	return len(text) == len(mask)
}

func appendTime(text []byte, value time.Time) ([]byte, error) {
	// RFC 3339 has no seconds in an offset, which old local times do.
	if _, offset := value.Zone(); offset%60 != 0 || offset <= -24*3600 || offset >= 24*3600 {
		value = value.UTC()
	}
	if year := value.Year(); year < 0 || year > 9999 {
		return text, errors.New("RFC 3339 has no year " + strconv.Itoa(year))
	}
	return value.AppendFormat(text, time.RFC3339Nano), nil
}

// mustTime reads a time that the compiler has checked.
func mustTime(text string) time.Time {
	value, _ := parseTime(text)
	return value
}

var durationUnits = map[string]time.Duration{
	"ns": time.Nanosecond, "us": time.Microsecond, "\u00b5s": time.Microsecond, "\u03bcs": time.Microsecond,
	"ms": time.Millisecond, "s": time.Second, "m": time.Minute, "h": time.Hour,
}

// parseDuration reads what time.ParseDuration reads, but refuses to round.
func parseDuration(text string) (time.Duration, bool) {
	rest, negative := strings.CutPrefix(text, "-")
	if !negative {
		rest = strings.TrimPrefix(rest, "+")
	}
	if rest == "0" || rest == "" {
		return 0, rest != ""
	}
	var total uint64
	for rest != "" {
		afterNumber := strings.TrimLeft(rest, "0123456789.")
		unitEnd := strings.IndexAny(afterNumber, "0123456789.")
		if unitEnd < 0 {
			unitEnd = len(afterNumber)
		}
		part, ok := scaleExactly(rest[:len(rest)-len(afterNumber)], uint64(durationUnits[afterNumber[:unitEnd]]))
		if total += part; !ok || total < part || total > 1<<63 {
			return 0, false
		}
		rest = afterNumber[unitEnd:]
	}
	if negative {
		return -time.Duration(total), true
	}
	return time.Duration(total), total < 1<<63
}

// scaleExactly multiplies a decimal by unit, if the result is whole and fits.
func scaleExactly(decimal string, unit uint64) (uint64, bool) {
	whole, fraction, _ := strings.Cut(decimal, ".")
	if unit == 0 || !isDigits(whole+fraction) {
		return 0, false
	}
	units, err := strconv.ParseUint("0"+whole, 10, 64)
	overflow, product := bits.Mul64(units, unit)
	// From the last digit up, each step has to leave whole nanoseconds.
	var part uint64
	for i := len(fraction) - 1; i >= 0; i-- {
		if part += uint64(fraction[i]-'0') * unit; part%10 != 0 {
			return 0, false
		}
		part /= 10
	}
	return product + part, err == nil && overflow == 0 && product <= 1<<63
}

// formatDuration leaves out the zero units at the end: 1h30m, not 1h30m0s.
func formatDuration(value time.Duration) string {
	text := value.String()
	if strings.HasSuffix(text, "m0s") {
		text = text[:len(text)-2]
	}
	if strings.HasSuffix(text, "h0m") {
		text = text[:len(text)-2]
	}
	return strings.Replace(text, "\u00b5", "u", 1)
}
