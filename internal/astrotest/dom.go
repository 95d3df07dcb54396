package astrotest

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

var scopeAttribute = regexp.MustCompile(`^data-(astro-cid-|k-)`)

// dom parses a page as a browser does, and writes it with one node to a line. It sets
// aside what two generators cannot have in common:
//
//   - the names of scopes, which are numbered in the order of their first use;
//   - the names of hashed files, in whose place it says what they hold;
//   - how styles and scripts are bundled. What is in them follows the last node;
//   - the charset, which Kastro always adds, and the generator's name;
//   - the spans that colour code, since each has a highlighter of its own;
//   - how a style or a footnote's mark is spelled, in which Astro's Markdown and MDX differ;
//   - the order of attributes, and white space in the head and at the end of the body.
func (r *reader) dom(page string) string {
	root, err := html.Parse(strings.NewReader(page))
	if err != nil {
		r.errs = append(r.errs, err)
		return ""
	}
	w := domWriter{scopes: map[string]int{}}
	w.children(root, "")
	return r.rename(w.String()) + r.bundles(root, w.scopes)
}

type domWriter struct {
	strings.Builder
	scopes map[string]int
}

func attribute(n *html.Node, name string) (string, bool) {
	i := slices.IndexFunc(n.Attr, func(a html.Attribute) bool { return a.Key == name })
	if i < 0 {
		return "", false
	}
	return n.Attr[i].Val, true
}

func isGenerated(n *html.Node) bool {
	if n.Type != html.ElementNode {
		return false
	}
	value := func(name string) string { text, _ := attribute(n, name); return text }
	switch n.Data {
	case "meta":
		return value("charset") != "" || value("name") == "generator"
	case "link":
		return value("rel") == "stylesheet" && hashedURL.MatchString(value("href"))
	case "style":
		return len(n.Attr) == 0 && n.Parent.Data == "head"
	case "script":
		return value("type") == "module" && (len(n.Attr) == 1 || len(n.Attr) == 2 && hashedURL.MatchString(value("src")))
	}
	return false
}

func isToken(n *html.Node) bool {
	own, _ := attribute(n, "class")
	around, _ := attribute(n.Parent, "class")
	return n.Data == "span" && (around == "line" || strings.HasPrefix(own, "token "))
}

func (w *domWriter) children(parent *html.Node, indent string) {
	text := ""
	flush := func() {
		if text != "" && parent.Data != "head" {
			fmt.Fprintf(&w.Builder, "%s%q\n", indent, text)
		}
		text = ""
	}
	for n := range parent.ChildNodes() {
		switch {
		case n.Type == html.TextNode:
			text += n.Data
		case isGenerated(n):
		case isToken(n):
			for inner := range n.Descendants() {
				if inner.Type == html.TextNode {
					text += inner.Data
				}
			}
		case n.Type == html.ElementNode:
			flush()
			fmt.Fprintf(&w.Builder, "%s<%s%s>\n", indent, n.Data, w.attributes(n))
			w.children(n, indent+"  ")
		default:
			flush()
			fmt.Fprintf(&w.Builder, "%s<!%s>\n", indent, n.Data)
		}
	}
	if parent.Data == "body" {
		text = strings.TrimRight(text, " \t\n")
	}
	flush()
}

func (w *domWriter) attributes(n *html.Node) string {
	var written []string
	for _, a := range n.Attr {
		if scopeAttribute.MatchString(a.Key) {
			if w.scopes[a.Key] == 0 {
				w.scopes[a.Key] = len(w.scopes) + 1
			}
			a.Key, a.Val = fmt.Sprint("scope", w.scopes[a.Key]), ""
		}
		if a.Key == "style" && slices.Contains([]string{"pre", "td", "th"}, n.Data) {
			a.Val = strings.TrimSuffix(strings.ReplaceAll(a.Val, " ", ""), ";")
		} else if strings.HasPrefix(a.Key, "data-footnote") {
			a.Val = ""
		}
		written = append(written, fmt.Sprintf(" %s=%q", strings.TrimPrefix(a.Namespace+":"+a.Key, ":"), a.Val))
	}
	slices.Sort(written)
	return strings.Join(written, "")
}
