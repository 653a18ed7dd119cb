package runtime

import "google.golang.org/protobuf/encoding/protowire"

// The wire types of the elements of a packed list.
const (
	protoVarints = protowire.VarintType
	protoDoubles = protowire.Fixed64Type
	protoFloats  = protowire.Fixed32Type
)

// element is the slot of a list's element, or of a map's entry.
func (s protoSlot) element(index int) protoSlot {
	element := protoSlot{protoMessage: s.protoMessage, number: s.number, explicit: true}
	if element.step = (pathStep{kind: indexStep, number: int64(index)}); s.reading {
		element.records = s.records[index : index+1]
	}
	return element
}

func protoList[T any](s protoSlot, p *[]T, code func(protoSlot, *T)) {
	defer s.leave(s.enter())
	if len(s.records) > 0 {
		*p = make([]T, len(s.records))
	}
	for i := 0; i < len(*p) && s.err == nil; i++ {
		code(s.element(i), &(*p)[i])
	}
}

// protoPacked is protoList for numbers, which may arrive packed or one by one.
func protoPacked[T any](s protoSlot, p *[]T, wire protowire.Type, code func(protoSlot, *T)) {
	if !s.reading {
		if len(*p) > 0 {
			s.message(func(m protoMessage) { protoList(protoSlot{protoMessage: m}, p, code) })
		}
		return
	}
	defer s.leave(s.enter())
	one := make([]protoRecord, 1)
	add := func() {
		step := pathStep{kind: indexStep, number: int64(len(*p))}
		*p = append(*p, *new(T))
		code(protoSlot{protoMessage: protoMessage{s.protoCoder, one}, step: step}, &(*p)[step.number])
	}
	for _, record := range s.records {
		if one[0] = record; record.wire != protowire.BytesType {
			add()
		}
		for data := record.bytes; len(data) > 0; add() {
			one[0].wire = wire
			data = s.consume(&one[0], data)
		}
	}
}

func protoMap[K string | int64, T any](s protoSlot, p *map[K]T, code func(protoSlot, *T)) {
	defer s.leave(s.enter())
	entry := func(index int, key K, value T) {
		slot := s.element(index)
		slot.step = pathStep{}
		slot.message(func(m protoMessage) {
			inner := m.defaulted(2, "")
			switch key := any(&key).(type) {
			case *string:
				protoString(m.defaulted(1, ""), key)
				inner.step = pathStep{kind: keyStep, name: *key}
			case *int64:
				protoInt(m.defaulted(1, ""), key)
				inner.step = pathStep{kind: indexStep, number: *key}
			}
			if code(inner, &value); m.reading {
				(*p)[key] = value
			}
		})
	}
	if !s.reading {
		for i, key := range sortedKeys(*p) {
			entry(i, key, (*p)[key])
		}
	} else if len(s.records) > 0 {
		*p = map[K]T{}
		for i := range s.records {
			entry(i, *new(K), *new(T))
		}
	}
}

func protoOptional[T any](s protoSlot, p **T, code func(protoSlot, *T)) {
	if len(s.records) > 0 {
		*p = new(T)
	}
	if s.explicit = true; *p != nil && !s.isAbsent() {
		code(s, *p)
	}
}

// protoNilable is protoOptional for a type that needs no pointer. What is set but empty is read as empty.
func protoNilable[T any](s protoSlot, p *T, isSet bool, empty T, code func(protoSlot, *T)) {
	if len(s.records) > 0 {
		*p, isSet = empty, true
	}
	if s.explicit = true; isSet && !s.isAbsent() {
		code(s, p)
	}
}

// protoIndirect is for a member that holds its own oneof, and so is a pointer.
func protoIndirect[T any](s protoSlot, p **T, code func(protoSlot, *T)) {
	if protoOptional(s, p, code); *p == nil {
		s.fail("is nil")
	}
}

// protoWrapped puts a value in a message of its own, where protobuf has no place for it as it is.
func protoWrapped[T any](s protoSlot, p *T, code func(protoSlot, *T)) {
	s.message(func(m protoMessage) { code(m.field(1, ""), p) })
}

// protoNull is the flag that unsets a field despite its default. It reports whether it was read as set.
func protoNull(s protoSlot, isNull bool) bool {
	isNull = isNull && !s.reading
	protoBool(s, &isNull)
	return isNull && s.reading
}
