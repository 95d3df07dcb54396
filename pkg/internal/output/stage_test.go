package output

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
)

// files maps paths to contents.
type files map[string]string

// long returns text that is worth compressing.
func long(word string) string { return strings.Repeat(word+" ", 200) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func newOut(t testing.TB) string { return filepath.Join(t.TempDir(), "dist") }

func open(t testing.TB, out, mode string) *Stage {
	t.Helper()
	s, err := lockAndRead(t.Context(), filepath.Dir(out), out, asset.NewCompressor(mode))
	must(t, err)
	t.Cleanup(func() { must(t, s.Close()) })
	return s
}

func addAll(t testing.TB, s *Stage, site files) {
	t.Helper()
	for path, text := range site {
		kind := Public
		if strings.HasPrefix(path, asset.Dir) {
			kind = Asset
		} else if strings.HasSuffix(path, ".html") {
			kind = Page
		}
		_, err := s.Add(path, kind, "src/"+path, []byte(text))
		must(t, err)
	}
}

func build(t testing.TB, out, mode string, site files) Changes {
	t.Helper()
	s := open(t, out, mode)
	addAll(t, s, site)
	changes, err := s.Commit()
	must(t, errors.Join(err, s.Close()))
	return changes
}

func write(t *testing.T, dir string, all files) {
	t.Helper()
	for path, text := range all {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, path)), 0o777))
		must(t, os.WriteFile(filepath.Join(dir, path), []byte(text), 0o666))
	}
}

func link(t *testing.T, target, name string) {
	t.Helper()
	if err := os.Symlink(target, name); err != nil {
		t.Skipf("cannot make symbolic links: %v", err)
	}
}

// read returns everything under dir. A folder has a "/" at the end of its name.
func read(t *testing.T, dir string) files {
	t.Helper()
	all := files{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, d fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		if d.IsDir() {
			all[path+"/"] = ""
			return nil
		}
		data, err := os.ReadFile(filepath.Join(dir, path))
		all[path] = string(data)
		return err
	}))
	return all
}

func (f files) names() string { return strings.Join(slices.Sorted(maps.Keys(f)), " ") }

func TestRebuild(t *testing.T) {
	out := newOut(t)
	write(t, out, files{"CNAME": "mine", ".git/HEAD": "mine", "old/notes": "mine"})
	site := files{"_k/a.css": long("a"), "index.html": long("home"), "b.html": long("b"), "c.txt": "c", "old/deep/index.html": long("old")}
	if got := build(t, out, "fast", site); got != (Changes{Written: 5}) {
		t.Errorf("first build: %+v", got)
	}
	first := read(t, out)
	past := time.Unix(1e9, 0)
	for path := range first {
		must(t, os.Chtimes(filepath.Join(out, path), past, past))
	}
	touched := func() (names []string) {
		for path := range read(t, out) {
			if info, err := os.Stat(filepath.Join(out, path)); err != nil || !info.IsDir() && !info.ModTime().Equal(past) {
				names = append(names, path)
			}
		}
		slices.Sort(names)
		return names
	}
	if got := build(t, out, "fast", site); got != (Changes{Unchanged: 5}) || touched() != nil {
		t.Errorf("second build: %+v, touched %v", got, touched())
	}

	write(t, out, files{"b.html": long("x"), "index.html.br": strings.Repeat("x", len(first["index.html.br"]))})
	must(t, os.Remove(filepath.Join(out, "c.txt")))
	if got := build(t, out, "fast", site); got != (Changes{Written: 3, Unchanged: 2}) || !maps.Equal(read(t, out), first) {
		t.Errorf("after damage: %+v, or the output is not restored", got)
	}
	if got := strings.Join(touched(), " "); got != ".kastro-manifest.json b.html c.txt index.html.br" {
		t.Errorf("after damage, touched %s", got)
	}

	delete(site, "old/deep/index.html")
	got := build(t, out, "off", site)
	const want = ".git/ .git/HEAD .kastro-manifest.json CNAME _k/ _k/a.css b.html c.txt index.html old/ old/notes"
	if names := read(t, out).names(); got != (Changes{Unchanged: 4, Removed: 1}) || names != want {
		t.Errorf("with a page less and no compression: %+v, %s", got, names)
	}
}

func TestFailedBuildChangesNothing(t *testing.T) {
	root := t.TempDir()
	s, err := lockAndRead(t.Context(), root, filepath.Join(root, "new", "dist"), asset.NewCompressor("fast"))
	must(t, err)
	addAll(t, s, files{"a/index.html": "a"})
	must(t, s.Close())
	if left := read(t, root); len(left) > 0 {
		t.Errorf("a first build left %s", left.names())
	}

	out := newOut(t)
	build(t, out, "fast", files{"index.html": "old"})
	before := read(t, out)
	s = open(t, out, "fast")
	addAll(t, s, files{"index.html": "new"})
	for _, path := range []string{"../x", "a/../../x", "/x", "", ".", "a//b", "a/", `..\x`, "a\x00", "\xff", ".git/config", "a/.GIT", "_k/x", ManifestName, ManifestName + "/x", stageName + "/x", lockName} {
		_, err := s.Add(path, Page, "src/p.jsx", nil)
		wantError(t, err, "src/p.jsx: the output path")
	}
	_, err = s.Commit()
	wantError(t, err, "not changed")
	must(t, s.Close())
	if after := read(t, out); !maps.Equal(before, after) {
		t.Errorf("the output became %s", after.names())
	}
}

func TestClashes(t *testing.T) {
	for _, c := range []struct{ a, b, want string }{
		{"x.html", "x.html", "two: one and two both make x.html"},
		{"X.html", "x.html", "X.html (from one) and x.html (from two) differ only in letter case"},
		{"é.html", "e\u0301.html", "or Unicode form"},
		{"C/a.html", "c/b.html", "the folder C (for C/a.html, from one) and the folder c (for c/b.html, from two) differ"},
		{"x", "x/y/z.html", "x (from one) and the folder x (for x/y/z.html, from two) have the same name"},
		{"x.xml", "x.xml.gz", "x.xml.gz (the compressed x.xml, from one) and x.xml.gz (from two) have the same name"},
	} {
		paths := map[string]string{"one": c.a, "two": c.b}
		for _, order := range [][2]string{{"one", "two"}, {"two", "one"}} {
			s := open(t, newOut(t), "fast")
			_, err := s.Add(paths[order[0]], Page, order[0], []byte(long("x")))
			must(t, err)
			_, err = s.Add(paths[order[1]], Page, order[1], []byte(long("x")))
			wantError(t, err, c.want)
		}
	}
}

func TestSharedAsset(t *testing.T) {
	s := open(t, newOut(t), "fast")
	var wg sync.WaitGroup
	for i := range 16 {
		wg.Go(func() {
			sizes, err := s.Add("_k/a.css", Asset, fmt.Sprint(i), []byte(long("a")))
			if err != nil || sizes.Raw != 400 || sizes.Brotli == 0 || sizes.Wire() != min(sizes.Brotli, sizes.Gzip) {
				t.Errorf("got %+v, %v", sizes, err)
			}
		})
	}
	wg.Wait()
	_, err := s.Add("_k/a.css", Asset, "other", []byte("other bytes"))
	wantError(t, err, "both make _k/a.css")
}

func TestCopy(t *testing.T) {
	public, out := t.TempDir(), newOut(t)
	write(t, public, files{"a.txt": long("a"), "b.png": long("b"), "empty.png": ""})
	copyAll := func(want Changes) {
		t.Helper()
		s := open(t, out, "fast")
		for name, text := range read(t, public) {
			sizes, err := s.Copy(name, "public/"+name, filepath.Join(public, name))
			if err != nil || sizes.Raw != len(text) || (sizes.Brotli > 0) != (name == "a.txt") {
				t.Errorf("%s: %+v, %v", name, sizes, err)
			}
		}
		got, err := s.Commit()
		must(t, errors.Join(err, s.Close()))
		if got != want || read(t, out)["b.png"] != read(t, public)["b.png"] {
			t.Errorf("got %+v, want %+v and an equal copy", got, want)
		}
	}
	copyAll(Changes{Written: 3})
	copyAll(Changes{Unchanged: 3})
	write(t, public, files{"b.png": long("c")})
	copyAll(Changes{Written: 1, Unchanged: 2})
	_, err := open(t, out, "fast").Copy("x", "public/x", public)
	wantError(t, err, "public/x: cannot copy the file: it is not a regular file")
}

func TestOpenRefuses(t *testing.T) {
	root := t.TempDir()
	site := filepath.Join(root, "site")
	write(t, root, files{"site/src/a": "", "site/file": "", "elsewhere/media/a": ""})
	link(t, "src", filepath.Join(site, "alias"))
	link(t, "nowhere", filepath.Join(site, "dangling"))
	link(t, "../elsewhere/media", filepath.Join(site, "public"))
	for out, want := range map[string]string{
		".": "own folder", "..": "holds the site", "src": "src", "SRC/out": "src", "alias/out": "src",
		"../elsewhere": "public", "../elsewhere/media/out": "public", "node_modules/x": "node_modules",
		".kastro": ".kastro", "../.git/x": "Git", "file": "not a folder", "dangling": "leads nowhere",
	} {
		_, err := lockAndRead(t.Context(), site, filepath.Join(site, out), nil)
		wantError(t, err, "cannot build into")
		if err != nil {
			wantError(t, errors.New(strings.Replace(err.Error(), filepath.Join(site, out), "", 1)), want)
		}
	}
}

func TestUsersFilesAreNeverInHarmsWay(t *testing.T) {
	out, outside := newOut(t), t.TempDir()
	build(t, out, "off", files{"a/index.html": "a"})
	write(t, outside, files{"index.html": "a"})
	write(t, out, files{"file": "mine", "dir/note": "mine"})
	must(t, os.RemoveAll(filepath.Join(out, "a")))
	link(t, outside, filepath.Join(out, "a"))
	s := open(t, out, "off")
	for path, want := range map[string]string{"a/index.html": "dist/a: ", "file/index.html": "dist/file: ", "dir": "dist/dir/note: "} {
		_, err := s.Add(path, Page, "p", []byte("a"))
		wantError(t, err, want+"Kastro did not write this")
	}
	must(t, s.Close())
	build(t, out, "off", nil)
	if got := read(t, outside).names(); got != "index.html" {
		t.Errorf("a removal followed a link, and left %q", got)
	}
}

func TestBuildsTakeTurns(t *testing.T) {
	out := newOut(t)
	first := open(t, out, "off")
	ctx, cancel := context.WithTimeout(t.Context(), 3*lockRetry)
	defer cancel()
	if _, err := lockAndRead(ctx, t.TempDir(), out, nil); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("a second build got %v", err)
	}
	var wg sync.WaitGroup
	for i := range 6 {
		wg.Go(func() {
			s, err := lockAndRead(t.Context(), filepath.Dir(out), out, asset.NewCompressor("off"))
			if err != nil {
				t.Error(err)
				return
			}
			_, addErr := s.Add(fmt.Sprint(i, ".html"), Page, "p", nil)
			_, commitErr := s.Commit()
			if err := errors.Join(addErr, commitErr, s.Close()); err != nil {
				t.Error(err)
			}
		})
	}
	must(t, first.Close())
	wg.Wait()
	if got := read(t, out); len(got) != 2 {
		t.Errorf("want a page and the manifest, got %s", got.names())
	}
}

// A commit is cut off at each step in turn, with nothing cleaned up, as by a kill.
func TestCommitCutOff(t *testing.T) {
	before := files{"_k/1.css": long("1"), "index.html": long("_k/1.css"), "gone/index.html": "_k/1.css", "swap": "f", "dir/x/y": "d", "Case/a.txt": "c"}
	during := files{"_k/2.css": long("2"), "index.html": "_k/2.css", "new/index.html": long("_k/2.css"), "new/a.txt": "a", "swap/x": "d", "dir": "f", "case/a.txt": "c"}
	cutOff := func(out string, site files, steps int) (finished bool) {
		s := open(t, out, "fast")
		addAll(t, s, site)
		step := func(do func() error) error {
			if steps--; steps < 0 {
				return errors.New("killed")
			}
			return do()
		}
		s.rename = func(from, to string) error { return step(func() error { return os.Rename(from, to) }) }
		s.remove = func(name string) error { return step(func() error { return os.Remove(name) }) }
		_, err := s.Commit()
		if err != nil {
			wantError(t, err, "killed")
		}
		s.closed = true
		must(t, s.out.lock.Unlock())
		got := read(t, out)
		for path, text := range got {
			if strings.HasSuffix(path, ".html") && !strings.HasPrefix(path, stageName) && got[strings.Fields(text)[0]] == "" {
				t.Errorf("%s has lost its stylesheet", path)
			}
		}
		return err == nil
	}
	for _, after := range []files{before, during, {"other.txt": "x"}} {
		clean := newOut(t)
		build(t, clean, "fast", after)
		for steps, finished := 0, false; !finished; steps++ {
			out := newOut(t)
			build(t, out, "fast", before)
			finished = cutOff(out, during, steps)
			must(t, open(t, out, "fast").Close())    // a failed build must not forget either,
			cutOff(out, files{"second.txt": "x"}, 1) // nor a second kill
			build(t, out, "fast", after)
			if got, want := read(t, out), read(t, clean); !maps.Equal(got, want) {
				t.Fatalf("cut off after %d steps:\n got %s\nwant %s", steps, got.names(), want.names())
			}
		}
	}
}

func BenchmarkTenThousandPages(b *testing.B) {
	site := files{}
	for i := range 10_000 {
		site[fmt.Sprintf("posts/%d/index.html", i)] = long(fmt.Sprintf("<p>Paragraph %05d.</p>", i))
	}
	for _, mode := range []string{"off", "fast"} {
		b.Run("cold/"+mode, func(b *testing.B) {
			for b.Loop() {
				build(b, newOut(b), mode, site)
			}
		})
		b.Run("unchanged/"+mode, func(b *testing.B) {
			out := newOut(b)
			build(b, out, mode, site)
			for b.Loop() {
				build(b, out, mode, site)
			}
		})
	}
}
