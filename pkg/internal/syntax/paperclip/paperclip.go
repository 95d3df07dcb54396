// Package paperclip lowers .pc files: components written as HTML with bindings, their
// styles, and previews of them. A file becomes a JSX module and a flat stylesheet, whose
// names the site's table then shortens. It also describes a file, for TypeScript and
// for other generators.
//
// A file has two editions. That of a build has the exported components and what they
// use. That of the previews has everything.
package paperclip

import (
	"errors"
	"path"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// Extension ends the name of a Paperclip file.
const Extension = ".pc"

// What may follow the ? in the path of a .pc file. Those of sheets end in .css, so that
// compile notes which names a module reads, and the rules for the rest are pruned.
const (
	Previews      = "previews"
	Sheet         = "scoped.css" // also of a .css file that an <import> names
	PreviewsSheet = "previews.css"
)

const (
	maxDepth  = 500
	maxErrors = 50 // of one pass over one file
)

// IsFile reports whether a file is Paperclip's.
func IsFile(file string) bool { return strings.EqualFold(path.Ext(file), Extension) }

func isCSS(file string) bool { return strings.EqualFold(path.Ext(file), ".css") }

// Project is the .pc files of a site at one moment. It reads each once, when it is
// first needed, and is safe for concurrent use.
type Project struct {
	Read    func(file string) (string, error)
	Resolve func(specifier, from string) (file string, ok bool)

	mu        sync.Mutex
	documents map[string]*document
}

// Module is a lowered file.
type Module struct {
	Text   string // of the file
	Source string // JSX
	Origin func(offset int) diag.Position
}

// Module returns the module of a file. That of the previews exports the frames.
func (p *Project) Module(file string, previews bool) (*Module, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	d := p.document(file)
	if d.err != nil {
		return nil, d.err
	}
	out, err := d.edition(previews).lower()
	if err != nil {
		return nil, err
	}
	return &Module{d.text, out.String(), func(offset int) diag.Position { return d.place(out.Map.Offset(offset)).Position() }}, nil
}

// Sheet returns the stylesheet that a module imports from a file.
func (p *Project) Sheet(file string, previews bool) (style.Source, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	d := p.document(file)
	if d.err != nil {
		return style.Source{}, d.err
	}
	s := d.edition(previews).sheet()
	return style.Source{File: file, Text: s.css, Scope: file, Origin: s.origin}, s.err
}

func (p *Project) document(file string) *document {
	if p.documents[file] == nil {
		text, err := p.Read(file)
		d := &document{file: file, err: err}
		if err == nil {
			d = parse(file, text)
		}
		d.project = p
		if p.documents == nil {
			p.documents = map[string]*document{}
		}
		p.documents[file] = d
	}
	return p.documents[file]
}

// place is a byte offset in a document.
type place struct {
	doc    *document
	offset int
}

func (d *document) place(offset int) place { return place{d, offset} }

func (p place) Position() diag.Position { return diag.At(p.doc.file, p.doc.text, p.offset) }

// faults gathers errors, one for each place.
type faults struct {
	errs []error
	seen map[place]bool
}

// wants reports whether an error at a place would be kept. Working out a hint takes a
// while, so ask before that.
func (f *faults) wants(at place) bool { return !f.seen[at] && len(f.errs) < maxErrors }

func (f *faults) add(at place, err error) {
	if f.seen == nil {
		f.seen = map[place]bool{}
	}
	if f.wants(at) {
		f.errs, f.seen[at] = append(f.errs, err), true
	}
}

func (f *faults) fail(at place, hint, format string, args ...any) {
	if f.wants(at) {
		f.add(at, diag.Errorf(at.Position(), format, args...).WithHint("%s", hint))
	}
}

// unknown reports a name that is none of the known ones.
func (f *faults) unknown(at place, name string, known []string, hint, format string, args ...any) {
	if !f.wants(at) {
		return
	}
	if nearest, ok := diag.Suggest(name, known); ok {
		hint = "Did you mean " + nearest + "?"
	}
	f.fail(at, hint, format, args...)
}

func (f *faults) joined() error { return errors.Join(f.errs...) }
