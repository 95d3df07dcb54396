package markdown

import (
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
)

// enclosing is a node of MDX that may leave an element open, and that writes the
// line end after itself.
type enclosing interface{ LeavesOpen() bool }

// block writes a block, and reports whether Astro has a way of its own with it.
func (r writer) block(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.Blockquote:
		r.lines("blockquote", n)
	case *ast.List:
		if n.IsOrdered() && n.Start != 1 {
			r.Set("start", strconv.Itoa(n.Start))
		}
		for item := n.FirstChild(); item != nil; item = item.NextSibling() {
			if content.IsTask(item) {
				r.Set("class", "contains-task-list")
				break
			}
		}
		r.lines(map[bool]string{false: "ul", true: "ol"}[n.IsOrdered()], n)
	case *ast.ListItem:
		if content.IsTask(n) {
			r.Set("class", "task-list-item")
		}
		r.lines("li", n)
	case *ast.TextBlock:
		r.Children(n)
	case *ast.CodeBlock:
		r.code(n, "")
	case *ast.FencedCodeBlock:
		r.code(n, r.Language(n))
	case *east.Table:
		r.table(n)
	case *east.FootnoteList:
		r.Set("data-footnotes", "")
		r.Set("class", "footnotes")
		r.Out.Open("section", r.Take())
		r.Set("class", "sr-only")
		r.Set("id", footnotesHeading.Slug)
		r.Leaf("h2", footnotesHeading.Text)
		r.Out.Text("\n")
		r.lines("ol", n)
		r.Out.Text("\n")
		r.Out.Close("section")
	case *east.Footnote:
		r.Set("id", "user-content-fn-"+r.NoteName(n.Index))
		r.lines("li", n)
	default:
		return false
	}
	return true
}

var footnotesHeading = content.Heading{Depth: 2, Slug: "footnote-label", Text: "Footnotes"}

// lines writes an element with each child on a line of its own, but for the bare text
// at either end of a list's item.
func (r writer) lines(tag string, n ast.Node) {
	r.Out.Open(tag, r.Take())
	if first := n.FirstChild(); first == nil && tag != "li" || first != nil && first.Kind() != ast.KindTextBlock {
		r.Out.Text("\n")
	}
	if last := r.blocks(n); last != nil && last.Kind() != ast.KindTextBlock {
		r.endLine(last)
	}
	r.Out.Close(tag)
}

// blocks writes a node's children with line ends between them, and returns the last.
func (r writer) blocks(n ast.Node) (last ast.Node) {
	inside := false
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		if child.Kind() == ast.KindLinkReferenceDefinition {
			continue
		}
		if last != nil && !inside && (last.Type() != ast.TypeInline || last.Kind() == east.KindFootnoteBacklink) {
			r.endLine(last)
		}
		if open, ok := child.(enclosing); ok {
			inside = open.LeavesOpen()
		}
		r.Node(child)
		last = child
	}
	return last
}

func (r writer) endLine(after ast.Node) {
	if _, ok := after.(enclosing); !ok {
		if !strings.HasSuffix(r.RawHTML(after), "\n") {
			r.Out.Text("\n")
		}
	}
}

func (r writer) code(n ast.Node, language string) {
	code := r.Code(n)
	if r.options.staysPlain(language) {
		r.Out.Open("pre", nil)
		if language != "" {
			r.Set("class", "language-"+language)
		}
		r.Leaf("code", code)
		r.Out.Close("pre")
		return
	}
	block := r.options.Highlight(language, code)
	for _, attribute := range block.Attributes {
		r.Set(attribute[0], attribute[1])
	}
	r.Out.Open("pre", r.Take())
	if block.CodeClass != "" {
		r.Set("class", block.CodeClass)
	}
	r.Out.Filled("code", r.Take(), block.HTML)
	r.Out.Close("pre")
}

func (r writer) table(n *east.Table) {
	open := func(tag string) {
		r.Out.Open(tag, nil)
		r.Out.Text("\n")
	}
	end := func(tag string) {
		r.Out.Close(tag)
		r.Out.Text("\n")
	}
	open("table")
	for row := n.FirstChild(); row != nil; row = row.NextSibling() {
		group, tag := "tbody", "td"
		if row == n.FirstChild() {
			group, tag = "thead", "th"
		}
		if tag == "th" || row.PreviousSibling() == n.FirstChild() {
			open(group)
		}
		open("tr")
		for cell, i := row.FirstChild(), 0; cell != nil; cell, i = cell.NextSibling(), i+1 {
			if i < len(n.Alignments) && n.Alignments[i] != east.AlignNone {
				r.Set("style", "text-align: "+n.Alignments[i].String())
			}
			r.Element(tag, cell)
			r.Out.Text("\n")
		}
		end("tr")
		if tag == "th" || row.NextSibling() == nil {
			end(group)
		}
	}
	r.Out.Close("table")
}

// inline is block for what stands in a line.
func (r writer) inline(node ast.Node) bool {
	repeat := func(index int) string {
		if index == 0 {
			return ""
		}
		return "-" + strconv.Itoa(index+1)
	}
	switch n := node.(type) {
	case *east.FootnoteLink:
		r.Out.Open("sup", nil)
		r.Set("href", "#user-content-fn-"+r.NoteName(n.Index))
		r.Set("id", "user-content-fnref-"+r.NoteName(n.Index)+repeat(n.RefIndex))
		r.Set("data-footnote-ref", "")
		r.Set("aria-describedby", footnotesHeading.Slug)
		r.Leaf("a", strconv.Itoa(n.Index))
		r.Out.Close("sup")
	case *east.FootnoteBacklink:
		if n.Parent().Kind() != east.KindFootnote {
			r.Out.Text(" ")
		}
		r.Set("href", "#user-content-fnref-"+r.NoteName(n.Index)+repeat(n.RefIndex))
		r.Set("data-footnote-backref", "")
		r.Set("aria-label", "Back to reference "+strconv.Itoa(n.Index)+repeat(n.RefIndex))
		r.Set("class", "data-footnote-backref")
		r.Out.Open("a", r.Take())
		r.Out.Text("↩")
		if n.RefIndex > 0 {
			r.Leaf("sup", strconv.Itoa(n.RefIndex+1))
		}
		r.Out.Close("a")
	default:
		return false
	}
	return true
}
