// Package js is a small toolkit over esbuild's syntax tree: parse a module, copy
// it with changes, and print it. Trees are never changed in place, because one
// parse feeds both compiled forms. It knows nothing of Kastro.
package js

import (
	"errors"
	"path"
	"regexp"
	"strings"

	"github.com/ije/esbuild-internal/ast"
	"github.com/ije/esbuild-internal/config"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/js_parser"
	"github.com/ije/esbuild-internal/logger"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Short names for the types that every pass uses.
type (
	Expr = js_ast.Expr
	Stmt = js_ast.Stmt
	Ref  = ast.Ref
	Loc  = logger.Loc
)

// The parser turns JSX into calls of these names, and on the way applies JSX's
// rules for white space and entities.
const (
	jsxFactory  = "$$jsx"
	jsxFragment = "$$fragment"
)

// File is a parsed module with TypeScript's types erased.
type File struct {
	Name, Text string
	origin     Origin
	Stmts      []Stmt
	Imports    []ast.ImportRecord
	scope      *js_ast.Scope // of the top level
	symbols    ast.SymbolMap // source 0 is the module; source 1 holds what Raw made
}

// Origin returns the source of a byte offset in a module that was lowered from another format.
type Origin func(offset int) diag.Position

// Parse reads a module, as TSX or else in the dialect that its name implies. origin may be nil.
func Parse(name, text string, tsx bool, origin Origin) (*File, error) {
	if origin == nil {
		origin = func(offset int) diag.Position { return diag.At(name, text, offset) }
	}
	if at, deep := tooDeep(text); deep {
		return nil, diag.Errorf(origin(at), "the code nests more than %d levels deep", maxBrackets).
			WithHint("Split it into smaller parts.")
	}
	if at, deep := tagsTooDeep(text); deep {
		return nil, diag.Errorf(origin(at), "the markup nests more than %d levels deep", maxTags).WithHint("Split it into smaller parts.")
	}
	ext := path.Ext(name)
	if tsx {
		ext = ".tsx"
	}
	typed := ext == ".ts" || ext == ".tsx" || ext == ".mts"
	options := config.Options{
		ModuleTypeData: js_ast.ModuleTypeData{Type: js_ast.ModuleESM_MJS},
		// Unused imports stay, since importing a stylesheet is using it.
		TS: config.TSOptions{Parse: typed, Config: config.TSConfig{PreserveValueImports: config.True}},
		JSX: config.JSXOptions{
			Parse:       !typed || ext == ".tsx",
			Factory:     config.DefineExpr{Parts: []string{jsxFactory}},
			Fragment:    config.DefineExpr{Parts: []string{jsxFragment}},
			SideEffects: true,
		},
	}
	log := logger.NewDeferLog(logger.DeferLogNoVerboseOrDebug, map[logger.MsgID]logger.LogLevel{
		logger.MsgID_JS_AssignToConstant: logger.LevelError,
		logger.MsgID_JS_AssignToImport:   logger.LevelError,
	})
	source := logger.Source{Contents: text, PrettyPaths: logger.PrettyPaths{Abs: name, Rel: name}}
	tree, _ := js_parser.Parse(log, source, js_parser.OptionsFromConfig(&options))
	if log.HasErrors() {
		return nil, syntaxErrors(name, text, origin, log.Done())
	}
	f := &File{Name: name, Text: text, origin: origin, Imports: tree.ImportRecords, scope: tree.ModuleScope}
	f.symbols.SymbolsForSource = [][]ast.Symbol{tree.Symbols, nil}
	for _, part := range tree.Parts {
		f.Stmts = append(f.Stmts, part.Stmts...)
	}
	return f, nil
}

func syntaxErrors(name, text string, origin Origin, messages []logger.Msg) error {
	var errs []error
	for _, msg := range messages {
		if msg.Kind != logger.Error {
			continue
		}
		d := diag.Errorf(diag.Position{File: name}, "%s", msg.Data.Text).
			WithHint("Check the syntax here and just before it: a bracket, tag or quote may be left open.")
		if at := msg.Data.Location; at != nil {
			d.Position = origin(int((&File{Text: text}).offset(at.Line-1, 0).Start) + at.Column)
			if at.Suggestion != "" {
				d.Hint = "Perhaps `" + at.Suggestion + "` belongs here."
			}
		}
		if len(msg.Notes) > 0 && msg.Notes[0].Location == nil {
			d.Hint = msg.Notes[0].Text
		}
		errs = append(errs, d)
	}
	return errors.Join(errs...)
}

// maxBrackets keeps the recursive parser far from the end of Go's stack, where
// the process would die. Brackets in strings count too, hence the wide margin
// over the documented nesting limit.
const maxBrackets = 20000

func tooDeep(text string) (offset int, deep bool) {
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case '(', '[', '{':
			depth++
			if depth > maxBrackets {
				return i, true
			}
		case ')', ']', '}':
			depth = max(0, depth-1)
		}
	}
	return 0, false
}

// maxTags does for JSX what maxBrackets does for the rest. What only looks like a tag counts too.
const maxTags = 100_000

func tagsTooDeep(text string) (offset int, deep bool) {
	if strings.Count(text, "<") <= maxTags {
		return 0, false
	}
	depth := 0
	for _, at := range tagMark.FindAllStringIndex(text, -1) {
		if mark := text[at[0]:at[1]]; mark == "</" || mark == "/>" {
			depth = max(0, depth-1)
		} else if len(mark) == 2 { // not a void element, which HTML in strings has many of
			depth++
			if depth > maxTags {
				return at[0], true
			}
		}
	}
	return 0, false
}

var tagMark = regexp.MustCompile(`</|/>|<(?:br|hr|img)\b[^<>]*>|<[A-Za-z>]`)

// Position returns where loc is in the source.
func (f *File) Position(loc Loc) diag.Position {
	return f.origin(int(loc.Start))
}

// Follow returns the one Ref that stands for all the declarations of a name.
func (f *File) Follow(ref Ref) Ref {
	return ast.FollowSymbols(f.symbols, ref)
}

// Symbol returns what ref names.
func (f *File) Symbol(ref Ref) *ast.Symbol {
	return f.symbols.Get(f.Follow(ref))
}

// Identifier returns the variable that e names, if e is a name in the source.
func (f *File) Identifier(e Expr) (Ref, bool) {
	switch e := e.Data.(type) {
	case *js_ast.EIdentifier:
		return f.Follow(e.Ref), e.Ref.SourceIndex == 0
	case *js_ast.EImportIdentifier:
		return f.Follow(e.Ref), true
	}
	return Ref{}, false
}

// Global returns the name in e if no declaration binds it, and otherwise "".
func (f *File) Global(e Expr) string {
	if ref, ok := f.Identifier(e); ok && f.Symbol(ref).Kind == ast.SymbolUnbound {
		return f.Symbol(ref).OriginalName
	}
	return ""
}

// Element is a JSX element. Tag is empty in a fragment.
type Element struct {
	Tag      Expr
	Props    []js_ast.Property
	Children []Expr
}

// Element returns the JSX element that e is.
func (f *File) Element(e Expr) (Element, bool) {
	call, ok := e.Data.(*js_ast.ECall)
	if !ok || f.Global(call.Target) != jsxFactory || len(call.Args) < 2 {
		return Element{}, false
	}
	el := Element{Tag: call.Args[0], Children: call.Args[2:]}
	if f.Global(el.Tag) == jsxFragment {
		el.Tag = Expr{}
	}
	if props, ok := call.Args[1].Data.(*js_ast.EObject); ok {
		el.Props = props.Properties
	}
	return el, true
}

// IsCapitalised reports whether name would be a component if it were a JSX tag.
func IsCapitalised(name string) bool {
	return name != "" && name[:1] != strings.ToLower(name[:1])
}
