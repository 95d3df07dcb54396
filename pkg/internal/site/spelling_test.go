package site

import (
	"os"
	"testing"
)

func TestSpelling(t *testing.T) {
	tree := newTree(t, map[string]string{"src/ui/Button.jsx": "", "src/c\u0327ay.md": ""})
	tree.spelling = &spelling{}
	for file, want := range map[string]bool{
		"src/ui/Button.jsx": false, "src/ui/button.jsx": true, "src/UI/Button.jsx": true, "src/ui/Button.JSX": true,
		"src/çay.md": false, "src/Çay.md": true, "src/ui/BUTTON~1.JSX": false, ".": false, "../..": false, "/src": false,
	} {
		if got := tree.isMisspelled(file); got != want {
			t.Errorf("%s: got %v", file, got)
		}
	}
	must(t, os.Rename(tree.Abs("src/ui/Button.jsx"), tree.Abs("src/ui/button.jsx")))
	if !tree.Has("src/ui/button.jsx") || tree.Has("src/ui/Button.jsx") {
		t.Error("the file is not known by its new name alone")
	}
}
