package mdx

import (
	"regexp"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// LowerProcessed is Lower for a document that has been through a site's plugins.
func LowerProcessed(d *content.Document, p *content.Processed, resolve func(content.Link) string, dialect *Dialect) (*Module, error) {
	f := newFile(d)
	f.dialect, f.mends = dialect, dialect == nil
	return f.lower(p, &writer{file: f, isProcessed: true}, resolve)
}

// An addition is code that a plugin has made or changed. It maps to the node that it stands for.
type addition struct{ start, origin int }

// add puts such code after the body, where it can be read and copied as the document's own is.
func (f *file) add(code string, origin int) span {
	start := len(f.code) + 1
	f.code = append(append(f.code, '\n'), code...)
	f.added = append(f.added, addition{start, origin})
	f.budget += 64 * len(code)
	return span{start, len(f.code)}
}

// origin turns an offset in f.code into one in the document's text.
func (f *file) origin(offset int) int {
	if i := sort.Search(len(f.added), func(i int) bool { return f.added[i].start > offset }); i > 0 {
		offset = f.added[i-1].origin
	}
	return f.doc.BodyOffset + offset
}

// find returns the span of some code: the document's own if it has that at the offset.
func (f *file) find(code string, offset int) span {
	if strings.HasPrefix(f.doc.Body[offset:], code) {
		return span{offset, offset + len(code)}
	}
	return f.add(code, offset)
}

// lastOffset returns the place in the body that the writer has come to.
func (w *writer) lastOffset() int {
	if len(w.copies) == 0 {
		return 0
	}
	return w.origin(w.copies[len(w.copies)-1].end) - w.doc.BodyOffset
}

var jsxName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\pL_$][\pL\pN_$-]*(?::[\pL_$][\pL\pN_$-]*)?$`) })

// isReplaceable reports whether the components prop can have an element's name. A plugin may
// also name a custom element, or a component.
func isReplaceable(tag string) bool { return isElement(tag) && !strings.ContainsAny(tag, "-:") }

// JSX implements content.JSXWriter.
func (w *writer) JSX(e *content.Element, children func()) {
	switch e.Kind {
	case content.Statements:
		code := w.find(e.Text, e.Offset)
		w.statements = append(w.statements, code)
		w.findLayout(code)
	case content.Expression:
		w.copy(w.find("{"+e.Text+"}", e.Offset))
	default:
		p, ok := w.startTag(e)
		if !ok {
			return
		}
		w.tag(p)
		if p.kind == startTag {
			w.open, w.afterBare = append(w.open, p), false
			children()
			w.open, w.afterBare = w.open[:len(w.open)-1], false
			w.write("</", p.name, ">")
		}
	}
}

// startTag returns an element's tag: as it was typed, unless a plugin has changed it.
func (w *writer) startTag(e *content.Element) (piece, bool) {
	if strings.HasPrefix(w.doc.Body[e.Offset:], "<"+e.Tag) {
		earlier := w.err
		p, ok := w.tagAt(e.Offset)
		if ok && w.err == nil && p.name == e.Tag && slices.Equal(w.attributesOf(p), e.Attrs) && (p.kind == startTag || len(e.Children) == 0) {
			return p, true
		}
		w.err = earlier // in a quote, its lines have marks
	}
	tag := "<" + e.Tag
	for _, a := range e.Attrs {
		switch {
		case a.Name == "":
			tag += " " + a.Value + "}"
		case a.Value == "":
			tag += " " + a.Name
		case a.Value[0] == '{':
			tag += " " + a.Name + "=" + a.Value + "}"
		case strings.ContainsAny(a.Value[1:], "\"&\n"):
			tag += " " + a.Name + "={" + syntax.Quote(a.Value[1:]) + "}"
		default:
			tag += " " + a.Name + "=" + a.Value + `"`
		}
	}
	if len(e.Children) == 0 && e.Tag != "" {
		tag += " /"
	}
	p, ok := w.tagAt(w.add(tag+">", e.Offset).start)
	if !ok {
		w.fail(e.Offset, "a plugin has made an element that JSX cannot have: <"+e.Tag+">", "Check the name that it gives the element.")
	}
	return p, ok
}

// openBare leaves out a <p> where HTML allows none, as arrange does, and reports whether it has.
func (w *writer) openBare() bool {
	isBare := w.mends && holdsOnlyText(w.open)
	if isBare && w.afterBare {
		w.write("<br /><br />")
	}
	w.paragraphs = append(w.paragraphs, isBare)
	return isBare
}

func (w *writer) closeBare() bool {
	last := len(w.paragraphs) - 1
	w.afterBare, w.paragraphs = w.paragraphs[last], w.paragraphs[:last]
	return w.afterBare
}
