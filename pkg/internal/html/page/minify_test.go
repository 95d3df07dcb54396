package page

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/net/html"
)

// dom describes the tree of a document, less what Minify may drop: comments, and
// white space directly in html and head.
func dom(t testing.TB, doc string) string {
	root, err := html.Parse(strings.NewReader(doc))
	if err != nil {
		t.Fatalf("the parser refuses %q: %v", doc, err)
	}
	var b strings.Builder
	var walk func(*html.Node)
	walk = func(n *html.Node) {
		fmt.Fprintf(&b, "(%s:%s%q", n.Namespace, n.Data, n.Attr)
		text := ""
		flush := func() {
			if text != "" && (n.Data != "html" && n.Data != "head" || !isBlank(text)) {
				fmt.Fprintf(&b, "%q", text)
			}
			text = ""
		}
		for child := range n.ChildNodes() {
			if child.Type == html.TextNode {
				text += child.Data
			} else if child.Type != html.CommentNode {
				flush()
				walk(child)
			}
		}
		flush()
		b.WriteByte(')')
	}
	walk(root)
	return b.String()
}

func minified(t testing.TB, doc string) string {
	t.Helper()
	out, err := new(Minifier).Minify([]byte(doc))
	if err != nil {
		t.Fatal(err)
	}
	return string(out)
}

func keepsDOM(t testing.TB, doc string) string {
	t.Helper()
	out := minified(t, doc)
	if before, after := dom(t, doc), dom(t, out); before != after {
		t.Fatalf("%q\nbecame %q\nbefore %s\n after %s", doc, out, before, after)
	}
	return out
}

func TestMinify(t *testing.T) {
	// An empty want means that the markup must come through unchanged.
	for _, c := range []struct{ markup, want string }{
		{`<i class="icon"></i> Save  <code>a</code> b`, `<i class=icon></i> Save  <code>a</code> b`},
		{`<input type="text" placeholder=" " value="" disabled="" checked="checked"/>`, `<input type=text placeholder=" " value disabled checked=checked>`},
		{`<meta name="viewport" content="width=device-width, initial-scale=1.0"><meta name="v" content="abc"><meta content="">`, ""},
		{`<meta http-equiv="Content-Security-Policy" content="default-src &#39;self&#39;;  img-src *">`, `<meta http-equiv="Content-Security-Policy" content="default-src 'self';  img-src *">`},
		{`<a href="HTTP://a/?b=1&amp;copy=2&amp;lt" style=" top: 0px " onclick="javascript:a(&quot;b&quot;)">`, `<a href="HTTP://a/?b=1&copy=2&amp;lt" style=" top: 0px " onclick='javascript:a("b")'>`},
		{`<a href="/a/" title="x">a</a><a title="&nLt;&#13;">`, `<a href=/a/ title=x>a</a><a title="&nLt;&#13;">`},
		{`<svg width="100%" viewBox="0 0 1 1"><path d="M0 0A0 0 0 0 0 1 1Q1 1 2 2"/><text>5" <![CDATA[<b>]]></text></svg><b id="a">`,
			`<svg width="100%" viewBox="0 0 1 1"><path d="M0 0A0 0 0 0 0 1 1Q1 1 2 2"/><text>5" <![CDATA[<b>]]></text></svg><b id=a>`},
		{`<math><mi mathvariant="normal">x</mi><mspace width="1em"/></math>`, ""},
		{"<pre>\n\n a</pre><textarea>\n\n &lt;</textarea><pre><!---->\na</pre>", ""},
		{`<script type=application/json>{ "a": "&amp;" }</script><style></style>`, ""},
		{`&quot;a&quot; &gt; b&#39;s &amp; &lt; &lt;b &amp;lt; &nbsp;`, `"a" > b's & < &lt;b &amp;lt; &nbsp;`},
		{"<html>\n<head>\n<!-- a -->\n<title>a</title>\n</head>\n<body>a<!-- b -->b &<!-- c -->lt;</body>\n</html>", "<html><head><title>a</title></head><body>ab &<!---->lt;</body>\n</html>"},
		{`<ul><li><p>a</p></li><li>b</li></ul><p>c</p><p>d</p> <a><p>e</p></a>`, `<ul><li><p>a<li>b</ul><p>c<p>d</p> <a><p>e</p></a>`},
		{`<table><thead><tr><th>a</th></tr></thead><tbody><tr><td>b</td><td>c</td></tr></tbody></table>`, `<table><thead><tr><th>a<tbody><tr><td>b<td>c</table>`},
		{`<select> <option>a</option><option>b</option> </select>`, `<select> <option>a<option>b</option> </select>`},
		{`<div><p><div></div></p></div><b id="a">`, ""},
		{`<p><noscript><div></div></noscript></p><p>a</p>`, ""},
		{`<p>a</p><b a="`, ""},
	} {
		if got, want := keepsDOM(t, c.markup), cmp.Or(c.want, c.markup); got != want {
			t.Errorf("\n got %s\nwant %s", got, want)
		}
	}
}

func TestInlineCode(t *testing.T) {
	var m Minifier
	for _, c := range []struct{ markup, want string }{
		{"<script>function shared(name) { return name } // a</script>", "<script>function shared(name){return name}</script>"},
		{"<style>a { margin: var(--x, 0px); b { top: 0 } }</style>", "<style>a{margin:var(--x, 0px);b{top:0}}</style>"},
		{"<script>a { b: c }</script><style>a { b: c }</style>", "<script>a { b: c }</script><style>a{b:c}</style>"},
		{`<script>a = "\x3c!--\x3cscript>"</script>`, ""},
		{"<style>a { top: 0 </style>", ""},
		{"<script type=text/template>a = 1</script>", ""},
		{`<meta content="script-src 'sha256-AAAA'"><script>a  =  1</script>`, ""},
		{"<svg><style>a { top: 0 }</style></svg>", ""},
	} {
		for range 2 {
			if got, err := m.Minify([]byte(c.markup)); err != nil || string(got) != cmp.Or(c.want, c.markup) {
				t.Errorf("\n got %s\nwant %s\nerror: %v", got, cmp.Or(c.want, c.markup), err)
			}
		}
	}
}

// generator writes random markup: mostly well nested, so that there is much to
// drop, and now and then broken.
type generator struct {
	*rand.Rand
	strings.Builder
}

func (g *generator) pick(list string) string {
	items := strings.Split(list, "|")
	return items[g.IntN(len(items))]
}

const (
	texts      = "a|b c| |  |\n|\r|\t|&amp;|&amp; |&lt;|&lt; |&gt;|&quot;|&#39;|&#32;|&#10;|&nbsp;|&|&am|p;|lt;|&#|60;|copy=|<|>|/|=|`|é|\x00"
	commonTags = "p|p|p|div|div|ul|ol|dl|table|select|a|b|span|pre|h1|h2|section|svg|math|template|br|input|my-tag|button|form|textarea"
	otherTags  = "li|dd|dt|tr|td|tbody|caption|colgroup|col|option|optgroup|datalist|ruby|rt|nobr|hr|meta|link|title|noscript|iframe|xmp|" +
		"html|head|body|frameset|object|details|summary|dialog|search|listing|image|font|foreignObject|desc|mi|annotation-xml|mglyph|P|label|ins"
	junk = `<!--c-->|<!--c-->|<!--c-->|<!-->|<?x>|</>|<![CDATA[<b x="1">]]>|<!doctype html>|<script type="a"><b x="1"></script>|<style type="a"><b x="1"></style>`
)

func (g *generator) text() (text string) {
	for range g.IntN(4) {
		text += g.pick(texts)
	}
	return text
}

func (g *generator) children(parent string, depth int) {
	usual := map[string]string{
		"ul": "li", "ol": "li", "dl": "dt|dd|div", "table": "thead|tbody|tfoot|tr|caption|colgroup", "thead": "tr", "tbody": "tr",
		"tfoot": "tr", "tr": "td|th", "colgroup": "col", "select": "option|optgroup", "optgroup": "option", "datalist": "option",
		"p": "a|b|span|br|svg", "svg": "g|title|foreignObject|a|svg", "math": "mi|mrow", "ruby": "rt|rp", "option": "",
	}
	for range g.IntN(4) {
		tags, ok := usual[parent]
		switch n := g.IntN(40); {
		case n == 0:
			g.WriteString(g.pick("<|</") + g.pick(commonTags+"|"+otherTags) + g.pick(">|/>"))
		case n < 4:
			g.WriteString(g.pick(junk))
		case n < 6:
			g.element(g.pick(commonTags+"|"+otherTags), depth)
		case n < 14 || depth == 0 || ok && tags == "":
			g.WriteString(g.text())
		default:
			g.element(g.pick(cmp.Or(tags, commonTags)), depth)
		}
	}
}

func (g *generator) element(tag string, depth int) {
	g.WriteString("<" + tag)
	for range g.IntN(5) / 2 {
		quote := g.pick(`"|"|"|'`)
		g.WriteString(" " + g.pick("id|class|Title|value|content|href|=a|viewBox"))
		if g.IntN(5) > 0 {
			g.WriteString("=" + quote + g.text() + quote)
		}
	}
	g.WriteString(">")
	if !isVoid(readTag(tag + ">").atom) {
		g.children(tag, max(0, depth-1))
		g.WriteString("</" + tag + ">")
	}
}

func randomMarkup(seed uint64) string {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	g.WriteString(g.pick("||<!doctype html>|<!doctype html><html>\n<head> <title>a</title> </head>\n<body>"))
	g.children("", 4)
	g.children("", 4)
	return g.String()
}

func TestMinifyKeepsRandomDOMs(t *testing.T) {
	const documents = 5000
	fewerEndTags := 0
	for seed := range uint64(documents) {
		doc := randomMarkup(seed)
		if strings.Count(keepsDOM(t, doc), "</") < strings.Count(doc, "</") {
			fewerEndTags++
		}
	}
	if fewerEndTags < documents/10 {
		t.Errorf("end tags were dropped from only %d documents", fewerEndTags)
	}
}

// Whatever the markup, the body is the one that a browser makes of it alone.
func TestAssembleKeepsRandomBodies(t *testing.T) {
	body := func(doc string) string {
		_, after, _ := strings.Cut(dom(t, doc), "(:body")
		return after
	}
	for seed := range uint64(2000) {
		markup := randomMarkup(seed)
		doc := string(Assemble(markup, Head{Script: "/s.js"}))
		if body(doc) != body("<!doctype html>"+markup) || !strings.Contains(dom(t, doc), `{"" "src" "/s.js"}])`) {
			t.Fatalf("%q\nbecame %q", markup, doc)
		}
	}
}
