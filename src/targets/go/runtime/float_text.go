package runtime

import (
	"fmt"
	"math"
	"math/bits"
	"strconv"
)

var powersOfTen = [...]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
}

// nearestFloat rounds digits / 10^decimals correctly.
func nearestFloat(digits uint64, decimals int) float64 {
	divisor := powersOfTen[decimals]
	if digits < 1<<53 {
		// Both are exact as doubles, so the division is the only rounding.
		return float64(int64(digits)) / float64(int64(divisor))
	}
	// A quotient of 62 bits or more, whose last bit stands for the remainder, rounds as the exact one does.
	up, down := bits.LeadingZeros64(digits), bits.LeadingZeros64(divisor)
	quotient, remainder := bits.Div64(digits<<up>>2, digits<<up<<62, divisor<<down)
	scale := math.Float64frombits(uint64(1023+down-up-62) << 52)
	return float64(int64(quotient|min(remainder, 1))) * scale
}

// millionthsOf recognises a number such as a price. No two decimals of 15 digits are the same double, so this one is the shortest.
func millionthsOf(value float64) (digits uint64, ok bool) {
	if !(value >= 0 && value < 1e9) {
		return 0, false
	}
	rounded := int64(value*1e6 + 0.5)
	return uint64(rounded), float64(rounded)/1e6 == value
}

func appendMillionths(text []byte, digits uint64) []byte {
	text = appendUint(text, digits/1e6)
	fraction := uint32(digits % 1e6)
	if fraction > 0 {
		text = append(text, '.')
	}
	for ; fraction > 0; fraction = fraction % 1e5 * 10 {
		text = append(text, byte('0'+fraction/1e5))
	}
	return text
}

// appendUint spares small numbers the buffer that strconv goes through.
func appendUint(text []byte, value uint64) []byte {
	switch {
	case value < 10:
		return append(text, byte('0'+value))
	case value < 100:
		return append(text, byte('0'+value/10), byte('0'+value%10))
	case value < 1000:
		return append(text, byte('0'+value/100), byte('0'+value/10%10), byte('0'+value%10))
	}
	return strconv.AppendUint(text, value, 10)
}

// appendFloat spells a number as JavaScript does.
func appendFloat(text []byte, value float64, bitSize int) ([]byte, error) {
	size := math.Abs(value)
	switch {
	case size == 0:
		return append(text, '0'), nil
	// The float32 that is spelt 0.000001 lies just below it.
	case size >= 1e-6 && size < 1e21, bitSize == 32 && float32(size) == 1e-6:
		return strconv.AppendFloat(text, value, 'f', -1, bitSize), nil
	case math.IsNaN(value) || math.IsInf(value, 0):
		return text, fmt.Errorf("%v is not a finite number", value)
	}
	text = strconv.AppendFloat(text, value, 'e', -1, bitSize)
	if n := len(text); text[n-3] == '-' && text[n-2] == '0' {
		text = append(text[:n-2], text[n-1])
	}
	return text, nil
}
