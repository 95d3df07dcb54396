package svg

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

func mustParse(t *testing.T, text string) *SVG {
	t.Helper()
	s, err := Parse("a.svg", text)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestFaults(t *testing.T) {
	bomb := `<!DOCTYPE svg [<!ENTITY e0 "aaaaaaaaaa">`
	for i := range 12 {
		bomb += fmt.Sprintf(`<!ENTITY e%d "%s">`, i+1, strings.Repeat(fmt.Sprintf("&e%d;", i), 10))
	}
	wide := `<!DOCTYPE svg [<!ENTITY e "` + strings.Repeat("a", 1e4) + `">]><svg>` + strings.Repeat("&e;", 1e3) + "</svg>"
	for _, c := range [][2]string{
		{"", "a.svg:1:1: this file has no <svg>"},
		{"<html></html>", "not an SVG"},
		{`<svg xmlns="urn:other"/>`, "not an SVG"},
		{"<svg>\n <g>\n</svg>", "a.svg:2:2: <g> is closed by </svg> on line 3"},
		{"<svg>\n<g>", "a.svg:2:1: <g> is never closed"},
		{"<svg>\n\n<g a=b/></svg>", "a.svg:3:6: this SVG is malformed"},
		{"<svg><text>&nbsp;</text></svg>", "&nbsp;"},
		{`<svg x="1" x="2"/>`, "two x attributes"},
		{"<svg/><svg/>", "after the end"},
		{"<svg/>a", "text outside"},
		{"\x89PNG", "malformed"},
		{bomb + "]><svg>&e12;</svg>", "expand to more than"},
		{wide, "expand to more than"},
		{`<!DOCTYPE svg [<!ENTITY e SYSTEM "other.txt">]><svg>&e;</svg>`, "&e;"},
		{`<!DOCTYPE svg [<!ENTITY e "<g/>">]><svg>&e;</svg>`, "holds markup"},
		{"<svg>" + strings.Repeat("<g>", 600), "nested more than 500"},
		{"<svg><style>" + strings.Repeat("{", 600) + "</style></svg>", "nested more than 500"},
	} {
		_, err := Parse("a.svg", c[0])
		if err == nil || !strings.Contains(err.Error(), c[1]) || diag.From(err)[0].Hint == "" {
			t.Errorf("%.40q: got %v, want %q", c[0], err, c[1])
		}
	}
}

func TestFile(t *testing.T) {
	got := mustParse(t, `<?xml version="1.0"?><!-- made by --><svg version="1.1" ed:zoom="2" onload="go()">
		<!--! licence --><metadata><a/></metadata>
		<style> a  b { fill : red ; /* c */ } </style>
		<path id="1.0" d="M 0.50, 0.50 L -1.0 , 1000 z"></path>
		<script>a &lt; b</script>
	</svg>`).File()
	want := `<!--! licence --><svg xmlns="http://www.w3.org/2000/svg" onload="go()"><style>a b{fill :red;}</style>` +
		`<path id="1.0" d="M.5.5L-1 1e3z"/><script>a &#60; b</script></svg>`
	if string(got) != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestNestedEntities(t *testing.T) {
	s := mustParse(t, `<!DOCTYPE svg [<!ENTITY a "&#35;c30"><!ENTITY b "&a; &amp;">]><svg x="&b;"/>`)
	if got := s.root.get("x"); got != "#c30 &" {
		t.Errorf("got %q", got)
	}
}

func TestSize(t *testing.T) {
	for attributes, want := range map[string][2]float64{
		`width="10" height="20px" viewBox="0 0 1 1"`:      {10, 20},
		`width="1in" height="1.5em"`:                      {96, 24},
		`width="100%" height="100%" viewBox="0,0, 30,20"`: {30, 20},
		`width="60" viewBox="-5 -5 30 20"`:                {60, 40},
		`height="10" viewBox="0 0 30 20"`:                 {15, 10},
		`width="10"`:                                      {},
		`width="1e99" height="-1" viewBox="0 0 0 NaN"`:    {},
	} {
		if w, h := mustParse(t, "<svg "+attributes+"/>").Size(); [2]float64{w, h} != want {
			t.Errorf("%s: got %v by %v, want %v", attributes, w, h, want)
		}
	}
}

func TestInline(t *testing.T) {
	for _, c := range []struct{ source, names, attributes, inner string }{
		{
			`<svg id="r" aria-labelledby="t page" onload="go()" aria-label="a &amp; b"><title id="t">T</title><use href="#page"/></svg>`,
			"r t", "[[id R] [aria-labelledby T page] [aria-label a & b]]", `<title id="T">T</title><use href="#page"/>`,
		},
		{
			`<svg><script>go()</script><a href=" javascript:go()" ONCLICK="go()"><g/></a></svg>`,
			"", "[]", `<a><g/></a>`,
		},
		{
			`<svg><style>@import "a.css"; .a, g::before { fill: #a }</style><g id="a" class="a page"/><path/></svg>`,
			"a svg", "[]", `<style>.A,g:where([data-svg=SVG])::before{fill:#a}</style><g id="A" class="A page" data-svg="SVG"/><path/>`,
		},
		{
			`<svg><set id="a.b" begin="0.5s; a\.b.end-1s" end="page.click"/><set attributeName="to" to="x"/></svg>`,
			"a.b", "[]", `<set id="A.B" begin="0.5s;A\.B.end-1s" end="page.click"/><set attributeName="to" to="x"/>`,
		},
	} {
		s := mustParse(t, c.source)
		attributes, inner := s.Inline(strings.ToUpper)
		if names := strings.Join(s.Names(), " "); names != c.names || fmt.Sprint(attributes) != c.attributes || inner != c.inner {
			t.Errorf("%s\ngives %q, %v and\n%s", c.source, names, attributes, inner)
		}
	}
}

// Whatever is accepted must give a file that reads back as itself.
func TestMutations(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/pictures.txtar")
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, f := range archive.Files {
		for range 300 {
			text := slices.Clone(f.Data)
			for range 2 {
				text[random.IntN(len(text))] = text[random.IntN(len(text))]
			}
			s, err := Parse("a.svg", string(text))
			if err != nil {
				continue
			}
			if again := mustParse(t, string(s.File())); !slices.Equal(again.Names(), s.Names()) {
				t.Fatalf("the names change in minifying:\n%s", text)
			}
		}
	}
}
