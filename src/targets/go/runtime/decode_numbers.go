package runtime

import (
	"math"
	"strconv"
	"strings"
)

type anyInteger interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

const (
	notInteger = "must be an integer"
	outOfRange = "is out of range"
)

func decodeInt[T anyInteger](p *T, d *decoder) {
	magnitude, negative, ok := d.readInteger()
	if !ok {
		return
	}
	if negative {
		magnitude = -magnitude
	}
	// What does not fit comes back from T with other bits, or another sign.
	if *p = T(magnitude); uint64(*p) != magnitude || (*p < 0) != (negative && magnitude != 0) {
		d.reject(outOfRange)
	}
}

func (d *decoder) readInteger() (magnitude uint64, negative, ok bool) {
	start := d.pos
	if digits, decimals, negative, ok := d.scanDecimal(); ok && decimals == 0 {
		return digits, negative, true
	}
	d.pos = start
	text, ok := d.readNumber(notInteger)
	if !ok {
		return 0, false, false
	}
	if negative = text[0] == '-'; negative || text[0] == '+' {
		text = text[1:]
	}
	if magnitude, end := digitsAt(text, 0, 0); end == len(text) && end <= 19 {
		return magnitude, negative, true
	}
	magnitude, fault := exactInteger(string(text))
	if fault != "" {
		d.reject(fault)
	}
	return magnitude, negative, fault == ""
}

// exactInteger reads an unsigned decimal in any spelling, such as 1.0 or 1e2, without rounding it.
func exactInteger(text string) (magnitude uint64, fault string) {
	mantissa, power, _ := strings.Cut(strings.ToLower(text), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits := strings.TrimLeft(whole+fraction, "0")
	significant := strings.TrimRight(digits, "0")
	// An exponent that is absent gives 0, and one that is too large the nearest bound.
	exponent, _ := strconv.ParseInt(power, 10, 32)
	zeros := exponent + int64(len(digits)-len(significant)-len(fraction))
	switch {
	case significant == "":
		return 0, ""
	case zeros < 0:
		return 0, notInteger
	case zeros+int64(len(significant)) > 20:
		return 0, outOfRange
	}
	magnitude, err := strconv.ParseUint(significant+strings.Repeat("0", int(zeros)), 10, 64)
	if err != nil {
		return 0, outOfRange
	}
	return magnitude, ""
}

func decodeFloat(p *float64, d *decoder) {
	if value, ok := d.readFloat(); ok {
		*p = value
	}
}

func decodeFloat32(p *float32, d *decoder) {
	if value, ok := d.readFloat(); ok {
		if *p = float32(value); math.IsInf(float64(*p), 0) {
			d.reject(outOfRange)
		}
	}
}

func (d *decoder) readFloat() (value float64, ok bool) {
	if digits, decimals, negative, ok := d.scanDecimal(); ok {
		if value = nearestFloat(digits, decimals); negative {
			value = -value
		}
		return value, true
	}
	text, ok := d.readNumber("must be a number")
	if !ok {
		return 0, false
	}
	return d.parseFloat(text), true
}

func (d *decoder) parseFloat(text []byte) float64 {
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		d.reject(outOfRange)
	}
	return value
}

// readNumber returns the spelling of the decimal number at hand.
func (d *decoder) readNumber(mismatch string) ([]byte, bool) {
	if d.inText {
		pair, ok := d.filledText()
		if ok && !isDecimal(pair.value) {
			d.reject(mismatch)
			return nil, false
		}
		d.scratch = append(d.scratch[:0], pair.value...)
		return d.scratch, ok
	}
	if !d.atNumber() {
		d.reject(mismatch)
		return nil, false
	}
	text := d.scanNumber()
	return text, !d.stopped
}

// isDecimal is wider than JSON's numbers: it takes +1, 010, .5 and 5. too.
func isDecimal(text string) bool {
	withoutSign := func(text string) string {
		if text != "" && (text[0] == '+' || text[0] == '-') {
			return text[1:]
		}
		return text
	}
	mantissa := text
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		if mantissa = text[:at]; !isDigits(withoutSign(text[at+1:])) {
			return false
		}
	}
	return isDigits(strings.Replace(withoutSign(mantissa), ".", "", 1))
}

func isDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return text != ""
}
