package compile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/js_ast"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// FileURL is a `new URL(path, import.meta.url)`.
type FileURL struct {
	Parts    []string // the path without its query and hash, split where it is computed
	Worker   bool     // a worker or a worklet is started with it
	Position diag.Position
}

// IsFixed reports whether it names one file.
func (u *FileURL) IsFixed() bool { return len(u.Parts) == 1 }

const metaURL = "import.meta.url"

var (
	hasScheme  = regexp.MustCompile(`^([a-zA-Z][a-zA-Z0-9+.-]*:|//)`)
	readsFiles = regexp.MustCompile(`^(node:)?(fs|fs/promises|url)$`)
)

// importFileURLs gives each FileURL an import, whose default export is the file's address,
// or for a computed path an object of those. The build keeps the file: URL, which node:fs
// can read, so only a file whose address gets into the output is published.
//
//	new URL("./a.png", import.meta.url)      GEN ? (the same) : new URL($$file0, location)
//	new URL(`./${n}.png`, import.meta.url)   GEN ? (the same) : new URL($$file0[`./${n}.png`], location)
//	new URL(`./a.svg#${n}`, import.meta.url) GEN ? (the same) : new URL(`./a.svg#${n}`.replace("./a.svg", $$file0), location)
func (m *Module) importFileURLs(body []js.Stmt) []js.Stmt {
	if !strings.Contains(m.file.Text, metaURL) {
		return body
	}
	return m.mapFileURLs(body, func(e js.Expr, call *js_ast.ENew, u *FileURL) js.Expr {
		address := m.addImport(e.Loc, &Import{FileURL: u}, "default")
		if m.buildOnly {
			return e
		}
		path := call.Args[0]
		if text, _ := js.Text(path); !u.IsFixed() {
			address = js.Index(address, path)
		} else if text != u.Parts[0] {
			replace := js.Expr{Loc: e.Loc, Data: &js_ast.EDot{Target: path, Name: "replace", NameLoc: e.Loc}}
			args := []js.Expr{js.String(e.Loc, u.Parts[0]), address}
			address = js.Expr{Loc: e.Loc, Data: &js_ast.ECall{Target: replace, Args: args, Kind: js_ast.TargetWasOriginallyPropertyAccess}}
		}
		inBrowser := &js_ast.ENew{Target: call.Target, Args: []js.Expr{address, m.file.Raw(e.Loc, "globalThis.location")}}
		building := m.addImport(e.Loc, &Import{Specifier: "kastro/dom"}, "GEN")
		return js.Expr{Loc: e.Loc, Data: &js_ast.EIf{Test: building, Yes: e, No: js.Expr{Loc: e.Loc, Data: inBrowser}}}
	})
}

// addImport adds an import that the source does not have, and returns one of its exports.
func (m *Module) addImport(loc js.Loc, imp *Import, name string) js.Expr {
	ref := m.file.NewImport(fmt.Sprintf("$$added%d", len(m.Imports)))
	m.imported[ref] = importedName{from: len(m.Imports), name: name}
	imp.offset, imp.module = loc, m
	m.Imports = append(m.Imports, imp)
	return js.Expr{Loc: loc, Data: &js_ast.EIdentifier{Ref: ref}}
}

// RewriteFileURLs is for code that is bundled for the browser as it was written. address
// returns the code for what importFileURLs would import, or "" to leave a call alone.
// Every line stays where it was.
func RewriteFileURLs(name, text string, origin js.Origin, address func(*FileURL) string) string {
	if !strings.Contains(text, metaURL) {
		return text
	}
	file, err := js.Parse(name, text, false, origin)
	if err != nil {
		return text // the bundler reports it
	}
	type splice struct {
		start, end int
		text       string
	}
	var splices []splice
	m := &Module{source: source{file: file}}
	m.mapFileURLs(file.Stmts, func(e js.Expr, call *js_ast.ENew, u *FileURL) js.Expr {
		target, path, base, end := int(call.Target.Loc.Start), call.Args[0], int(call.Args[1].Loc.Start), int(call.CloseParenLoc.Start)
		open := target + strings.IndexByte(text[target:], '(') + 1
		code := address(u)
		if code == "" || !strings.HasPrefix(text[base:], metaURL) {
			return e
		}
		if literal, _ := js.Text(path); u.IsFixed() && literal == u.Parts[0] {
			splices = append(splices, splice{open, end, code + ",globalThis.location" + strings.Repeat("\n", strings.Count(text[open:end], "\n"))})
			return e
		}
		lookUp := "(" + code + ")[p]"
		if u.IsFixed() {
			lookUp = "p.replace(" + js.Quote(u.Parts[0]) + "," + code + ")"
		}
		splices = append(splices, splice{open, open, "(p=>" + lookUp + ")("}, splice{base, base + len(metaURL), "0"}, splice{end, end, "),globalThis.location"})
		return e
	})
	slices.SortStableFunc(splices, func(a, b splice) int { return cmp.Compare(b.start, a.start) })
	for _, s := range splices {
		text = text[:s.start] + s.text + text[s.end:]
	}
	return text
}

// mapFileURLs replaces each FileURL, but for those that go straight to node:fs or node:url.
func (m *Module) mapFileURLs(body []js.Stmt, replace func(js.Expr, *js_ast.ENew, *FileURL) js.Expr) []js.Stmt {
	callees := map[js_ast.E]js.Expr{} // by the name that their first argument starts with, which is URL
	var walk js.Mapper
	walk.OnExpr = func(e js.Expr) js.Expr {
		switch n := e.Data.(type) {
		case *js_ast.ECall:
			if len(n.Args) > 0 {
				callees[js.Root(n.Args[0]).Data] = n.Target
			}
		case *js_ast.ENew:
			if u := m.readFileURL(e, n); u != nil {
				callee := callees[n.Target.Data]
				ref, _ := m.file.Identifier(js.Root(callee))
				if imported, ok := m.imported[ref]; ok && callee.Data != nil && readsFiles.MatchString(m.Imports[imported.from].Specifier) {
					return e
				}
				u.Worker = m.startsWorker(callee)
				return replace(e, n, u)
			}
			if len(n.Args) > 0 {
				callees[js.Root(n.Args[0]).Data] = n.Target
			}
		}
		return walk.WithinExpr(e)
	}
	return walk.Stmts(body)
}

func (m *Module) startsWorker(callee js.Expr) bool {
	name := m.file.Global(callee)
	if _, key, _, ok := js.Member(callee); ok {
		name, _ = js.Text(key)
	}
	return name == "Worker" || name == "SharedWorker" || name == "addModule"
}

func (m *Module) readFileURL(e js.Expr, call *js_ast.ENew) *FileURL {
	if m.file.Global(call.Target) != "URL" || len(call.Args) != 2 {
		return nil
	}
	meta, key, _, _ := js.Member(call.Args[1])
	_, isMeta := meta.Data.(*js_ast.EImportMeta)
	if name, _ := js.Text(key); !isMeta || name != "url" {
		return nil
	}
	parts := textParts(call.Args[0])
	if end := strings.IndexAny(parts[0], "?#"); end >= 0 {
		parts = []string{parts[0][:end]}
	}
	if parts[0] == "" || hasScheme.MatchString(parts[0]) || strings.ContainsAny(strings.Join(parts, ""), "?#") {
		return nil
	}
	return &FileURL{Parts: parts, Position: m.file.Position(e.Loc)}
}

// textParts returns the fixed stretches of a string that is joined with + or in a template.
func textParts(e js.Expr) []string {
	join := func(left, right []string) []string {
		left[len(left)-1] += right[0]
		return append(left, right[1:]...)
	}
	cooked := func(text []uint16) []string { return textParts(js.Expr{Data: &js_ast.EString{Value: text}}) }
	if text, ok := js.Text(e); ok {
		return []string{text}
	}
	if sum, ok := e.Data.(*js_ast.EBinary); ok && sum.Op == js_ast.BinOpAdd {
		return join(textParts(sum.Left), textParts(sum.Right))
	}
	template, ok := e.Data.(*js_ast.ETemplate)
	if !ok || template.TagOrNil.Data != nil {
		return []string{"", ""}
	}
	parts := cooked(template.HeadCooked)
	for _, part := range template.Parts {
		parts = join(join(parts, textParts(part.Value)), cooked(part.TailCooked))
	}
	return parts
}
