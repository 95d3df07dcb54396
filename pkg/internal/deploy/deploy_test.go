package deploy

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

// noMetadata keeps the AWS SDK from asking for the machine's role.
const noMetadata = "AWS_EC2_METADATA_DISABLED=true"

// TestMain also keeps the SDK from the account of whoever runs the tests. The program
// stands in for a credential_process too.
func TestMain(m *testing.M) {
	if strings.HasPrefix(filepath.Base(os.Args[0]), "give keys") {
		giveKeys()
		return
	}
	for _, pair := range os.Environ() {
		if name, _, _ := strings.Cut(pair, "="); strings.HasPrefix(name, "AWS_") {
			_ = os.Unsetenv(name)
		}
	}
	_ = os.Setenv("AWS_EC2_METADATA_DISABLED", "true")
	m.Run()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) || strings.Contains(err.Error(), "\n") {
		t.Errorf("got %v, want one line with %q", err, text)
	}
}

type files = map[string]string

// fixture is a site, a target, and a clock.
type fixture struct {
	*testing.T
	*Target
	name     string
	now      time.Time
	compress string
	list     func() []string // what the target holds, but for the record
	read     func(path string) string
	write    func(path, text string) // as someone else would
}

func newFixture(t *testing.T, name string, env ...string) *fixture {
	f := &fixture{T: t, name: name, now: time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC), compress: "off"}
	var err error
	f.Target, err = Open(t.Context(), name, Options{Site: t.TempDir(), Env: append(env, noMetadata), Keep: 7 * day, Now: func() time.Time { return f.now }})
	must(t, err)
	return f
}

const day = 24 * time.Hour

func newFolderFixture(t *testing.T) *fixture {
	dir := filepath.Join(t.TempDir(), "www")
	f := newFixture(t, dir)
	f.list = func() (paths []string) {
		_ = filepath.WalkDir(dir, func(name string, e os.DirEntry, err error) error {
			if rel, _ := filepath.Rel(dir, name); err == nil && !e.IsDir() && rel != recordName {
				paths = append(paths, filepath.ToSlash(rel))
			}
			return nil
		})
		return paths
	}
	f.read = func(path string) string {
		data, _ := os.ReadFile(filepath.Join(dir, path))
		return string(data)
	}
	f.write = func(path, text string) {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, path)), 0o777))
		must(t, os.WriteFile(filepath.Join(dir, path), []byte(text), 0o666))
	}
	return f
}

func onEachStore(t *testing.T, test func(f *fixture)) {
	t.Run("folder", func(t *testing.T) { test(newFolderFixture(t)) })
	t.Run("bucket", func(t *testing.T) { test(newS3(t).fixture(t)) })
}

func (f *fixture) build(site files) {
	f.Helper()
	stage, err := output.Lock(f.Context(), f.Site, f.Out, asset.NewCompressor(f.compress))
	if err == nil {
		err = stage.ReadPrevious()
	}
	must(f, err)
	for path, text := range site {
		kind := output.Public
		if strings.HasPrefix(path, asset.Dir) {
			kind = output.Asset
		} else if strings.HasSuffix(path, ".html") {
			kind = output.Page
		}
		_, err := stage.Add(path, kind, path, []byte(text))
		must(f, err)
	}
	_, err = stage.Commit()
	must(f, errors.Join(err, stage.Close()))
}

// deploy builds a site, unless it is nil, and checks what a deploy then does.
func (f *fixture) deploy(site files, want string) *Report {
	f.Helper()
	if site != nil {
		f.build(site)
	}
	report, err := f.Deploy(f.Context())
	must(f, err)
	var got []string
	for _, c := range report.Changes {
		got = append(got, c.Action+" "+c.Path)
	}
	if want != "*" && strings.Join(got, ", ") != want {
		f.Errorf("did  %s\nwant %s", strings.Join(got, ", "), want)
	}
	return report
}

func (f *fixture) holds(want string) {
	f.Helper()
	if got := strings.Join(slices.Sorted(slices.Values(f.list())), " "); got != want {
		f.Errorf("the target holds %s\nwant %s", got, want)
	}
}

// In these, a page's text is the path of the file that it needs.
func first() files {
	return files{"_k/a.css": "a", "index.html": "_k/a.css", "old/index.html": "_k/a.css", "logo.png": "png"}
}

func second() files {
	return files{"_k/b.css": "b", "index.html": "_k/b.css", "ç &%/index.html": "_k/b.css", "logo.png": "png"}
}

func TestSendsOnlyChanges(t *testing.T) { onEachStore(t, testSendsOnlyChanges) }

func testSendsOnlyChanges(f *fixture) {
	f.DryRun = true
	const all = "add _k/a.css, add logo.png, add index.html, add old/index.html"
	f.deploy(first(), all)
	if f.holds(""); f.read(recordName) != "" {
		f.Error("a dry run wrote the record")
	}
	var progress []int
	f.DryRun, f.Progress = false, func(done, total int) { progress = append(progress, done, total) }
	if f.deploy(nil, all); fmt.Sprint(progress) != "[1 4 2 4 3 4 4 4]" {
		f.Errorf("progress: %v", progress)
	}
	if r := f.deploy(nil, ""); r.Unchanged != 4 {
		f.Errorf("%d unchanged", r.Unchanged)
	}
	f.deploy(second(), "add _k/b.css, update index.html, add ç &%/index.html, remove old/index.html")
	f.holds("_k/a.css _k/b.css index.html logo.png ç &%/index.html")
	f.write("logo.png", "PNG")
	f.deploy(nil, "replace logo.png")
}

func TestGracePeriod(t *testing.T) {
	onEachStore(t, func(f *fixture) {
		f.deploy(first(), "*")
		f.now = f.now.Add(30 * day) // the period starts when a file is dropped, not when it was sent
		f.deploy(second(), "*")
		f.now = f.now.Add(6 * day)
		if r := f.deploy(nil, ""); r.Kept != 1 {
			f.Errorf("%d kept", r.Kept)
		}
		// Going back needs no upload, and starts the period anew.
		f.deploy(first(), "update index.html, add old/index.html, remove ç &%/index.html")
		f.deploy(second(), "*")
		f.now = f.now.Add(6 * day)
		f.deploy(nil, "")
		f.now = f.now.Add(day)
		f.deploy(nil, "remove _k/a.css")
		f.Keep = -1
		f.deploy(first(), "*")
		f.holds("_k/a.css index.html logo.png old/index.html")
	})
}

func TestRemovesOnlyItsOwn(t *testing.T) { onEachStore(t, testRemovesOnlyItsOwn) }

func testRemovesOnlyItsOwn(f *fixture) {
	f.Keep = -1
	for _, path := range []string{"CNAME", "_k/theirs.css", "old/theirs.txt", "index.html"} {
		f.write(path, "theirs")
	}
	f.deploy(first(), "add _k/a.css, add logo.png, replace index.html, add old/index.html")
	f.write("old/index.html", "theirs now")
	f.deploy(files{"index.html": "alone"}, "update index.html, remove logo.png, remove _k/a.css")
	f.holds("CNAME _k/theirs.css index.html old/index.html old/theirs.txt")

	f.write(recordName, "{")
	if r := f.deploy(files{"a.html": "a"}, "add a.html"); r.Warning == nil {
		f.Error("no warning of the damaged record")
	}
}

// cutStore lets some writes through, and no more.
type cutStore struct {
	store
	mu   sync.Mutex
	left int
}

var errCut = errors.New("cut off")

func (s *cutStore) allows() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.left--
	return s.left >= 0
}

// Writes that were allowed ignore the context, so that none is under way after the cut.
func (s *cutStore) put(ctx context.Context, o *object, body io.ReaderAt) (string, error) {
	if !s.allows() {
		return "", errCut
	}
	return s.store.put(context.WithoutCancel(ctx), o, body)
}

func (s *cutStore) remove(ctx context.Context, path string) error {
	if !s.allows() {
		return errCut
	}
	return s.store.remove(context.WithoutCancel(ctx), path)
}

func TestCutOffAtEveryStep(t *testing.T) {
	const changes = 5 // and the record is written before and after them
	for cut := range changes + 2 {
		for _, goBack := range []bool{false, true} {
			onEachStore(t, func(f *fixture) {
				f.Keep = -1
				f.deploy(first(), "*")
				f.build(second())
				whole := f.store
				f.store = &cutStore{store: whole, left: cut}
				if _, err := f.Deploy(f.Context()); !errors.Is(err, errCut) {
					f.Fatalf("cut at %d: %v", cut, err)
				}
				for _, page := range []string{"index.html", "old/index.html", "ç &%/index.html"} {
					if needs := f.read(page); (needs != "" || page == "index.html") && f.read(needs) == "" {
						f.Errorf("cut at %d: %s lacks %q", cut, page, needs)
					}
				}
				if f.store = whole; goBack {
					f.deploy(first(), "*")
					f.holds("_k/a.css index.html logo.png old/index.html")
				} else if r := f.deploy(nil, "*"); len(r.Changes) != changes-max(cut-1, 0) {
					f.Errorf("cut at %d: the next deploy did %v", cut, r.Changes)
				} else {
					f.holds("_k/b.css index.html logo.png ç &%/index.html")
				}
				f.deploy(nil, "")
			})
		}
	}
}

func TestRefusesAnUnsoundOutput(t *testing.T) {
	f := newFolderFixture(t)
	check := func(want string) {
		t.Helper()
		_, err := f.Deploy(t.Context())
		wantError(t, err, want)
		f.holds("")
	}
	check("dist holds no built site")
	f.build(files{"index.html": "a", recordName: "{}"})
	check("a deploy needs that name")
	f.build(first())
	must(t, os.WriteFile(filepath.Join(f.Out, "index.html"), []byte("_k/x.css"), 0o666))
	check("index.html in the output is not as the build left it")
	f.build(files{})
	check("the site has no files")
}

func TestFolder(t *testing.T) {
	f := newFolderFixture(t)
	f.compress = "fast"
	f.write(partPrefix+"killed", "half")
	f.deploy(files{"a": "file", "b/c/index.html": strings.Repeat("b", 99), "D.png": "d"}, "*")
	f.holds("D.png a b/c/index.html b/c/index.html.br b/c/index.html.gz")
	f.deploy(files{"a/index.html": "a", "b": "file", "d.png": "d"}, "*")
	f.holds("a/index.html b d.png")

	elsewhere := t.TempDir()
	if os.Symlink(elsewhere, filepath.Join(f.store.(*folder).dir, "link")) != nil {
		t.Skip("this system has no symbolic links")
	}
	f.build(files{"link/index.html": "a"})
	_, err := f.Deploy(t.Context())
	wantError(t, err, "cannot write www/link/index.html")
	if entries, _ := os.ReadDir(elsewhere); len(entries) > 0 {
		t.Error("the deploy followed a link out of its folder")
	}
}

func TestBadTargets(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("file", nil, 0o666))
	for name, want := range map[string]string{
		"": "is empty", ".": "holds the site's sources", "..": "holds the site's sources", "dist/a": "overlaps the build's output",
		"src": "site's src folder", "public/a": "site's public folder", ".git/a": "belongs to Git", "file": "not a folder",
		"netlify": "no target", "cloudflar": "no target", "ftp://me:hunter2@host": "cannot deploy to ftp:", "me@host:/www": "cannot deploy to me@host:",
		"s3://": "not the name of a bucket", "s3://me:hunter2@bucket": "cannot hold credentials", "s3://bucket/a/../b": "empty part or one of dots",
		"s3://bucket": "found no credentials", "cloudflare": "needs wrangler",
	} {
		_, err := Open(t.Context(), name, Options{Site: ".", Env: []string{noMetadata}})
		if wantError(t, err, want); strings.Contains(fmt.Sprint(err), "hunter2") {
			t.Errorf("%v has the password", err)
		}
	}
}
