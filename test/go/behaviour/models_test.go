package proto_test

import (
	"encoding/json"
	"net/netip"
	"testing"

	"suite/proto"
)

func TestEncodingJSONUsesTheCodecs(t *testing.T) {
	text, err := json.Marshal(map[string]proto.Tick{"a": {N: 1, Color: proto.Color_GREEN}})
	equal(t, err, nil)
	equal(t, string(text), `{"a":{"n":1,"color":"GREEN"}}`)

	var points []proto.Point
	equal(t, json.Unmarshal([]byte(`[{"x":2},null]`), &points), nil)
	equal(t, points, []proto.Point{{X: 2, Y: 1}, {}})
	equal(t, statusOf(t, json.Unmarshal([]byte(`{}`), new(proto.Order)), proto.ErrInvalidArgument).Fields[0].Field, "sku")
}

func TestConstructorsApplyDefaults(t *testing.T) {
	equal(t, proto.NewLocated(), &proto.Located{Page: 1, At: proto.Point{Y: 1}})
	equal(t, *proto.NewEverything().Maybe, 3)
}

func TestAOneofSendsTheMemberThatIsSet(t *testing.T) {
	for want, shape := range map[string]proto.Shape{
		`{"field_type":"label","label":""}`:            {},
		`{"field_type":"point","point":{"x":1,"y":0}}`: {Point: proto.Point{X: 1}},
		`{"field_type":"point","point":{"x":0,"y":0}}`: {FieldType: proto.ShapeType_point},
		`{"field_type":"sizes","sizes":[]}`:            {Sizes: []int64{}},
	} {
		text, _ := shape.MarshalJSON()
		equal(t, string(text), want)
	}
}

func TestWhatCannotBeWrittenIsAnError(t *testing.T) {
	cycle := &proto.Node{}
	cycle.Next = cycle
	for name, value := range map[string]json.Marshaler{
		"two members":          proto.Shape{Label: "a", Sizes: []int64{1}},
		"another than the tag": proto.Shape{FieldType: proto.ShapeType_point, Label: "a"},
		"a nil member":         proto.Shape{FieldType: proto.ShapeType_fork},
		"an unknown member":    proto.Shape{FieldType: proto.ShapeType_unknown},
		"a nameless enum":      proto.Tick{Color: 9},
		"a channel":            proto.Everything{Extra: make(chan int)},
		"a cycle":              cycle,
	} {
		if text, err := value.MarshalJSON(); err == nil {
			t.Errorf("%s gave %.80s", name, text)
		}
	}
	statusOf(t, cycle.Validate(), proto.ErrInvalidArgument)
}

func TestValidate(t *testing.T) {
	equal(t, (*proto.Node)(nil).Validate(), nil)
	err := (&proto.Node{Next: &proto.Node{N: -1}}).Validate()
	equal(t, err.Error(), "invalid_argument: 1 field is invalid; next.n: must satisfy $ >= 0")
	// A rule sees a foreign type as it is on the wire.
	statusOf(t, (&proto.Everything{Address: netip.MustParseAddr("10.0.0.1")}).Validate(), proto.ErrInvalidArgument)
}
