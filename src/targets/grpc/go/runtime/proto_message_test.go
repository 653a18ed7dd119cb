package runtime

import (
	"errors"
	"reflect"
	"slices"
	"testing"
	"unicode/utf8"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/descriptorpb"
	"google.golang.org/protobuf/types/known/structpb"
)

// agreesWithProtobuf reads data into the library's message and by fields. Each refuses some oddities that the other
// takes, so they must agree where both take it, and what the library writes of a sound message must be taken.
func agreesWithProtobuf(t *testing.T, data []byte, message proto.Message, isSound, isSame func() bool, fields func(protoMessage)) {
	err := unmarshalProto(data, defaultDecoding, fields)
	if err != nil && !errors.Is(err, ErrInvalidArgument) {
		t.Fatalf("the caller is not blamed for %v", err)
	}
	if (proto.UnmarshalOptions{DiscardUnknown: true, RecursionLimit: 40}).Unmarshal(data, message) != nil {
		return
	}
	if err == nil && !isSame() {
		t.Fatalf("it was not read as %v", message)
	}
	if usual, _ := proto.Marshal(message); isSound() {
		if err := unmarshalProto(usual, defaultDecoding, fields); err != nil || !isSame() {
			t.Fatalf("%q was not read as %v: %v", usual, message, err)
		}
		written, err := marshalProto(true, fields)
		if err != nil || proto.Unmarshal(written, message) != nil || !isSame() {
			t.Fatalf("%q was written as %q, %v", usual, written, err)
		}
	}
}

func FuzzMessagesAgreeWithProtobuf(f *testing.F) {
	list, _ := structpb.NewList([]any{nil, 1.5, "雪", true, []any{"a"}, map[string]any{"k": []any{}, "": false}})
	data, _ := proto.MarshalOptions{Deterministic: true}.Marshal(list)
	for _, seed := range []string{
		string(data), "\x0a\x03\x01\x96\x01\x08\x05\x1a\x01a\x32\x00\x32\x01b\x1a\x00", "\x0a\x01\x80", "\x3b\x08\x01\x3c\x45\x00\x00\x00\x00",
		// A list, a bool in its place, and then another list.
		"\x0a\x0a\x32\x04\x0a\x02\x20\x01\x20\x01\x32\x00",
		"\x0a\x0c\x32\x04\x0a\x02\x20\x01\x32\x04\x0a\x02\x20\x00",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var list structpb.ListValue
		var values []any
		agreesWithProtobuf(t, data, &list,
			func() bool { _, err := protojson.Marshal(&list); return err == nil },
			func() bool { return reflect.DeepEqual(append([]any{}, values...), list.AsSlice()) },
			func(m protoMessage) {
				if m.reading {
					values = nil
				}
				protoList(m.field(1, "values"), &values, protoAny)
			})

		var location descriptorpb.SourceCodeInfo_Location
		var path []int32
		var comment *string
		var comments []string
		agreesWithProtobuf(t, data, &location,
			func() bool {
				return utf8.ValidString(location.GetLeadingComments()) &&
					!slices.ContainsFunc(location.LeadingDetachedComments, func(text string) bool { return !utf8.ValidString(text) })
			},
			func() bool {
				return slices.Equal(path, location.Path) && reflect.DeepEqual(comment, location.LeadingComments) &&
					slices.Equal(comments, location.LeadingDetachedComments)
			},
			func(m protoMessage) {
				if m.reading {
					path, comment, comments = nil, nil, nil
				}
				protoPacked(m.field(1, "path"), &path, protoVarints, protoInt)
				protoOptional(m.field(3, "comment"), &comment, protoString)
				protoList(m.field(6, "comments"), &comments, protoString)
			})
	})
}
