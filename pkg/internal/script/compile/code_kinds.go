package compile

import (
	"strings"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

func (m *Module) code(s *site) *Code {
	switch {
	case s.fn != nil:
		return m.function(s, s.loc, *s.fn)
	case s.class != nil:
		return m.class(s)
	case s.step != nil:
		stmt := *s.step
		local, declares := stmt.Data.(*js_ast.SLocal)
		if declares {
			stmt = assigns(local.Decls[0])
		}
		c := m.cutter(s, s.loc, Step, stmt)
		if e, ok := stmt.Data.(*js_ast.SExpr); ok && isAssignment(e.Value) {
			c.writes-- // it comes last
		}
		body := c.Stmts([]js.Stmt{stmt})
		c.code.Declares, c.code.Body, c.code.Flow = declares, c.cut(body...), c.flowOf(js.Func{}, body)
		return c.finish()
	}
	return &Code{Name: s.name, module: m, loc: s.loc} // a site that is only a position
}

func (m *Module) value(s *site, e js.Expr) *Code {
	c := m.cutter(s, e.Loc, Value, js.Do(e))
	e = c.Expr(e)
	c.code.Body, c.code.Flow = c.cutExpr(e), c.flowOf(js.Func{}, []js.Stmt{js.Return(e)})
	return c.finish()
}

func (m *Module) function(s *site, loc js.Loc, fn js.Func) *Code {
	c := m.cutter(s, loc, Function, js.Do(fn.Expr(loc)))
	code := c.code
	code.Arrow, code.Async, code.Generator = fn.Arrow, fn.IsAsync, fn.IsGenerator
	if fn.Name != nil && m.file.Symbol(fn.Name.Ref).UseCountEstimate > 0 {
		code.SelfName = m.file.Symbol(fn.Name.Ref).OriginalName + "$"
	}
	if value, ok := soleReturn(fn.Body.Block.Stmts); ok && !fn.IsAsync && !fn.IsGenerator {
		code.GivesText, code.GivesPrimitive = m.isText(value), m.isPrimitive(value)
	}
	source := fn
	fn = c.WithinFunc(fn)
	c.findUnbound(source)
	body := fn.Body.Block.Stmts

	head := js.Func{Arrow: true}
	head.Args, head.HasRestArg = fn.Args, fn.HasRestArg
	code.Params = c.split(strings.TrimSuffix(m.file.PrintApart([]js.Stmt{js.Do(head.Expr(loc))}), " => {\n};\n"))
	if value, ok := soleReturn(body); ok && fn.Arrow {
		code.Concise, code.Body = true, c.cutExpr(value)
	} else {
		code.Body = c.cut(body...)
	}
	code.Flow = c.flowOf(fn, body)
	return c.finish()
}

func soleReturn(body []js.Stmt) (js.Expr, bool) {
	if len(body) != 1 {
		return js.Expr{}, false
	}
	s, ok := body[0].Data.(*js_ast.SReturn)
	if !ok {
		return js.Expr{}, false
	}
	return s.ValueOrNil, s.ValueOrNil.Data != nil
}

// class gives each member a Code of its own, so that unused ones can stay behind.
func (m *Module) class(s *site) *Code {
	code := &Code{Kind: Class, Name: s.name, module: m, loc: s.loc}
	for _, p := range s.class.Properties {
		member := Member{Static: p.Flags.Has(js_ast.PropertyIsStatic)}
		if private, ok := p.Key.Data.(*js_ast.EPrivateIdentifier); ok {
			member.Key = m.privateKey(private.Ref)
		} else if member.Key, ok = js.Key(p.Key); !ok && p.Key.Data != nil {
			member.Computed = m.value(s, p.Key)
		}
		fn, _ := js.AsFunc(p.ValueOrNil)
		switch {
		case p.Kind == js_ast.PropertyGetter:
			member.Kind = Getter
		case p.Kind == js_ast.PropertySetter:
			member.Kind = Setter
		case p.Kind == js_ast.PropertyMethod:
			if member.Key == "constructor" && !member.Static {
				member.Kind = Constructor
			}
		case p.Kind == js_ast.PropertyField && !member.Static:
			member.Kind = Field
			fn.Body.Block.Stmts = []js.Stmt{js.Return(p.InitializerOrNil)}
			fn.Arrow = true
		default:
			continue
		}
		if member.Kind != Field || p.InitializerOrNil.Data != nil {
			member.Code = m.function(s, p.Loc, fn)
			member.Code.Name = s.name + "." + strings.Fields(strings.TrimPrefix(member.Key, "\x00") + " […]")[0]
			code.Markup = code.Markup || member.Code.Markup
		}
		code.Members = append(code.Members, member)
	}
	return code
}
