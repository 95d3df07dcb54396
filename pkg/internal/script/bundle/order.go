package bundle

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// isOutOfOrder reports whether some package's file runs before one that the site's code
// imports earlier. esbuild moves a file that an import() also leads to into a chunk, which
// runs before all that stays:
//
//	import "polyfill";          import "./chunk.js";  // library
//	import "library";           polyfill();
//	import("uses-library");     import("./uses-library.js");
func isOutOfOrder(result api.BuildResult) bool {
	var meta account
	if len(result.OutputFiles) < 2 || json.Unmarshal([]byte(result.Metafile), &meta) != nil {
		return false
	}
	for name, output := range meta.Outputs {
		if output.EntryPoint != "<stdin>" && !strings.HasPrefix(output.EntryPoint, "virtual:") {
			continue
		}
		outputs, latest := evaluationOrder(meta.Outputs, name), 0
		for _, input := range evaluationOrder(meta.Inputs, output.EntryPoint) {
			turn := slices.IndexFunc(outputs, func(name string) bool { return meta.Outputs[name].Inputs[input].BytesInOutput > 0 })
			if turn < 0 {
				continue
			}
			if meta.Inputs[input].Format == "cjs" {
				turn = len(outputs) - 1 // it runs where it is imported, which may be last
			}
			if turn < latest {
				return true
			}
			latest = turn
		}
	}
	return false
}

// evaluationOrder returns a module after all that it imports by statements.
func evaluationOrder(modules map[string]module, entry string) (order []string) {
	seen := map[string]bool{}
	var visit func(name string)
	visit = func(name string) {
		seen[name] = true
		for _, i := range modules[name].Imports {
			if i.Kind == "import-statement" && !i.External && !seen[i.Path] {
				visit(i.Path)
			}
		}
		order = append(order, name)
	}
	visit(entry)
	return order
}

var packageImport = regexp.MustCompile(`(?m)^import [^;(]*("kastro-package:\d+");`)

// buildInOrder bundles a script again, with each package wrapped in a function that is called
// where it is imported. esbuild does that for what some code requires, even code that is never
// used. It cannot for a package with a top-level await, and then the script is one file.
// chunks is where the plugin in options finds the script's chunks.
func buildInOrder(options api.BuildOptions, chunks map[string]string) api.BuildResult {
	wrapped := func(source string) string {
		source += "\n;function $$unused(){"
		for _, match := range packageImport.FindAllStringSubmatch(source, -1) {
			source += "require(" + match[1] + ");"
		}
		return source + "}"
	}
	main, plain := options.Stdin.Contents, maps.Clone(chunks)
	options.Stdin.Contents = wrapped(main)
	for specifier, source := range plain {
		chunks[specifier] = wrapped(source)
	}
	if result := api.Build(options); len(result.Errors) == 0 {
		return result
	}
	options.Splitting, options.Stdin.Contents = false, main
	maps.Copy(chunks, plain)
	return api.Build(options)
}
