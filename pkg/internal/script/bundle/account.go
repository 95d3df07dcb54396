package bundle

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// account is esbuild's metafile.
type account struct {
	Inputs, Outputs map[string]module
}

type module struct {
	Imports []imported
	Format  string // of an input: "esm", "cjs", or none

	// Of an output.
	EntryPoint string
	Inputs     map[string]struct{ BytesInOutput int }
}

type imported struct {
	Path, Kind string
	External   bool
}

// eager returns the chunks that load with an output.
func (a *account) eager(output string) map[string]bool {
	eager := map[string]bool{}
	var visit func(name string)
	visit = func(name string) {
		for _, i := range a.Outputs["out/"+name].Imports {
			if next := path.Base(i.Path); i.Kind == "import-statement" && !i.External && !eager[next] {
				eager[next] = true
				visit(next)
			}
		}
	}
	visit(output)
	return eager
}

// inputs returns the site's files that an input leads to.
func (a *account) inputs(tree *site.Tree, input string) (files []string) {
	seen := map[string]bool{}
	var visit func(name string)
	visit = func(name string) {
		for _, i := range a.Inputs[name].Imports {
			if !seen[i.Path] {
				seen[i.Path] = true
				visit(i.Path)
			}
		}
	}
	visit(input)
	for _, name := range slices.Sorted(maps.Keys(seen)) {
		if file := strings.TrimPrefix(strings.TrimPrefix(name, "raw:"), "url:"); tree.Has(file) {
			files = append(files, file)
		}
	}
	return files
}
