// Package compile gives a JavaScript module its two forms. The render form runs
// at build time: it builds markup, and keeps a record of the closures it makes
// and the statements it runs. The client form is those closures and statements
// as text with gaps, which package client fills with what the render recorded.
//
// A module compiles alone: nothing here reads a file or resolves an import.
package compile

import (
	"errors"
	"sync"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// Module is a compiled module. It is safe for concurrent use.
type Module struct {
	// Render is the render form: a function of the runtime and of the number that
	// the module's first site has in the whole build.
	Render   string
	Imports  []*Import
	Exports  []string
	Sheets   []Sheet  // its css`` templates
	Literals []string // the words that it writes as ids and classes
	CommonJS bool     // it uses require or module.exports, and has no render form
	Shares   bool     // it may move a stylesheet to the site-wide file
	// Marked asks for a client form that says where it came from; see CutMarks.
	Marked bool

	source
	program    []js.Stmt // the render form's tree
	journaled  []js.Stmt // and the journaled form's, once that is asked for
	sites      []*site
	reassigned map[js.Ref]bool   // the variables that are assigned to after their declaration
	rendered   map[js.Ref]js.Loc // the variables that change, and that its markup shows
	mu         sync.Mutex        // guards the work that is done on first use
}

// source is what each form of a module is made from.
type source struct {
	file      *js.File
	body      []js.Stmt
	exports   []export
	buildOnly bool
	builtin   func(specifier string) string
	imported  map[js.Ref]importedName
	records   map[uint32]int // esbuild's import records to Imports
	owners    []owner        // if it is traced
}

// Import is one import statement or import() call.
type Import struct {
	Specifier string
	Names     []Name // the exports that the module uses
	Members   []Name // the use… methods that it calls on them, as in React.useState()
	Unused    []string
	Dynamic   bool
	Star      bool     // export * from
	Glob      *Glob    // in place of a specifier
	FileURL   *FileURL // in place of a specifier
	Script    bool     // the src of a <script>
	Reads     Reads    // if it is of a stylesheet
	offset    js.Loc
	module    *Module
}

// Name is an imported name.
type Name struct {
	Name     string
	Position diag.Position
}

// IsBare reports whether it imports no name, and so is there for its effects.
func (i *Import) IsBare() bool { return !i.Dynamic && !i.Star && len(i.Names)+len(i.Unused) == 0 }

// Position returns where the specifier stands.
func (i *Import) Position() diag.Position { return i.module.file.Position(i.offset) }

// Sheet is a css“ template.
type Sheet struct {
	Site       int
	Start, End int      // its text in the source
	Parts      []string // that text, split at the substitutions
	Reads      Reads
}

// importedName is what an imported variable stands for. A namespace has no name.
type importedName struct {
	from      int
	name      string
	namespace bool
}

// Options is for a module that was made from a file of another format, or that runs
// under another tool's rules.
type Options struct {
	Origin func(offset int) diag.Position // the place in that file for a byte offset in the text
	TSX    bool                           // whatever the name says
	// BuildOnly puts no statement off until the browser, so `typeof window` is "undefined".
	BuildOnly bool
	Traced    bool // each element names its source in an attribute, for the workbench
}

// Compile compiles a module. builtin returns the kastro/* module that a specifier
// names, or "".
func Compile(name, text string, builtin func(specifier string) string, options Options) (*Module, error) {
	file, err := js.Parse(name, text, options.TSX, options.Origin)
	if err != nil {
		return nil, err
	}
	m := &Module{source: source{file: file, buildOnly: options.BuildOnly, builtin: builtin, imported: map[js.Ref]importedName{}, records: map[uint32]int{}}}
	body, exports := m.separate()
	if len(exports) == 0 && len(m.Imports) == 0 && m.usesCommonJS() {
		m.CommonJS = true
		return m, nil
	}
	if body, err = m.importGlobs(body); err != nil {
		return nil, err
	}
	body = m.importScripts(m.importFileURLs(body))
	if options.Traced {
		m.owners = m.findOwners(body)
	}
	m.body, m.exports = body, exports
	r := newRenderer(m, body)
	m.program = r.module(body, exports)
	if len(r.errs) > 0 {
		return nil, errors.Join(r.errs...)
	}
	m.noteReads(body, exports)
	m.Render = file.Print(m.program)
	return m, nil
}

// File returns the module's name.
func (m *Module) File() string { return m.file.Name }

// Text returns the module's source.
func (m *Module) Text() string { return m.file.Text }

// At returns the source of a byte offset in Text.
func (m *Module) At(offset int) diag.Position { return m.file.Position(js.Loc{Start: int32(offset)}) }

// Origin returns the source of a line and column of the render form, or of the journaled one.
func (m *Module) Origin(journaled bool, line, column int) diag.Position {
	m.mu.Lock()
	defer m.mu.Unlock()
	program := m.program
	if journaled {
		program = m.journaled
	}
	return m.file.Position(m.file.Origin(program, line, column))
}

func (m *Module) usesCommonJS() bool {
	found := false
	var walk js.Mapper
	walk.OnExpr = func(e js.Expr) js.Expr {
		name := m.file.Global(e)
		found = found || name == "module" || name == "exports" || name == "require"
		return walk.WithinExpr(e)
	}
	walk.Stmts(m.file.Stmts)
	return found
}

// export is an exported name: a variable, or a name that passes through.
type export struct {
	name  string
	local js.Ref
	from  *importedName
}

// defaultName is the variable that holds a default export with no name of its own.
const defaultName = "$$default"

// separate takes the imports and exports out of the module's statements.
func (m *Module) separate() (body []js.Stmt, exports []export) {
	f := m.file
	local := func(name string, ref js.Ref) { exports = append(exports, export{name: name, local: f.Follow(ref)}) }
	declared := func(exported bool, refs ...js.Ref) {
		for _, ref := range refs {
			if exported {
				local(f.Symbol(ref).OriginalName, ref)
			}
		}
	}
	for _, stmt := range f.Stmts {
		switch s := stmt.Data.(type) {
		case *js_ast.SImport:
			m.addImports(s)
			continue
		case *js_ast.SExportClause:
			for _, item := range s.Items {
				local(item.Alias, item.Name.Ref)
			}
			continue
		case *js_ast.SExportFrom:
			from := m.record(s.ImportRecordIndex)
			for _, item := range s.Items {
				m.Imports[from].Names = append(m.Imports[from].Names, Name{item.OriginalName, f.Position(item.Name.Loc)})
				exports = append(exports, export{name: item.Alias, from: &importedName{from: from, name: item.OriginalName}})
			}
			continue
		case *js_ast.SExportStar:
			from := m.record(s.ImportRecordIndex)
			m.Imports[from].Star = s.Alias == nil
			if s.Alias != nil {
				exports = append(exports, export{name: s.Alias.OriginalName, from: &importedName{from: from, namespace: true}})
			}
			continue
		case *js_ast.SExportDefault:
			var ref js.Ref
			stmt, ref = m.nameDefault(s)
			local("default", ref)
		case *js_ast.SLocal:
			for _, decl := range s.Decls {
				declared(s.IsExport, f.Bound(decl.Binding)...)
			}
		case *js_ast.SFunction:
			declared(s.IsExport, s.Fn.Name.Ref)
		case *js_ast.SClass:
			declared(s.IsExport, s.Class.Name.Ref)
		}
		body = append(body, stmt)
	}
	for i, e := range exports {
		if imported, ok := m.imported[e.local]; ok && e.from == nil {
			exports[i].from = &imported
		}
		m.Exports = append(m.Exports, e.name)
	}
	return body, exports
}

// nameDefault turns `export default …` into a declaration.
func (m *Module) nameDefault(s *js_ast.SExportDefault) (js.Stmt, js.Ref) {
	named := func(name *ast.LocRef) *ast.LocRef {
		if name != nil {
			return name
		}
		m.file.Symbol(s.DefaultName.Ref).OriginalName = defaultName
		return &s.DefaultName
	}
	switch v := s.Value.Data.(type) {
	case *js_ast.SFunction:
		fn := v.Fn
		fn.Name = named(fn.Name)
		return js.Stmt{Loc: s.Value.Loc, Data: &js_ast.SFunction{Fn: fn}}, fn.Name.Ref
	case *js_ast.SClass:
		class := v.Class
		class.Name = named(class.Name)
		return js.Stmt{Loc: s.Value.Loc, Data: &js_ast.SClass{Class: class}}, class.Name.Ref
	}
	value := s.Value.Data.(*js_ast.SExpr).Value
	ref := named(nil).Ref
	return js.Declare(value.Loc, js_ast.LocalConst, ref, value), ref
}

// record returns the place in Imports of one of esbuild's import records.
func (m *Module) record(index uint32) int {
	if i, ok := m.records[index]; ok {
		return i
	}
	record := m.file.Imports[index]
	m.records[index] = len(m.Imports)
	m.Imports = append(m.Imports, &Import{
		Specifier: record.Path.Text, Dynamic: record.Kind == ast.ImportDynamic, offset: record.Range.Loc, module: m,
	})
	return len(m.Imports) - 1
}

func (m *Module) addImports(s *js_ast.SImport) {
	from := m.record(s.ImportRecordIndex)
	imp := m.Imports[from]
	add := func(name string, local ast.LocRef) {
		m.imported[m.file.Follow(local.Ref)] = importedName{from: from, name: name}
		if symbol := m.file.Symbol(local.Ref); symbol.UseCountEstimate == 0 {
			imp.Unused = append(imp.Unused, symbol.OriginalName)
		} else {
			imp.Names = append(imp.Names, Name{name, m.file.Position(local.Loc)})
		}
	}
	if s.DefaultName != nil {
		add("default", *s.DefaultName)
	}
	if s.Items != nil {
		for _, item := range *s.Items {
			add(item.Alias, item.Name)
		}
	}
	if s.StarNameLoc != nil {
		m.imported[m.file.Follow(s.NamespaceRef)] = importedName{from: from, namespace: true}
		imp.Names = append(imp.Names, Name{"*", m.file.Position(*s.StarNameLoc)})
	}
}

// builtinPath returns the path within a kastro/* module that e names: "GEN" for
// `dom.GEN`, however it was imported.
func (m *Module) builtinPath(e js.Expr, module string) (path string, ok bool) {
	if target, key, _, isMember := js.Member(e); isMember {
		name, isText := js.Text(key)
		if path, ok = m.builtinPath(target, module); path != "" {
			name = path + "." + name
		}
		return name, ok && isText
	}
	ref, isName := m.file.Identifier(e)
	imported, isImport := m.imported[ref]
	if !isName || !isImport || m.builtin(m.Imports[imported.from].Specifier) != module {
		return "", false
	}
	if imported.name == "default" {
		return "", true
	}
	return imported.name, true
}
