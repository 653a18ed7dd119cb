package runtime

import (
	"errors"
	"fmt"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// One parser serves queries and forms. An input that is JSON supplies a value to be written as a form.
func FuzzFormsAgreeWithNetURL(f *testing.F) {
	for _, seed := range append([]string{
		"a=1&&b&=c&d=e=f;g&a=+%2B%e9%9b%aa", "a=%", "%zz", "a=%ff", "%ed%a0%80", "s=%2B1&Whole=010&h=1e19&r=.5&f=ON&m=&t=",
		"tags=a&tags[]=&ns[1]=2&ns[0]=1", "ns[1]=1", "by[a.b].n=x&by.k[%22]=2&by.k.n=&by.id[-1]=5.", "rows[0].rows.0[t]=x&rows[1].w=",
		"c.is=b&c.b.c.a=x&c.a=y", "t=a&t=b", "by=x", "rows[0].rows[0].rows[0].rows[0].t=x",
	}, sampleDocuments...) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if value, err := decodeJSON(text, (*sample).decode); err == nil {
			checkFormRoundTrip(t, value)
		}
		pairs, err := parseForm(text, "form")
		want, wantErr := url.ParseQuery(strings.ReplaceAll(text, ";", "%3B"))
		ok := wantErr == nil && utf8.ValidString(text)
		for key, values := range want {
			ok = ok && utf8.ValidString(key+" "+strings.Join(values, " "))
		}
		got := url.Values{}
		for _, pair := range pairs {
			got.Add(pair.key, pair.value)
		}
		// net/url has a limit of its own on the number of pairs.
		if strings.Count(text, "&") < 9999 && ((err == nil) != ok || (ok && !reflect.DeepEqual(got, want))) {
			t.Fatalf("got %q, %v; want %q, %v", got, err, want, wantErr)
		}
		var value sample
		if err := decodeMessage(nil, &requestText{form: pairs}, shallowDecoding, value.decode); err == nil {
			checkFormRoundTrip(t, value)
		} else if !errors.Is(err, ErrInvalidArgument) {
			t.Fatalf("the caller is not blamed for %v", err)
		}
	})
}

// checkFormRoundTrip compares values by their forms, in which an empty list is an absent one. Order must not matter.
func checkFormRoundTrip(t *testing.T, value sample) {
	fields := plainForm("", value)
	reversed := slices.Clone(fields)
	slices.Reverse(reversed)
	for _, form := range []string{strings.Join(fields, "&"), strings.Join(reversed, "&")} {
		var again sample
		pairs, err := parseForm(form, "form")
		if err == nil {
			err = decodeMessage(nil, &requestText{query: pairs}, defaultDecoding, again.decode)
		}
		if err != nil || !slices.Equal(plainForm("", again), fields) {
			t.Fatalf("%s was read as %+v, %v", form, again, err)
		}
	}
}

func plainForm(prefix string, x sample) (fields []string) {
	add := func(key string, value any) {
		fields = append(fields, url.QueryEscape(prefix+key)+"="+url.QueryEscape(fmt.Sprint(value)))
	}
	add("s", x.Small)
	add("w", x.Whole)
	add("h", x.Huge)
	add("r", x.Real)
	add("t", x.Text)
	add("f", x.Flag)
	if x.Maybe != nil {
		add("m", *x.Maybe)
	}
	for i, tag := range x.Tags {
		add(fmt.Sprintf("tags[%d]", i), tag)
	}
	for i, number := range x.Numbers {
		add(fmt.Sprintf("ns.%d", i), number)
	}
	for _, name := range sortedKeys(x.ByName) {
		// A form cannot spell a key that holds the end of a step.
		if !strings.Contains(name, "].") && !strings.Contains(name, "][") {
			add("by["+name+"].n", x.ByName[name].Name)
			add("by["+name+`]["]`, x.ByName[name].Count)
		}
	}
	for _, id := range sortedKeys(x.ByID) {
		add(fmt.Sprintf("by.id[%d]", id), x.ByID[id])
	}
	for i, row := range x.Rows {
		fields = append(fields, plainForm(fmt.Sprintf("%srows[%d].", prefix, i), row)...)
	}
	if x.Choice != nil && x.Choice.Member == 0 {
		add("c.is", "a")
		add("c.a", x.Choice.Text)
	} else if x.Choice != nil {
		fields = append(fields, plainForm(prefix+"c.b.", x.Choice.Sample)...)
	}
	return fields
}
