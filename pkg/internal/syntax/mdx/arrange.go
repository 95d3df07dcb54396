package mdx

import (
	"fmt"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
)

// maxDepth is how far elements may nest.
const maxDepth = 500

// arrange readies the children of a node for writing. It dissolves indentation,
// checks that tags pair up, and takes the <p> off a paragraph of only elements.
func (f *file) arrange(parent ast.Node) { f.arrangeWithin(parent, 0) }

func (f *file) arrangeWithin(parent ast.Node, depth int) {
	var open []piece
	var breaks []ast.Node // the line ends between its outermost elements
	hasText, hasPieces := false, false
	for n := parent.FirstChild(); n != nil && f.err == nil; {
		if n.Kind() == kindIndent {
			n = dissolve(n)
			continue
		}
		next := n.NextSibling() // before n can be replaced
		switch n := n.(type) {
		case *flow:
			for _, p := range n.pieces {
				open = f.pair(open, p, depth)
			}
			n.outside = depth+len(open) == 0
		case *inline:
			open, hasPieces = f.pair(open, n.piece, depth), true
		case *ast.Text:
			hasText = hasText || len(open) == 0 && strings.TrimSpace(f.doc.Body[n.Segment.Start:n.Segment.Stop]) != ""
			if len(open) == 0 && n.SoftLineBreak() {
				breaks = append(breaks, n)
			}
		default:
			hasText = hasText || len(open) == 0
			f.arrangeWithin(n, depth+len(open))
			if f.mends && n.Kind() == ast.KindParagraph && n.Parent() != nil && holdsOnlyText(open) {
				unwrap(n)
			}
		}
		n = next
	}
	if len(open) > 0 {
		f.failUnclosed(open[len(open)-1], parent.FirstChild().Type() == ast.TypeInline)
	}
	if parent.Kind() == ast.KindParagraph && hasPieces && !hasText && parent.Attributes() == nil {
		// As in JSX, a line end between elements is no child of the component around
		// them. An empty flow still parts their words in the plain text.
		for _, n := range breaks {
			parent.ReplaceChild(parent, n, &flow{outside: depth == 0})
		}
		parent.AppendChild(parent, &flow{outside: depth == 0})
		dissolve(parent)
	}
}

func (f *file) failUnclosed(p piece, inText bool) {
	hint := fmt.Sprintf("Close it with </%s>, or write <%s />.", p.name, p.name)
	message := fmt.Sprintf("<%s> is never closed", p.name)
	if inText {
		message = fmt.Sprintf("<%s> is not closed in the text that it starts in", p.name)
		hint += ` To wrap paragraphs, put each tag on a line of its own. To show the character, write \<.`
	}
	f.fail(p.start, message, hint)
}

// textElements may hold no paragraph. A browser ends a <p> at the next one, and is left with an empty element.
var textElements = strings.Fields("p pre h1 h2 h3 h4 h5 h6 span b i u s em strong small mark sub sup abbr cite q time kbd code button label legend summary option title textarea text")

// holdsOnlyText reports whether one of those is open. A component within it may put its children anywhere.
func holdsOnlyText(open []piece) bool {
	for _, p := range slices.Backward(open) {
		if !isElement(p.name) {
			break
		}
		if slices.Contains(textElements, p.name) {
			return true
		}
	}
	return false
}

// unwrap puts a paragraph's text in its place. An empty line stays between two of them.
func unwrap(paragraph ast.Node) {
	end := ast.NewText()
	switch next := paragraph.NextSibling().(type) {
	case *ast.Paragraph:
		first := ast.NewText()
		first.SetHardLineBreak(true)
		end.SetHardLineBreak(true)
		paragraph.AppendChild(paragraph, first)
	case *flow:
		end.SetSoftLineBreak(len(next.pieces) > 0 && next.pieces[0].kind != endTag)
	}
	if last, ok := paragraph.PreviousSibling().(*flow); ok && len(last.pieces) > 0 && last.pieces[len(last.pieces)-1].kind != startTag {
		gap := ast.NewText()
		gap.SetSoftLineBreak(true)
		paragraph.InsertBefore(paragraph, paragraph.FirstChild(), gap)
	}
	paragraph.AppendChild(paragraph, end)
	paragraph.AppendChild(paragraph, &flow{}) // it parts words in the plain text
	dissolve(paragraph)
}

// dissolve puts a node's children in its place, and returns what now stands there.
func dissolve(n ast.Node) ast.Node {
	parent, first := n.Parent(), n.FirstChild()
	if first == nil {
		first = n.NextSibling()
	}
	for n.HasChildren() {
		child := n.FirstChild()
		n.RemoveChild(n, child)
		parent.InsertBefore(parent, n, child)
	}
	parent.RemoveChild(parent, n)
	return first
}

// pair returns the tags that are open after p.
func (f *file) pair(open []piece, p piece, depth int) []piece {
	switch {
	case p.kind == startTag && depth+len(open) >= maxDepth:
		f.fail(p.start, fmt.Sprintf("this is nested more than %d levels deep", maxDepth), "Check that the tags above it are closed.")
	case p.kind == startTag:
		return append(open, p)
	case p.kind != endTag:
	case len(open) > 0 && open[len(open)-1].name == p.name:
		return open[:len(open)-1]
	case slices.ContainsFunc(open, func(o piece) bool { return o.name == p.name }):
		last := open[len(open)-1]
		f.fail(last.start, fmt.Sprintf("<%s> is not closed before </%s>", last.name, p.name),
			fmt.Sprintf("Close it with </%s>, or write <%s />.", last.name, last.name))
	default:
		f.fail(p.start, fmt.Sprintf("</%s> has no start tag in the same paragraph, list item or quote", p.name),
			"Put both tags in one line of text, or each on a line of its own with the same indentation.")
	}
	return open
}
