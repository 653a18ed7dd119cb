package runtime

import (
	"math"
	"strconv"
)

// decodeAny gives nil, bool, float64, string, []any or map[string]any, and int64 where a double would round an integer.
func decodeAny(p *any, d *decoder) {
	var first byte = '"'
	if !d.inText {
		first = d.peek()
	}
	switch {
	case first == '"':
		decodeInto(p, d, decodeString)
	case first == '{':
		decodeInto(p, d, func(p *map[string]any, d *decoder) { decodeMap(p, d, decodeAny) })
	case first == '[':
		decodeInto(p, d, func(p *[]any, d *decoder) { decodeList(p, d, decodeAny) })
	case d.atNumber():
		*p = d.anyNumber()
	case d.null():
		*p = nil
	default:
		decodeInto(p, d, decodeBool)
	}
}

func decodeInto[T any](p *any, d *decoder, decodeValue func(*T, *decoder)) {
	var value T
	if decodeValue(&value, d); !d.blank {
		*p = value
	}
}

func (d *decoder) anyNumber() any {
	start := d.pos
	value, _ := d.readFloat()
	if math.Abs(value) < 1<<53 || d.stopped {
		return value
	}
	sign, digits := "", string(d.data[start:d.pos])
	if value < 0 {
		sign, digits = "-", digits[1:]
	}
	magnitude, fault := exactInteger(digits)
	exact := sign + strconv.FormatUint(magnitude, 10)
	if whole, err := strconv.ParseInt(exact, 10, 64); fault == "" && err == nil && strconv.FormatFloat(value, 'f', -1, 64) != exact {
		return whole
	}
	return value
}

// any writes what decodeAny gives. A value of another type is foreign.
func (e *encoder) any(value any) {
	if e.tooDeep() {
		e.null()
		return
	}
	switch value := value.(type) {
	case nil:
		e.null()
	case bool:
		e.bool(value)
	case string:
		e.string(value)
	case float64:
		e.float(value)
	case int:
		e.int(int64(value))
	case int64:
		e.int(value)
	case []any:
		e.open('[')
		for _, element := range value {
			e.any(element)
		}
		e.close(']')
	case map[string]any:
		e.open('{')
		for _, key := range sortedKeys(value) {
			e.stringKey(key).any(value[key])
		}
		e.close('}')
	default:
		e.foreign(value)
	}
}
