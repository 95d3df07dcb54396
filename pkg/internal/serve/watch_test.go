package serve

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// The test gathers each batch itself, up to a last file, so that no pause has a say.
func TestWatcherNamesWhatChanged(t *testing.T) {
	dir := t.TempDir()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	at := func(name string) string { return filepath.Join(dir, "site", name) }
	write := func(name string) {
		must(os.MkdirAll(filepath.Dir(at(name)), 0o755))
		must(os.WriteFile(at(name), []byte("x"), 0o644))
	}
	write("src/a.md")
	write("src/in/b.md")
	write("../notes/n.md")
	for link, target := range map[string]string{"src/notes": "../notes", "src/n.md": "../notes/n.md", "src/loop": "src"} {
		if err := os.Symlink(at(target), at(link)); err != nil {
			t.Skip("this test needs symbolic links: ", err)
		}
	}
	tree, err := site.Open(at("."))
	must(err)
	w, err := newWatcher(tree, func(d *diag.Diagnostic) { t.Error(d) })
	must(err)
	defer w.close()
	w.Folder("src")
	w.File("lib/deep/later.js")

	last := "end"
	expect := func(want ...string) {
		t.Helper()
		last += "d"
		w.File(last)
		write(last)
		batch := map[string]bool{}
		for !batch[last] {
			select {
			case event := <-w.notify.Events:
				for _, name := range w.concerned(event) {
					batch[name] = true
				}
			case <-time.After(time.Minute):
				t.Fatalf("the last event did not come, after %v", batch)
			}
		}
		got := slices.DeleteFunc(w.settle(batch), func(name string) bool { return name[0] == 'e' || isWithin(name, "src/loop") })
		if !slices.Equal(got, want) {
			t.Errorf("%q changed, want %q", got, want)
		}
	}

	write("src/a.md.tmp123")
	must(os.Rename(at("src/a.md.tmp123"), at("src/a.md")))
	expect("src/a.md")

	write("src/4913") // as Vim saves
	must(os.Remove(at("src/4913")))
	must(os.Rename(at("src/a.md"), at("src/a.md~")))
	write("src/a.md")
	must(os.Remove(at("src/a.md~")))
	expect("src/a.md")

	must(os.Rename(at("src/in"), at("src/early")))
	expect("src/early", "src/in")
	write("src/early/b.md")
	expect("src/early/b.md")

	write("../notes/n.md")
	expect("src/n.md", "src/notes/n.md")

	write("lib/deep/other.js")
	expect("lib")
	write("lib/deep/other.js")
	write("lib/deep/later.js")
	expect("lib/deep/later.js")
}
