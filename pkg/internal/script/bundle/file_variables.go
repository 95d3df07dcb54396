package bundle

import (
	"encoding/json"
	"fmt"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// In Node, each file knows where it is, and can load others from there. A bundle has all files
// in one, so esbuild leaves marks, which then get the values for the file that they stand in:
//
//	path.join(__dirname, "a.wasm")    path.join("/site/node_modules/p", "a.wasm")
//	require(name)                     __engine.requireFrom("/site/node_modules/p/index.js", "q → p")(name)

const (
	requireMark = "$$file_require"
	userMark    = "$$file_user" // the chain of packages that leads to the file
)

func defineFileVariables(define map[string]string) {
	for _, name := range []string{"dirname", "filename"} {
		define["__"+name], define["import.meta."+name] = "$$file_"+name, "$$file_"+name
	}
	define["import.meta.url"], define["import.meta.resolve"] = "$$file_url", "$$file_resolve"
	define["global"] = "globalThis"
	for _, name := range []string{"setTimeout", "setInterval"} {
		define[name] = "__engine.timers." + name // whose results have unref
	}
}

// fileMark also matches esbuild's __require, which is each use of require that it could not follow.
var fileMark = regexp.MustCompile(`\$\$file_(dirname|filename|url|resolve|require|user)\b|[^\w$.]__require\b:?`)

func withFileVariables(tree *site.Tree, bundled, metafile string) string {
	var meta account
	_ = json.Unmarshal([]byte(metafile), &meta) // esbuild wrote it
	importers := meta.importers()
	var out strings.Builder
	input, hasRequire := "", false
	for line := range strings.Lines(bundled) {
		// esbuild starts each file with its name in a comment.
		if comment, ok := strings.CutPrefix(line, "// "); ok && importers[strings.TrimSpace(comment)] != "" {
			input = strings.TrimSpace(comment)
		} else if input == "" {
			hasRequire = hasRequire || strings.Contains(line, "var __require") // if not, that name may be a package's own
		} else if strings.Contains(line, "$$file_") || hasRequire && strings.Contains(line, "__require") {
			line = fileMark.ReplaceAllStringFunc(line, func(mark string) string {
				if !strings.HasPrefix(mark, "$$file_") && (!hasRequire || strings.HasSuffix(mark, ":")) {
					return mark
				}
				return fileValue(tree, mark, input, importers)
			})
		}
		out.WriteString(line)
	}
	return out.String()
}

func fileValue(tree *site.Tree, mark, file string, importers map[string]string) string {
	if isStandIn(file) {
		file = importers[file]
	}
	virtual, user := engine.PackagePath(tree.Root(), tree.Abs(file)), quote(chainTo(file, importers))
	require := fmt.Sprintf("__engine.requireFrom(%s, %s)", quote(virtual), user)
	switch mark {
	case "$$file_dirname":
		return quote(path.Dir(virtual))
	case "$$file_filename":
		return quote(virtual)
	case "$$file_url":
		return quote((&url.URL{Scheme: "file", Path: virtual}).String())
	case "$$file_resolve":
		return require + ".meta().resolve"
	case userMark:
		return user
	case requireMark:
		return require
	}
	return strings.TrimSuffix(mark, "__require") + require
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string always encodes
	return string(quoted)
}

// importers returns, for each input, the one before it on a shortest way from the entry.
func (a *account) importers() map[string]string {
	importers := map[string]string{}
	for queue := []string{"<stdin>"}; len(queue) > 0; queue = queue[1:] {
		for _, i := range a.Inputs[queue[0]].Imports {
			if _, seen := importers[i.Path]; !seen {
				importers[i.Path], queue = queue[0], append(queue, i.Path)
			}
		}
	}
	return importers
}

// chainTo names the packages that lead to a file, as in "plaiceholder → sharp".
func chainTo(file string, importers map[string]string) string {
	var names []string
	for ; file != "" && !strings.HasPrefix(file, virtualPrefix) && file != "<stdin>"; file = importers[file] {
		name := file
		if folder := packageFolder.FindString(file); folder != "" {
			name = folder[strings.LastIndex(folder, "node_modules/")+len("node_modules/") : len(folder)-1]
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	slices.Reverse(names)
	return strings.Join(names, " → ")
}
