package mdx

import (
	"fmt"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/html/hast"
	"github.com/kastro-ssg/kastro/pkg/internal/html/reference"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// writer writes JSX. Markdown's elements become <$$h.p>, so that the components
// prop can replace them; its text becomes strings, which JSX leaves alone.
type writer struct {
	*file
	out    syntax.Writer
	copies []span
	text   strings.Builder // not yet written, so that a run of text is one child
	tags   []string
	files  reference.Rewrite // nil leaves the URLs in JSX as typed
	images []string          // the specifiers that it needs imported

	// These are for a tree from plugins.
	isProcessed bool
	open        []piece // the JSX elements that are being written
	paragraphs  []bool  // for each open <p>, whether its tags are left out
	afterBare   bool    // the last thing written was such a paragraph
}

func (w *writer) write(parts ...string) {
	if w.text.Len() > 0 {
		w.out.Write("{" + syntax.Quote(w.text.String()) + "}")
		w.text.Reset()
	}
	w.out.Write(parts...)
}

func (w *writer) copy(s span) {
	w.write()
	w.copies = append(w.copies, s)
	w.out.Copy(w.origin(s.start), string(w.code[s.start:s.end]))
}

func (w *writer) start(tag string, attrs []content.Attr) {
	if isReplaceable(tag) {
		w.tags = append(w.tags, tag)
		w.write("<$$h.", tag)
	} else {
		w.copy(w.add("<"+tag, w.lastOffset()))
	}
	w.attributes(attrs)
}

func (w *writer) attributes(attrs []content.Attr) {
	for _, a := range attrs {
		if !jsxName().MatchString(a.Name) { // such as @click, from a plugin
			w.write(" {...{", syntax.Quote(a.Name), ": ", syntax.Quote(a.Value), "}}")
			continue
		}
		w.write(" ", a.Name)
		if a.Value != "" || !hast.IsBoolean(a.Name) {
			w.write("={", syntax.Quote(a.Value), "}")
		}
	}
}

func (w *writer) Open(tag string, attrs []content.Attr) {
	if tag == "p" && w.isProcessed && w.openBare() {
		return
	}
	w.start(tag, attrs)
	w.write(">")
}

func (w *writer) Close(tag string) {
	switch {
	case tag == "p" && w.isProcessed && w.closeBare():
	case isReplaceable(tag):
		w.write("</$$h.", tag, ">")
	default:
		w.write("</", tag, ">")
	}
}

func (w *writer) Void(tag string, attrs []content.Attr) {
	if tag == "img" && w.dialect != nil && w.image(attrs) {
		return
	}
	w.start(tag, attrs)
	w.write(" />")
}

// Filled gives the HTML as a child, so that a replacement that renders its
// children keeps the code.
func (w *writer) Filled(tag string, attrs []content.Attr, html string) {
	w.Open(tag, attrs)
	w.Raw(html)
	w.Close(tag)
}

func (w *writer) Raw(html string) {
	if w.dialect != nil {
		w.write(w.dialect.Raw(html))
	} else {
		w.write("<span set:html={", syntax.Quote(html), "} />")
	}
}

func (w *writer) Text(text string) { w.text.WriteString(text) }

func (w *writer) Foreign(node ast.Node) {
	switch n := node.(type) {
	case *flow:
		for i, p := range n.pieces {
			if i > 0 && n.pieces[i-1].end < p.start && n.pieces[i-1].kind != startTag && p.kind != endTag {
				w.Text(" ")
			}
			w.piece(p)
		}
		if n.outside && n.NextSibling() != nil && w.out.String() != "" && w.text.Len() == 0 {
			w.Text("\n")
		}
	case *inline:
		w.piece(n.piece)
	}
}

// assemble returns the module. missing are the components that only the
// components prop can give.
func (f *file) assemble(body *writer, missing []string) *Module {
	w := &writer{file: f}
	w.write("import { frontmatter } from \"kastro:entry\";\nexport { frontmatter };\n")
	for _, s := range f.statements {
		if l := f.layout; l != nil && s.start <= l.start && l.end <= s.end {
			w.copy(span{s.start, l.start})
			w.write("const $$Layout =")
			s.start = l.end
		}
		w.copy(s)
		w.write("\n;\n")
	}
	if f.dialect != nil {
		w.write(f.dialect.Open(f.component(body)))
	} else {
		w.write("export default function MDXContent(props) {\nconst $$h = { ", body.defaults(), "...props.components };\n")
	}
	for _, name := range missing {
		f.require(w, name, body)
	}
	open, end := "<>", "</>"
	if f.layout != nil {
		open, end = "<$$Layout {...props}>", "</$$Layout>"
	}
	w.write("return ", open)
	body.write()
	w.out.Append(&body.out)
	w.write(end, ";\n}\n")
	return &Module{Source: w.out.String(), Map: w.out.Map}
}

// defaults returns what each of Markdown's elements is, unless the components prop has it.
func (w *writer) defaults() (properties string) {
	for _, tag := range sorted(w.tags) {
		properties += tag + `: "` + tag + `", `
	}
	return properties
}

// require takes a component from the components prop. The error for one that is
// not there maps to the first tag that needs it.
func (f *file) require(w *writer, name string, body *writer) {
	at := f.doc.BodyOffset
	for _, c := range body.copies {
		if i := strings.Index(string(f.code[c.start:c.end]), "<"+name); i >= 0 {
			at = f.origin(c.start + i)
			break
		}
	}
	w.out.Copy(at, "")
	message := fmt.Sprintf("%s is not defined: import it in %s, or pass it in the components prop", name, f.doc.File)
	w.write("const ", name, " = $$h.", name, ";\nif (!", name, ") throw new ReferenceError(", syntax.Quote(message), ");\n")
}
