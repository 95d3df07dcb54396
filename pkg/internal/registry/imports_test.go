package registry

import (
	"go/build"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const internal = "github.com/kastro-ssg/kastro/pkg/internal/"

// imports maps each package in pkg/internal to those there that it imports, tests aside.
func imports(t *testing.T) map[string][]string {
	all := map[string][]string{}
	err := filepath.WalkDir("..", func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if entry.Name() == "testdata" || entry.Name() == "node_modules" {
			return fs.SkipDir
		}
		if sources, _ := filepath.Glob(filepath.Join(dir, "*.go")); len(sources) == 0 {
			return nil
		}
		found, err := build.ImportDir(dir, 0)
		name := strings.TrimPrefix(filepath.ToSlash(dir), "../")
		all[name] = nil
		for _, imported := range found.Imports {
			if rest, ok := strings.CutPrefix(imported, internal); ok {
				all[name] = append(all[name], rest)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// layers lists the packages from the bottom up. A name that ends in a slash is for all in that folder.
var layers = [][]string{
	{}, // every package that is not named below
	{"format"},
	{"graph"},
	{"render", "typings"},
	{"project"},
	{"plan"},
	{"pipeline"},
	{"card", "flavor", "format/"},
	{"flavor/"},
	{"registry"},
	{"build", "dev"},
	{"serve", "workbench"},
}

func layerOf(name string) int {
	return max(0, slices.IndexFunc(layers, func(names []string) bool {
		return slices.ContainsFunc(names, func(n string) bool { return n == name || strings.HasSuffix(n, "/") && strings.HasPrefix(name, n) })
	}))
}

// So no stage imports a flavor or a format, directly or not: they lie above all stages.
func TestImportsPointDown(t *testing.T) {
	all := imports(t)
	for _, name := range slices.Concat(layers...) {
		if len(all[name]) == 0 && !strings.HasSuffix(name, "/") {
			t.Errorf("found no imports of %s, which the layers name", name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		for _, imported := range all[name] {
			if layerOf(imported) > layerOf(name) {
				t.Errorf("%s imports %s, which lies above it", name, imported)
			}
		}
	}
}

func TestOnlyTheRegistryNamesFlavorsAndFormats(t *testing.T) {
	// feature returns the flavor or the format that a package is, or is a part of.
	feature := func(name string) string {
		if parts := strings.Split(name, "/"); len(parts) > 1 && (parts[0] == "flavor" || parts[0] == "format") {
			return parts[0] + "/" + parts[1]
		}
		return ""
	}
	all := imports(t)
	for name, list := range all {
		if name == feature(name) && !slices.Contains(all["registry"], name) {
			t.Errorf("the registry lacks %s", name)
		}
		for _, imported := range list {
			extendsFormat := strings.HasPrefix(name, "flavor/") && strings.HasPrefix(imported, "format/")
			if other := feature(imported); other != "" && other != feature(name) && name != "registry" && !extendsFormat {
				t.Errorf("%s imports %s, and should reach it through the registry", name, imported)
			}
			isParser := strings.HasPrefix(imported, "syntax/")
			if isParser && slices.Contains([]string{"graph", "render", "project", "plan", "pipeline", "build", "dev"}, name) {
				t.Errorf("%s imports %s, which is for a format's plugin", name, imported)
			}
		}
	}
}
