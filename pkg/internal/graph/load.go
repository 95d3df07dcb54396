package graph

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/kastro-ssg/kastro/pkg/internal/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/paperclip"
)

// Loader loads graphs from one site.
type Loader struct {
	Tree     *site.Tree
	Resolver *bundle.Resolver
	Styles   style.Loader
	Library  *collection.Library // nil for the config, which is read before it
	Media    *media.Library      // nil for the config too
	Config   *site.Config
	Env      map[string]any
	Jobs     int
	Log      *diag.Log
	Marked   bool // for source maps
	Previews bool // those of .pc files may be imported
	Traced   bool // for the workbench
}

// key identifies a module. One file can be several: a sheet is global or scoped by
// the way that it is imported.
type key struct{ file, as string }

// The ways to import a file.
const (
	asWritten = ""
	asGlobal  = "global"
	asRaw     = "raw"
	asURL     = "url"
	asWorker  = "worker"
	asGlob    = "pattern" // followed by a number: a call of import.meta.glob in the file
	asOwn     = "own"     // one of Kastro's modules
	asEntry   = "entry"   // the front matter of an MDX file, for the module that it becomes
)

func entryKey(file string) key {
	if modules.IsOwn(file) {
		return key{file, asOwn}
	}
	if pc, ok := strings.CutSuffix(file, "?"+paperclip.Previews); ok {
		return key{pc, paperclip.Previews}
	}
	return key{file, asWritten}
}

type loading struct {
	Loader
	*Graph
	keys    []key
	sources map[*Module]*compile.Import // the first import of each
}

// Load loads the entries and all that they import, and logs what is wrong with any
// of it. Each wave of imports is read in parallel, and numbered in order.
func (l Loader) Load(ctx context.Context, entries []string) (*Graph, error) {
	g := &loading{Loader: l, Graph: &Graph{targets: map[*compile.Import]*Module{}, byKey: map[key]*Module{}, sheets: map[string]*Sheet{}}, sources: map[*Module]*compile.Import{}}
	g.Paperclip = &paperclip.Project{Read: l.Tree.Text, Resolve: l.Resolver.Resolve}
	g.Browser = g.module(key{modules.Browser, asOwn}, nil)
	for _, file := range entries {
		g.module(entryKey(file), nil)
	}
	if l.Library != nil && l.Library.HasMarkdown() {
		g.highlight()
	}
	if l.Config.Project.Images.ResponsiveStyles {
		g.Responsive = g.module(key{responsiveSheet, asGlobal}, nil)
	}
	for done := 0; done < len(g.Modules); {
		wave := g.Modules[done:]
		done = len(g.Modules)
		sheets := make([][]*Sheet, len(wave))
		var group errgroup.Group
		group.SetLimit(l.Jobs)
		for i, m := range wave {
			group.Go(func() (err error) {
				sheets[i], err = g.read(m)
				m.broken = err != nil
				l.Log.Add(err)
				return ctx.Err()
			})
		}
		if err := group.Wait(); err != nil {
			return nil, err
		}
		for i, m := range wave {
			g.place(m, sheets[i])
		}
	}
	for _, m := range g.code {
		g.checkNames(m)
	}
	if len(g.Packages) > 0 {
		var err error
		g.PackageScript, err = bundle.Packages(l.Resolver, g.Packages, func(word string) bool {
			return slices.ContainsFunc(g.code, func(m *Module) bool { return strings.Contains(m.Code.Text(), word) })
		})
		l.Log.Add(err)
		g.BrowserBuilds = sync.OnceValues(func() (string, error) { return bundle.BrowserBuilds(l.Tree, g.Packages) })
	}
	return g.Graph, nil
}

func (g *loading) module(k key, source *compile.Import) *Module {
	m := g.byKey[k]
	if m == nil {
		m = &Module{ID: len(g.Modules), File: k.file}
		g.byKey[k], g.sources[m] = m, source
		g.Modules, g.keys = append(g.Modules, m), append(g.keys, k)
	}
	return m
}

// read reads and compiles a module, and returns the sheets in it.
func (g *loading) read(m *Module) ([]*Sheet, error) {
	as, ext := g.keys[m.ID].as, strings.ToLower(path.Ext(m.File))
	isMedia := as == asWorker || media.KindOf(m.File) != media.Other
	switch {
	case strings.HasPrefix(as, asGlob):
		return nil, g.readGlob(m, g.sources[m])
	case strings.HasPrefix(as, asFileURL):
		return nil, g.readFileURL(m, g.sources[m].FileURL)
	case strings.HasPrefix(as, asAddress):
		m.Kind, m.Text = Text, strings.TrimPrefix(as, asAddress)
		return nil, nil
	case as == asScript:
		return nil, g.readScript(m)
	case as == asDrawing:
		return nil, g.readDrawing(m)
	case as == asSettings:
		return g.readSettings(m)
	case as == asOwn:
		return nil, g.readOwn(m)
	case strings.HasPrefix(as, syntax.PartPrefix):
		return g.readPart(m)
	case as == asRaw:
		m.Kind = Text
	case (as == asURL || isMedia) && g.Media == nil:
		return nil, diag.Errorf(g.sources[m].Position(), "the config cannot import %s", m.File).WithHint("Import it from a component.")
	case as == asURL:
		var err error
		m.Kind = Text
		m.Text, err = g.Media.Copy(m.File)
		return nil, err
	case isMedia:
		return nil, g.readMedia(m)
	case paperclip.IsFile(m.File) || as == paperclip.Sheet:
		return g.readPaperclip(m, as)
	case m == g.Highlight:
		return g.readSheet(m, style.Source{File: m.File, Text: g.Library.Markdown.CSS(), Global: true})
	case m == g.Responsive:
		return g.readSheet(m, style.Source{File: m.File, Text: media.ResponsiveCSS(), Global: true})
	case isContent(m.File) && ext != ".json" && g.Library != nil:
		return g.readContent(m)
	case frontEndOf(m.File) != nil:
		return g.readLowered(m)
	case ext == ".css":
		m.Kind = Style
	case ext == ".json":
		m.Kind = JSON
	case ext == ".cjs", (ext == ".js" || ext == ".mjs") && strings.Contains("/"+m.File, "/node_modules/") && !g.importsLowered(m.File):
		m.Kind = Package
		return nil, nil
	case strings.Contains(".js.mjs.jsx.ts.mts.tsx.", ext+".") && ext != "":
		m.Kind = Code
	default:
		return nil, diag.Errorf(g.sources[m].Position(), "Kastro does not know what to make of %s", m.File).
			WithHint("Add ?url to the path to get the address of a hashed copy, or ?raw to get its text.")
	}
	text, err := g.Tree.Text(m.File)
	if err != nil {
		return nil, err
	}
	switch m.Kind {
	case Style:
		return g.readSheet(m, style.Source{File: m.File, Text: text, Scope: stem(m.File), Global: as == asGlobal})
	case Code:
		// In an Astro project, only JSX has a part in the browser.
		return g.compile(m, text, compile.Options{BuildOnly: g.Config.Astro && !isJSX(m.File)})
	case JSON:
		err = checkJSON(m.File, text)
	}
	m.Text = text
	return nil, err
}

func (g *loading) readSheet(m *Module, source style.Source) ([]*Sheet, error) {
	m.Kind = Style
	sheet, err := style.Parse(source, g.Styles)
	return []*Sheet{{Sheet: sheet, File: m.File, Site: -1}}, err
}

func stem(file string) string { return strings.TrimSuffix(file, path.Ext(file)) }

func (g *loading) readOwn(m *Module) (err error) {
	own, _ := modules.Find(m.File)
	if own.Source == "" {
		m.Kind, m.exports = Native, nativeExports(m.File)
		return nil
	}
	m.Kind, m.File = Code, own.File
	m.Code, err = compile.Compile(own.File, own.Source, modules.Canonical, compile.Options{BuildOnly: g.keys[m.ID].file == modules.Schemas})
	return err
}

func (g *loading) compile(m *Module, text string, options compile.Options) (sheets []*Sheet, err error) {
	options.Traced = g.Traced
	if m.Code, err = compile.Compile(m.File, text, g.builtin(m.File), options); err != nil {
		return nil, err
	}
	m.Code.Marked = g.Marked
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
		source := style.Source{File: m.File, Text: text, Start: template.Start, End: template.End, CSS: css, Scope: stem(m.File)}
		if options.Origin != nil {
			source = g.inFile(source, options.Origin(template.Start))
		}
		sheet, err := style.Parse(source, g.Styles)
		sheets, errs = append(sheets, &Sheet{Sheet: sheet, File: m.File, Site: template.Site, reads: template.Reads}), append(errs, err)
	}
	return sheets, errors.Join(errs...)
}

func checkJSON(file, text string) error {
	var value json.RawMessage
	err := json.Unmarshal([]byte(text), &value)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return diag.Errorf(diag.At(file, text, int(syntax.Offset)-1), "%s", syntax).
			WithHint("JSON has double quotes only, no comments, and no comma after the last item.")
	}
	return err
}

// place numbers what a module brought, and finds what it imports.
func (g *loading) place(m *Module, sheets []*Sheet) {
	if m.Kind == Package {
		source := g.sources[m]
		m.Index = len(g.Packages)
		g.Packages = append(g.Packages, &bundle.Package{
			File: m.File, Specifier: source.Specifier, Position: source.Position(), Names: map[string]diag.Position{},
		})
	}
	if m.Kind == Style {
		m.Index = len(g.Sheets)
	}
	if m.Code != nil && !m.Code.CommonJS {
		if n := len(g.code); n > 0 {
			m.Base = g.code[n-1].Base + g.code[n-1].Code.Sites()
		}
		g.code = append(g.code, m)
		for _, imp := range m.Code.Imports {
			target, err := g.resolve(m, imp)
			g.Log.Add(err)
			m.Imports, g.targets[imp] = append(m.Imports, target), target
		}
	}
	for i, sheet := range sheets {
		if sheet.Site >= 0 {
			sheet.Site += m.Base
		}
		if sheet.Sheet != nil {
			sheet.Name = fmt.Sprint(m.File, " ", g.keys[m.ID].as, i)
			g.Sheets, m.sheets, g.sheets[sheet.Name] = append(g.Sheets, sheet), append(m.sheets, sheet), sheet
			for _, file := range sheet.Composed() {
				m.Imports = append(m.Imports, g.module(key{file, asWritten}, nil))
			}
		}
	}
}
