// Package mdx lowers MDX to JSX. A document comes in; a module whose default
// export is its component goes out, with a map from the module back to the file.
//
// The Markdown is package content's. This package adds imports and exports, tags
// and expressions to it, and copies those into the module as they were typed.
package mdx

import (
	"cmp"
	"slices"

	"github.com/yuin/goldmark/util"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/html/reference"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// Module is a lowered document.
type Module struct {
	Source   string // a JSX module, which imports frontmatter from "kastro:entry"
	Outline  content.Outline
	Sections []content.Section
	HasCode  bool // the page needs Markdown.CSS
	// Map leads to Document.Text. It is exact inside imports, exports, expressions and
	// tags. In a link or an image of Markdown it gives the start of that.
	syntax.Map
}

// Lower turns a document into a module. resolve, unless nil, may rewrite the
// destinations of Markdown's links and images, and the URLs in JSX's elements. dialect is
// nil for Kastro's own.
func Lower(d *content.Document, m *content.Markdown, resolve func(content.Link) string, dialect *Dialect) (*Module, error) {
	f := newFile(d)
	f.dialect, f.mends = dialect, dialect == nil
	tree := m.ParseAs(d, f.syntax())
	if f.err != nil {
		return nil, f.err
	}
	return f.lower(tree, &writer{file: f}, resolve)
}

func (f *file) syntax() content.Syntax {
	return content.Syntax{
		Blocks: []util.PrioritizedValue{
			util.Prioritized(esmParser{leaf{f}}, 50),
			util.Prioritized(flowParser{leaf{f}}, 60),
			util.Prioritized(indentParser{}, 500),
		},
		Inlines: []util.PrioritizedValue{util.Prioritized(inlineParser{f}, 400)},
		Finish:  f.arrange,
	}
}

// A tree is a document as it was parsed, or as plugins have left it.
type tree interface {
	Render(w content.Writer, resolve func(content.Link) string) (hasCode bool, err error)
	Outline() content.Outline
	Sections() []content.Section
}

func (f *file) lower(tree tree, body *writer, resolve func(content.Link) string) (*Module, error) {
	if f.mends && resolve != nil {
		body.files = reference.Rewrite(resolve).ForBrowsers()
	}
	hasCode, err := tree.Render(body, func(l content.Link) string {
		// The element comes next, so a warning about it maps to the link.
		at := l.Offset - f.doc.BodyOffset
		body.copy(span{at, at})
		if resolve == nil {
			return l.Dest
		}
		return resolve(l)
	})
	if f.dialect != nil {
		f.checkTags(body)
	}
	if err = cmp.Or(err, f.err); err != nil {
		return nil, err
	}
	// Only the module as a whole tells which names it lacks.
	module := f.assemble(body, nil)
	missing, err := f.check(module)
	if err != nil {
		return nil, err
	}
	if len(missing) > 0 {
		module = f.assemble(body, missing)
	}
	module.Outline, module.Sections, module.HasCode = tree.Outline(), tree.Sections(), hasCode
	return module, nil
}

// file is the state of one lowering. Offsets are in the document's body.
type file struct {
	doc     *content.Document
	dialect *Dialect
	mends   bool // JSX has its URLs resolved, and no <p> where HTML allows none
	// code is the body, less the marks of quotes that code runs through.
	code       []byte
	added      []addition // the code of plugins, which follows the body in code
	unquoted   span       // the lines that were last rid of them
	quoteDepth int        // and of how many each
	statements []span
	layout     *span // the words "export default"
	pieces     map[int]piece
	budget     int // the bytes that esbuild may still be given
	err        error
}

type span struct{ start, end int }

func newFile(d *content.Document) *file {
	return &file{doc: d, code: []byte(d.Body), pieces: map[int]piece{}, budget: 4<<20 + 64*len(d.Body)}
}

func (f *file) at(offset int) diag.Position {
	return diag.At(f.doc.File, f.doc.Text, f.origin(offset))
}

// fail keeps the first fault. After one, nobody can tell code from prose.
func (f *file) fail(offset int, message, hint string) {
	if f.err == nil {
		f.err = diag.Errorf(f.at(offset), "%s", message).WithHint("%s", hint)
	}
}

func sorted(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }
