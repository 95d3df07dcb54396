package content

import (
	"strings"
	"testing"
)

var brief = strings.NewReplacer("<p>", "", "</p>\n", "", "&amp;", "&")

func TestSmartPunctuationLeavesCode(t *testing.T) {
	got, _, _ := tree(t, Options{Smartypants: true}, `<CODE class=a>--x *"y"*</CODE> -- <kbd>...</kbd> <samp/> -- a--b@c.co`).HTML(nil)
	if want := `<CODE class=a>--x <em>"y"</em></CODE> – <kbd>...</kbd> <samp/> – <a href="mailto:a--b@c.co">a--b@c.co</a>`; brief.Replace(got) != want {
		t.Errorf("got %s", got)
	}
}

func TestSelfClosedElements(t *testing.T) {
	for text, want := range map[string]string{
		`<iframe src="a" /><div class="b"/><x-y z />`:   `<iframe src="a" /></iframe><div class="b"/></div><x-y z /></x-y>`,
		"<script src=\"a\" />\n\n*b*":                   "<script src=\"a\" /></script>\n<em>b</em>",
		`<div><div id="a" /></div>`:                     `<div><div id="a" /></div></div>`,
		"<video src=\"a\" />\n\nb\n\n</video>":          "<video src=\"a\" />\nb</video>",
		`<div><br /><svg><path d="" /></svg><p/></div>`: `<div><br /><svg><path d="" /></svg><p/></div>`,
		`<div><video src="a"></div>b`:                   `<div><video src="a"></div>b`,
		`<div><!-- <video /> --><a href=b/>c</a></div>`: `<div><!-- <video /> --><a href=b/>c</a></div>`,
	} {
		doc := tree(t, Options{}, text)
		if got, _, _ := doc.HTML(nil); strings.TrimSpace(brief.Replace(got)) != want || doc.Warning() != nil {
			t.Errorf("%q: got %q, %v", text, brief.Replace(got), doc.Warning())
		}
	}
	wantFault(t, tree(t, Options{}, "<video src=a>\n\nb").Warning(), "a.md:1:1: …<video> is never closed")
	wantFault(t, tree(t, Options{}, "a\n\n> Use a <textarea> here.\n\n<video></video>").Warning(), "a.md:3:9: …<textarea> is never closed…backticks")
}

func TestYAML12(t *testing.T) {
	for text, want := range map[string]string{
		"%YAML 1.2\n%OTHER x\n---\na: |\n  %b\n":                      `{"a":"%b\n"}`,
		"a: [https://example.com/?q=1, :b]\n\t\nc:\td\te\n":           `{"a":["https://example.com/?q=1",":b"],"c":"d\u0009e"}`,
		`a: ["\ud83c\uDF89", '\ud83c\udf89', "\\ud83c\\udf89", "\/"]`: `{"a":["🎉","\\ud83c\\udf89","\\ud83c\\udf89","/"]}`,
		"a: b\u2028c\u0085d\n":                                        "{\"a\":\"b\u2028c\u0085d\"}",
		"a: &größe 1\nb: *größe\nc: x - *é\n":                         `{"a":1,"b":1,"c":"x - *é"}`,
		"a: !Ref b\nc: ! 1\nd: {\"e\"\n  : f}":                        `{"a":"b","c":"1","d":{"e":"f"}}`,
		"a: \"é\"# c\nb: [-, '-,']\n":                                 `{"a":"é","b":["-","-,"]}`,
	} {
		if got, err := ParseData("a.yaml", text, nil); err != nil || string(got) != want {
			t.Errorf("%q: got %s, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"a: 1\nb: [\"\\ud83c\"]\n": `a.yaml:2:1: …\u escape`,
		"title: !important news\n": "a.yaml:1:8: …quotes",
		"tags:\n- !a b\n":          "a.yaml:2:3: …quotes",
		"%YAML 2.0\n---\na: 1\n":   "a.yaml:1:1: this is not valid YAML",
	} {
		_, err := ParseData("a.yaml", text, nil)
		wantFault(t, err, want)
	}
}
