package markdown

import (
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
)

var (
	anchor = regexp.MustCompile(`<a href="[^"]*">([^<]*)</a>`)
	brief  = strings.NewReplacer("<p>", "", "</p>\n", "", "&amp;", "&")
)

func document(text string) *content.Document {
	return &content.Document{File: "a.md", Text: text, Body: text}
}

// own returns the Markdown of a Kastro site.
func own(t *testing.T) *content.Markdown {
	t.Helper()
	m, err := content.NewMarkdown(content.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// both renders a text for a Kastro site and for an Astro project.
func both(t *testing.T, text string) (kastro, astro string) {
	t.Helper()
	kastro, _, err := own(t).Parse(document(text)).HTML(nil)
	astro, _, astroErr := New(Options{GFM: true}).Parse(document(text)).HTML(nil)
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
		kastro, astro = anchor.ReplaceAllString(kastro, "«$1»"), anchor.ReplaceAllString(astro, "«$1»")
		if kastro != c[0] || astro != c[len(c)-1] {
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
	if o := own(t).Parse(document("第一\n第二\n===\n\n一\n二")).Outline(); o.Excerpt != "一二" || o.Headings[0].Slug != "第一-第二" {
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

func FuzzMarkdown(f *testing.F) {
	f.Add("# a {#b}\n> [!NOTE] t\n> - [ ] x[^1] <a href=x>\n\n[^1]: www.a.b\n\n|a|\n|-|\n\t![a](b)\n<!--more-->")
	m := New(Options{GFM: true, Smartypants: true, Image: func(src string) []content.Attr { return []content.Attr{{Name: "src", Value: src}} }})
	f.Fuzz(func(t *testing.T, text string) {
		d := document(strings.ReplaceAll(strings.ToValidUTF8(text, ""), "\r", ""))
		if html, _, _ := m.Parse(d).HTML(nil); !utf8.ValidString(html) {
			t.Errorf("the HTML is not UTF-8: %q", html)
		}
	})
}
