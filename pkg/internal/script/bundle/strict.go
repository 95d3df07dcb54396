package bundle

import (
	"encoding/json"
	"path"
	"regexp"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

const (
	beginStrict = `(() => {"use strict"; `
	endStrict   = `})();`
)

// strict returns the text of the packages' bundle as statements for a sloppy function.
// As in Node, ES modules run in strict mode, and CommonJS files only if they ask to.
//
// Sloppy code cannot stand inside strict code. So where a bundle has both, each
// declaration that is from a module gets a strict scope of its own:
//
//	function f() {}         var f; (() => {"use strict"; f = function () {} })();
//	var init = __esm(…);    var init; (() => {"use strict"; init = __esm(…); })();
//
// No function is missed for not being hoisted, since no package runs before it is loaded.
func strict(result api.BuildResult) string {
	text := string(result.OutputFiles[0].Contents)
	isSloppy, some := sloppyFiles(text, result.Metafile)
	if !some {
		return beginStrict + text + endStrict
	}
	file, err := js.Parse("packages.js", text, false, nil)
	if err != nil {
		return text // it has syntax that only sloppy mode allows
	}
	var out strings.Builder
	sloppy, done, end := false, 0, ""
	for _, stmt := range file.Stmts {
		start := int(stmt.Loc.Start)
		out.WriteString(text[done:start] + end)
		done, end = start, ""
		// esbuild names each file in a comment above its first statement.
		for _, comment := range commentsAbove(text[:start]) {
			if value, ok := isSloppy[comment]; ok {
				sloppy = value
			}
		}
		declared, ok := js.Declared(stmt)
		if !ok || sloppy || declared.Value.Data == nil {
			continue
		}
		// The name as it is written, which may be with escapes.
		name := text[declared.NameAt:][:strings.IndexAny(text[declared.NameAt:], " (")]
		out.WriteString("var " + name + "; " + beginStrict + name)
		if declared.IsFunction {
			out.WriteString(" = " + text[start:declared.NameAt])
		}
		done, end = declared.NameAt+len(name), endStrict
	}
	return out.String() + text[done:] + end
}

// commentsAbove returns the text of the line comments that some code ends with.
func commentsAbove(code string) (comments []string) {
	for strings.HasSuffix(code, "\n") {
		start := strings.LastIndexByte(code[:len(code)-1], '\n') + 1
		comment, ok := strings.CutPrefix(code[start:len(code)-1], "// ")
		if !ok {
			break
		}
		code, comments = code[:start], append(comments, comment)
	}
	return comments
}

var asksForStrict = regexp.MustCompile(`__commonJS\(\{\n  "([^"\n]+)"\([\w$, ]*\) \{\n    "use strict";`)

// sloppyFiles says of each file in a bundle whether it is sloppy, and whether some file is.
func sloppyFiles(text, metafile string) (isSloppy map[string]bool, some bool) {
	var meta account
	_ = json.Unmarshal([]byte(metafile), &meta) // esbuild wrote it
	asked := map[string]bool{}
	for _, match := range asksForStrict.FindAllStringSubmatch(text, -1) {
		asked[match[1]] = true
	}
	isSloppy = map[string]bool{}
	for name, input := range meta.Inputs {
		// A file with neither exports nor imports has no format, and is CommonJS to Node.
		hasCode := !strings.HasPrefix(name, "virtual:") && path.Ext(name) != ".json" && path.Ext(name) != ".css"
		isSloppy[name] = hasCode && input.Format != "esm" && !asked[name]
		some = some || isSloppy[name]
	}
	return isSloppy, some
}
