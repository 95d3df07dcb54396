package modules

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// valueImport matches an import that runs a file, as one of types alone does not.
var valueImport = regexp.MustCompile(`(?m)^(?:import|export) (?:(?:\{[^}]*\}|\* as \w+) from )?"(\.[^"]+)"`)

func TestRuntimeHasNoImportCircle(t *testing.T) {
	imports := map[string][]string{}
	files := os.DirFS("..") // a flavor's part of the runtime too
	err := fs.WalkDir(files, ".", func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !strings.Contains(file, "/runtime/") {
			return err
		}
		text, err := fs.ReadFile(files, file)
		for _, match := range valueImport.FindAllStringSubmatch(string(text), -1) {
			imports[file] = append(imports[file], path.Join(path.Dir(file), match[1])+".ts")
		}
		return err
	})
	if err != nil || len(imports["modules/runtime/index.ts"]) == 0 {
		t.Fatalf("found no imports: %v", err)
	}
	done := map[string]bool{}
	var visit func(trail []string, file string)
	visit = func(trail []string, file string) {
		if i := slices.Index(trail, file); i >= 0 {
			t.Errorf("a circle: %s", strings.Join(append(trail[i:], file), " → "))
			return
		}
		if !done[file] {
			for _, imported := range imports[file] {
				visit(append(slices.Clone(trail), file), imported)
			}
			done[file] = true
		}
	}
	for file := range imports {
		visit(nil, file)
	}
}
