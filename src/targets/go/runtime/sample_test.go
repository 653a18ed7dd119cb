package runtime

// The fuzz tests read these types, whose decoders are written as the generator writes them.

type sample struct {
	Small   int8
	Whole   int64
	Huge    uint64
	Real    float64
	Text    string
	Flag    bool
	Maybe   *int64
	Tags    []string
	Numbers []int64
	ByName  map[string]sampleLine
	ByID    map[int64]float64
	Rows    []sample
	Choice  *sampleChoice
}

var shapeOfSample = shape{
	{key: "s"}, {key: "w", goName: "Whole"}, {key: "h"}, {key: "r"}, {key: "t"}, {key: "f"}, {key: "m"},
	{key: "tags"}, {key: "ns"}, {key: "by"}, {key: "by.id"}, {key: "rows"}, {key: "c"},
}

func (x *sample) decode(d *decoder) {
	*x = sample{}
	for d.openStruct(shapeOfSample, 0); d.nextField(); {
		switch d.field {
		case 0:
			decodeInt(&x.Small, d)
		case 1:
			decodeInt(&x.Whole, d)
		case 2:
			decodeInt(&x.Huge, d)
		case 3:
			decodeFloat(&x.Real, d)
		case 4:
			decodeString(&x.Text, d)
		case 5:
			decodeBool(&x.Flag, d)
		case 6:
			decodeOptional(&x.Maybe, d, decodeInt)
		case 7:
			decodeStrings(&x.Tags, d)
		case 8:
			decodeList(&x.Numbers, d, decodeInt)
		case 9:
			decodeMap(&x.ByName, d, (*sampleLine).decode)
		case 10:
			decodeMap(&x.ByID, d, decodeFloat)
		case 11:
			decodeList(&x.Rows, d, (*sample).decode)
		case 12:
			decodeOptional(&x.Choice, d, (*sampleChoice).decode)
		}
	}
}

type sampleLine struct {
	Name  string
	Count int64
}

var shapeOfSampleLine = shape{{key: "n", required: true}, {key: `"`, needsEscape: true}}

func (x *sampleLine) decode(d *decoder) {
	*x = sampleLine{}
	for d.openStruct(shapeOfSampleLine, 0); d.nextField(); {
		switch d.field {
		case 0:
			decodeString(&x.Name, d)
		case 1:
			decodeInt(&x.Count, d)
		}
	}
}

type sampleChoice struct {
	Member int
	Text   string
	Sample sample
}

var shapeOfSampleChoice = shape{{key: "a"}, {key: "b"}, {key: "is"}}

func (x *sampleChoice) decode(d *decoder) {
	*x = sampleChoice{Member: d.openOneof(shapeOfSampleChoice, 0)}
	switch d.field {
	case 0:
		decodeString(&x.Text, d)
	case 1:
		x.Sample.decode(d)
	}
	d.closeOneof()
}

var sampleDocuments = []string{
	`{"s":-128,"w":-9223372036854775808,"h":18446744073709551615,"r":0.1234567890123456789,"t":"a\n雪\ud83d","f":true,"m":0}`,
	`{"tags":["a","","12345678\"9"],"ns":[1,1.0,1e2,1200e-2,-0],"by":{"k.]":{"n":"","\"":2}},"by.id":{"-1":1e-7,"0":9007199254740993}}`,
	`{"rows":[{"t":"a","w":1},{"t":"b","w":2},{"w":3, "t":"c","x":[{}]}],"m":null}`,
	"\ufeff{\n          \"s\": 1,\n          \"w\": 2,\r\n\t\"tags\": [\n  \"a\"\n  ]\n}\n",
	`{"c":{"is":"a","a":"x","b":1}}`, `{"c":{"b":{"c":{"a":"x"}},"a":null,"is":"b"}}`, `{"c":{"is":"a","a":"x","is":"b","b":{}}}`,
	`{"s":128,"s":1,"by":{"k":{},"k":{"n":"x"}},"w":1,"w":null}`, `{"ns":[0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9]}`,
	`{"rows":[{"rows":[{"rows":[{"tags":[]}]}]}]}`, `{"tags":["a",null]}`, `{"w":1.5}`, `{"by.id":{"01":1}}`, `{"r":1e999}`, `{"s":1,}`, ` `,
}
