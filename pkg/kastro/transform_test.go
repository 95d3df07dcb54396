package kastro_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

const transformedSite = `
-- kastro.config.js --
import fs from "node:fs";
import { word } from "./word.js";
const say = (selector, value) => ({ selector, transform: (node) => ({ type: "text", value: value(node) }) });
export default {
  transforms: [
    say("#word", () => word),
    say("#file", () => fs.readFileSync("note.txt", "utf8")),
    say("#env", () => import.meta.env.NAME),
    say("article a", (node) => node.properties.href),
  ],
};
-- word.js --
export const word = "word-1";
-- note.txt --
note-1
-- .env --
NAME=name-1
-- src/layouts/Default.jsx --
export default ({ children }) => <article>{children}</article>;
-- src/pages/index.html --
<p id="word"></p>
-- src/pages/file.html --
<p id="file"></p>
-- src/pages/env.jsx --
export default () => <p id="env" />;
-- src/pages/link.md --
[target](target.md)
-- src/pages/target.md --
---
slug: slug-1
---
`

// transformEdits each turn a 1 into a 2, in a file that only a transform leads the page to.
var transformEdits = []struct{ file, text, page, rendered string }{
	{"note.txt", "note-", "/file/", "/file/"},
	{".env", "name-", "/env/", "/env/"},
	{"src/pages/target.md", "slug-", "/link/", "/link/ /slug-2/"},
	{"word.js", "word-", "/", "/env/ /file/ / /link/ /slug-2/"},
}

func TestCacheFollowsTransforms(t *testing.T) {
	t.Parallel()
	dir := write(t, transformedSite)
	rendered(t, dir)
	if urls, _ := rendered(t, dir); len(urls) > 0 {
		t.Errorf("with no change, %v were rendered", urls)
	}
	for _, edit := range transformEdits {
		file := filepath.Join(dir, edit.file)
		text, err := os.ReadFile(file)
		if err == nil {
			err = os.WriteFile(file, []byte(strings.Replace(string(text), edit.text+"1", edit.text+"2", 1)), 0o644)
		}
		if err != nil {
			t.Fatal(err)
		}
		if urls, _ := rendered(t, dir); strings.Join(urls, " ") != edit.rendered {
			t.Errorf("after an edit of %s, %v were rendered, want %s", edit.file, urls, edit.rendered)
		}
		if page, _ := os.ReadFile(filepath.Join(dir, "dist", edit.page, "index.html")); !strings.Contains(string(page), edit.text+"2") {
			t.Errorf("after an edit of %s, %s is %s", edit.file, edit.page, page)
		}
	}
}

func TestCacheFollowsWhatTransformsWereShown(t *testing.T) {
	t.Parallel()
	dir := write(t, `
-- kastro.config.js --
const text = (value) => ({ type: "text", value });
export default { base: "/x/", transforms: [
  { selector: "a", transform: (node) => text(node.properties.href) },
  { selector: "b", transform: () => text(String(Math.random())) },
] };
-- src/pages/chance.html --
<b></b>
-- src/pages/link.html --
<a href="/x/file.txt"></a>
-- public/x/other.txt --
`)
	rendered(t, dir)
	if urls, _ := rendered(t, dir); strings.Join(urls, " ") != "/x/chance/" {
		t.Errorf("with no change, %v were rendered", urls)
	}
	// With this file, the link turns out to lack the base.
	if err := os.WriteFile(filepath.Join(dir, "public", "x", "file.txt"), nil, 0o644); err != nil {
		t.Fatal(err)
	}
	rendered(t, dir)
	if page, _ := os.ReadFile(filepath.Join(dir, "dist", "link", "index.html")); !strings.Contains(string(page), "/x/x/file.txt") {
		t.Errorf("got %s", page)
	}
}

func TestDevelopmentFollowsTransforms(t *testing.T) {
	t.Parallel()
	s := develop(t, transformedSite)
	for _, edit := range transformEdits {
		s.shows(edit.page, edit.text+"1")
		s.replace(edit.file, edit.text+"1", edit.text+"2")
		s.shows(edit.page, edit.text+"2")
	}
}

type goFunc = func(context.Context, *html.Node, kastro.TransformPage) (*html.Node, error)

func returning(n *html.Node) goFunc {
	return func(context.Context, *html.Node, kastro.TransformPage) (*html.Node, error) { return n, nil }
}

func TestGoTransforms(t *testing.T) {
	t.Parallel()
	dir := write(t, `
-- kastro.config.js --
export default { base: "/x/", transforms: [{ selector: "b", transform: (node) => ({ ...node, tagName: "a" }) }] };
-- src/pages/index.html --
<p><b>one</b><i>gone</i><u>two</u></p>`)
	body := func(transforms ...kastro.Transform) string {
		for name, page := range build(t, kastro.BuildOptions{Dir: dir, Env: []string{}, Compress: "off", Transforms: transforms}) {
			if _, rest, ok := strings.Cut(page, "<body>"); ok && strings.HasSuffix(name, "index.html") {
				return strings.TrimSpace(strings.TrimSuffix(rest, "</body></html>"))
			}
		}
		return ""
	}
	several := &html.Node{Type: html.DocumentNode}
	several.AppendChild(&html.Node{Type: html.TextNode, Data: "<two>"})
	several.AppendChild(&html.Node{Type: html.ElementNode, Data: "BR"})
	link := kastro.Transform{Selector: "p > a", Func: func(_ context.Context, n *html.Node, page kastro.TransformPage) (*html.Node, error) {
		n.Attr = []html.Attribute{{Key: "href", Val: "/"}, {Key: "title", Val: page.URL + " " + page.Lang + " " + page.Source}}
		return n, nil
	}}
	upper := kastro.Transform{Func: func(_ context.Context, n *html.Node, _ kastro.TransformPage) (*html.Node, error) {
		if n.Type == html.TextNode {
			n.Data = strings.ToUpper(n.Data)
		}
		return n, nil
	}}
	// One cache serves all these builds, and none may get the page of another.
	const plain = "<p><a>one</a><i>gone</i><u>two</u></p>"
	for _, c := range []struct {
		transforms []kastro.Transform
		want       string
	}{
		{nil, plain},
		{[]kastro.Transform{link, {Selector: "i", Func: returning(nil)}, {Selector: "u", Func: returning(several)}, upper},
			`<p><a href=/x/ title="/x/ en src/pages/index.html">ONE</a>&lt;TWO><br></p>`},
		{[]kastro.Transform{{Selector: "u", Func: returning(nil)}}, "<p><a>one</a><i>gone</i></p>"},
		{[]kastro.Transform{{Selector: "u", Func: returning(several)}}, "<p><a>one</a><i>gone</i>&lt;two><br></p>"},
		{nil, plain},
	} {
		if got := body(c.transforms...); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestFaultsOfGoTransforms(t *testing.T) {
	t.Parallel()
	dir := write(t, "-- src/pages/index.html --\n<p>text</p>")
	element := func(name string) *html.Node { return &html.Node{Type: html.ElementNode, Data: name} }
	ancestor, ring, deep := element("b"), element("b"), element("b")
	ancestor.FirstChild = ancestor
	for range 5 {
		ring.AppendChild(element("i"))
	}
	ring.LastChild.NextSibling = ring.FirstChild.NextSibling
	for range 600 {
		outer := element("b")
		outer.AppendChild(deep)
		deep = outer
	}
	for want, transform := range map[string]kastro.Transform{
		"has no Func":                    {},
		`failed: "p >" is not a`:         {Selector: "p >", Func: returning(nil)},
		"failed: it removed the root":    {Func: returning(nil)},
		"failed: the nodes in <b> form":  {Selector: "p", Func: returning(ancestor)},
		"failed: the nodes in <b> form ": {Selector: "p", Func: returning(ring)},
		"failed: elements are nested":    {Selector: "p", Func: returning(deep)},
		`failed: "" is not a valid tag`:  {Selector: "p", Func: returning(element(""))},
		"failed: a node of the type":     {Selector: "p", Func: returning(&html.Node{Type: html.RawNode, Data: "<b>"})},
		"failed: no luck": {Selector: "p", Func: func(context.Context, *html.Node, kastro.TransformPage) (*html.Node, error) {
			return nil, errors.New("no luck")
		}},
		"failed: panic: oops": {Selector: "p", Func: func(context.Context, *html.Node, kastro.TransformPage) (*html.Node, error) { panic("oops") }},
	} {
		result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Env: []string{}, Transforms: []kastro.Transform{transform}})
		if got := describe(result.Diagnostics); !errors.Is(err, kastro.ErrFailed) || !strings.Contains(got, "the Go program's Transforms[0] "+want) {
			t.Errorf("got %v, %s\nwant %s", err, got, want)
		}
	}
}
