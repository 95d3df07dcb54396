package compile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// A site is a place in the source that the render form refers to by number. Some
// are only positions for messages. The others are code that may be shipped, and
// have one of fn, class and step set.
type site struct {
	loc      js.Loc
	name     string
	fn       *js.Func
	class    *js_ast.Class
	step     *js.Stmt
	captures []capture
	code     *Code
}

// A capture is something from outside that a site's code reads.
type capture struct {
	kind       captureKind
	ref        js.Ref // of a variable
	from       int    // of an import
	renderOnly bool
	untracked  bool // a variable that changes, and whose cell is out of scope
}

type captureKind int

const (
	capturesVariable captureKind = iota
	capturesImport
	capturesThis
	capturesMeta
)

// Sites returns how many sites the module has.
func (m *Module) Sites() int { return len(m.sites) }

// Position returns where a site is.
func (m *Module) Position(site int) diag.Position { return m.file.Position(m.sites[site].loc) }

// Captures returns how many captures the code at a site has.
func (m *Module) Captures(site int) int { return len(m.sites[site].captures) }

// SiteName returns the name of the function or the tag at a site, if it has one.
func (m *Module) SiteName(site int) string { return m.sites[site].name }

// addSite returns the expression for the new site's number.
func (r *renderer) addSite(s *site) js.Expr {
	r.sites = append(r.sites, s)
	return r.file.Raw(s.loc, fmt.Sprintf("$$s + %d", len(r.sites)-1))
}

// addCode adds a site of code, and returns its number and its reader.
func (r *renderer) addCode(s *site, facts js.Facts) []js.Expr {
	for _, ref := range facts.Free {
		c := capture{ref: ref, renderOnly: r.renderOnly[ref], untracked: r.assigned[ref] && !r.cells[ref]}
		if imported, ok := r.imported[ref]; ok {
			c = capture{kind: capturesImport, from: imported.from}
		}
		if !slices.Contains(s.captures, c) {
			s.captures = append(s.captures, c)
		}
	}
	if facts.This {
		s.captures = append(s.captures, capture{kind: capturesThis})
	}
	if facts.Meta {
		s.captures = append(s.captures, capture{kind: capturesMeta})
	}
	return []js.Expr{r.addSite(s), r.reader(s.loc, s.captures)}
}

// reader returns a function through which the runtime looks into a closure. Given
// i it returns the value of capture i, and given ~i that variable's cell:
//
//	($$n) => $$n === 0 ? count : $$n === -1 ? count$$c ??= $$k.cell() : void 0
func (r *renderer) reader(loc js.Loc, captures []capture) js.Expr {
	if len(captures) == 0 {
		return r.file.Raw(loc, "void 0")
	}
	var text strings.Builder
	text.WriteString("($$n) => ")
	for i, c := range captures {
		var value string
		switch c.kind {
		case capturesImport:
			value = importVariable(c.from)
		case capturesThis:
			value = "this"
		case capturesMeta:
			value = "$$m"
		case capturesVariable:
			value = r.file.Symbol(c.ref).OriginalName
			if cell := r.cell(c.ref); cell != "" {
				fmt.Fprintf(&text, "$$n === %d ? %s ??= $$k.cell() : ", ^i, cell)
			}
		}
		fmt.Fprintf(&text, "$$n === %d ? %s : ", i, value)
	}
	return r.file.Raw(loc, text.String()+"void 0")
}

func importVariable(from int) string { return fmt.Sprintf("$$i%d", from) }

// privateKey returns the property key that stands for a private name. No other
// key starts with a NUL, and no other class has the same symbol.
func (m *Module) privateKey(ref js.Ref) string {
	return fmt.Sprintf("\x00%s %s %d", m.file.Symbol(ref).OriginalName, m.file.Name, ref.InnerIndex)
}

// IsPrivate reports whether a key stands for a #private name.
func IsPrivate(key string) bool { return strings.HasPrefix(key, "\x00") }

// IsRenderOnly reports whether a prop's name marks it as one that never ships.
func IsRenderOnly(prop string) bool {
	return len(prop) > 1 && (prop[0] == '$' || prop[len(prop)-1] == '$')
}
