package runtime

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"
)

func TestLongFloatsRoundCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	texts := []string{"9007199254740993", "9007199254740993.001", "9007199254740995", "0.000000000000000001", "9999999999999999999", "-0.0"}
	for range 200_000 {
		digits := strconv.FormatUint(1+random.Uint64N(1e19-1)>>random.IntN(16), 10)
		point := 1 + random.IntN(len(digits))
		// Half way between two doubles, and just beside that, is where rounding goes wrong.
		halfWay := strconv.FormatUint(1<<53+2*random.Uint64N(1e15)+1, 10)
		texts = append(texts, strings.TrimSuffix(digits[:point]+"."+digits[point:], "."), halfWay+".00"+digits[:1], "-"+halfWay+".0")
	}
	for _, text := range texts {
		want, _ := strconv.ParseFloat(text, 64)
		if got, err := decodeJSON(text, decodeFloat); math.Float64bits(got) != math.Float64bits(want) || err != nil {
			t.Fatalf("%s gave %v, %v", text, got, err)
		}
	}
}

func TestShortFloatsAreWrittenShortest(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200_000 {
		exact := float64(random.Int64N(1e16)>>random.IntN(54)) / math.Pow10(random.IntN(9))
		for _, value := range []float64{exact, -exact, math.Nextafter(exact, 1)} {
			want, _ := appendFloat(nil, value, 64)
			if got, _ := encodeJSON(func(e *encoder) { e.float(value) }); got != string(want) {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}

func TestIntegersAreWritten(t *testing.T) {
	for _, value := range []int64{math.MinInt64, -1000, -1, 0, 9, 10, 99, 100, 999, 1000, math.MaxInt64} {
		if got, _ := encodeJSON(func(e *encoder) { e.int(value) }); got != fmt.Sprint(value) {
			t.Errorf("got %s, want %d", got, value)
		}
	}
}

func TestEveryByteInStringsOfEveryLength(t *testing.T) {
	for size := 1; size <= 25; size++ {
		for at := range size {
			for c := range 256 {
				raw := []byte(strings.Repeat("a", size))
				raw[at] = byte(c)
				isFine := c >= ' ' && c < 0x80 && c != '"' && c != '\\'
				if isPlain(string(raw)) != isFine {
					t.Fatalf("isPlain is wrong for %q", raw)
				}
				if got, err := decodeJSON(`"`+string(raw)+`"`, decodeString); c != '\\' && (err == nil && got == string(raw)) != isFine {
					t.Fatalf("%q was read as %q, %v", raw, got, err)
				}
			}
		}
	}
}

func TestListsThatShareASlabStayApart(t *testing.T) {
	var want [][]string
	var texts []string
	for size := range 150 {
		list := []string{}
		for i := range size * 7 % 71 {
			list = append(list, fmt.Sprint(size, "-", i))
		}
		want, texts = append(want, list), append(texts, strings.ReplaceAll(fmt.Sprintf("%q", list), " ", ","))
	}
	got, err := decodeJSON("["+strings.Join(texts, ",")+"]", func(p *[][]string, d *decoder) { decodeList(p, d, decodeStrings) })
	for _, list := range got {
		_ = append(list, "appended")
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := decodeJSON(`["a","b",3]`, decodeStrings); err == nil || !strings.Contains(err.Error(), "[2]") {
		t.Errorf("got %v", err)
	}
}

func TestKeysInAnyOrderAndLayout(t *testing.T) {
	fields := shape{{key: "a"}, {key: "ab"}, {key: "b"}, {key: "secret", hidden: true}}
	decodeRow := func(p *[4]int, d *decoder) {
		for d.openStruct(fields, 0); d.nextField(); {
			decodeInt(&p[d.field], d)
		}
	}
	random := rand.New(rand.NewPCG(5, 6))
	space := func() string { return []string{"", "", " ", "\n", "\n           ", "\r\n\t"}[random.IntN(6)] }
	var want [][4]int
	var rows []string
	for range 5000 {
		var row [4]int
		var members []string
		for _, index := range random.Perm(5)[random.IntN(3):] {
			value := 1 + random.IntN(99)
			if index < 3 {
				row[index] = value
			}
			key := []string{"a", "ab", "b", "secret", "abc"}[index]
			members = append(members, fmt.Sprintf("%s%q%s:%s%d%s", space(), key, space(), space(), value, space()))
		}
		want, rows = append(want, row), append(rows, "{"+strings.Join(members, ",")+"}")
	}
	got, err := decodeJSON("["+strings.Join(rows, ",")+"]", func(p *[][4]int, d *decoder) { decodeList(p, d, decodeRow) })
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the rows differ: %v", err)
	}
	for _, text := range []string{`{,"a":1}`, `{"a":1 "ab":2}`, `{"a":1,,"ab":2}`, `{"a":1,}`, `{"a":`, `{"a"`} {
		if _, err := decodeJSON(text, decodeRow); err == nil {
			t.Errorf("%s was taken", text)
		}
	}
}

func TestLengthBoundsCountCodePoints(t *testing.T) {
	for _, character := range []string{"a", "é", "雪", "😀", "\xff"} {
		for count := range 6 {
			for limit := range 6 {
				if text := strings.Repeat(character, count); hasAtMost(text, limit) != (count <= limit) || hasAtLeast(text, limit) != (count >= limit) {
					t.Errorf("wrong for %q and %d", text, limit)
				}
			}
		}
	}
}
