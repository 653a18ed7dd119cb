package runtime

import (
	"bytes"
	"hash/maphash"
	"math"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"time"
	"unicode/utf8"
)

// hasAtMost and hasAtLeast count code points only if the bytes leave a doubt.
func hasAtMost(text string, limit int) bool {
	return len(text) <= limit || utf8.RuneCountInString(text) <= limit
}

func hasAtLeast(text string, limit int) bool {
	return len(text) > (limit-1)*utf8.UTFMax || utf8.RuneCountInString(text) >= limit
}

// holds is the verdict of a rule with arithmetic, which fails if that overflowed or divided by zero.
func (v *validation) holds(verdict bool) bool {
	faulted := v.faulted
	v.faulted = false
	return verdict && !faulted
}

func (v *validation) faultIf(faulted bool) bool {
	v.faulted = v.faulted || faulted
	return faulted
}

func (v *validation) add(a, b int64) int64 {
	v.faultIf((a+b > a) != (b > 0))
	return a + b
}

func (v *validation) subtract(a, b int64) int64 {
	v.faultIf((a-b < a) != (b > 0))
	return a - b
}

func (v *validation) multiply(a, b int64) int64 {
	v.faultIf(b != 0 && (a*b/b != a || (a == math.MinInt64 && b == -1)))
	return a * b
}

func (v *validation) divide(a, b int64) int64 {
	if v.faultIf(b == 0 || (a == math.MinInt64 && b == -1)) {
		return 0
	}
	return a / b
}

func (v *validation) remainder(a, b int64) int64 {
	if v.faultIf(b == 0) {
		return 0
	}
	return a % b
}

func (v *validation) signed(value uint64) int64 {
	v.faultIf(value > math.MaxInt64)
	return int64(value)
}

func (v *validation) addFloat(a, b float64) float64 {
	return a + b
}

func (v *validation) subtractFloat(a, b float64) float64 {
	return a - b
}

func (v *validation) multiplyFloat(a, b float64) float64 {
	// The conversion forbids fusing this with an addition, which would round otherwise than other targets do.
	return float64(a * b)
}

func (v *validation) divideFloat(a, b float64) float64 {
	v.faultIf(b == 0)
	return a / b
}

func (v *validation) remainderFloat(a, b float64) float64 {
	v.faultIf(b == 0)
	return math.Mod(a, b)
}

// widen gives the double that a float32 is on the wire: 0.1, not 0.10000000149.
func widen(value float32) float64 {
	wide, _ := strconv.ParseFloat(strconv.FormatFloat(float64(value), 'g', -1, 32), 64)
	return wide
}

// opaque keeps go vet from judging a rule that is redundant or always true, which is its author's business.
func opaque[T any](value T) T {
	return value
}

func isMember[E ~int32](value int64, names map[E]string) bool {
	_, ok := names[E(value)]
	return ok && int64(E(value)) == value
}

func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

func isUnique[T comparable](list []T) bool {
	// Up to here, comparing all pairs is faster than a map.
	if len(list) <= 16 {
		for i, element := range list {
			if slices.Contains(list[:i], element) {
				return false
			}
		}
		return true
	}
	seen := make(map[T]struct{}, len(list))
	for i, element := range list {
		if seen[element] = struct{}{}; len(seen) <= i {
			return false
		}
	}
	return true
}

func isUniqueInTime(list []time.Time) bool {
	instants := make([]time.Time, len(list))
	for i, element := range list {
		instants[i] = element.UTC()
	}
	return isUnique(instants)
}

// isUniqueOnWire compares elements by their JSON, in which equal values have one spelling. It keeps only hashes,
// since the JSON spells out every field that the request has left out.
func isUniqueOnWire[T any](list []T, encode func(T, *encoder)) bool {
	e, other := newEncoder(), newEncoder()
	defer e.release()
	defer other.release()
	spell := func(index int, e *encoder) []byte {
		e.buffer = e.buffer[:0]
		encode(list[index], e)
		return e.buffer
	}
	seed, indexes := maphash.MakeSeed(), map[uint64]int{}
	for i := range list {
		spelling := spell(i, e)
		for hash := maphash.Bytes(seed, spelling); ; hash++ {
			earlier, isTaken := indexes[hash]
			if !isTaken {
				indexes[hash] = i
				break
			}
			if bytes.Equal(spell(earlier, other), spelling) {
				return false
			}
		}
	}
	return true
}
