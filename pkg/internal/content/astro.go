package content

import (
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"

	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
)

// Astro says how Markdown becomes the elements that Astro makes of it, down to the
// line ends between them. Only images have their destinations resolved.
type Astro struct {
	GFM, Smartypants bool
	// Code, unless nil, colours a block.
	Code  func(language, code string) highlight.Block
	Plain []string // the languages that it is not given
	// Image returns the attributes for a resolved destination, src among them.
	Image func(src string) []Attr
}

// NewAstroMarkdown returns a Markdown for an Astro project.
func NewAstroMarkdown(a Astro) *Markdown {
	m := &Markdown{astro: &a, rules: astroRules(a)}
	m.makeParsers()
	return m
}

// Enclosing is a node of a Syntax that may leave an element open, and that writes the
// line end after itself.
type Enclosing interface{ LeavesOpen() bool }

// astroBlock writes a block, and reports whether Astro has a way of its own with it.
func (r *renderer) astroBlock(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.Blockquote:
		r.lines("blockquote", n)
	case *ast.List:
		if n.IsOrdered() && n.Start != 1 {
			r.set("start", strconv.Itoa(n.Start))
		}
		for item := n.FirstChild(); item != nil; item = item.NextSibling() {
			if isTask(item) {
				r.set("class", "contains-task-list")
				break
			}
		}
		r.lines(map[bool]string{false: "ul", true: "ol"}[n.IsOrdered()], n)
	case *ast.ListItem:
		if isTask(n) {
			r.set("class", "task-list-item")
		}
		r.lines("li", n)
	case *ast.TextBlock:
		r.children(n)
	case *ast.CodeBlock:
		r.astroCode(n, "")
	case *ast.FencedCodeBlock:
		r.astroCode(n, unescape(string(n.Language(r.source))))
	case *east.Table:
		r.astroTable(n)
	case *east.FootnoteList:
		r.set("data-footnotes", "")
		r.set("class", "footnotes")
		r.w.Open("section", r.take())
		r.set("class", "sr-only")
		r.set("id", footnotesHeading.Slug)
		r.leaf("h2", footnotesHeading.Text)
		r.w.Text("\n")
		r.lines("ol", n)
		r.w.Text("\n")
		r.w.Close("section")
	case *east.Footnote:
		r.set("id", "user-content-fn-"+r.noteName(n.Index))
		r.lines("li", n)
	default:
		return false
	}
	return true
}

var footnotesHeading = Heading{Depth: 2, Slug: "footnote-label", Text: "Footnotes"}

// lines writes an element with each child on a line of its own, but for the bare text
// at either end of a list's item.
func (r *renderer) lines(tag string, n ast.Node) {
	r.w.Open(tag, r.take())
	if first := n.FirstChild(); first == nil && tag != "li" || first != nil && first.Kind() != ast.KindTextBlock {
		r.w.Text("\n")
	}
	if last := r.blocks(n); last != nil && last.Kind() != ast.KindTextBlock {
		r.endLine(last)
	}
	r.w.Close(tag)
}

// blocks writes a node's children with line ends between them, and returns the last.
func (r *renderer) blocks(n ast.Node) (last ast.Node) {
	inside := false
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		if child.Kind() == ast.KindLinkReferenceDefinition {
			continue
		}
		if last != nil && !inside && (last.Type() != ast.TypeInline || last.Kind() == east.KindFootnoteBacklink) {
			r.endLine(last)
		}
		if enclosing, ok := child.(Enclosing); ok {
			inside = enclosing.LeavesOpen()
		}
		r.node(child)
		last = child
	}
	return last
}

func (r *renderer) endLine(after ast.Node) {
	if _, ok := after.(Enclosing); !ok {
		if raw, _ := r.rawHTML(after); !strings.HasSuffix(raw, "\n") {
			r.w.Text("\n")
		}
	}
}

func (r *renderer) astroCode(n ast.Node, language string) {
	code, a := string(n.Lines().Value(r.source)), r.markdown.astro
	if a.Code == nil || language == "math" || slices.Contains(a.Plain, language) {
		if r.w.Open("pre", nil); language != "" {
			r.set("class", "language-"+language)
		}
		r.leaf("code", code)
		r.w.Close("pre")
		return
	}
	block := a.Code(language, code)
	for _, attribute := range block.Attributes {
		r.set(attribute[0], attribute[1])
	}
	if r.w.Open("pre", r.take()); block.CodeClass != "" {
		r.set("class", block.CodeClass)
	}
	r.w.Filled("code", r.take(), block.HTML)
	r.w.Close("pre")
}

func (r *renderer) astroTable(n *east.Table) {
	open := func(tag string) { r.w.Open(tag, nil); r.w.Text("\n") }
	end := func(tag string) { r.w.Close(tag); r.w.Text("\n") }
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
				r.set("style", "text-align: "+n.Alignments[i].String())
			}
			r.element(tag, cell)
			r.w.Text("\n")
		}
		if end("tr"); tag == "th" || row.NextSibling() == nil {
			end(group)
		}
	}
	r.w.Close("table")
}

// astroInline is astroBlock for what stands in a line.
func (r *renderer) astroInline(node ast.Node) bool {
	repeat := func(index int) string {
		if index == 0 {
			return ""
		}
		return "-" + strconv.Itoa(index+1)
	}
	switch n := node.(type) {
	case *east.FootnoteLink:
		r.w.Open("sup", nil)
		r.set("href", "#user-content-fn-"+r.noteName(n.Index))
		r.set("id", "user-content-fnref-"+r.noteName(n.Index)+repeat(n.RefIndex))
		r.set("data-footnote-ref", "")
		r.set("aria-describedby", footnotesHeading.Slug)
		r.leaf("a", strconv.Itoa(n.Index))
		r.w.Close("sup")
	case *east.FootnoteBacklink:
		if n.Parent().Kind() != east.KindFootnote {
			r.w.Text(" ")
		}
		r.set("href", "#user-content-fnref-"+r.noteName(n.Index)+repeat(n.RefIndex))
		r.set("data-footnote-backref", "")
		r.set("aria-label", "Back to reference "+strconv.Itoa(n.Index)+repeat(n.RefIndex))
		r.set("class", "data-footnote-backref")
		r.w.Open("a", r.take())
		if r.w.Text("↩"); n.RefIndex > 0 {
			r.leaf("sup", strconv.Itoa(n.RefIndex+1))
		}
		r.w.Close("a")
	default:
		return false
	}
	return true
}

// noteName returns a footnote's label as its ids have it.
func (r *renderer) noteName(index int) string {
	if list := r.root.LastChild(); r.notes == nil && list != nil {
		r.notes = map[int]string{}
		for n := list.FirstChild(); n != nil; n = n.NextSibling() {
			if note, ok := n.(*east.Footnote); ok {
				r.notes[note.Index] = escapeURL(foldLabel(note.Ref))
			}
		}
	}
	return r.notes[index]
}
