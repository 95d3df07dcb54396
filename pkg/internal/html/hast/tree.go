package hast

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// maxDepth is how deep elements may nest. runtime/html/nodes.ts has it too.
const maxDepth = 500

func tooDeep() error {
	return fault("Look for a recursion that never ends, or for tags that are never closed.", "elements are nested more than %d levels deep", maxDepth)
}

// Replace puts a node that has no parent in the place of another. Of a DocumentNode it
// puts the children there, and of nil nothing. If old is a root, it stays and gets those
// as its children.
func Replace(old, with *html.Node) {
	parent, before := old.Parent, old
	if parent == nil {
		for parent, before = old, nil; old.FirstChild != nil; {
			old.RemoveChild(old.FirstChild)
		}
	}
	if with != nil {
		insert(parent, with, before)
	}
	if before != nil {
		parent.RemoveChild(old)
	}
}

func insert(parent, n, before *html.Node) {
	if n.Type != html.DocumentNode {
		parent.InsertBefore(n, before)
		return
	}
	for child := n.FirstChild; child != nil; child = n.FirstChild {
		n.RemoveChild(child)
		insert(parent, child, before)
	}
}

// Copy returns a node with all that is in it, and no parent. The node may be malformed.
func Copy(n *html.Node) (*html.Node, error) {
	return copyNode(n, map[*html.Node]bool{})
}

// copyNode is given the nodes around n that have children.
func copyNode(n *html.Node, open map[*html.Node]bool) (*html.Node, error) {
	c := &html.Node{Type: n.Type, DataAtom: n.DataAtom, Data: n.Data, Namespace: n.Namespace, Attr: slices.Clone(n.Attr)}
	if n.FirstChild == nil {
		return c, nil
	}
	if len(open) > maxDepth {
		return nil, tooDeep()
	}
	open[n] = true
	defer delete(open, n)
	// behind moves at half the speed, so a list that loops comes round to it.
	behind := n.FirstChild
	for i, child := 0, n.FirstChild; child != nil; i, child = i+1, child.NextSibling {
		if open[child] || child.NextSibling == behind {
			return nil, fault("Build the tree with AppendChild and InsertBefore, and use each node once.", "the nodes in %s form a cycle", Describe(n))
		}
		copied, err := copyNode(child, open)
		if err != nil {
			return nil, err
		}
		if i%2 == 1 {
			behind = behind.NextSibling
		}
		insert(c, copied, nil)
	}
	return c, nil
}

// Settle checks a tree that has been changed, and makes it what a parser would have:
// each element has the namespace of its place, HTML's names are in lower case, and no
// two texts are neighbours.
func (t *Tree) Settle() error { return t.settle(t.Root, 0, false) }

func (t *Tree) settle(parent *html.Node, depth int, parsed bool) error {
	for n := parent.FirstChild; n != nil; n = n.NextSibling {
		switch {
		case n.Type != html.ElementNode && n.FirstChild != nil:
			return fault("Put them in an element.", "%s cannot have children", Describe(n))
		case n.Type == html.TextNode:
			joinTexts(n)
		case n.Type == html.CommentNode, n.Type == html.DoctypeNode && depth == 0:
		case n.Type != html.ElementNode:
			return fault("An element holds elements, texts and comments. For markup, parse it first.", "%s cannot be in %s", Describe(n), Describe(parent))
		case depth == maxDepth:
			return tooDeep()
		default:
			if err := t.settleElement(n, parsed); err != nil {
				return err
			}
			if err := t.settle(n, depth+1, parsed); err != nil {
				return err
			}
		}
	}
	return nil
}

func joinTexts(first *html.Node) {
	texts := []string{first.Data}
	for next := first.NextSibling; next != nil && next.Type == html.TextNode && next.FirstChild == nil; next = first.NextSibling {
		texts = append(texts, next.Data)
		first.Parent.RemoveChild(next)
	}
	first.Data = strings.Join(texts, "")
}

// endsForeign has the tags at which a parser leaves SVG or MathML.
const endsForeign = " b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li listing" +
	" menu meta nobr ol p pre ruby s small span strike strong sub sup table tt u ul var "

func (t *Tree) settleElement(n *html.Node, parsed bool) error {
	allows := func(name string, valid bool) bool {
		if !valid && parsed {
			t.odd[name] = true
		}
		return valid || t.odd[name]
	}
	lower := lowerASCII(n.Data)
	if !allows(n.Data, isName(lower) && 'a' <= lower[0] && lower[0] <= 'z') {
		return fault(`Use a name such as "h2" or "my-card".`, "%q is not a valid tag name", n.Data)
	}
	if n.Namespace = namespaceIn(n.Parent, lower); n.Namespace == "" {
		n.Data = lower
	} else if !parsed && strings.Contains(endsForeign, " "+lower+" ") {
		return fault("In SVG, put it in a <foreignObject>, and in MathML in an <mtext>. Or leave what is in those alone.",
			"%s cannot be in %s, where a browser would take it for the end of the %s", Describe(n), Describe(n.Parent), n.Namespace)
	}
	n.DataAtom = atom.Lookup([]byte(n.Data))
	kept := n.Attr[:0]
	for _, a := range n.Attr {
		if a.Namespace != "" {
			a.Namespace, a.Key = "", a.Namespace+":"+a.Key
		}
		if !allows(a.Key, isName(a.Key)) {
			return fault(`A name has no spaces, quotes, "<", ">", "/" or "=".`, "%q, on %s, is not a valid attribute name", a.Key, Describe(n))
		}
		if n.Namespace == "" {
			a.Key = lowerASCII(a.Key)
		}
		if indexOf(kept, a.Key) < 0 { // a browser keeps the first
			kept = append(kept, a)
		}
	}
	n.Attr = kept
	return nil
}

func indexOf(attributes []html.Attribute, name string) int {
	return slices.IndexFunc(attributes, func(a html.Attribute) bool { return len(a.Key) == len(name) && lowerASCII(a.Key) == lowerASCII(name) })
}

// Attribute returns the value of an attribute, or "".
func Attribute(n *html.Node, name string) string {
	if i := indexOf(n.Attr, name); i >= 0 {
		return n.Attr[i].Val
	}
	return ""
}

func isName(name string) bool {
	return name != "" && !strings.ContainsFunc(name, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || strings.ContainsRune(`"'<>/=`, r)
	})
}

// namespaceIn returns the namespace that a parser gives to a tag within an element.
func namespaceIn(parent *html.Node, tag string) string {
	holdsHTML := parent.Namespace == ""
	switch name := lowerASCII(parent.Data); {
	case parent.Namespace == "svg":
		holdsHTML = name == "foreignobject" || name == "desc" || name == "title"
	case parent.Namespace == "math" && name == "annotation-xml":
		encoding := lowerASCII(Attribute(parent, "encoding"))
		holdsHTML = tag == "svg" || encoding == "text/html" || encoding == "application/xhtml+xml"
	case parent.Namespace == "math":
		holdsHTML = slices.Contains([]string{"mi", "mo", "mn", "ms", "mtext"}, name) && tag != "mglyph" && tag != "malignmark"
	}
	switch {
	case !holdsHTML:
		return parent.Namespace
	case tag == "svg" || tag == "math":
		return tag
	}
	return ""
}

func isUpper(r rune) bool { return 'A' <= r && r <= 'Z' }

// lowerASCII folds case as HTML does, which leaves other letters alone.
func lowerASCII(text string) string {
	if !strings.ContainsFunc(text, isUpper) {
		return text
	}
	folded := []byte(text)
	for i, c := range folded {
		if isUpper(rune(c)) {
			folded[i] += 'a' - 'A'
		}
	}
	return string(folded)
}
