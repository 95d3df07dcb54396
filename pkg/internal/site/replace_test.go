package site

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func replaceRed(t *testing.T, tree *Tree, file, with string) error {
	t.Helper()
	text, err := tree.Text(file)
	must(t, err)
	at := strings.Index(text, "red")
	return tree.Replace(file, text, at, at+len("red"), with)
}

func expectBytes(t *testing.T, tree *Tree, file, want string) {
	t.Helper()
	if got, err := tree.Read(file); err != nil || string(got) != want {
		t.Errorf("%s is %q, %v; want %q", file, got, err, want)
	}
}

func TestReplaceKeepsEncodingAndLineEnds(t *testing.T) {
	for name, enc := range map[string]encoding.Encoding{
		"utf-8": unicode.UTF8, "marked": unicode.UTF8BOM, "1252": charmap.Windows1252,
		"16le": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "16be": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"32": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			encoded := func(value string) string {
				data, err := enc.NewEncoder().String("/* café € */\r\n\n\ra { color: " + value + ";" + end + "}\n")
				must(t, err)
				return data
			}
			tree := newTree(t, map[string]string{name: encoded("red")})
			must(t, replaceRed(t, tree, name, "é,\nb"))
			expectBytes(t, tree, name, encoded("é,"+end+"b"))
		}
	}
}

func TestReplaceKeepsModeAndLinks(t *testing.T) {
	tree := newTree(t, map[string]string{"real/a.css": "red"})
	link(t, tree, "a.css", "real/a.css")
	must(t, os.Chmod(tree.Abs("real/a.css"), 0o640))
	must(t, replaceRed(t, tree, "a.css", "tan"))
	expectBytes(t, tree, "real/a.css", "tan")
	info, err := os.Stat(tree.Abs("a.css"))
	must(t, err)
	if left, _ := os.ReadDir(tree.Abs("real")); len(left) != 1 || info.Mode().Perm() != 0o640 && runtime.GOOS != "windows" {
		t.Errorf("the folder has %v, and the file the mode %v", left, info.Mode())
	}
}

func TestReplaceRefuses(t *testing.T) {
	outer := newTree(t, map[string]string{
		"far/a.css": "red", "site/node_modules/p/a.css": "red", "site/dist/a.css": "red", "site/fixed.css": "red",
		"site/old.css": "caf\xe9 red", "site/a.css": "red",
	})
	tree, err := Open(outer.Abs("site"))
	must(t, err)
	tree.Lay(fstest.MapFS{"src/theme.css": {Data: []byte("red")}}, "theme")
	link(t, tree, "linked.css", filepath.FromSlash("../far/a.css"))
	link(t, tree, "folder", outer.Abs("far"))
	link(t, tree, "package.css", filepath.FromSlash("node_modules/p/a.css"))
	must(t, os.Chmod(tree.Abs("fixed.css"), 0o444))
	for file, want := range map[string]string{
		"../far/a.css": "outside", "linked.css": "outside", "folder/a.css": "outside", "node_modules/p/a.css": "package",
		"package.css": "package", "src/theme.css": "theme", "dist/a.css": "generated", "fixed.css": "read-only", "old.css": "encoding",
	} {
		before, err := tree.Read(file)
		must(t, err)
		if err := replaceRed(t, tree, file, "日本"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", file, err, want)
		}
		expectBytes(t, tree, file, string(before))
	}
	if err := tree.Replace("a.css", "tan", 0, 3, "blue"); !errors.Is(err, ErrChanged) {
		t.Errorf("got %v for a file that has other text", err)
	}
	expectBytes(t, tree, "a.css", "red")
}
