package runtime

import "encoding/json"

// The members of google.protobuf.Value, by their index.
const (
	protoNullValue = iota
	protoNumberValue
	protoStringValue
	protoBoolValue
	protoStructValue
	protoListValue
)

// protoAny reads and writes a google.protobuf.Value.
func protoAny(s protoSlot, p *any) {
	if s.isAbsent() || (!s.reading && *p == nil && !s.explicit) {
		return
	}
	s.message(func(m protoMessage) {
		if m.reading {
			*p = m.anyMember(m.lastOf(1, 2, 3, 4, 5, 6), nil)
		} else {
			m.writeAny(*p)
		}
	})
}

func (m protoMessage) writeAny(value any) {
	switch typed := value.(type) {
	case nil:
		m.anyMember(protoNullValue, nil)
	case float64:
		m.anyMember(protoNumberValue, value)
	case string:
		m.anyMember(protoStringValue, value)
	case bool:
		m.anyMember(protoBoolValue, value)
	case map[string]any:
		m.anyMember(protoStructValue, value)
	case []any:
		m.anyMember(protoListValue, value)
	case int64:
		if typed > 1<<53 || typed < -1<<53 {
			m.report.fail("is an integer beyond 2^53, which google.protobuf.Value would round")
		}
		m.anyMember(protoNumberValue, float64(typed))
	default:
		var plain any
		text, err := json.Marshal(value)
		if err != nil || decodeMessage(text, nil, defaultDecoding, func(d *decoder) { decodeAny(&plain, d) }) != nil {
			m.report.fail("has no form in JSON")
		}
		m.writeAny(plain)
	}
}

func (m protoMessage) anyMember(member int, value any) any {
	switch member {
	case protoNumberValue:
		return protoAs(m.defaulted(2, ""), value, protoFloat)
	case protoStringValue:
		return protoAs(m.defaulted(3, ""), value, protoString)
	case protoBoolValue:
		return protoAs(m.defaulted(4, ""), value, protoBool)
	case protoStructValue:
		if m.reading {
			value = map[string]any{}
		}
		return protoAs(m.field(5, ""), value, func(s protoSlot, p *map[string]any) {
			s.message(func(m protoMessage) { protoMap(m.field(1, ""), p, protoAny) })
		})
	case protoListValue:
		if m.reading {
			value = []any{}
		}
		return protoAs(m.field(6, ""), value, func(s protoSlot, p *[]any) {
			s.message(func(m protoMessage) { protoList(m.field(1, ""), p, protoAny) })
		})
	}
	protoInt(m.defaulted(1, ""), new(int32))
	return nil
}

func protoAs[T any](s protoSlot, value any, code func(protoSlot, *T)) any {
	result, _ := value.(T)
	code(s, &result)
	return result
}

// protoForeign carries a type from another package as the type that its JSON has.
func protoForeign[T, Declared any](s protoSlot, p *T, code func(protoSlot, *Declared)) {
	var declared Declared
	if s.reading {
		if code(s, &declared); !s.isAbsent() && !convertByJSON(&declared, p) {
			s.fail("is not valid")
		}
	} else if s.explicit || !isZeroForeign(p) {
		if !convertByJSON(p, &declared) {
			s.fail("does not have the type that its field declares")
		}
		// Its zero need not be the declared type's.
		s.explicit = true
		code(s, &declared)
	}
}

func convertByJSON(from, to any) bool {
	text, err := json.Marshal(from)
	if dynamic, ok := to.(*any); ok && err == nil {
		return decodeMessage(text, nil, defaultDecoding, func(d *decoder) { decodeAny(dynamic, d) }) == nil
	}
	return err == nil && json.Unmarshal(text, to) == nil
}
