package content

import (
	"fmt"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

var west = time.FixedZone("", -8*3600)

// marchFirst is the JSON for midnight on 1 March 2024 in west.
func marchFirst(typed string) string { return fmt.Sprintf(`{"$date":1709280000000,"text":%q}`, typed) }

// wantFault checks the first diagnostic, as "file:line:column: message | hint",
// for parts that are separated by "…".
func wantFault(t *testing.T, err error, want string) {
	t.Helper()
	faults := diag.From(err)
	if len(faults) == 0 || faults[0].Hint == "" {
		t.Errorf("got %v, want %q with a hint", err, want)
		return
	}
	got := faults[0].Error() + " | " + faults[0].Hint
	for part := range strings.SplitSeq(want, "…") {
		if !strings.Contains(got, part) {
			t.Errorf("got %q, want %q", got, want)
			return
		}
	}
}

func TestFrontMatter(t *testing.T) {
	for _, c := range []struct{ text, data, body string }{
		{"Hi", `{}`, "Hi"},
		{"---\n---\nHi", `{}`, "Hi"},
		{"--- \nz: 1\na: 2\n---\t\nHi", `{"z":1,"a":2}`, "Hi"},
		{"\n---\na: 1\n...\nHi", `{"a":1}`, "Hi"},
		{"---\n# only a comment\n---", `{}`, ""},
		{"---\nA rule above prose", `{}`, "---\nA rule above prose"},
		{"---\nHeading\n---\n", `{}`, "---\nHeading\n---\n"},
		{"---\ntags: [yes, no, 1, true, null]\nlang: no\ntitle: 1984\nx: no\nslug: 2024-03-01\ndescription: null\n---\n",
			`{"tags":["yes","no","1","true","null"],"lang":"no","title":"1984","x":"no","slug":"2024-03-01","description":null}`, ""},
		{"---\nx: [1.10, 007, 12345678901234567890, 1e3, 0x1F, .inf, 12:30, 0.0000001, -0, 1.5, -3, True, ~, '4']\n---\n",
			`{"x":["1.10","007","12345678901234567890","1e3","0x1F",".inf","12:30","0.0000001","-0",1.5,-3,true,null,"4"]}`, ""},
		{"---\na: 2024-03-01\nb: '2024-03-01'\nc: Mar 1 2024\nworksAt: 12 Main St\npublished: true\ndate: 'soon'\ncreated_at: '2024/03/01'\n---\n",
			`{"a":` + marchFirst("2024-03-01") + `,"b":"2024-03-01","c":"Mar 1 2024","worksAt":"12 Main St","published":true,"date":"soon","created_at":` + marchFirst("2024/03/01") + `}`, ""},
		{"---\nd: &d {a: 1, b: 2}\ne:\n  <<: *d\n  b: \"\\t\\\"\"\n---\n", `{"d":{"a":1,"b":2},"e":{"b":"\u0009\"","a":1}}`, ""},
		{"+++\ntitle = 1984\nv = 1.10\nn = 1_000\ndate = 2024-03-01\n[z]\na.b = [true]\n[[l]]\nx = {y = 'q'}\n[[l]]\n+++\nHi",
			`{"title":"1984","v":"1.10","n":1000,"date":` + marchFirst("2024-03-01") + `,"z":{"a":{"b":[true]}},"l":[{"x":{"y":"q"}},{}]}`, "Hi"},
	} {
		d, err := Parse("a.md", c.text, west)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if string(d.Data) != c.data || d.Body != c.body || c.text[d.BodyOffset:] != c.body {
			t.Errorf("%q\n got %s %q\nwant %s %q", c.text, d.Data, d.Body, c.data, c.body)
		}
	}
}

func TestOwnFields(t *testing.T) {
	d, err := Parse("a.md", "---\ndraft: yes\nlayout: ../L.jsx\nslug: 007\n---\n", nil)
	if err != nil || !d.Draft || d.Layout != "../L.jsx" || d.Slug != "007" || !strings.HasPrefix(string(d.Data), `{"draft":true,`) {
		t.Errorf("got %+v, %v", d, err)
	}
}

func TestFrontMatterFaults(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x]"
	for i := 1; i < 12; i++ {
		bomb += fmt.Sprintf("\na%d: &a%d [%s]", i, i, strings.Repeat(fmt.Sprintf("*a%d,", i-1), 8))
	}
	for _, c := range []struct{ fields, want string }{
		{"a: 1\ntitle: Go: a tour\nb: 2", `a.md:3:8: …colon…Quote it: title: "Go: a tour"`},
		{"title: Go: a tour", `a.md:2:8: …Quote it`},
		{"a: 1\nb: 2\ntitle: [WIP] Go", `a.md:4:8: …title: "[WIP] Go"`},
		{"a: 1\nauthor: @me", `a.md:3:9: …Quote it`},
		{"title: !important news", "a.md:2:8: …quotes"},
		{"title: 'It's'\nb: 1", "a.md:2:8: the quotes of title"},
		{"title: \"Open\nb: 1\nc: 2", "a.md:2:8: the quotes of title"},
		{"a: 1\nb: 2\na: 3", `a.md:4:1: the key "a" is given twice…line 2`},
		{"a: 1\ntags:\n\t- x", "a.md:4:1: …tab"},
		{"a: 1\nb:\n    c: 1\n  d: 2\ne: 3", "a.md:5:1: this is not valid YAML"},
		{"a: 1\n b: 2", "a.md:3:1: this is not valid YAML"},
		{"title:Hi", "a.md:2:1: …a space after the colon"},
		{"a: 1\nb: x\x01", "a.md:3:1: …control character"},
		{"title:\u00a0Hi", "a.md:2:7: this is a no-break space"},
		{"a: {{ b }}", "a.md:2:5: a key must be text"},
		{"date: 03/01/2024", `a.md:2:1: "03/01/2024" is ambiguous: it can be 3 January or 1 March`},
		{"updatedAt: '03.01.2024'", "ambiguous"},
		{"date: 3/14/24", "ambiguous"},
		{"date: 2024-03-01 10:00 CST", "ambiguous"},
		{"date: 2023-02-29", "not a day of the calendar"},
		{"date: 2024-13-01", "not a day of the calendar"},
		{"date: 2024-03-01 25:00", "not a time of day"},
		{"date: soon", "is not a date…quotes"},
		{"draft: maybe", "a.md:2:1: draft is neither"},
		{"slug: [a]", "slug must be one piece of text"},
		{bomb, "expands to too much"},
		{"a: &a [*a]", "a.md:2:8: the alias *a"},
		{"a: " + strings.Repeat("[", 501) + strings.Repeat("]", 501), "more than 500 levels"},
		{"a: " + strings.Repeat("[", 20000), "more than 500 levels"},
	} {
		_, err := Parse("a.md", "---\n"+c.fields+"\n---\n", west)
		wantFault(t, err, c.want)
	}
	for text, want := range map[string]string{
		"---\ntitle: Hi\n\nText":                             "a.md:1:1: the front matter is never closed",
		"+++\na = 1\n---\n":                                  "a.md:1:1: …+++",
		"+++\na = 1\nb = Hi\n+++\n":                          "a.md:3:5: this is not valid TOML",
		"+++\na = 1\n\na = 2\n+++\n":                         "a.md:4:1: this is not valid TOML",
		"+++\n" + strings.Repeat("a.", 600) + "a = 1\n+++\n": "more than 500 levels",
	} {
		_, err := Parse("a.md", text, west)
		wantFault(t, err, want)
	}
}

func TestDates(t *testing.T) {
	for want, spellings := range map[string][]string{
		"2024-03-01T00:00:00-08:00": {"2024-03-01", "2024-3-1", "2024/03/01", "2024.03.01", "20240301", "Mar 1 2024", "March 1st, 2024", "MAR. 01, 2024",
			"1 March 2024", "01-Mar-2024", "1st of March 2024", "Friday, March 1, 2024", "2024年3月1日", "2024-Mar-01", "2024-03-01T00:00", "Mar 1 2024 12 am"},
		"2024-03-25T00:00:00-08:00":    {"25/03/2024", "3/25/2024", "25.3.2024"},
		"2024-03-03T00:00:00-08:00":    {"03/03/2024"},
		"2024-03-01T14:30:00-08:00":    {"2024-03-01 14:30", "2024-03-01T14:30:00", "March 1, 2024 at 2:30\u202fPM"},
		"2024-03-01T14:30:00Z":         {"2024-03-01T14:30:00Z", "2024-03-01 14:30 UTC", "Fri, 01 Mar 2024 14:30:00 GMT"},
		"2024-03-01T14:30:00+05:30":    {"2024-03-01 14:30:00 +0530", "2024-03-01 14:30:00 +0530 IST", "Fri Mar 01 2024 14:30:00 GMT+0530 (India Standard Time)"},
		"2024-03-01T14:30:00.25-05:00": {"2024-03-01t14:30:00.25 -5"},
	} {
		for _, text := range spellings {
			if got, err := parseDate(text, unknownOrder, west); err != nil || got.Format(time.RFC3339Nano) != want {
				t.Errorf("%q: got %v, %v, want %s", text, got, err, want)
			}
		}
	}
	// The clocks went from 23:59 to 01:00 that night.
	zone, err := time.LoadLocation("America/Santiago")
	if err != nil {
		t.Fatal(err)
	}
	if got, err := parseDate("2024-09-08", unknownOrder, zone); err != nil || got.Day() != 8 {
		t.Errorf("got %v, %v", got, err)
	}
}

func BenchmarkParse(b *testing.B) {
	text := post(false)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Parse("a.md", text, west); err != nil {
			b.Fatal(err)
		}
	}
}
