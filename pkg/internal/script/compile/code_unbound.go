package compile

import (
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// Unbound is a `.value` that JSX depends on outside any binding. If it is a signal's, and the JSX
// is a component's or a row's, then the page keeps the first value. The build sees that for itself
// in what it renders; this is for what only the browser does.
type Unbound struct {
	// With neither of these, it is of a signal that the code itself makes.
	Use *Use
	Key string // what leads to it is local, as todo is in todo.done.value

	InRow    bool // in a function within the code that a For calls, and not in the code's own body
	Text     string
	Position diag.Position
}

// noteRow notes the function that a For calls, which is about to be rewritten.
func (c *cutter) noteRow(el js.Element) {
	if (jsxHost{c}).Imports(el.Tag, "kastro/state", "For") && len(el.Children) == 1 {
		if fn, ok := js.AsFunc(el.Children[0]); ok {
			c.rows = append(c.rows, fn)
		}
	}
}

func (c *cutter) noteSignalKeys(object *js_ast.EObject) {
	for _, p := range object.Properties {
		if _, ok := c.makesSignal(p.ValueOrNil, "computed"); ok {
			key, _ := js.Key(p.Key)
			c.code.SignalKeys = append(c.code.SignalKeys, key)
		}
	}
}

// findUnbound lists the unbound reads of a function that has been rewritten, and of its rows.
func (c *cutter) findUnbound(own js.Func) {
	if !c.code.Markup {
		return
	}
	for i, fn := range append([]js.Func{own}, c.rows...) {
		signals := map[js.Ref]bool{}
		walk := js.Mapper{OnFunc: func(fn js.Func) js.Func { return fn }}
		walk.OnExpr = func(e js.Expr) js.Expr {
			if root, keys, ok := c.path(e); ok && slices.Contains(keys, "value") {
				c.noteUnbound(e.Loc, root, keys[:slices.Index(keys, "value")], signals, i > 0)
				return e
			}
			return walk.WithinExpr(e)
		}
		for _, stmt := range fn.Body.Block.Stmts {
			if local, ok := stmt.Data.(*js_ast.SLocal); ok {
				for _, decl := range local.Decls {
					for _, ref := range c.file.Bound(decl.Binding) {
						_, signals[ref] = c.makesSignal(decl.ValueOrNil, "computed")
					}
				}
			}
			if c.file.Scan(stmt).OwnJSX {
				walk.WithinStmt(stmt)
			}
		}
	}
}

func (c *cutter) noteUnbound(loc js.Loc, root js.Expr, keys []string, signals map[js.Ref]bool, inRow bool) {
	read := Unbound{InRow: inRow, Text: strings.Join(append([]string{c.tagName(root)}, keys...), "."), Position: c.file.Position(loc)}
	ref, isName := c.file.Identifier(root)
	switch at := slices.IndexFunc(c.code.Uses, func(use *Use) bool { return use.loc == loc && use.Mode != Write }); {
	case !isName:
		return
	case at >= 0:
		read.Use = c.code.Uses[at]
	case len(keys) > 0:
		read.Key = keys[len(keys)-1]
	case !signals[ref]:
		return
	}
	c.code.Unbound = append(c.code.Unbound, read)
}
