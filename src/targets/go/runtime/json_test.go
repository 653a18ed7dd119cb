package runtime

import (
	"bytes"
	"encoding/json"
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf8"
)

func decodeJSON[T any](text string, decode func(*T, *decoder)) (value T, err error) {
	err = decodeMessage([]byte(text), nil, defaultDecoding, func(d *decoder) { decode(&value, d) })
	return value, err
}

func encodeJSON(write func(*encoder)) (string, error) {
	e := newEncoder()
	defer e.release()
	write(e)
	text, err := e.finish()
	return string(text), err
}

// asDoubles gives what encoding/json gives.
func asDoubles(value any) any {
	switch value := value.(type) {
	case int64:
		return float64(value)
	case []any:
		for i := range value {
			value[i] = asDoubles(value[i])
		}
	case map[string]any:
		for key := range value {
			value[key] = asDoubles(value[key])
		}
	}
	return value
}

func FuzzJSONAgreesWithEncodingJSON(f *testing.F) {
	for _, seed := range []string{
		`{"a":[1,-2.5e3,true,false,null],"b":{"":"x"}}`, `"\u00e9\ud83d\ude00\ud83d\\\/\b"`, `"12345678\"1234567雪"`,
		`{"a":1e999,"a":2}`, `[1,]`, `{"a" 1}`, `01`, `-`, `1.`, `tru`, `"\u12"`, "\"\x01\"", `9007199254740993`, `[}`, `{,}`, `0.1234567890123`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.TrimSpace(text) == "" || !utf8.ValidString(text) || strings.HasPrefix(text, "\ufeff") || strings.Count(text, "[")+strings.Count(text, "{") > 128 {
			t.Skip("the two are meant to differ here")
		}
		var want any
		wantErr := json.Unmarshal([]byte(text), &want)
		got, err := decodeJSON(text, decodeAny)
		if _, isRange := wantErr.(*json.UnmarshalTypeError); isRange {
			// encoding/json also refuses a number that is out of range under a key that is replaced.
			return
		}
		if (err == nil) != (wantErr == nil) {
			t.Fatalf("got the error %v, want %v", err, wantErr)
		}
		if err != nil {
			return
		}
		written, err := encodeJSON(func(e *encoder) { e.any(got) })
		var again any
		if err != nil || json.Unmarshal([]byte(written), &again) != nil || !reflect.DeepEqual(again, want) {
			t.Fatalf("wrote %s (%v), want %v", written, err, want)
		}
		if !reflect.DeepEqual(asDoubles(got), want) {
			t.Fatalf("got %#v, want %#v", got, want)
		}
	})
}

func TestEveryByteAtEveryOffsetOfAString(t *testing.T) {
	for c := range 256 {
		for offset := range 17 {
			text := strings.Repeat("a", offset) + string([]byte{byte(c)}) + "bbbbbbbbb"
			written, _ := encodeJSON(func(e *encoder) { e.string(text) })
			got, err := decodeJSON(written, decodeString)
			if want := strings.ToValidUTF8(text, "\ufffd"); err != nil || got != want || !json.Valid([]byte(written)) {
				t.Fatalf("%q was written as %s and read as %q, %v", text, written, got, err)
			}
		}
	}
}

func TestIntegersAreExact(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "-0": 0, "-0.0e5": 0, "1.0": 1, "1E2": 100, "1200e-2": 12, "0.5e1": 5, "0e999999999999": 0,
		"9223372036854775807": math.MaxInt64, "-9223372036854775808": math.MinInt64, "9.223372036854775807e18": math.MaxInt64,
	} {
		if got, err := decodeJSON(text, decodeInt[int64]); got != want || err != nil {
			t.Errorf("%s gave %d, %v", text, got, err)
		}
	}
	for _, text := range []string{"1.5", "1e-1", "9223372036854775808", "-9223372036854775809", "18446744073709551617", "-18446744073709551615", "1e19", `"1"`} {
		if got, err := decodeJSON(text, decodeInt[int64]); err == nil {
			t.Errorf("%s gave %d", text, got)
		}
	}
}

func TestFloatsAreSpeltAsInJavaScript(t *testing.T) {
	for want, value := range map[string]float64{"0.1": 0.1, "1e+21": 1e21, "100000000000000000000": 1e20, "1e-7": 1e-7, "0.000001": 1e-6, "-5e-324": -5e-324} {
		if got, _ := encodeJSON(func(e *encoder) { e.float(value) }); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if _, err := encodeJSON(func(e *encoder) { e.float(math.Inf(1)) }); err == nil {
		t.Error("infinity was written")
	}
}

func TestShortFloatsRoundCorrectly(t *testing.T) {
	for n := int64(1); n < 1e14; n += n/7 + 1 {
		digits := strconv.FormatInt(n, 10)
		for point := 1; point < len(digits); point++ {
			text := digits[:point] + "." + digits[point:]
			want, _ := strconv.ParseFloat(text, 64)
			if got, _ := decodeJSON(text, decodeFloat); got != want {
				t.Fatalf("%s gave %v", text, got)
			}
		}
	}
}

func TestKeptValuesDoNotShareTheInput(t *testing.T) {
	data := []byte(`{"short":"a\nb","long":"` + strings.Repeat("x", 300) + `"}`)
	var got map[string]string
	if err := decodeMessage(data, nil, defaultDecoding, func(d *decoder) { decodeMap(&got, d, decodeString) }); err != nil {
		t.Fatal(err)
	}
	copy(data, bytes.Repeat([]byte("?"), len(data)))
	_, _ = decodeJSON(`["other\ttext"]`, decodeAny)
	if got["short"] != "a\nb" || got["long"] != strings.Repeat("x", 300) {
		t.Errorf("got %v", got)
	}
}

func TestAValueThatHoldsItselfIsAnError(t *testing.T) {
	cycle := map[string]any{}
	cycle["a"], cycle["b"] = cycle, cycle
	if _, err := encodeJSON(func(e *encoder) { e.any(cycle) }); err == nil {
		t.Error("no error")
	}
}

func FuzzDurationsAgreeWithTime(f *testing.F) {
	for _, seed := range []string{"1h30m", "-1.5s", "+.5m", "0", "", "1", "1.h", "9223372036854775807ns", "-9223372036854775808ns", "2562048h", "1µs", "1..s", "1.5ns"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		want, err := time.ParseDuration(text)
		got, ok := parseDuration(text)
		isExact := !strings.Contains(text, ".")
		// time.ParseDuration rounds a fraction through a float.
		if (ok && (err != nil || (got-want).Abs() > time.Duration(strings.Count(text, ".")))) || (!ok && err == nil && isExact && want != 0) {
			t.Fatalf("got %v, %v; want %v, %v", got, ok, want, err)
		}
		if again, _ := parseDuration(formatDuration(got)); again != got {
			t.Fatalf("%v came back as %v", got, again)
		}
	})
}

func TestTimesThatRFC3339CannotSpell(t *testing.T) {
	local := time.Date(1880, 1, 1, 0, 0, 0, 0, time.FixedZone("LMT", 3208))
	if got, _ := encodeJSON(func(e *encoder) { e.time(local) }); got != `"1879-12-31T23:06:32Z"` {
		t.Errorf("got %s", got)
	}
	if _, err := encodeJSON(func(e *encoder) { e.time(time.Date(10000, 1, 1, 0, 0, 0, 0, time.UTC)) }); err == nil {
		t.Error("the year 10000 was written")
	}
}
