package runtime

import (
	"math"
	"strings"
	"time"
	"unicode/utf8"

	"google.golang.org/protobuf/encoding/protowire"
)

// last returns the record that counts, if the slot is being read and has one.
func (s protoSlot) last(wire protowire.Type) (*protoRecord, bool) {
	if len(s.records) == 0 || !s.fits(wire) {
		return nil, false
	}
	return &s.records[len(s.records)-1], true
}

// bits writes a number, or returns the one that was read.
func (s protoSlot) bits(wire protowire.Type, value uint64) (read uint64, ok bool) {
	if record, ok := s.last(wire); ok {
		return record.bits, true
	}
	if s.reading || (value == 0 && !s.explicit) {
		return 0, false
	}
	switch s.writeTag(wire); wire {
	case protowire.Fixed64Type:
		s.buffer = protowire.AppendFixed64(s.buffer, value)
	case protowire.Fixed32Type:
		s.buffer = protowire.AppendFixed32(s.buffer, uint32(value))
	default:
		s.buffer = protowire.AppendVarint(s.buffer, value)
	}
	return 0, false
}

func protoBool(s protoSlot, p *bool) {
	var value uint64
	if *p {
		value = 1
	}
	if bits, ok := s.bits(protowire.VarintType, value); ok {
		*p = bits != 0
	}
}

func protoInt[T anyInteger](s protoSlot, p *T) {
	if bits, ok := s.bits(protowire.VarintType, uint64(*p)); ok {
		if *p = T(bits); uint64(*p) != bits {
			s.fail(outOfRange)
		}
	}
}

// protoNamedEnum is for an enum that JSON spells by name, and which so holds only its members.
func protoNamedEnum[E ~int32](s protoSlot, p *E, names map[E]string, unknown E) {
	protoInt(s, p)
	_, isMember := names[*p]
	switch {
	case isMember || s.isAbsent():
	case *p == 0 && s.step.kind == fieldStep && !s.needed:
	case s.tolerant:
		*p = unknown
	default:
		s.fail(mustBeOneOf(sortedKeys(invertNames(names))))
	}
}

func protoFloat(s protoSlot, p *float64) {
	if bits, ok := s.bits(protowire.Fixed64Type, math.Float64bits(*p)); ok {
		*p = math.Float64frombits(bits)
	}
	s.requireFinite(*p)
}

func protoFloat32(s protoSlot, p *float32) {
	if bits, ok := s.bits(protowire.Fixed32Type, uint64(math.Float32bits(*p))); ok {
		*p = math.Float32frombits(uint32(bits))
	}
	s.requireFinite(float64(*p))
}

// requireFinite keeps from a handler what JSON could never bring it, and what would pass a rule such as !($ > 9).
func (s protoSlot) requireFinite(value float64) {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		s.fail("must be a finite number")
	}
}

func protoString(s protoSlot, p *string) {
	if record, ok := s.last(protowire.BytesType); ok {
		if *p = string(record.bytes); !utf8.ValidString(*p) {
			s.fail("must be UTF-8")
		}
	} else if !s.reading && (s.explicit || *p != "") {
		s.writeTag(protowire.BytesType)
		s.buffer = protowire.AppendString(s.buffer, strings.ToValidUTF8(*p, "\ufffd"))
	}
}

func protoBytes(s protoSlot, p *[]byte) {
	if record, ok := s.last(protowire.BytesType); ok {
		*p = append([]byte{}, record.bytes...)
	} else if !s.reading && (s.explicit || len(*p) > 0) {
		s.writeTag(protowire.BytesType)
		s.buffer = protowire.AppendBytes(s.buffer, *p)
	}
}

// seconds is the message that Timestamp and Duration both are. It reports whether there is a value to judge.
func (s protoSlot) seconds(isZero bool, seconds, nanos *int64) bool {
	if s.isAbsent() || (!s.reading && isZero && !s.explicit) {
		return false
	}
	s.message(func(m protoMessage) {
		if m.reading {
			*seconds, *nanos = 0, 0
		}
		protoInt(m.field(1, ""), seconds)
		protoInt(m.field(2, ""), nanos)
	})
	return true
}

func protoTime(s protoSlot, p *time.Time) {
	const first, last = -62135596800, 253402300799
	seconds, nanos := p.Unix(), int64(p.Nanosecond())
	switch {
	case !s.seconds(p.IsZero(), &seconds, &nanos):
	case seconds < first || seconds > last || nanos < 0 || nanos >= 1e9:
		s.fail("must be a time in the years 1 to 9999")
	case s.reading:
		*p = time.Unix(seconds, nanos).UTC()
	}
}

func protoDuration(s protoSlot, p *time.Duration) {
	seconds, nanos := int64(*p/time.Second), int64(*p%time.Second)
	if s.seconds(*p == 0, &seconds, &nanos) && s.reading {
		// What overflows, or has parts of two signs, does not come apart as it was put together.
		if *p = time.Duration(seconds*1e9 + nanos); int64(*p/time.Second) != seconds || int64(*p%time.Second) != nanos {
			s.fail(outOfRange)
		}
	}
}
