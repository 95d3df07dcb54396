package compile

import (
	"slices"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// Search describes a callback for `filter` or `find` that an index can help with. Such a
// function changes nothing, and is false unless one field of its argument has a value
// that is known beforehand:
//
//	(other) => other.id !== post.id && other.data.tags.some((tag) => post.data.tags.includes(tag))
//
// Here the field is data.tags, and the values are those in post.data.tags.
type Search struct {
	Field  []string `json:"field" ts:"nonnull"`
	IsList bool     `json:"isList"` // the field is a list, and one of its items must have such a value
	Wanted Operand  `json:"wanted"`
	IsMany bool     `json:"isMany"` // Wanted is a list or a set of values
	// Operands is all that the function reads besides its argument.
	Operands []Operand `json:"operands" ts:"nonnull"`
}

// Operand is a path from one of a function's captures, or with a Root of -1 a string.
type Operand struct {
	Root    int      `json:"root"`
	Path    []string `json:"path" ts:"nonnull"`
	Text    string   `json:"text"`
	Changes bool     `json:"changes"` // the variable is assigned to somewhere
}

// searchMethods are those of an array that take such a callback.
var searchMethods = []string{"filter", "find", "findIndex", "some"}

// readingMethods change nothing, whether they are a string's, an array's, a set's or a date's.
var readingMethods = []string{"includes", "has", "some", "every", "startsWith", "endsWith", "toLowerCase", "getTime", "valueOf"}

type searcher struct {
	*Module
	site     *site
	fields   map[js.Ref][]string // the argument, or the parts that it is destructured into
	locals   map[js.Ref]bool     // the parameters of inner functions
	operands []Operand
}

// Search returns the search that the function at a site is, if it is one.
func (m *Module) Search(index int) *Search {
	m.mu.Lock()
	defer m.mu.Unlock()
	if s := m.sites[index]; s.fn != nil {
		return m.search(s)
	}
	return nil
}

func (m *Module) search(at *site) *Search {
	s := &searcher{Module: m, site: at, fields: map[js.Ref][]string{}, locals: map[js.Ref]bool{}, operands: []Operand{}}
	parameter, result, ok := predicate(*at.fn)
	if !ok || !s.bind(parameter, []string{}) || !s.onlyReads(result) {
		return nil
	}
	found := s.condition(result)
	if found != nil {
		found.Operands = s.operands
	}
	return found
}

// predicate takes apart a plain function of one parameter that does nothing but return a value.
func predicate(fn js.Func) (parameter js_ast.Binding, result js.Expr, ok bool) {
	body := fn.Body.Block.Stmts
	if fn.IsAsync || fn.IsGenerator || fn.HasRestArg || len(fn.Args) != 1 || fn.Args[0].DefaultOrNil.Data != nil || len(body) != 1 {
		return parameter, result, false
	}
	returned, ok := body[0].Data.(*js_ast.SReturn)
	if !ok || returned.ValueOrNil.Data == nil {
		return parameter, result, false
	}
	return fn.Args[0].Binding, returned.ValueOrNil, true
}

func (s *searcher) bind(binding js_ast.Binding, path []string) bool {
	switch b := binding.Data.(type) {
	case *js_ast.BIdentifier:
		s.fields[s.file.Follow(b.Ref)] = path
		return true
	case *js_ast.BObject:
		return !slices.ContainsFunc(b.Properties, func(p js_ast.PropertyBinding) bool {
			key, isFixed := js.Key(p.Key)
			return !isFixed || p.IsSpread || p.DefaultValueOrNil.Data != nil || !s.bind(p.Value, append(slices.Clone(path), key))
		})
	}
	return false
}

// pathOf splits `a.b?.c`, and the same with `?? []` after it, into its variable and its keys.
func (s *searcher) pathOf(e js.Expr) (root js.Ref, keys []string, ok bool) {
	if binary, isBinary := e.Data.(*js_ast.EBinary); isBinary && (binary.Op == js_ast.BinOpNullishCoalescing || binary.Op == js_ast.BinOpLogicalOr) {
		if fallback, isArray := binary.Right.Data.(*js_ast.EArray); isArray && len(fallback.Items) == 0 {
			e = binary.Left
		}
	}
	for {
		target, index, _, isMember := js.Member(e)
		key, isFixed := js.Key(index)
		if !isMember || !isFixed {
			break
		}
		e, keys = target, append(keys, key)
	}
	slices.Reverse(keys)
	root, ok = s.file.Identifier(e)
	return root, keys, ok
}

func (s *searcher) field(e js.Expr) ([]string, bool) {
	root, keys, ok := s.pathOf(e)
	prefix, isField := s.fields[root]
	return append(slices.Clone(prefix), keys...), ok && isField
}

func (s *searcher) operand(e js.Expr) (Operand, bool) {
	if text, isText := js.Text(e); isText {
		return Operand{Root: -1, Path: []string{}, Text: text}, true
	}
	root, keys, ok := s.pathOf(e)
	imported, isImport := s.imported[root]
	if isImport && !imported.namespace {
		keys = append([]string{imported.name}, keys...)
	}
	at := slices.IndexFunc(s.site.captures, func(c capture) bool {
		return isImport && c.kind == capturesImport && c.from == imported.from || c.kind == capturesVariable && c.ref == root
	})
	return Operand{Root: at, Path: append([]string{}, keys...), Changes: isImport || s.reassigned[root]}, ok && at >= 0
}

// onlyReads reports whether an expression has no side effects, and notes its operands.
func (s *searcher) onlyReads(e js.Expr) bool {
	if root, _, isPath := s.pathOf(e); isPath {
		operand, isOperand := s.operand(e)
		if isOperand {
			s.operands = append(s.operands, operand)
		}
		_, isField := s.fields[root]
		return isOperand || isField || s.locals[root]
	}
	switch n := e.Data.(type) {
	case *js_ast.EString, *js_ast.ENumber, *js_ast.EBoolean, *js_ast.ENull, *js_ast.EUndefined:
		return true
	case *js_ast.EUnary:
		return n.Op == js_ast.UnOpNot && s.onlyReads(n.Value)
	case *js_ast.EBinary:
		return n.Op.BinaryAssignTarget() == js_ast.AssignTargetNone && s.onlyReads(n.Left) && s.onlyReads(n.Right)
	case *js_ast.ECall:
		dot, isMethod := n.Target.Data.(*js_ast.EDot)
		return isMethod && slices.Contains(readingMethods, dot.Name) && s.onlyReads(dot.Target) &&
			!slices.ContainsFunc(n.Args, func(arg js.Expr) bool { return !s.onlyReads(arg) })
	}
	item, result, isPredicate := s.itemTest(e)
	if isPredicate {
		s.locals[item] = true
	}
	return isPredicate && s.onlyReads(result)
}

// itemTest takes apart `(item) => result`.
func (s *searcher) itemTest(e js.Expr) (item js.Ref, result js.Expr, ok bool) {
	fn, ok := js.AsFunc(e)
	if !ok {
		return item, result, false
	}
	parameter, result, ok := predicate(fn)
	name, isName := parameter.Data.(*js_ast.BIdentifier)
	if !ok || !isName {
		return item, result, false
	}
	return s.file.Follow(name.Ref), result, true
}

// comparison takes apart `a === b`, `a.includes(b)` and `a.has(b)`. isMany is true for the last two.
func comparison(e js.Expr) (a, b js.Expr, isMany, ok bool) {
	if binary, isBinary := e.Data.(*js_ast.EBinary); isBinary && binary.Op == js_ast.BinOpStrictEq {
		return binary.Left, binary.Right, false, true
	}
	a, name, b := methodCall(e)
	return a, b, true, name == "includes" || name == "has"
}

// methodCall takes apart a call of a method with one argument.
func methodCall(e js.Expr) (object js.Expr, name string, argument js.Expr) {
	if call, ok := e.Data.(*js_ast.ECall); ok && len(call.Args) == 1 {
		if dot, ok := call.Target.Data.(*js_ast.EDot); ok {
			return dot.Target, dot.Name, call.Args[0]
		}
	}
	return object, "", argument
}

// condition returns the first test of a field that an expression needs to pass.
func (s *searcher) condition(e js.Expr) *Search {
	if both, ok := e.Data.(*js_ast.EBinary); ok && both.Op == js_ast.BinOpLogicalAnd {
		if found := s.condition(both.Left); found != nil {
			return found
		}
		return s.condition(both.Right)
	}
	if a, b, isMany, ok := comparison(e); ok {
		return s.match(a, isMany, b, false)
	}
	// One of a list's items passes a comparison, and the list takes its place there.
	list, name, test := methodCall(e)
	item, result, isPredicate := s.itemTest(test)
	if name != "some" || !isPredicate {
		return nil
	}
	isItem := func(e js.Expr) bool { ref, isName := s.file.Identifier(e); return isName && ref == item }
	switch a, b, isMany, ok := comparison(result); {
	case ok && isItem(b):
		return s.match(a, isMany, list, true)
	case ok && isItem(a) && !isMany:
		return s.match(b, false, list, true)
	}
	return nil
}

// match returns the search for two sides that must have a value in common, if one is a field and the other an operand.
func (s *searcher) match(a js.Expr, aIsMany bool, b js.Expr, bIsMany bool) *Search {
	if _, isField := s.field(b); isField {
		a, aIsMany, b, bIsMany = b, bIsMany, a, aIsMany
	}
	field, isField := s.field(a)
	wanted, isOperand := s.operand(b)
	if !isField || !isOperand {
		return nil
	}
	return &Search{Field: field, IsList: aIsMany, Wanted: wanted, IsMany: bIsMany}
}

// searches reports whether a call hands a search to a method of what may be an array. The
// callback has been rewritten, and is the first of the sites from a number on.
func (r *renderer) searches(call *js_ast.ECall, firstSite int) bool {
	dot, isMethod := call.Target.Data.(*js_ast.EDot)
	if !isMethod || r.journals || call.OptionalChain != js_ast.OptionalChainNone || len(call.Args) != 1 || !slices.Contains(searchMethods, dot.Name) {
		return false
	}
	_, onSuper := dot.Target.Data.(*js_ast.ESuper)
	return !onSuper && slices.ContainsFunc(r.sites[firstSite:], func(s *site) bool { return s.fn != nil && s.loc == call.Args[0].Loc && r.search(s) != nil })
}
