package compile

import (
	"regexp"
	"strings"

	"github.com/ije/esbuild-internal/helpers"
	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// Glob is a call of import.meta.glob. It becomes an import of a module whose default
// export is the call's result.
type Glob struct {
	Patterns []string
	Eager    bool
	Import   string // the export to take of each file, if not all
	Query    string // such as "?raw"
	Base     string // the folder that patterns and keys start at, if not the caller's
	// IsImport says that it stands for import() with a variable in its path. The default
	// export is then a function that takes the path.
	IsImport bool
}

func (m *Module) importGlobs(body []js.Stmt) ([]js.Stmt, error) {
	if !strings.Contains(m.file.Text, "import.meta.glob") && !strings.Contains(m.file.Text, "import(") {
		return body, nil
	}
	var failure error
	var walk js.Mapper
	walk.OnExpr = func(e js.Expr) js.Expr {
		if dynamic, ok := e.Data.(*js_ast.EImportCall); ok {
			if glob := globFor(dynamic.Expr); glob != nil {
				load := m.addImport(e.Loc, &Import{Glob: glob}, "default")
				return js.Expr{Loc: e.Loc, Data: &js_ast.ECall{Target: load, Args: []js.Expr{walk.OnExpr(dynamic.Expr)}}}
			}
		}
		call, ok := e.Data.(*js_ast.ECall)
		if !ok {
			return walk.WithinExpr(e)
		}
		target, key, _, _ := js.Member(call.Target)
		_, isMeta := target.Data.(*js_ast.EImportMeta)
		if name, _ := js.Text(key); !isMeta || name != "glob" {
			return walk.WithinExpr(e)
		}
		glob, ok := readGlob(call.Args)
		if !ok {
			failure = diag.Errorf(m.file.Position(e.Loc), "import.meta.glob takes fixed patterns, and the options eager, import, query and base").
				WithHint(`Write: import.meta.glob("./photos/*.jpg", { eager: true, import: "default" })`)
		}
		return m.addImport(e.Loc, &Import{Glob: glob}, "default")
	}
	return walk.Stmts(body), failure
}

func readGlob(args []js.Expr) (glob *Glob, ok bool) {
	glob = (&Glob{})
	if len(args) == 0 || len(args) > 2 {
		return glob, false
	}
	patterns := args[:1]
	if list, isList := args[0].Data.(*js_ast.EArray); isList {
		patterns = list.Items
	}
	for _, e := range patterns {
		pattern, _ := js.Text(e)
		if strings.TrimPrefix(pattern, "!") == "" {
			return glob, false
		}
		glob.Patterns = append(glob.Patterns, pattern)
	}
	if len(args) == 1 {
		return glob, true
	}
	options, ok := args[1].Data.(*js_ast.EObject)
	for i := 0; ok && i < len(options.Properties); i++ {
		value := options.Properties[i].ValueOrNil
		switch key, _ := js.Text(options.Properties[i].Key); key {
		case "eager":
			flag, isFlag := value.Data.(*js_ast.EBoolean)
			glob.Eager, ok = isFlag && flag.Value, isFlag
		case "import":
			glob.Import, ok = js.Text(value)
		case "query":
			glob.Query, ok = readQuery(value)
		case "as": // the older spelling
			glob.Query, ok = readQuery(value)
			glob.Import = "default"
		case "base":
			glob.Base, ok = js.Text(value)
		default:
			ok = false
		}
	}
	return glob, ok
}

// readQuery takes "?raw", or { raw: true }.
func readQuery(value js.Expr) (query string, ok bool) {
	object, isObject := value.Data.(*js_ast.EObject)
	if !isObject {
		query, ok = js.Text(value)
		return "?" + strings.TrimPrefix(query, "?"), ok
	}
	var words []string
	for _, p := range object.Properties {
		word, _ := js.Text(p.Key)
		words = append(words, word)
	}
	return "?" + strings.Join(words, "&"), len(words) > 0
}

var (
	globMark = regexp.MustCompile(`[*[\]{}\\]`)
	// variablePath starts in a folder that is neither a URL nor from the root, and has a fixed extension.
	variablePath = regexp.MustCompile(`^[^/:\x00?]+/[^?]*\x00[^?]*\.\w+(\?[^\x00]*)?$`)
	variables    = regexp.MustCompile(`\x00+`)
)

// globFor returns the files that import() could load with a path such as `./photos/${name}.jpg`,
// or nil if too little of the path is fixed. A variable stands for a part of one name.
func globFor(path js.Expr) *Glob {
	shape := shapeOf(path)
	if !variablePath.MatchString(shape) {
		return nil
	}
	pattern, query, hasQuery := strings.Cut(shape, "?")
	glob := &Glob{Patterns: []string{variables.ReplaceAllString(globMark.ReplaceAllString(pattern, `\$0`), "*")}, IsImport: true}
	if hasQuery {
		glob.Query = "?" + query
	}
	return glob
}

// shapeOf returns the text of a string, with a NUL for each part that is not fixed.
func shapeOf(e js.Expr) string {
	switch n := e.Data.(type) {
	case *js_ast.EBinary:
		if n.Op == js_ast.BinOpAdd {
			return shapeOf(n.Left) + shapeOf(n.Right)
		}
	case *js_ast.ETemplate:
		if n.TagOrNil.Data == nil {
			shape := helpers.UTF16ToString(n.HeadCooked)
			for _, part := range n.Parts {
				shape += shapeOf(part.Value) + helpers.UTF16ToString(part.TailCooked)
			}
			return shape
		}
	case *js_ast.EString:
		return helpers.UTF16ToString(n.Value)
	}
	return "\x00"
}
