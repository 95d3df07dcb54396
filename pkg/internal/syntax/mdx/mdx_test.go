package mdx

import (
	"regexp"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

func lower(t testing.TB, text string) (*Module, error) {
	t.Helper()
	m, err := content.NewMarkdown(content.Options{Highlight: true})
	if err != nil {
		t.Fatal(err)
	}
	d, err := content.Parse("a.mdx", text, nil)
	if err != nil {
		return nil, err
	}
	return Lower(d, m, func(l content.Link) string { return strings.Replace(l.Dest, ".md", "/", 1) }, nil)
}

func compiled(t *testing.T, text string) *Module {
	t.Helper()
	m, err := lower(t, text)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	if _, err := compile.Compile("a.jsx", m.Source, func(string) string { return "" }, compile.Options{}); err != nil {
		t.Fatalf("%v\n%s", err, m.Source)
	}
	return m
}

// markup is what each document returns, with <$$h.p> as <p> and {"text"} as 'text'.
var markup = []struct{ text, want string }{
	{"", ""},
	{"# Hi {name} {#x}\n\n[a](b.md) \\{ < 3 &amp; <3", `<h1 id='x'>'Hi '{name}</h1><p><a href='b/'>'a'</a>' { < 3 & <3'</p>`},
	{"<Note a=\"1 > 0\" b={{c: '}'}} {...props} d>\n  Some *text*\n</Note>", `<Note a="1 > 0" b={{c: '}'}} {...props} d><p>'Some '<em>'text'</em></p></Note>`},
	{"<Note>*One* line</Note>", `<Note><em>'One'</em>' line'</Note>`},
	{"A <b>bold\nword</b>{/* } */} <https://a.b>", `<p>'A '<b>'bold\nword'</b>{/* } */}' '<a href='https://a.b'>'https://a.b'</a></p>`},
	{"{list.map((x) => <li>it's {x} / 2</li>)}", "{list.map((x) => <li>it's {x} / 2</li>)}"},
	{"{/}/.test(`${a}}`)} and {1 // }\n}", "<p>{/}/.test(`${a}}`)}' and '{1 // }\n}</p>"},
	{"<A\n  b={`\n\n# c\n`}\n/>\ntext", "<A\n  b={`\n\n# c\n`}\n/>'\\n'<p>'text'</p>"},
	{"<A>\n  <B>\n    - one\n      - two\n\n    ```\n    x\n\n      y\n    ```\n  </B>\n</A>",
		`<A><B><ul><li>'one\n'<ul><li>'two'</li></ul></li></ul><pre class='hl' tabindex='0'><code>'x\n\n  y\n'</code></pre></B></A>`},
	{"    not code", "<p>'not code'</p>"},
	{"\t<A>\n\t\t## T\n\t\ttext\n\t</A>", "<A><h2 id='t'>'T'</h2><p>'text'</p></A>"},
	{"> <A\n>   b=\"c\" /> {1 +\n> 2}", "<blockquote><A\n    b=\"c\" />' '{1 +\n  2}</blockquote>"},
	{"- <A>\n  x\n  </A>", `<ul><li><A>'x\n'</A></li></ul>`},
	{"<A />\n<B />", `<A />'\n'<B />`},
	{"<Tabs>\n  <Tab>a</Tab>\n  <Tab>b</Tab> <i>c</i>\n</Tabs>", `<Tabs><Tab>'a'</Tab><Tab>'b'</Tab>' '<i>'c'</i></Tabs>`},
	{"`{a} <b>`\n\n```go\nvar\n```", `<p><code>'{a} <b>'</code></p><pre class='hl' tabindex='0'><code class='language-go'><span set:html={"<span class=\"k\">var</span>\n"} /></code></pre>`},
	{"- [x] a\n\n| {1} |\n|-|", `<ul><li class='task-list-item'><input type='checkbox' disabled checked aria-label='a' />' a'</li></ul><table><thead><tr><th>{1}</th></tr></thead></table>`},
	{"We\nimport things.\n\n import is prose", `<p>'We\nimport things.'</p><p>'import is prose'</p>`},
}

func TestMarkup(t *testing.T) {
	text := regexp.MustCompile(`\{"((?:[^"\\]|\\n)*)"\}`)
	for _, c := range markup {
		_, got, _ := strings.Cut(compiled(t, c.text).Source, "return <>")
		got = text.ReplaceAllString(strings.ReplaceAll(strings.TrimSuffix(got, "</>;\n}\n"), "$$h.", ""), "'$1'")
		if got != c.want {
			t.Errorf("%q\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

const whole = `---
title: Hi
---
import Card from "./Card.jsx"
export function twice(x) {
  const s = ` + "`\n\nexport default`" + `

  return x * 2
}

export default Card

export { twice as double }

# Títle

[Intro](b.md) {frontmatter.title}

{/* more */}

<Card><Given /> {[1].map((Own) => <ui.Row>{Own < Math.PI && <Own />}</ui.Row>)}</Card>
`

func TestModule(t *testing.T) {
	m := compiled(t, whole)
	for _, want := range []string{
		"import { frontmatter } from \"kastro:entry\";\nexport { frontmatter };\nimport Card",
		"\nexport default`", "const $$Layout = Card", "return <$$Layout {...props}>",
		`const $$h = { a: "a", h1: "h1", p: "p", ...props.components };`, "const Given = $$h.Given;", "const ui = $$h.ui;",
	} {
		if !strings.Contains(m.Source, want) {
			t.Errorf("no %q in\n%s", want, m.Source)
		}
	}
	if n := strings.Count(m.Source, "ReferenceError"); n != 2 {
		t.Errorf("%d names come from the components prop, want Given and ui", n)
	}
	if m.Outline.Title != "Títle" || m.Outline.Excerpt != "Intro Hi" || len(m.Sections) != 1 || m.HasCode {
		t.Errorf("got %+v, %+v, %v", m.Outline, m.Sections, m.HasCode)
	}
	for inSource, inText := range map[string]string{
		"./Card": "./Card", "x * 2": "x * 2", "as double": "as double", ".title": ".title", "Math.PI": "Math.PI", "</Card>": "</Card>",
		`throw new ReferenceError("Given`: "<Given", `href={"b/"}`: "[Intro]",
	} {
		if got, want := m.Offset(strings.Index(m.Source, inSource)), strings.Index(whole, inText); got != want {
			t.Errorf("%s maps to %d, want %d", inSource, got, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"---\na: 1\n---\nA {b c} d", "4:6: "},
		{"A {b", "1:3: this { is never closed"},
		{"A {b\n\nMore text.", "1:3: this { is never closed"},
		{"{a +}", "1:5: Unexpected"},
		{`Use {"a": 1} here`, "1:9: this is not a JavaScript expression"},
		{"A {`\n\n`}", "1:3: this starts in a line of text"},
		{"A\n\n<!-- c -->", "3:1: MDX has no HTML comments"},
		{"<A>\n\ntext", "1:1: <A> is never closed"},
		{"A List<T> here", "1:7: <T> is not closed in the text"},
		{"<A>\n<br>\n</A>", "2:1: <br> is not closed before </A>"},
		{"*a </A>*", "1:4: </A> has no start tag"},
		{"<a href=x>", "1:9: an attribute's value needs quotes"},
		{"<a href=\"x>", "1:9: this quote is never closed"},
		{"if a<b, then", "1:7: expected an attribute or >"},
		{"<A", "1:1: this tag has no >"},
		{"import A from './a'\n# Title", "2:2: this is not a valid import or export"},
		{"export const a = {\n\nText here", "3:6: this is not a valid import or export"},
		{"export const a = 1\n\nexport const a = 2", `3:14: `},
		{"export default 1\n\nexport default 2", "3:1: the document has a second default export"},
		{"export const frontmatter = {}", "1:14: "},
		{strings.Repeat("<A>\n", 501), "501:1: this is nested more than 500 levels"},
		{strings.Repeat("{", 200_000), "1:"},
		{"{" + strings.Repeat("[", 200_000), "1:1: this expression is longer"},
		{"export const a = [\n" + strings.Repeat("/* "+strings.Repeat("x", 200)+" */\n\n", 500), "1:1: there is too much code"},
	} {
		_, err := lower(t, c.text)
		if d := diag.From(err); len(d) == 0 || !strings.HasPrefix(d[0].Error(), "a.mdx:"+c.want) || d[0].Hint == "" {
			t.Errorf("%.40q: got %v, want %s", c.text, err, c.want)
		}
	}
}

func FuzzLower(f *testing.F) {
	f.Add(whole)
	for _, c := range markup {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ReplaceAll(strings.ToValidUTF8(text, ""), "\r", "")
		m, err := lower(t, text)
		for _, d := range diag.From(err) {
			if d.Line == 0 || d.Hint == "" {
				t.Errorf("no position or no hint: %+v", d)
			}
		}
		if err != nil {
			return
		}
		for _, c := range m.Map {
			// Only the marks of a quote may differ.
			got, want := m.Source[c.Module:][:c.Length], text[c.File:][:c.Length]
			if strings.ReplaceAll(got, ">", " ") != strings.ReplaceAll(want, ">", " ") {
				t.Errorf("%q maps to %q", got, want)
			}
		}
	})
}
