package content

import (
	"errors"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/html/reference"
)

// Processed is a document that has been through a site's plugins. It stands in for a Tree.
// Nothing changes it, so it is safe for concurrent use.
type Processed struct {
	markdown *Markdown
	doc      *Document
	root     *Element
	headings []Heading
	hasCode  bool
	warnings []error
}

// Outcome is what came of a site's plugins for a document.
type Outcome struct {
	Elements string    // see elementReader
	Headings []Heading // if the dialect has named them
	Warnings []error
	IsMDX    bool
}

// Finish adds to the outcome of the plugins what the site's Markdown has besides: see additions.
func (m *Markdown) Finish(d *Document, o Outcome) (*Processed, error) {
	p := &Processed{markdown: m, doc: d, root: readElements(o.Elements, d.Body), headings: o.Headings, warnings: o.Warnings}
	if o.IsMDX {
		if err := p.root.parseRaw(); err != nil {
			return nil, diag.Place(err, diag.Position{File: d.File})
		}
	}
	if m.typeset != nil {
		p.root.walk(findMath)
	}
	if m.dialect == nil {
		p.additions()
		if !o.IsMDX && strings.Contains(d.Body, "<") {
			p.warnings = append(p.warnings, m.Parse(d).Warning())
		}
	}
	return p, nil
}

// Warning returns what the plugins have warned of, and that of Tree.Warning. It may be nil.
func (p *Processed) Warning() error { return errors.Join(p.warnings...) }

// HTML is Tree.HTML.
func (p *Processed) HTML(resolve func(Link) string) (html string, hasCode bool, err error) {
	w := htmlWriter{exact: true}
	w.out.Grow(2 * len(p.doc.Body))
	if hasCode, err = p.Render(&w, resolve); err != nil {
		return "", false, err
	}
	return w.out.String(), hasCode, nil
}

// A JSXWriter also takes the nodes that only MDX has.
type JSXWriter interface {
	Writer
	// JSX writes a JSXElement, an Expression or Statements. children writes those that it has.
	JSX(e *Element, children func())
}

// Render is Tree.Render.
func (p *Processed) Render(w Writer, resolve func(Link) string) (hasCode bool, err error) {
	r := elementRenderer{Processed: p, out: w, resolve: resolve}
	r.jsx, _ = w.(JSXWriter)
	r.children(p.root)
	return p.hasCode, errors.Join(r.errs...)
}

type elementRenderer struct {
	*Processed
	out     Writer
	jsx     JSXWriter // nil for Markdown
	resolve func(Link) string
	errs    []error
}

func (r *elementRenderer) fail(e *Element, hint, format string, args ...any) {
	r.errs = append(r.errs, diag.Errorf(r.doc.at(e.Offset), format, args...).WithHint("%s", hint))
}

func (r *elementRenderer) children(parent *Element) {
	for _, e := range parent.Children {
		switch e.Kind {
		case TextNode:
			if r.jsx == nil && (parent.Tag == "script" || parent.Tag == "style") {
				r.out.Raw(e.Text)
			} else {
				r.out.Text(e.Text)
			}
		case RawHTML:
			r.raw(e)
		case inlineMath, displayMath:
			html, err := r.markdown.formula(r.doc, e.Text, e.Kind == displayMath, e.Offset)
			r.errs = append(r.errs, err)
			r.out.Raw(html)
		case coloured:
			r.out.Filled(e.Tag, e.Attrs, e.Text)
		case HTMLElement, MarkdownImage:
			r.element(e)
		default:
			if r.jsx != nil {
				r.jsx.JSX(e, func() { r.children(e) })
			} else {
				r.fail(e, "Name the file .mdx, or have the plugin leave other files alone.", "a plugin has added JSX or JavaScript, which Markdown cannot hold")
			}
		}
	}
}

func (r *elementRenderer) raw(e *Element) {
	markup := e.Text
	if r.resolve != nil && r.markdown.rules.mendsHTML && strings.ContainsAny(markup, "=(@") {
		markup = reference.InHTML(markup, r.rewrite(e))
	}
	r.out.Raw(markup)
}

// rewrite returns what resolves the URLs of a node.
func (r *elementRenderer) rewrite(e *Element) reference.Rewrite {
	return func(l Link) string {
		if e.Kind != RawHTML || !strings.HasPrefix(r.doc.Body[e.Offset:], e.Text) {
			l.Offset = 0
		}
		l.Offset += r.doc.BodyOffset + e.Offset
		if to := r.resolve(l); to != l.Dest {
			return escapeURL(to)
		}
		return l.Dest
	}
}

func isName(name string) bool { return name != "" && !strings.ContainsAny(name, " \t\n\f\r\"'<>/=") }

func (r *elementRenderer) element(e *Element) {
	const hint = `A name has no spaces, quotes, "<", ">", "/" or "=". Check the plugin that has made this element.`
	if !isName(e.Tag) {
		r.fail(e, hint, "%q is not a valid tag name", e.Tag)
		return
	}
	for _, a := range e.Attrs {
		if !isName(a.Name) {
			r.fail(e, hint, "%q, on <%s>, is not a valid attribute name", a.Name, e.Tag)
			return
		}
	}
	attrs := r.resolved(e)
	if len(e.Children) == 0 && e.Tag != "image" && slices.Contains(voidElements, e.Tag) {
		r.out.Void(e.Tag, attrs)
		return
	}
	r.out.Open(e.Tag, attrs)
	r.children(e)
	r.out.Close(e.Tag)
}

// resolved returns an element's attributes with their URLs resolved.
func (r *elementRenderer) resolved(e *Element) []Attr {
	switch {
	case r.resolve == nil:
		return e.Attrs
	case r.markdown.dialect != nil && e.Kind == MarkdownImage:
		return r.image(e)
	case r.markdown.dialect != nil:
		return e.Attrs
	}
	var attrs []Attr
	for i, a := range e.Attrs {
		// Coloured code and formulas have thousands of these.
		if a.Name == "class" || a.Name == "style" && !strings.Contains(a.Value, "url(") {
			continue
		}
		if now := reference.InAttribute(reference.Tag{Name: e.Tag}, a.Name, a.Value, r.rewrite(e)); now != a.Value {
			if attrs == nil {
				attrs = slices.Clone(e.Attrs)
			}
			attrs[i].Value = now
		}
	}
	if attrs == nil {
		return e.Attrs
	}
	return attrs
}

// image gives an image the dialect's attributes, but for those that a plugin has set. src comes first.
func (r *elementRenderer) image(e *Element) []Attr {
	image := newElement(e.Tag, []Attr{{"src", r.rewrite(e)(Link{Dest: e.get("src"), Image: true})}})
	if r.jsx == nil {
		image.Attrs = r.markdown.dialect.Image(image.Attrs[0].Value)
	}
	if e.index("width") >= 0 || e.index("height") >= 0 {
		image.Attrs = slices.DeleteFunc(image.Attrs, func(a Attr) bool { return a.Name == "width" || a.Name == "height" })
	}
	for _, a := range e.Attrs {
		if a.Name != "src" {
			image.set(a.Name, a.Value)
		}
	}
	return image.Attrs
}
