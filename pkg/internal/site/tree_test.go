package site

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

func newTree(t *testing.T, files map[string]string) *Tree {
	t.Helper()
	tree, err := Open(t.TempDir())
	must(t, err)
	for name, text := range files {
		must(t, os.MkdirAll(filepath.Dir(tree.Abs(name)), 0o777))
		must(t, os.WriteFile(tree.Abs(name), []byte(text), 0o666))
	}
	return tree
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func link(t *testing.T, tree *Tree, name, target string) {
	t.Helper()
	if err := os.Symlink(target, tree.Abs(name)); err != nil {
		t.Skipf("cannot make symbolic links: %v", err)
	}
}

// wantFaults checks that err has one diagnostic per want, each with a hint.
func wantFaults(t *testing.T, err error, want ...string) {
	t.Helper()
	got := diag.From(err)
	if len(got) != len(want) {
		t.Fatalf("got %v, want %q", err, want)
	}
	for i, d := range got {
		if text := d.Error() + " | " + d.Hint; !strings.Contains(text, want[i]) || d.Hint == "" {
			t.Errorf("got %q, want %q and a hint", text, want[i])
		}
	}
}

func TestOpen(t *testing.T) {
	tree := newTree(t, map[string]string{"a": ""})
	_, err := Open(tree.Abs("none"))
	wantFaults(t, err, "does not exist")
	_, err = Open(tree.Abs("a"))
	wantFaults(t, err, "is not a folder")
	for _, file := range []string{"src/a.js", "../ui/b.js"} {
		if got := tree.Rel(tree.Abs(file)); got != file {
			t.Errorf("Rel(Abs(%q)) = %q", file, got)
		}
	}
	link(t, tree, "self", ".")
	again, err := Open(tree.Abs("self"))
	if err != nil || again.Root() != tree.Root() {
		t.Errorf("through a link: %v, %v", again, err)
	}
}

func TestReadRefuses(t *testing.T) {
	tree := newTree(t, map[string]string{"dir/a": "", "big": ""})
	must(t, os.Truncate(tree.Abs("big"), maxFileSize+1))
	cases := map[string]string{"none": "none: the file does not exist", "dir": "dir: this is a folder", "big": "big: the file is larger than the limit of 32 MiB", "dir/a/b": "dir/a/b: "}
	if exec.Command("mkfifo", tree.Abs("pipe")).Run() == nil {
		cases["pipe"] = "pipe: this is a pipe"
	}
	for file, want := range cases {
		_, err := tree.Read(file)
		wantFaults(t, err, want)
		if strings.Contains(err.Error(), tree.Root()) {
			t.Errorf("%v names the absolute path", err)
		}
		if file != "dir/a/b" && errors.Is(err, fs.ErrNotExist) != (file == "none") {
			t.Errorf("%v: wrong match with fs.ErrNotExist", err)
		}
	}
}

func TestText(t *testing.T) {
	const want = "# Café – 5 €\n\nnaïve\n"
	wide := func(text string, bigEndian bool) string {
		var b []byte
		for _, u := range utf16.Encode([]rune(text)) {
			if bigEndian {
				u = u<<8 | u>>8
			}
			b = append(b, byte(u), byte(u>>8))
		}
		return string(b)
	}
	for name, saved := range map[string]string{
		"clean":          want,
		"BOM":            "\uFEFF" + want,
		"two BOMs":       "\uFEFF\uFEFF" + want,
		"CRLF":           strings.ReplaceAll(want, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(want, "\n", "\r"),
		"UTF-16LE":       wide("\uFEFF"+want, false),
		"UTF-16BE":       wide("\uFEFF"+want, true),
		"UTF-16LE, bare": wide(want, false),
		"UTF-16BE, bare": wide(want, true),
		"Windows-1252":   "# Caf\xe9 \x96 5 \x80\r\n\r\nna\xefve\r\n",
	} {
		if got, err := newTree(t, map[string]string{"a": saved}).Text("a"); got != want || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
	const withNUL = "const separator = '\x00';\n"
	if got, err := decode("a", []byte(withNUL)); got != withNUL || err != nil {
		t.Errorf("one NUL: got %q, %v", got, err)
	}
	_, err := decode("a", []byte("çğü\r\nCaf\xe9"))
	wantFaults(t, err, "a:2:4: the file is UTF-8, but")
	for _, saved := range []string{"\xcf\xf0\xe8\xe2\xe5\xf2", "\x93\xfa\x96\x7b\x81\x42"} { // Windows-1251, Shift JIS
		_, err = decode("a", []byte("\n# "+saved))
		wantFaults(t, err, "old encoding")
	}
	if got, err := decode("a", []byte("\xab\xa0\xe9t\xe9\xa0\xbb \x97\x97\x97\x97\x97\x97\x97\x97")); got != "«\u00a0été\u00a0» ————————" {
		t.Errorf("French: got %q, %v", got, err)
	}
	_, err = decode("a", []byte("\xFF\xFEa\x00b"))
	wantFaults(t, err, "half a character")
}

func TestList(t *testing.T) {
	files := map[string]string{"common/x": ""}
	for _, name := range strings.Fields("a/b a.txt .well-known/c .DS_Store a/Thumbs.db .a.txt.swp a.txt~ #a# ._a .git/HEAD") {
		files["public/"+name] = ""
	}
	tree := newTree(t, files)
	if got, err := tree.List("none"); got != nil || err != nil {
		t.Errorf("a missing folder: %v, %v", got, err)
	}
	_, err := tree.List("common/x")
	wantFaults(t, err, "where a folder is expected")

	link(t, tree, "public/.#a.txt", "an Emacs lock leads nowhere")
	link(t, tree, "public/one", "../common")
	link(t, tree, "public/two", "../common")
	got, err := tree.List("public")
	want := []string{"public/.well-known/c", "public/a.txt", "public/a/b", "public/one/x", "public/two/x"}
	if !slices.Equal(got, want) || err != nil {
		t.Errorf("got %q, %v", got, err)
	}

	link(t, tree, "public/a/up", "../..")
	link(t, tree, "public/lost", "none")
	link(t, tree, "public/self", "self")
	_, err = tree.List("public")
	wantFaults(t, err, "public/a/up: the symbolic link makes a loop", "public/lost: the symbolic link leads to no file", "public/self: ")
}
