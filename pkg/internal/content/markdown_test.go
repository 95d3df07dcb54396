package content

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
)

func markdown(t testing.TB, o Options) *Markdown {
	t.Helper()
	m, err := NewMarkdown(o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func tree(t testing.TB, o Options, text string) *Tree {
	t.Helper()
	d, err := Parse("a.md", text, nil)
	if err != nil {
		t.Fatal(err)
	}
	return markdown(t, o).Parse(d)
}

func TestHTML(t *testing.T) {
	for _, c := range []struct {
		options    Options
		text, want string
	}{
		{Options{}, "*a* ~~b~~ `<c>` <kbd>d</kbd> \\&amp; &copy;", "<p><em>a</em> <del>b</del> <code>&lt;c&gt;</code> <kbd>d</kbd> &amp;amp; ©</p>"},
		{Options{}, "See www.example.com.", `<p>See <a href="http://www.example.com">www.example.com</a>.</p>`},
		{Options{}, "(https://example.com) a@example.com", `<p>(<a href="https://example.com">https://example.com</a>) <a href="mailto:a@example.com">a@example.com</a></p>`},
		{Options{}, `![a *"b"*](<x y.png> "T")`, `<p><img src="x%20y.png" alt="a &quot;b&quot;" title="T"></p>`},
		{Options{}, "| | a |\n|-|-:|\n| `x\\|y` | 1 |", `<table><thead><tr><td></td><th align="right">a</th></tr></thead><tbody><tr><td><code>x|y</code></td><td align="right">1</td></tr></tbody></table>`},
		{Options{}, "- [x] Buy *milk*", `<ul><li class="task-list-item"><input type="checkbox" disabled="" checked="" aria-label="Buy milk"> Buy <em>milk</em></li></ul>`},
		{Options{}, "A[^n]\n\n[^n]: B", `<p>A<sup><a id="fnref:1" href="#fn:1" role="doc-noteref">1</a></sup></p><section class="footnotes" role="doc-endnotes"><ol>` +
			"<li id=\"fn:1\"><p>B\u00a0<a href=\"#fnref:1\" role=\"doc-backlink\" aria-label=\"Back to reference 1\">↩\ufe0e</a></p></li></ol></section>"},
		{Options{}, "> [!TIP]\n> Hi", `<div class="markdown-alert markdown-alert-tip" role="note"><p class="markdown-alert-title">Tip</p><p>Hi</p></div>`},
		{Options{}, "> [!warning] *Dikkat*\n>\n> Hi", `<div class="markdown-alert markdown-alert-warning" role="note"><p class="markdown-alert-title"><em>Dikkat</em></p><p>Hi</p></div>`},
		{Options{}, "> [!OTHER]", "<blockquote><p>[!OTHER]</p></blockquote>"},
		{Options{Anchors: true}, "## É {#x}", `<h2 id="x">É<a class="anchor" href="#x" aria-hidden="true" tabindex="-1">#</a></h2>`},
		{Options{Smartypants: true}, `# "It's" --x...`, `<h1 id="its---x">“It’s” –x…</h1>`},
		{Options{}, "```go\n<\n```", `<pre tabindex="0"><code class="language-go">&lt;</code></pre>`},
		{Options{Highlight: true}, "```go{1} title=x\nvar\n```", `<pre class="hl" tabindex="0"><code class="language-go"><span class="k">var</span></code></pre>`},
		{Options{Highlight: true}, "```go\nvar", `<pre class="hl" tabindex="0"><code class="language-go"><span class="k">var</span></code></pre>`},
		{Options{Highlight: true}, "```x\"y\nvar\n```", `<pre class="hl" tabindex="0"><code class="language-x&quot;y">var</code></pre>`},
	} {
		got, hasCode, err := tree(t, c.options, c.text).HTML(nil)
		if got = strings.ReplaceAll(got, "\n", ""); err != nil || got != c.want || hasCode != c.options.Highlight {
			t.Errorf("%q: %v, %v\n got %s\nwant %s", c.text, hasCode, err, got, c.want)
		}
	}
}

func TestAdmonitions(t *testing.T) {
	short := strings.NewReplacer("\n", "", `<div class="markdown-alert markdown-alert-`, "(", `" role="note"><p class="markdown-alert-title">`, " ", "</div>", ")")
	for text, want := range map[string]string{
		"a\n:::danger\nb\n:::\nc":                                "<p>a</p>(caution Danger</p><p>b</p>)<p>c</p>",
		":::tip[*T*]\n- a\n:::":                                  "(tip <em>T</em></p><ul><li>a</li></ul>)",
		"::: info My title \n\n```\n:::\n```\n:::":               `(note My title</p><pre tabindex="0"><code>:::</code></pre>)`,
		":::note{title=\"T\"}\n:::tip\na\n:::\nb\n:::\nc":        "(note T</p>(tip Tip</p><p>a</p>)<p>b</p>)<p>c</p>",
		"::::note\n:::other\na\n:::\n::::":                       "(note Note</p><p>:::othera:::</p>)",
		"- a\n\n\t:::tip T\n\tb\n\t:::\n- c":                     "<ul><li><p>a</p>(tip T</p><p>b</p>)</li><li><p>c</p></li></ul>",
		":::note":                                                "(note Note</p>)",
		"!!! warning \"Hot\"\n    a\n\n\tb\n\n        c\n\nd":    `(warning Hot</p><p>a</p><p>b</p><pre tabindex="0"><code>c</code></pre>)<p>d</p>`,
		"???+ bug\n\n    !!! note\n        a\n\n    b\n# c {#c}": `(caution Bug</p>(note Note</p><p>a</p>)<p>b</p>)<h1 id="c">c</h1>`,
		"!!! wow\n\n!!! note this\n\n\\:::note\n\n:::":           "<p>!!! wow</p><p>!!! note this</p><p>:::note</p><p>:::</p>",
	} {
		if got, _, err := tree(t, Options{}, text).HTML(nil); err != nil || short.Replace(got) != want {
			t.Errorf("%q: %v\n got %s\nwant %s", text, err, short.Replace(got), want)
		}
	}
}

func TestLinks(t *testing.T) {
	const text = "---\na: 1\n---\n[a](a\\_&amp;.md) ![b][r] <IMG alt='src=no' SRC=c.png srcset='d.png 2x'>\n\n" +
		"> <div>\n> <a href='e?a&copy=1'><!-- <a href=no> --><a href='keep'>\n\n[r]: <b 1.png>\n"
	var seen []string
	got, _, err := tree(t, Options{}, text).HTML(func(l Link) string {
		seen = append(seen, fmt.Sprintf("%s %v %s", l.Dest, l.Image, text[l.Offset:l.Offset+3]))
		if l.Dest == "keep" {
			return l.Dest
		}
		return "/%C3%A9/" + l.Dest
	})
	const want = `<p><a href="/%C3%A9/a_&amp;.md">a</a> <img src="/%C3%A9/b%201.png" alt="b"> <IMG alt='src=no' SRC="/%C3%A9/c.png" srcset="/%C3%A9/d.png 2x"></p>
<blockquote><div>
<a href="/%C3%A9/e?a&amp;copy=1"><!-- <a href=no> --><a href='keep'>
</blockquote>
`
	if err != nil || got != want {
		t.Errorf("got %v\n%s", err, got)
	}
	if want := []string{"a_&.md false [a]", "b 1.png true ![b", "c.png true c.p", "d.png true 'd.", "e?a&copy=1 false 'e?", "keep false 'ke"}; !slices.Equal(seen, want) {
		t.Errorf("got %q", seen)
	}
}

func TestHeadingIDs(t *testing.T) {
	const text = "# 日本語の見出し\n# A\n# A\n# A-1\n# own\n# B {#own}\n# `a.b()` & [C#](x)\n# ?\n# Cafe\u0301_1\n# Set {a=b}\nTwo\nlines {#z}\n---"
	var got []string
	for _, h := range tree(t, Options{}, text).Outline().Headings {
		got = append(got, h.Slug)
	}
	if want := strings.Fields("日本語の見出し a a-1 a-1-1 own-1 own ab--c section café_1 set-ab z"); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestOutline(t *testing.T) {
	for _, c := range []struct {
		text, title, excerpt string
		words, minutes       int
	}{
		{"", "", "", 0, 0},
		{"<!-- c -->\n![logo](x)\n# A &amp; B\n\n![](y)\n\nIt's *one*\nline <b>&lt;</b>.\n\nTwo", "A & B", "It's one line <.", 6, 1},
		{"Text\n# Late", "", "Text", 2, 1},
		{"# T\nOne.\n\n- Two <!-- more --> three", "T", "One. Two", 4, 1},
		{"One\n\n<script>a b c</script>\n\n<!--more-->\nTwo", "", "One", 2, 1},
		{strings.Repeat("sixsix ", 441), "", strings.Repeat("sixsix ", 27) + "sixsix…", 441, 3},
		{strings.Repeat("日本", 300), "", strings.Repeat("日本", 100) + "…", 600, 2},
	} {
		if o := tree(t, Options{}, c.text).Outline(); o.Title != c.title || o.Excerpt != c.excerpt || o.Words != c.words || o.ReadingTime != c.minutes || o.Headings == nil {
			t.Errorf("%.60q: got %+v", c.text, o)
		}
	}
}

func TestSections(t *testing.T) {
	got := tree(t, Options{}, "Top\n# A\nOne[^1]\n\n| x | y |\n|-|-|\n## B\n```\nf(<z>)\n```\n<p>raw</p><p>html</p>\n\n[^1]: note").Sections()
	if want := []Section{{"", "", "Top note"}, {"a", "A", "One x y"}, {"b", "B", "f(<z>) raw html"}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestLimits(t *testing.T) {
	const deep, slow = "a.md:…more than 500 levels", "a.md:…too much markup"
	r := strings.Repeat
	for _, c := range []struct{ text, want string }{
		{r(">", 500) + " a", ""},
		{r("[", 5000) + r("]", 5000), ""},
		{r("An ordinary *paragraph* with [a link](x).\n\n", 5000), ""},
		{"|a|b|\n|-|-|\n" + r("|`x\\|y`|[z](z)|\n", 5000), ""},
		{r(">", 100_000), deep},
		{r("- ", 50_000) + "a", deep},
		{r("*", 4000) + "a" + r("*", 4000), deep},
		{r("[a](", 100_000), slow},
		{r("*a_ ", 100_000), slow},
		{r("a <!--", 100_000), slow},
		{r("[a]: b\n", 100_000), slow},
		{r("- ", 200) + "a" + r("\n", 100_000), slow},
		{r("|a", 2000) + "\n" + r("|-", 2000) + r("\nx", 2000), slow},
		{"[a]: " + r("x", 100_000) + "\n\n" + r("[a]\n\n", 10_000), slow},
	} {
		tree := tree(t, Options{Smartypants: true}, c.text)
		if _, _, err := tree.HTML(nil); c.want != "" {
			wantFault(t, err, c.want)
		} else if err != nil {
			t.Errorf("%.20q: %v", c.text, err)
		}
	}
}

func FuzzMarkdown(f *testing.F) {
	f.Add("# a {#b}\n> [!NOTE] t\n> - [ ] x[^1] <a href=x>\n\n[^1]: www.a.b\n\n|a|\n|-|\n\t![a](b)\n<!--more-->")
	m := markdown(f, Options{Smartypants: true, Anchors: true})
	f.Fuzz(func(t *testing.T, text string) {
		d, err := Parse("a.md", strings.ReplaceAll(strings.ToValidUTF8(text, ""), "\r", ""), nil)
		if err != nil {
			return
		}
		tree := m.Parse(d)
		plain, _, _ := tree.HTML(nil)
		resolved, _, _ := tree.HTML(func(l Link) string {
			if l.Offset < d.BodyOffset || l.Offset >= len(d.Text) {
				t.Errorf("%+v is outside the body", l)
			}
			return l.Dest
		})
		if plain != resolved {
			t.Errorf("keeping every link changed\n%s\nto\n%s", plain, resolved)
		}
		if sections, headings := len(tree.Sections()), len(tree.Outline().Headings); sections > headings+1 {
			t.Errorf("%d sections for %d headings", sections, headings)
		}
	})
}

// post returns about 5 kB with headings, links, a list and a table.
func post(withCode bool) string {
	text := "---\ntitle: A post about sites\ndate: 2024-03-01\ndescription: What this post is about, in a line.\ntags: [go, web]\n---\n"
	for i := range 5 {
		text += fmt.Sprintf("## Part %d of the post\n\n", i) + strings.Repeat(strings.Repeat("Some words that a reader may like, and more of them. ", 7)+
			"See *this* and [that](https://example.com/a) or `code`, it's **good**.\n\n", 2)
	}
	text += strings.Repeat("- An item with [a link](../b.md)\n", 5) + "\n| Name | Size |\n|---|--:|\n" + strings.Repeat("| A thing | 12 |\n", 5)
	if withCode {
		text += "\n```go\n" + strings.Repeat("func add(a, b int) string {\n\treturn fmt.Sprint(\"sum\", a+b) // note\n}\n", 4) + "```\n"
	}
	return text
}

func BenchmarkMarkdown(b *testing.B) {
	for _, c := range []struct {
		name, text string
		options    Options
	}{
		{"prose", post(false), Options{Highlight: true}},
		{"smartypants", post(false), Options{Smartypants: true}},
		{"bare-url", post(false) + "\nhttps://example.com\n", Options{}},
		{"code", post(true), Options{Highlight: true}},
	} {
		b.Run(c.name, func(b *testing.B) {
			first := tree(b, c.options, c.text)
			b.SetBytes(int64(len(c.text)))
			b.ReportAllocs()
			for b.Loop() {
				tree := first.markdown.Parse(first.doc)
				tree.Outline()
				if _, _, err := tree.HTML(func(l Link) string { return l.Dest }); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestConcurrentUse(t *testing.T) {
	o := Options{Highlight: true, Smartypants: true}
	first, shared := tree(t, o, post(true)), markdown(t, o)
	want, _, _ := first.HTML(nil)
	var all sync.WaitGroup
	for range 4 {
		all.Go(func() {
			if got, _, err := shared.Parse(first.doc).HTML(nil); err != nil || got != want {
				t.Errorf("got %v\n%s", err, got)
			}
		})
	}
	all.Wait()
}
