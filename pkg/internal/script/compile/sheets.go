package compile

import (
	"regexp"
	"slices"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// Reads is what a module can learn of a stylesheet's names. The zero value says
// nothing, and so allows for any.
type Reads struct {
	Keys  []string
	Fixed bool // the sheet is used for these keys and as a tag, and in no other way
}

// Add takes in what another use reads.
func (r *Reads) Add(other Reads) {
	r.Keys, r.Fixed = append(r.Keys, other.Keys...), r.Fixed && other.Fixed
}

// sheetReader looks at all of a module's source, whichever side runs it.
type sheetReader struct {
	*Module
	js.Mapper
	variables map[js.Ref]*Reads
	templates map[int]*Reads // by the start of their text
}

var sheetPath = regexp.MustCompile(`\.(\w*css|sass|less|styl)`)

// noteReads fills in the Reads of the module's css templates, and of its imports of CSS.
func (m *Module) noteReads(body []js.Stmt, exports []export) {
	if len(m.Sheets) == 0 && !slices.ContainsFunc(m.Imports, func(i *Import) bool { return sheetPath.MatchString(i.Specifier) }) {
		return
	}
	r := &sheetReader{Module: m, variables: map[js.Ref]*Reads{}, templates: map[int]*Reads{}}
	r.Mapper = js.Mapper{OnExpr: r.expr, OnStmts: r.stmts}
	r.Stmts(body)

	for _, imp := range m.Imports {
		imp.Reads.Fixed = !imp.Dynamic && !imp.Star
		for _, name := range imp.Names {
			if name.Name != "default" && name.Name != "*" {
				imp.Reads.Keys = append(imp.Reads.Keys, name.Name)
			}
		}
	}
	for _, e := range exports {
		if e.from == nil {
			r.variable(e.local).Fixed = false
		} else if e.from.namespace || e.from.name == "default" {
			m.Imports[e.from.from].Reads.Fixed = false
		}
	}
	for ref, imported := range m.imported {
		if reads := *r.variable(ref); imported.namespace || imported.name == "default" {
			reads.Fixed = reads.Fixed && (!imported.namespace || !slices.Contains(reads.Keys, "default"))
			m.Imports[imported.from].Reads.Add(reads)
		}
	}
	for i, sheet := range m.Sheets {
		if reads := r.templates[sheet.Start]; reads != nil {
			m.Sheets[i].Reads = *reads
		}
	}
}

func (r *sheetReader) variable(ref js.Ref) *Reads {
	if r.variables[ref] == nil {
		r.variables[ref] = &Reads{Fixed: true}
	}
	return r.variables[ref]
}

// use notes how a value is used, if it is a variable or a template, and looks into it.
func (r *sheetReader) use(e js.Expr, how *Reads) {
	if ref, ok := r.file.Identifier(e); ok {
		r.variable(ref).Add(*how)
	} else if t, ok := e.Data.(*js_ast.ETemplate); ok {
		r.templates[templateStart(t)] = how
		r.WithinExpr(e)
	} else {
		r.Expr(e)
	}
}

func templateStart(t *js_ast.ETemplate) int { return int(t.HeadLoc.Start) + 1 }

func (r *sheetReader) expr(e js.Expr) js.Expr {
	if el, ok := r.file.Element(e); ok {
		r.use(el.Tag, &Reads{Fixed: true})
		r.Exprs(e.Data.(*js_ast.ECall).Args[1:])
		return e
	}
	if target, key, _, ok := js.Member(e); ok {
		name, fixed := js.Key(key)
		r.use(target, &Reads{[]string{name}, fixed})
		r.Expr(key)
		return e
	}
	if ref, ok := r.file.Identifier(e); ok {
		r.variable(ref).Fixed = false
	}
	return r.WithinExpr(e)
}

func (r *sheetReader) stmts(list []js.Stmt) []js.Stmt {
	for _, stmt := range list {
		switch s := stmt.Data.(type) {
		case *js_ast.SExpr:
			r.use(s.Value, &Reads{Fixed: true})
		case *js_ast.SLocal:
			for _, decl := range s.Decls {
				r.Binding(decl.Binding)
				r.use(decl.ValueOrNil, r.bound(decl))
			}
		default:
			r.WithinStmt(stmt)
		}
	}
	return list
}

// bound returns how a declaration uses its value. A template shares the reads of
// its variable, which are not all known yet.
func (r *sheetReader) bound(decl js_ast.Decl) *Reads {
	reads := &Reads{}
	switch b := decl.Binding.Data.(type) {
	case *js_ast.BIdentifier:
		if _, ok := decl.ValueOrNil.Data.(*js_ast.ETemplate); ok {
			return r.variable(r.file.Follow(b.Ref))
		}
	case *js_ast.BObject:
		reads.Fixed = true
		for _, p := range b.Properties {
			name, fixed := js.Key(p.Key)
			reads.Add(Reads{[]string{name}, fixed && !p.IsSpread})
		}
	}
	return reads
}
