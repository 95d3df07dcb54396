package minify

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"
)

func TestFile(t *testing.T) {
	const svg = `<svg xmlns="http://www.w3.org/2000/svg">`
	// An empty want means that the file must come through unchanged.
	for _, c := range []struct{ name, text, want string }{
		{"a.html", "<p>It&#39;s   <b> &copy;\t </b>\n\n  x &amp;  y</p>\n  <div>a</div>  <div>b</div>", "<p>It's <b> &copy; </b>\nx & y</p><div>a</div> <div>b</div>"},
		{"a.html", `<!DOCTYPE html PUBLIC "x"><ul class=""><input type="checkbox" value=""><p hidden="until-found" title=" a  b "></p></ul><script></script>`, ""},
		{"a.html", "<pre> a  <b>b  </b></pre><textarea>  </textarea><code>a  b</code><svg><text>a  b</text></svg><my-code>a  b</my-code>", ""},
		{"a.html", `<p style="white-space: pre">a  <i>b  c</i></p><p class="whitespace-pre-wrap">a  b</p><div class="mermaid">a  b</div>c  d`,
			`<p style="white-space: pre">a  <i>b  c</i></p><p class="whitespace-pre-wrap">a  b</p><div class="mermaid">a  b</div>c d`},
		{"a.html", `<body style="white-space: pre"><p>a</p>b  c`, ""},
		{"a.html", `<script type="application/ld+json">{ "a": "\u003c  b" }</script><script>a  =  1</script>`, `<script type="application/ld+json">{"a":"\u003c  b"}</script><script>a  =  1</script>`},
		{"a.html", `<meta content="script-src 'sha256-A'"><script type="importmap">{ }</script>`, ""},
		{"a.html", "<p>a  \ufdd0</p><p>&#38;lt;  b</p>", ""},
		{"a.html", "<h1>a</h1>\n<p>b</p>\n<ul>\n<li>c</li>\n<li>d</li>\n</ul>\n<a>e</a> <p>f</p> <p class=\"g\">h</p>",
			"<h1>a</h1><p>b</p><ul><li>c</li>\n<li>d</li></ul>\n<a>e</a> <p>f</p> <p class=\"g\">h</p>"},
		{"a.JSON", "{\n  \"a\": [1000, 1.50, \"x  y\"]\n}\n", `{"a":[1000,1.50,"x  y"]}`},
		{"a.json", `{ "a": 1, }`, ""},
		{"a.xml", "<?xml version=\"1.0\"?>\n<!-- c -->\n<a>\n  <b c=\"d&#10;\">&lt;pre&gt;x\n    y</b>\n  <e></e>\n  <f> </f>\n  <g><![CDATA[ h  i ]]></g>\n</a>\n",
			"<?xml version=\"1.0\"?><a><b c=\"d&#10;\">&lt;pre&gt;x\n    y</b><e/><f> </f><g><![CDATA[ h  i ]]></g></a>"},
		{"a.xml", "<a>\n<b>x</b>\n<b>y</b> and z</a>", ""},
		{"a.xml", "<a xml:space=\"preserve\">\n<b/>\n</a>", ""},
		{"a.xml", "<a>\n<b>\n</a>", ""},
		{"a.svg", svg + "\n  <!-- c -->\n  <path fill=\"#ff0000\" d=\"M 100,100 L 101,100\"></path>\n</svg>", svg + `<path fill="red" d="M1e2 1e2h1"/></svg>`},
		{"a.svg", svg + "<text>a <tspan>b</tspan></text> </svg>", ""},
		{"a.svg", svg + `<g id="1.0"> </g></svg>`, ""},
		{"a.svg", svg + "  <g>", ""},
		{"a.txt", "a  b", ""},
	} {
		data := []byte(c.text)
		if got, want := string(File(c.name, data)), cmp.Or(c.want, c.text); got != want || string(data) != c.text {
			t.Errorf("%s\n got %q\nwant %q", c.name, got, want)
		}
	}
}

var spaces = regexp.MustCompile(`[ \t\n\r\f]+`)

// isBlock reports whether a node's sibling is a block, or with none, whether its parent is.
func isBlock(sibling, of *html.Node) bool {
	n := cmp.Or(sibling, of.Parent)
	return n.Type == html.ElementNode && slices.Contains(strings.Fields("p pre hr table tbody tr td body"), n.Data)
}

// shown describes a document's tree, with white space collapsed where a browser collapses it.
func shown(t *testing.T, doc string) string {
	root, err := html.Parse(strings.NewReader(doc))
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	for n := range root.Descendants() {
		data, depth := spaces.ReplaceAllString(n.Data, " "), 0
		for parent := range n.Ancestors() {
			if depth++; parent.Data == "pre" || parent.Data == "textarea" || parent.Data == "script" {
				data = n.Data
			}
		}
		if n.Type == html.TextNode && data == " " && isBlock(n.PrevSibling, n) && isBlock(n.NextSibling, n) {
			continue
		}
		fmt.Fprintf(&out, "%d %q %q\n", depth, data, n.Attr)
	}
	return out.String()
}

func TestHTMLKeepsWhatIsShown(t *testing.T) {
	pieces := strings.Split("a|b| |  |\n|\t|\u00a0|;|#|&|<|>|lt;|amp|&amp;|&lt;|&#38;|&#x26;|&#60;|&#32;|&#10;|&#13;|&#0;|&#128;|&#233;|&#39;|&#xD800;|&#1114112;|&nbsp;|&copy|&not|&notin;|&num;|&semi;|&Tab;|&AMP;|&LT;|&fjlig;|"+
		`<p>|</p>|<b class="">|</b>|<pre>|</pre>|<br>|<!-- c -->|<textarea>|</textarea>|<script>|</script>|<table><tr>|<td>|</table>|<select><option>|</select>|<svg>|</svg>`, "|")
	random, shorter := rand.New(rand.NewPCG(1, 2)), 0
	for range 20_000 {
		doc := "<!doctype html><body>x"
		for range 1 + random.IntN(8) {
			doc += pieces[random.IntN(len(pieces))]
		}
		doc += "<hr>"
		out := string(HTML([]byte(doc)))
		if before, after := shown(t, doc), shown(t, out); before != after {
			t.Fatalf("%q\nbecame %q", doc, out)
		}
		if len(out) < len(doc) {
			shorter++
		}
	}
	if shorter < 2000 {
		t.Errorf("only %d documents became shorter", shorter)
	}
}
