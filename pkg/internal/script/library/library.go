// Package library holds what kastro/state, kastro/context and JSX do in the browser. A
// script imports it as it does a package, and gets only the functions that it names, less
// their parts for features that it does not use.
package library

import (
	"embed"
	"fmt"
	"path"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"
)

//go:embed browser
var files embed.FS

// Index is the library's number among a site's packages.
const Index = -1

// exports matches the import of any of some names; see link.writer.header.
func exports(names string) string {
	return `\{"(` + strings.ReplaceAll(names, " ", "|") + `)" as \S+\} from "kastro-package:-1"`
}

// features has, for each member of USES in browser/features.d.ts, the sign that a script may need it.
var features = sync.OnceValue(func() map[string]*regexp.Regexp {
	return map[string]*regexp.Regexp{
		"signals":   regexp.MustCompile(exports("signal computed builtComputed effect mounted stoppable batch createContext list keyedList builtList builtKeyedList For branch")),
		"computeds": regexp.MustCompile(exports("computed builtComputed")),
		"builtRows": regexp.MustCompile(exports("builtList builtKeyedList")),
		"effects":   regexp.MustCompile(exports("effect mounted stoppable")),
		"context":   regexp.MustCompile(exports("createContext")),
		"grafts":    regexp.MustCompile(exports("keyedList builtKeyedList For")),
		"elements":  regexp.MustCompile(exports("element dynamic withImages restoreTag")),
		"languages": regexp.MustCompile(exports("speak")),
		"peek":      regexp.MustCompile(`\bpeek\b`),
		"dates":     regexp.MustCompile(`\bDate\b`),
		"iterables": regexp.MustCompile(`\b(Set|Map|yield)\b|\.(keys|values|entries)\(\)`),
	}
})

var made sync.Map // from the definitions, as text, to a module's source

// For returns the library as one module, for a script on a site with a base.
func For(script, base string) (string, error) {
	define := map[string]string{"BASE": strconv.Quote(base)}
	for name, sign := range features() {
		define["USES."+name] = strconv.FormatBool(sign.MatchString(script))
	}
	key := fmt.Sprint(define)
	if source, ok := made.Load(key); ok {
		return source.(string), nil
	}
	result := api.Build(api.BuildOptions{
		EntryPoints:  []string{"./index"},
		Bundle:       true,
		Format:       api.FormatESModule,
		Define:       define,
		MinifySyntax: true,
		MangleProps:  "[a-z]_$",
		// These are put on elements, some of which have properties of one letter.
		MangleCache: map[string]any{"kept_": "$k", "listeners_": "$l", "properties_": "$p", "isNamed_": "$n", "choose_": "$c"},
		Plugins:     []api.Plugin{{Name: "library", Setup: embedded}},
	})
	if len(result.Errors) > 0 {
		return "", fmt.Errorf("bundling Kastro's library for browsers: %s", result.Errors[0].Text)
	}
	source := string(result.OutputFiles[0].Contents)
	made.Store(key, source)
	return source, nil
}

func embedded(build api.PluginBuild) {
	build.OnResolve(api.OnResolveOptions{Filter: "."}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		return api.OnResolveResult{Path: path.Join("browser", args.Path) + ".ts", Namespace: "kastro"}, nil
	})
	build.OnLoad(api.OnLoadOptions{Filter: "."}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		text, err := files.ReadFile(args.Path)
		return api.OnLoadResult{Contents: new(string(text)), Loader: api.LoaderTS}, err
	})
}
