package content

import (
	"regexp"
	"strings"
	"testing"
)

var (
	anchor = regexp.MustCompile(`<a href="[^"]*">([^<]*)</a>`)
	brief  = strings.NewReplacer("<p>", "", "</p>\n", "", "&amp;", "&")
)

// both renders a text for a Kastro site and for an Astro project.
func both(t *testing.T, text string) (kastro, astro string) {
	t.Helper()
	d := &Document{File: "a.md", Text: text, Body: text}
	kastro, _, err := markdown(t, Options{}).Parse(d).HTML(nil)
	astro, _, astroErr := NewAstroMarkdown(Astro{GFM: true}).Parse(d).HTML(nil)
	if err != nil || astroErr != nil {
		t.Fatal(text, err, astroErr)
	}
	return brief.Replace(kastro), brief.Replace(astro)
}

// Each case has its links between « and ». A second text is Astro's, where that differs.
func TestBareLinks(t *testing.T) {
	unmarked := strings.NewReplacer("«", "", "»", "")
	for _, c := range [][]string{
		{"See «https://de.wikipedia.org/wiki/Köln» and «https://köln.de», or «https://example.com/wiki/北京»"},
		{`«https://example.com/a*b» «https://example.com/?q=a|b» «https://example.com/a\_b»`},
		{"(«https://example.com/a_(b)»). «http://localhost:3000/x»; «HTTP://127.0.0.1»!"},
		{`"«https://example.com»" x:«https://example.com» [«https://example.com/a»] xhttps://example.com`},
		{"«www.example.com/a.b». «WWW.EXAMPLE.COM» awww.no www.a_b.com https://a_b.c_d https://"},
		{"astro@4.1.0 a@b a@b.c- /a@b.co «first_last+x@mail.example.com». @«me@example.social»"},
		{"«ftp://example.com/a»", "ftp://example.com/a"},
		{"«mailto:a@b.co» «xmpp:a@b.co/r»", "mailto:«a@b.co» xmpp:«a@b.co»/r"},
		{"[a](https://example.com/b c)", "[a](«https://example.com/b» c)"},
		{"/var/www.old", "/var/«www.old»"},
		{"«https://example.com/?a[1]»", "«https://example.com/?a[1»]"},
		{"见«https://example.com/北京»。然后", "见«https://example.com/北京。然后»"},
		{"见«www.example.com»，«https://example.com»获取", "见www.example.com，«https://example.com获取»"},
		{"“«https://example.com/a»”…", "“«https://example.com/a”…»"},
	} {
		kastro, astro := both(t, unmarked.Replace(c[0]))
		if kastro, astro = anchor.ReplaceAllString(kastro, "«$1»"), anchor.ReplaceAllString(astro, "«$1»"); kastro != c[0] || astro != c[len(c)-1] {
			t.Errorf("got %s\nand %s\nwant %q", kastro, astro, c)
		}
	}
}

func TestInlineMarkup(t *testing.T) {
	for _, c := range [][]string{
		{`_a@b.co_ first\_last@b.co`, `<em><a href="mailto:a@b.co">a@b.co</a></em> <a href="mailto:first_last@b.co">first_last@b.co</a>`},
		{"[https://a.com a@b.co](x) `www.a.com`", `<a href="x">https://a.com a@b.co</a> <code>www.a.com</code>`},
		{"<a href=x>a@b.co</a>", "<a href=x>a@b.co</a>", `<a href=x><a href="mailto:a@b.co">a@b.co</a></a>`},
		{"~a~, ~~b~~ ~~~c~~~ d~~e~~f", "<del>a</del>, <del>b</del> ~~~c~~~ d<del>e</del>f"},
		{"~~a~ b", "~~a~ b"},
		{"a**~~b~~**c", "a<strong><del>b</del></strong>c"},
		{"3~5일, 10~20명", "3~5일, 10~20명", "3<del>5일, 10</del>20명"},
		{"H~2~O", "H~2~O", "H<del>2</del>O"},
		{"~5 or 1%~2%, ~/a:~/b", "~5 or 1%~2%, ~/a:~/b", "~5 or 1%~2%, <del>/a:</del>/b"},
		{"**提示：**先保存", "<strong>提示：</strong>先保存", "**提示：**先保存"},
		{"これは**「大事」**です", "これは<strong>「大事」</strong>です", "これは**「大事」**です"},
		{"**`a()`**를 ~~옛날(x)~~은", "<strong><code>a()</code></strong>를 <del>옛날(x)</del>은", "**<code>a()</code>**를 ~~옛날(x)~~은"},
		{"*注意（**重要**）。*", "<em>注意（<strong>重要</strong>）。</em>"},
		{"**Note:**save", "**Note:**save"},
		{"第一行\n第二行，\nGo\n语言", "第一行第二行，Go\n语言", "第一行\n第二行，\nGo\n语言"},
		{"**粗**\n[链](x)\n“引”", `<strong>粗</strong><a href="x">链</a>“引”`, "<strong>粗</strong>\n<a href=\"x\">链</a>\n“引”"},
		{"첫째\n둘째 行  \n行", "첫째\n둘째 行<br>\n行"},
		{`<video src="a" /> b`, `<video src="a" ></video> b`, `<video src="a" /> b`},
	} {
		if kastro, astro := both(t, c[0]); strings.ReplaceAll(kastro, "/>", ">") != c[1] || astro != c[len(c)-1] {
			t.Errorf("got %q\nand %q\nwant %q", kastro, astro, c[1:])
		}
	}
	if o := tree(t, Options{}, "第一\n第二\n===\n\n一\n二").Outline(); o.Excerpt != "一二" || o.Headings[0].Slug != "第一-第二" {
		t.Errorf("got %+v", o)
	}
}

func TestFootnotes(t *testing.T) {
	parts := regexp.MustCompile(`<a id="fnref:([\d:]+)"[^>]*>\d+</a>|<li id="fn:(\d+)">|<a href="#fnref[^>]*>[^<]*</a>|<[^>]*>|\s|\x{a0}`)
	for text, want := range map[string]string{
		"a[^Note] b[^STRASSE]\n\n[^note]: x\n[^straße]: y":       "a1b21x2y",
		"a[^1]\n\n[^1]: x[^3]\n\nb[^2]\n\n[^2]: y\n[^3]: z":      "a1b21x32y3z",
		"a[^1]\n\n[^1]: x\n[^1]: y\n[^2]: z[^1][^3]\n[^3]: w":    "a11x",
		"a![^1][^1] !x^1] [^2]\n\n[^1]:     x":                   "a!11:2!x^1][^2]1x",
		"a[^1][^2]\n\n> [^1]: x\n>     [^2]: y":                  "a121x2y",
		"a[^my note][^a][^A]\n\n[^my note]: x\n[^a]: y\n[^A]: z": "a1231x2y3z",
	} {
		if got, _ := both(t, text); parts.ReplaceAllString(got, "$1$2") != want {
			t.Errorf("%q: got %s, want %s", text, parts.ReplaceAllString(got, "$1$2"), want)
		}
	}
}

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
