package npm

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"
)

func TestBatchFilesAreLeftOut(t *testing.T) {
	dir := t.TempDir()
	manifest := &fstest.MapFile{Data: []byte(`{"bin": {"tsc": "./bin/tsc", "tsserver": "./bin/other"}}`)}
	if err := os.CopyFS(dir, fstest.MapFS{"node_modules/typescript/package.json": manifest}); err != nil {
		t.Fatal(err)
	}
	for name, viaNode := range map[string]bool{
		"node_modules/.bin/tsc.cmd":     true,
		"tsc.CMD":                       true, // installed globally
		"node_modules/.bin/tsc":         false,
		"node_modules/.bin/tsc.exe":     false,
		"node_modules/.bin/unknown.cmd": false,
		"elsewhere/tsc.cmd":             false,
	} {
		program := filepath.Join(dir, name)
		want := []string{program, "a & b"}
		if viaNode {
			want = []string{"node", filepath.Join(dir, "node_modules/typescript/bin/tsc"), "a & b"}
		}
		if got := Command(t.Context(), program, "typescript", "a & b").Args; !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
