package kastro_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/net/html"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// npmPackage returns the folder of one of the repository's npm packages.
func npmPackage(t *testing.T, name string) string {
	t.Helper()
	dir, err := filepath.Abs(filepath.Join("..", "..", "node_modules", name))
	if err == nil {
		_, err = os.Stat(dir)
	}
	if err != nil && os.Getenv("CI") != "" {
		t.Fatalf("CI must install %s: %v", name, err)
	} else if err != nil {
		t.Skipf("this needs the npm package %s: run npm ci", name)
	}
	return dir
}

// onPurpose has what Kastro makes of the examples where it departs from CommonMark.
// docs/markdown.md lists them too.
var onPurpose = map[int]struct{ why, html string }{
	98:  {"front matter", ""},
	142: {"highlighting", highlightedRuby},
	143: {"highlighting", highlightedRuby},
	170: {"a minified script", `<script type="text/javascript">document.getElementById("demo").innerHTML="Hello JavaScript!";</script>` + "\n<p>okay</p>\n"},
	172: {"a minified style", `<style type="text/css">h1{color:red}p{color:blue}</style>` + "\n<p>okay</p>\n"},
	176: {"a minified style", "<style>p{color:red}</style>\n<p><em>foo</em></p>\n"},
	178: {"a minified script", "<script>foo;</script>1. *bar*\n"},
	608: {"a GFM autolink", `<p>&lt; <a href="https://foo.bar">https://foo.bar</a> &gt;</p>` + "\n"},
	611: {"a GFM autolink", `<p><a href="https://example.com">https://example.com</a></p>` + "\n"},
	612: {"a GFM autolink", `<p><a href="mailto:foo@bar.example.com">foo@bar.example.com</a></p>` + "\n"},
	616: {"a self-closed element", `<p><a foo="bar" bam='baz <em>"</em>' _boolean zoop:33=zoop:33></a></p>` + "\n"},
}

const highlightedRuby = `<pre><code class="language-ruby"><span class="k">def</span> <span class="nf">foo</span>(x)
  <span class="k">return</span> <span class="m">3</span>
<span class="k">end</span>
</code></pre>
`

var specExample = regexp.MustCompile("(?ms)^`{32} example\n(.*?)^\\.\n(.*?)^`{32}$")

// TestCommonMark builds each example of the specification as a page with the default
// settings, and compares the DOM of the minified file with that of the example's HTML.
func TestCommonMark(t *testing.T) {
	t.Parallel()
	spec, err := os.ReadFile(filepath.Join(npmPackage(t, "commonmark-spec"), "spec.txt"))
	if err != nil {
		t.Fatal(err)
	}
	examples := specExample.FindAllStringSubmatch(strings.ReplaceAll(string(spec), "→", "\t"), -1)
	if len(examples) != 652 {
		t.Fatalf("found %d examples, want 652", len(examples))
	}
	files := []txtar.File{{Name: "src/layouts/Default.jsx", Data: []byte("export default ({ children }) => <main>{children}</main>;")}}
	for i, example := range examples {
		files = append(files, txtar.File{Name: fmt.Sprintf("src/pages/example/%d/index.md", i+1), Data: []byte(example[1])})
	}
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: sitetest.Write(t, files), Compress: "off", Env: []string{}})
	if result == nil {
		t.Fatal(err)
	}
	for _, d := range result.Diagnostics {
		// The examples link to pages that do not exist, one has a bare <img>, and one leaves <style> open.
		if !strings.Contains(d.Message, "is broken") && !strings.Contains(d.Message, "has no alt") && !strings.Contains(d.Message, "<style> is never closed") {
			t.Error(describe([]kastro.Diagnostic{d}))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	for i, example := range examples {
		page, err := os.ReadFile(filepath.Join(result.Out, "example", strconv.Itoa(i+1), "index.html"))
		if err != nil {
			t.Fatal(err)
		}
		domOf := func(body string) string { return bodyDOM(t, "<!doctype html><main>"+body+"</main>") }
		got, want := bodyDOM(t, string(page)), domOf(example[2])
		if exception, ok := onPurpose[i+1]; ok {
			if got == want {
				t.Errorf("example %d no longer differs for %s: take it off the list", i+1, exception.why)
			}
			want = domOf(exception.html)
		}
		if got != want {
			t.Errorf("example %d: %q\n got %q\nwant %q", i+1, example[1], got, want)
		}
	}
}

// bodyDOM parses a document as a browser does, and writes its body out again without
// the four things in which Kastro always departs from the specification's HTML.
func bodyDOM(t *testing.T, document string) string {
	t.Helper()
	root, err := html.Parse(strings.NewReader(document))
	if err != nil {
		t.Fatal(err)
	}
	body := root.LastChild.LastChild
	for _, n := range slices.Collect(body.Descendants()) {
		switch {
		case n.Type == html.CommentNode:
			n.Parent.RemoveChild(n)
		case isTag(n, "h1 h2 h3 h4 h5 h6"):
			n.Attr = slices.DeleteFunc(n.Attr, func(a html.Attribute) bool { return a.Key == "id" })
		case isTag(n, "pre") && slices.Equal(n.Attr, []html.Attribute{{Key: "class", Val: "hl"}, {Key: "tabindex", Val: "0"}}):
			n.Attr = nil
		// A line break between a container's start tag and its first block.
		case n.Type == html.TextNode && n.Data == "\n" && n.PrevSibling == nil && isTag(n.Parent, "ul ol li blockquote") &&
			(n.NextSibling == nil || isTag(n.NextSibling, "li p ul ol blockquote pre hr div h1 h2")):
			n.Parent.RemoveChild(n)
		}
	}
	var out strings.Builder
	if err := html.Render(&out, body); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func isTag(n *html.Node, names string) bool {
	return n.Type == html.ElementNode && slices.Contains(strings.Fields(names), n.Data)
}
