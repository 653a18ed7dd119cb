package runtime

import (
	"cmp"
	"fmt"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

// protoCoder reads or writes one protobuf message. Generated code lists a type's fields once, for both directions.
type protoCoder struct {
	reading  bool
	isServer bool
	decodeSettings
	// report has the path to the value at hand, and the faults.
	report validation
	// err stops the work: the bytes are not protobuf, or are nested too deeply.
	err    error
	buffer []byte
}

// protoRecord is one occurrence of a field on the wire.
type protoRecord struct {
	number protowire.Number
	wire   protowire.Type
	order  int
	bits   uint64
	bytes  []byte
}

// protoMessage is the message at hand. When it is read, its records are in the order of their numbers.
type protoMessage struct {
	*protoCoder
	records []protoRecord
}

// protoSlot is the place of one value in a message.
type protoSlot struct {
	protoMessage
	// number is 0 inside a packed list, whose elements have no tags.
	number protowire.Number
	step   pathStep
	// explicit has a zero written too.
	explicit bool
	// needed says that a value must be there.
	needed bool
}

// protoFielded is a struct or a oneof that travels as a message.
type protoFielded interface {
	proto(protoMessage)
}

func marshalProto(isServer bool, fields func(protoMessage)) ([]byte, error) {
	c := &protoCoder{isServer: isServer, report: validation{maxFaults: 1}}
	c.maxDepth = maxValueDepth
	if fields(protoMessage{protoCoder: c}); c.err != nil {
		return nil, fmt.Errorf("cannot write protobuf: %w", errCyclic)
	}
	if faults := c.report.faults; len(faults) > 0 {
		return nil, fmt.Errorf("cannot write protobuf: %s %s", cmp.Or(faults[0].Field, "the value"), faults[0].Message)
	}
	return c.buffer, nil
}

func unmarshalProto(data []byte, settings decodeSettings, fields func(protoMessage)) error {
	c := &protoCoder{reading: true, decodeSettings: settings, report: validation{maxFaults: settings.maxFaults}}
	if fields(c.parse(protoRecord{bytes: data})); c.err == nil && len(c.report.faults) > 0 {
		return invalidFields(c.report.faults)
	}
	return c.err
}

// parse splits a message into records. One that comes in several parts is their union.
func (c *protoCoder) parse(parts ...protoRecord) protoMessage {
	var records []protoRecord
	for _, part := range parts {
		for data := part.bytes; len(data) > 0 && c.err == nil; {
			record, size := protoRecord{order: len(records)}, 0
			if record.number, record.wire, size = protowire.ConsumeTag(data); size < 0 {
				c.malformed(size)
				break
			}
			data = c.consume(&record, data[size:])
			records = append(records, record)
		}
	}
	if c.err != nil {
		records = nil
	}
	slices.SortFunc(records, func(a, b protoRecord) int { return cmp.Or(cmp.Compare(a.number, b.number), a.order-b.order) })
	return protoMessage{c, records}
}

// consume reads a record's value, and returns what follows it.
func (c *protoCoder) consume(record *protoRecord, data []byte) []byte {
	var size int
	switch record.wire {
	case protowire.VarintType:
		record.bits, size = protowire.ConsumeVarint(data)
	case protowire.Fixed64Type:
		record.bits, size = protowire.ConsumeFixed64(data)
	case protowire.Fixed32Type:
		var bits uint32
		bits, size = protowire.ConsumeFixed32(data)
		record.bits = uint64(bits)
	case protowire.BytesType:
		record.bytes, size = protowire.ConsumeBytes(data)
	default:
		size = protowire.ConsumeFieldValue(record.number, record.wire, data)
	}
	if size < 0 {
		c.malformed(size)
		return nil
	}
	return data[size:]
}

func (c *protoCoder) malformed(code int) {
	c.err = ErrInvalidArgument.Withf("the message is not protobuf: %v", protowire.ParseError(code))
}

// field is a field whose zero is left out.
func (m protoMessage) field(number protowire.Number, name string) protoSlot {
	start, _ := slices.BinarySearchFunc(m.records, number, func(r protoRecord, n protowire.Number) int { return cmp.Compare(r.number, n) })
	end := start
	for end < len(m.records) && m.records[end].number == number {
		end++
	}
	return protoSlot{protoMessage: protoMessage{m.protoCoder, m.records[start:end]}, number: number, step: pathStep{name: name}}
}

// defaulted is a field whose absence means its default, so that its zero has to be written.
func (m protoMessage) defaulted(number protowire.Number, name string) protoSlot {
	s := m.field(number, name)
	s.explicit = true
	return s
}

func (m protoMessage) required(number protowire.Number, name string) protoSlot {
	s := m.defaulted(number, name)
	if s.needed = true; s.isAbsent() {
		s.fail("is required")
	}
	return s
}

// inRequest is false for what a server writes and a client reads.
func (m protoMessage) inRequest() bool {
	return !m.isServer && !m.tolerant
}

func (s protoSlot) isAbsent() bool {
	return s.reading && len(s.records) == 0
}

// enter adds the slot to the path, and returns the length to go back to. The field of a wrapper has no name there.
func (s protoSlot) enter() int {
	depth := len(s.report.path)
	if s.step != (pathStep{}) {
		s.report.path = append(s.report.path, s.step)
	}
	return depth
}

func (c *protoCoder) leave(depth int) {
	c.report.path = c.report.path[:depth]
}

func (s protoSlot) fail(message string) {
	depth := s.enter()
	s.report.fail(message)
	s.leave(depth)
}

// fits reports whether the records have this wire type. A sender with another schema is refused, not misread.
func (s protoSlot) fits(wire protowire.Type) bool {
	for i := range s.records {
		if s.records[i].wire != wire {
			s.fail("has another type than the .proto gives it")
			return false
		}
	}
	return true
}

func (s protoSlot) writeTag(wire protowire.Type) {
	if s.number != 0 {
		s.buffer = protowire.AppendTag(s.buffer, s.number, wire)
	}
}

// message reads or writes the slot as a message. An absent one is read as empty.
func (s protoSlot) message(fields func(protoMessage)) {
	if s.err != nil || !s.fits(protowire.BytesType) || (s.needed && s.isAbsent()) {
		return
	}
	defer s.leave(s.enter())
	switch {
	case len(s.report.path) >= s.maxDepth && !s.isAbsent():
		s.err = ErrInvalidArgument.Withf("values are nested more than %d deep, which is the limit", s.maxDepth)
	case s.reading:
		fields(s.parse(s.records...))
	default:
		s.writeTag(protowire.BytesType)
		// Most lengths take one byte, and then nothing has to move.
		s.buffer = append(s.buffer, 0)
		start := len(s.buffer)
		fields(s.protoMessage)
		var room [10]byte
		s.buffer = slices.Replace(s.buffer, start-1, start, protowire.AppendVarint(room[:0], uint64(len(s.buffer)-start))...)
	}
}

func protoStruct[T any, P interface {
	*T
	protoFielded
}](s protoSlot, p *T) {
	s.message(func(m protoMessage) { protoFields(m, P(p)) })
}

func protoFields(m protoMessage, value any) {
	if defaulted, ok := value.(interface{ setDefaults() }); ok && m.reading {
		defaulted.setDefaults()
	}
	value.(protoFielded).proto(m)
}

// lastOf returns the index of the number that came last, or noMember. A member of a oneof clears the one before it,
// so the parts of the last member that came before another are emptied.
func (m protoMessage) lastOf(numbers ...protowire.Number) int {
	index, order, rivalOrder := noMember, -1, -1
	for i, number := range numbers {
		if records := m.field(number, "").records; len(records) > 0 {
			last := records[len(records)-1].order
			if rivalOrder = max(rivalOrder, min(order, last)); last > order {
				index, order = i, last
			}
		}
	}
	for i := 0; rivalOrder >= 0 && i < len(m.records); i++ {
		if record := &m.records[i]; record.number == numbers[index] && record.order < rivalOrder {
			record.bytes = nil
		}
	}
	return index
}

// protoMember returns the member of a oneof to read or write. A client takes one that it does not know.
func protoMember[Tag ~int32](m protoMessage, tag *Tag, active Tag, numbers ...protowire.Number) Tag {
	if m.reading {
		active = Tag(m.lastOf(numbers...))
		*tag = active
	}
	if active == noMember && (!m.tolerant || len(m.records) == 0) {
		m.report.fail("must have exactly one member set")
	}
	return active
}
