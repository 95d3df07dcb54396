// Package style turns a site's stylesheets into the CSS that pages link. Parse
// reads a sheet and its imports, Name gives the scoped names of all sheets their
// short forms, Prune drops the rules that nothing can match, and Bundle joins sheets
// into one minified file.
//
// A sheet is kept as its text plus the few places that change: names, URLs and
// imports. Everything else reaches esbuild as it was written, so CSS that is
// newer than this package passes through.
package style

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

const maxImportDepth = 500

// Source is the CSS of a file, or of a css template in one.
type Source struct {
	File       string // relative to the site, for positions
	Text       string // the whole file, decoded
	Start, End int    // the byte range of the CSS in Text; both zero for all of it
	CSS        string // a template's cooked text, when that differs from the range
	Scope      string // sheets with one Scope share their names
	// ByAttribute confines its selectors to the elements that have a minted attribute.
	ByAttribute bool
	Global      bool // no name is changed
	// Lang is one of Languages, if the text has yet to be compiled to CSS.
	Lang string
	// Compiled is set if a tool has made the CSS. Origin then leads to what it was made from.
	Compiled *Compilation
	Warnings []*diag.Diagnostic // of the tools

	// Origin is for CSS that a front end generated, which is then all of Text. It is
	// exact from the start of each declaration's value to its end, and the brace
	// of a style rule leads to the start of that rule. See Locate.
	Origin func(offset int) Place
}

// Languages are the extensions of the files that compile to CSS, less the dot.
var Languages = []string{"scss", "sass", "less", "styl", "stylus"}

// LangOf returns the Lang of a file, and whether it is a stylesheet.
func LangOf(file string) (lang string, ok bool) {
	ext := strings.TrimPrefix(strings.ToLower(path.Ext(file)), ".")
	if slices.Contains(Languages, ext) {
		return ext, true
	}
	return "", ext == "css" || ext == "pcss" || ext == "postcss"
}

// Compilation is what is known of CSS that tools have made.
type Compilation struct {
	Files []string // the stylesheets that went into it
	Own   []string // the texts of those that are no package's, and of the sheet itself
	// Keeps, unless nil, reports whether a name is the tool's own, which scoping leaves as it is.
	Keeps func(name string) bool
	// OutdatedBy, unless nil, reports whether a change to a file outside Files calls for other CSS.
	OutdatedBy func(file string) bool
}

// Code returns the text that is to be read as CSS, or compiled to it.
func (s Source) Code() string { return newUnit(s).css }

// Loader reaches the files that a sheet refers to. Paths are relative to the
// site. Bundle uses Asset and Base, and Parse the rest.
type Loader struct {
	// Read returns a file's decoded text.
	Read func(file string) (string, error)
	// Resolve finds a bare specifier among the site's packages. It may be nil.
	Resolve func(spec, from string) (file string, ok bool)
	// ResolveSheet does the same for an @import. It may be nil.
	ResolveSheet func(spec, from string) (file string, ok bool)
	// Asset emits a file that a url() names, and returns its final URL.
	Asset func(file string) (url string, err error)
	// Base is the path that the site is served under: "/" or "/docs/".
	Base string
}

// Sheet is a parsed stylesheet with everything that it imports.
type Sheet struct {
	scopeName   string
	global      bool
	module      bool
	byAttribute bool
	attribute   string  // set by Name
	units       []*unit // the sheet's own text first
	warnings    []*diag.Diagnostic
	scope       *scope // set by Name
}

// maxImports bounds the imports of a sheet, counted once per way of reaching
// them. esbuild walks every way, and their number can double with each file.
const maxImports = 10_000

// Parse reads a sheet and follows its local imports.
func Parse(src Source, l Loader) (*Sheet, error) {
	im := importer{
		Loader: l,
		sheet:  &Sheet{scopeName: src.Scope, global: src.Global, byAttribute: src.ByAttribute, module: IsModule(src.File)},
		done:   map[string]*unit{},
	}
	im.sheet.warnings = slices.Clone(src.Warnings)
	im.load(newUnit(src))
	if len(im.errs) > 0 {
		return nil, errors.Join(im.errs...)
	}
	return im.sheet, nil
}

// Files returns the files that the sheet is made from, sorted: its own, those
// that it imports, and those that its URLs name.
func (s *Sheet) Files() []string {
	var files []string
	for _, u := range s.units {
		files = append(files, u.File)
		if u.Compiled != nil {
			files = append(files, u.Compiled.Files...)
		}
		for _, e := range u.edits {
			if e.file != "" {
				files = append(files, e.file)
			}
		}
	}
	slices.Sort(files)
	return slices.Compact(files)
}

// IsOutdatedBy reports whether a tool would make the sheet otherwise, now that a file has changed.
func (s *Sheet) IsOutdatedBy(file string) bool {
	c := s.units[0].Compiled
	return c != nil && c.OutdatedBy != nil && c.OutdatedBy(file)
}

// Warnings returns what browsers will ignore in the sheet and, after Name, the
// keys that two of its names compete for.
func (s *Sheet) Warnings() []*diag.Diagnostic {
	if s.scope == nil {
		return s.warnings
	}
	return slices.Concat(s.warnings, s.scope.clashes[s])
}

// importer gathers the units of one sheet.
type importer struct {
	Loader
	sheet *Sheet
	done  map[string]*unit
	chain []string // the files being loaded, outermost first
	errs  []error
}

func (im *importer) load(u *unit) {
	u.index, u.module, u.ByAttribute = len(im.sheet.units), im.sheet.module, im.sheet.byAttribute
	im.sheet.units = append(im.sheet.units, u)
	if errs := u.parse(); len(errs) > 0 {
		im.errs = append(im.errs, errs...)
	} else {
		warnings, errs := u.lint()
		im.sheet.warnings = append(im.sheet.warnings, warnings...)
		im.errs = append(im.errs, errs...)
	}

	for i := range u.compositions {
		im.locateComposed(u, &u.compositions[i])
	}
	im.chain = append(im.chain, u.File)
	for i := range u.edits {
		switch e := &u.edits[i]; e.kind {
		case editImport:
			im.follow(u, e)
		case editURL:
			im.locate(u, e)
		}
	}
	im.chain = im.chain[:len(im.chain)-1]
	im.done[u.File] = u
}

func (im *importer) fail(u *unit, e *edit, hint, format string, args ...any) {
	im.errs = append(im.errs, diag.Errorf(u.at(e.start), format, args...).WithHint("%s", hint))
}

// follow loads the file that an @import names, unless it is remote.
func (im *importer) follow(u *unit, e *edit) {
	ref := parseReference(e.text)
	if ref.kind == elsewhere {
		return
	}
	if ref.kind == computed {
		im.fail(u, e, "Import the stylesheet from the module instead.", "the path of an @import cannot hold a ${} substitution")
		return
	}
	src, ok := im.find(u, e, ref)
	if lang, _ := LangOf(src.File); lang != "" {
		im.fail(u, e, "Import it from a module, or from a stylesheet in its own language.", "CSS cannot import %s, which is not CSS", src.File)
	} else if ok {
		im.enter(u, e, src)
	}
}

// find reads the stylesheet that a path names.
func (im *importer) find(u *unit, e *edit, ref reference) (Source, bool) {
	candidates := []string{path.Join(path.Dir(u.File), ref.path)}
	if ref.kind == rooted {
		candidates = []string{path.Join(".", ref.path), path.Join("public", ref.path)}
	} else if file, ok := inPackages(im.ResolveSheet, ref, u.File); ok {
		candidates = append(candidates, file)
	}
	var cause error
	for _, file := range candidates {
		text, err := im.Read(file)
		if err == nil {
			return Source{File: file, Text: text}, true
		}
		if cause == nil {
			cause = err
		}
	}
	im.fail(u, e, "Check the path, which starts at this file's folder, or install the package.",
		"cannot import %q: %v", e.text, cause)
	return Source{}, false
}

func (im *importer) enter(u *unit, e *edit, src Source) {
	if i := slices.Index(im.chain, src.File); i >= 0 {
		im.fail(u, e, "Remove one of these imports.",
			"stylesheets import each other: %s → %s", strings.Join(im.chain[i:], " → "), src.File)
		return
	}
	if len(im.chain) >= maxImportDepth {
		im.fail(u, e, "Import the files side by side instead.", "imports are nested more than %d levels deep", maxImportDepth)
		return
	}
	e.target = im.done[src.File]
	if e.target == nil {
		e.target = newUnit(src)
		im.load(e.target)
	}
	if len(im.errs) > 0 {
		return
	}
	u.imports += 1 + e.target.imports
	if u.imports > maxImports {
		im.fail(u, e, "Import each file once.", "this stylesheet expands to more than %d imports", maxImports)
	}
}

// locate works out which file a url() names. As in a browser, a bare path is
// first of all relative to the sheet.
func (im *importer) locate(u *unit, e *edit) {
	switch ref := parseReference(e.text); ref.kind {
	case computed:
		im.fail(u, e, "Import the file with ?url, and substitute the whole URL.",
			"a relative url() cannot hold a ${} substitution")
	case relative:
		from := u.File
		if u.Origin != nil && u.Compiled == nil {
			from = u.Origin(e.start).File
		}
		e.file = path.Join(path.Dir(from), ref.path)
		if file, ok := inPackages(im.Resolve, ref, from); ok && file != e.file {
			if _, err := im.Read(e.file); err != nil {
				e.file = file
			}
		}
		if u.Compiled != nil {
			im.passOverMissing(u, e)
		}
	}
}

// passOverMissing leaves a url() as it is if a tool has made it up, and it leads nowhere. A
// post that mentions bg-[url(a.png)] is enough for that.
func (im *importer) passOverMissing(u *unit, e *edit) {
	if _, err := im.Read(e.file); errors.Is(err, fs.ErrNotExist) && !u.isAuthored(e.start, e.end) {
		im.sheet.warnings = append(im.sheet.warnings, diag.Warningf(diag.Position{File: u.File}, "the compiled CSS has url(%s), and there is no %s", e.text, e.file).
			WithHint("The path starts at the folder of %s. For a file in public/, start it with a slash.", u.File))
		*e = edit{kind: editReplace, start: e.start, end: e.end, text: u.css[e.start:e.end]}
	}
}

func inPackages(resolve func(spec, from string) (string, bool), ref reference, from string) (string, bool) {
	if resolve == nil || strings.HasPrefix(ref.path, ".") {
		return "", false
	}
	return resolve(ref.path, from)
}
