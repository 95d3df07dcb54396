package compile

import (
	"strings"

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
}

func (m *Module) importGlobs(body []js.Stmt) ([]js.Stmt, error) {
	if !strings.Contains(m.file.Text, "import.meta.glob") {
		return body, nil
	}
	var failure error
	var walk js.Mapper
	walk.OnExpr = func(e js.Expr) js.Expr {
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
			failure = diag.Errorf(m.file.Position(e.Loc), "import.meta.glob takes fixed patterns that start with ./, ../ or /, and the options eager, import and query").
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
		if !strings.HasPrefix(pattern, "!") && !strings.HasPrefix(strings.TrimLeft(pattern, "."), "/") {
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
			glob.Query, ok = js.Text(value)
			glob.Query = "?" + strings.TrimPrefix(glob.Query, "?")
		default:
			ok = false
		}
	}
	return glob, ok
}
