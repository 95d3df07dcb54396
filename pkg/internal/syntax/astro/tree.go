package astro

import (
	"slices"
	"strings"
)

type nodeKind uint8

const (
	text       nodeKind = iota
	verbatim            // the content of a script, a style or is:raw
	comment             // and <?…>
	expression          // {…}
	element
	component // a name that is a variable, or a custom element
	fragment  // <>…</>, and markup side by side in an expression
	script    // one that is bundled; raw has its variable
	rawHTML   // the value of set:html, which is its attribute; raw has the tag around it
	removed   // a style that was taken out, or a doctype
)

type node struct {
	span
	kind       nodeKind
	raw        string // the text, or the tag's name
	attributes []*attribute
	children   []*node
	code       *code // nil if an expression is empty
	unclosed   bool  // its end tag is left for the browser to imply
}

// code is an expression, with the markup that stands in it.
type code struct {
	span
	markup []embedded
}

type embedded struct {
	span
	nodes []*node
}

type attribute struct {
	at      int
	name    string // "" for a spread
	literal string // as it was typed
	bare    bool
	code    *code
}

func (a *attribute) isLiteral() bool { return a.code == nil }

func (n *node) attribute(name string) *attribute {
	if i := slices.IndexFunc(n.attributes, func(a *attribute) bool { return a.name == name }); i >= 0 {
		return n.attributes[i]
	}
	return nil
}

// take removes an attribute, and returns it.
func (n *node) take(name string) *attribute {
	found := n.attribute(name)
	n.attributes = slices.DeleteFunc(n.attributes, func(a *attribute) bool { return a == found })
	return found
}

func (n *node) isBlank() bool { return n.kind == text && strings.Trim(n.raw, spaces) == "" }

// hasContent reports whether some nodes are more than white space and empty braces.
func hasContent(nodes []*node) bool {
	return slices.ContainsFunc(nodes, func(n *node) bool { return !n.isBlank() && (n.kind != expression || n.code != nil) })
}

func (n *node) isCustom() bool {
	return n.kind == component && strings.Contains(n.raw, "-")
}

const spaces = " \t\r\n\f"

func among(name, names string) bool { return strings.Contains(" "+names+" ", " "+name+" ") }

func isVoid(tag string) bool {
	return among(tag, "area base br col embed hr img input link meta param source track wbr")
}

// endIsOptional reports whether HTML lets an element go without its end tag.
func endIsOptional(tag string) bool {
	return among(tag, "html head body p li dt dd option optgroup rt rp caption colgroup thead tbody tfoot tr td th")
}
