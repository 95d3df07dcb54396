package graph

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// read reads and compiles a module, and returns the sheets in it. The variants here are
// those that a file of any format can have. All else is for a plugin.
func (g *loading) read(m *Module) (sheets []*Sheet, err error) {
	switch variant := m.ref.Variant; {
	case strings.HasPrefix(variant, asGlob):
		err = g.readGlob(m, g.sources[m])
	case strings.HasPrefix(variant, asFileURL):
		err = g.readFileURL(m, g.sources[m].FileURL)
	case strings.HasPrefix(variant, asAddress):
		m.Kind, m.Text = Text, strings.TrimPrefix(variant, asAddress)
	case strings.HasPrefix(variant, syntax.PartPrefix):
		return g.readPart(m)
	case variant == asScript:
		err = g.readScript(m)
	case variant == format.Own:
		err = g.readOwn(m)
	case variant == bundle.AsRaw:
		m.Kind = Text
		m.Text, err = g.Tree.Text(m.File)
	case g.Media == nil && (bundle.IsWay(variant) || variant == asWorker || g.Plugins.For(m.File).Category == format.Asset):
		err = diag.Errorf(g.importedAt(m), "the config cannot import %s", m.File).WithHint("Import it from a component.")
	case variant == bundle.AsURL:
		m.Kind = Text
		m.Text, err = g.urlOf(m.File)
	case bundle.IsWay(variant):
		err = g.readByQuery(m)
	case variant == asWorker:
		m.Kind = Worker
		m.Text, m.Inputs, err = g.Publisher().Worker(m.File)
	default:
		return g.readByPlugin(m)
	}
	return nil, err
}

func (g *loading) readByQuery(m *Module) error {
	made, err := g.publisher().Import(m.File, m.ref.Variant)
	m.Kind, m.Text, m.Inputs = Text, made.Text, made.Inputs
	if err == nil && made.Code != "" {
		m.Kind = Code
		m.Code, err = compile.Compile(m.File+".js", made.Code, g.Catalog.Canonical, compile.Options{Origin: func(int) diag.Position { return g.importedAt(m) }})
	}
	return err
}

func (g *loading) importedAt(m *Module) diag.Position {
	if source := g.sources[m]; source != nil {
		return source.Position()
	}
	return diag.Position{}
}

// readByPlugin asks the plugins that have a module's variant, or if none has, its extension.
func (g *loading) readByPlugin(m *Module) ([]*Sheet, error) {
	isFor := func(p plugin) bool { return slices.Contains(p.Variants, m.ref.Variant) }
	if !slices.ContainsFunc(g.plugins, isFor) {
		isFor = func(p plugin) bool { return p.Has(m.File) }
	}
	file := format.File{Ref: m.ref, ImportedAt: func() diag.Position { return g.importedAt(m) }}
	for _, p := range g.plugins {
		if p.Load == nil || !isFor(p) {
			continue
		}
		loaded, err := p.Load(file)
		if err != nil {
			return nil, err
		}
		if loaded != nil {
			return g.take(m, loaded)
		}
	}
	return nil, diag.Errorf(g.importedAt(m), "Kastro does not know what to make of %s", m.File).
		WithHint("Add ?url to the path to get the address of a hashed copy, or ?raw to get its text.")
}

// take makes a module of what a plugin has loaded.
func (g *loading) take(m *Module, loaded *format.Module) ([]*Sheet, error) {
	m.Kind, m.File, m.Text = loaded.Kind, cmp.Or(loaded.Name, m.File), loaded.Text
	m.Index, m.exports = loaded.Entry, loaded.Exports
	m.Inputs, m.needs, m.lowered = loaded.Dependencies, loaded.Needs, loaded.Lowered
	if m.lowered != nil {
		g.Log.Add(errors.Join(m.lowered.Warnings...))
	}
	switch m.Kind {
	case Style:
		return g.readSheet(m, loaded.Sheet, loaded.Trigger)
	case Code:
		return g.compile(m, loaded.Source, loaded.Options)
	}
	return nil, nil
}

func (g *loading) readSheet(m *Module, source style.Source, trigger string) ([]*Sheet, error) {
	m.Kind = Style
	sheet, err := g.parseSheet(source)
	return []*Sheet{{Sheet: sheet, File: m.File, Site: -1, Trigger: trigger}}, err
}

func (g *loading) parseSheet(source style.Source) (*style.Sheet, error) {
	source, err := g.transformCSS(source)
	if err != nil {
		return nil, err
	}
	return style.Parse(source, g.Styles)
}

func (g *loading) transformCSS(source style.Source) (_ style.Source, err error) {
	for _, p := range g.plugins {
		if p.TransformCSS != nil && err == nil {
			source, err = p.TransformCSS(source)
		}
	}
	return source, err
}

func (g *loading) readOwn(m *Module) (err error) {
	own, _ := g.Catalog.Find(m.File)
	if own.Source == "" {
		m.Kind, m.exports = Native, g.nativeExports(m.File)
		return nil
	}
	m.Kind, m.File = Code, own.File
	m.Code, err = compile.Compile(own.File, own.Source, g.Catalog.Canonical, compile.Options{BuildOnly: own.BuildOnly})
	return err
}

func (g *loading) compile(m *Module, text string, options compile.Options) (sheets []*Sheet, err error) {
	options.Traced = g.Traced
	if m.Code, err = compile.Compile(m.File, text, g.builtin(m.File), options); err != nil {
		return nil, err
	}
	m.Code.Marked = g.Marked
	if m.lowered != nil {
		m.Code.Literals = append(m.Code.Literals, m.lowered.Literals...)
	}
	if m.Code.CommonJS && g.sources[m] != nil {
		m.Kind, m.Code = Package, nil
		return nil, nil
	}
	if m.Code.CommonJS {
		return nil, diag.Errorf(diag.Position{File: m.File}, "this file uses require or module.exports").WithHint("Write it with import and export default.")
	}
	var errs []error
	for _, template := range m.Code.Sheets {
		css := template.Parts[0]
		for i, part := range template.Parts[1:] {
			css += style.Placeholder(i) + part
		}
		source := style.Source{File: m.File, Text: text, Start: template.Start, End: template.End, CSS: css, Scope: format.Stem(m.File)}
		if options.Origin != nil {
			source = g.inFile(source, options.Origin(template.Start))
		}
		sheet, err := g.parseSheet(source)
		sheets = append(sheets, &Sheet{Sheet: sheet, File: m.File, Site: template.Site, reads: template.Reads})
		errs = append(errs, err)
	}
	return sheets, errors.Join(errs...)
}

// part returns the module for a sheet or a script that stands in a template.
func (g *loading) part(of *Module, imp *compile.Import) format.Ref {
	ref := format.Ref{File: of.File, Variant: imp.Specifier + " " + of.ref.Variant}
	g.module(ref, imp).lowered = of.lowered
	return ref
}

func (g *loading) readPart(m *Module) ([]*Sheet, error) {
	imp := g.sources[m]
	for i, source := range m.lowered.Sheets {
		if imp.Specifier == syntax.SheetSpecifier(i) {
			return g.readSheet(m, source, "")
		}
	}
	for i, script := range m.lowered.Scripts {
		if imp.Specifier == syntax.ScriptSpecifier(i) {
			m.Kind, m.Script = Script, &bundle.Inline{File: m.File, Name: m.File + "#" + strconv.Itoa(i), Code: script.Code, Offset: script.Offset}
			return nil, nil
		}
	}
	return nil, diag.Errorf(imp.Position(), "cannot find %q", imp.Specifier).WithHint("Remove the import.")
}
