// Package styletest runs the real Tailwind, PostCSS, Sass, Less and Stylus in Kastro.
//
// A sample is a site in a text archive. Each line of its comment that starts with one of
// these words is a step:
//
//	link NAME PACKAGE   the site's package NAME is another of those installed here
//	without NAME        the site lacks a package
//	run FILE ARGS       under Node, this command prints the same CSS as the home page has
//	has TEXT            the home page or its CSS has the text
//	lacks TEXT          neither has it
//	fault TEXT          the next diagnostic starts so
package styletest

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// node is found before PATH is emptied, so that no build can start it.
var node, _ = exec.LookPath("node")

func TestMain(m *testing.M) {
	path := slices.DeleteFunc(filepath.SplitList(os.Getenv("PATH")), func(dir string) bool {
		_, err := exec.LookPath(filepath.Join(dir, "node"))
		return err == nil
	})
	_ = os.Setenv("PATH", strings.Join(path, string(filepath.ListSeparator)))
	os.Exit(m.Run())
}

// packages returns the folder of the installed packages.
func packages(t *testing.T) string {
	dir, _ := filepath.Abs("node_modules")
	if _, err := os.Stat(filepath.Join(dir, ".package-lock.json")); err != nil || node == "" {
		if os.Getenv("CI") != "" {
			t.Fatal("run npm ci in internal/styletest")
		}
		t.Skip("needs Node, and npm ci in internal/styletest")
	}
	return dir
}

type sample struct {
	dir   string
	steps map[string][]string
}

// write makes a sample's folder, with a link to each package.
func write(t *testing.T, archive *txtar.Archive) sample {
	installed := packages(t)
	s := sample{sitetest.WithMedia(t, archive.Files), map[string][]string{}}
	for line := range strings.Lines(string(archive.Comment)) {
		word, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		s.steps[word] = append(s.steps[word], rest)
	}
	links := map[string]string{}
	for name := range strings.FieldsSeq("tailwindcss @tailwindcss sass less stylus postcss autoprefixer cssnano postcss-import postcss-nesting postcss-preset-env") {
		links[name] = name
	}
	for _, link := range s.steps["link"] {
		name, target, _ := strings.Cut(link, " ")
		links[name] = target
	}
	err := os.MkdirAll(filepath.Join(s.dir, "node_modules"), 0o777)
	for name, target := range links {
		if !slices.Contains(s.steps["without"], name) {
			err = errors.Join(err, os.Symlink(filepath.Join(installed, target), filepath.Join(s.dir, "node_modules", name)))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

var sheetLink = regexp.MustCompile(`href="?/(_k/[^ ">]+\.css)`)

// build returns the home page, its CSS, and the diagnostics.
func build(t *testing.T, dir string) (page, css string, faults []string) {
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Env: []string{}})
	if result == nil {
		t.Fatal(err)
	}
	for _, d := range result.Diagnostics {
		faults = append(faults, fmt.Sprintf("%s %s:%d:%d: %s | %s", d.Severity, d.Position.File, d.Position.Line, d.Position.Column, d.Message, d.Hint))
	}
	data, err := os.ReadFile(filepath.Join(dir, "dist", "index.html"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	for _, link := range sheetLink.FindAllSubmatch(data, -1) {
		sheet, err := os.ReadFile(filepath.Join(dir, "dist", string(link[1])))
		if err != nil {
			t.Fatal(err)
		}
		css += string(sheet)
	}
	return string(data), css, faults
}

func (s sample) underNode(t *testing.T, command string) string {
	args := strings.Fields(command)
	args[0] = filepath.Join(packages(t), args[0])
	cmd := exec.CommandContext(t.Context(), node, args...)
	var stderr strings.Builder
	cmd.Dir, cmd.Stderr, cmd.WaitDelay = s.dir, &stderr, time.Second
	cmd.Env = append(os.Environ(), "NODE_ENV=production", "BROWSERSLIST_IGNORE_OLD_DATA=1")
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &stderr)
	}
	return string(out)
}

func TestSamples(t *testing.T) {
	files, _ := filepath.Glob("testdata/*/*.txtar")
	for _, file := range files {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".txtar"), func(t *testing.T) {
			t.Parallel()
			archive, err := txtar.ParseFile(file)
			if err != nil {
				t.Fatal(err)
			}
			s := write(t, archive)
			var reference string
			for _, command := range s.steps["run"] {
				reference = s.underNode(t, command)
			}
			page, css, faults := build(t, s.dir)
			if !slices.EqualFunc(faults, s.steps["fault"], strings.HasPrefix) {
				t.Fatalf("got:\n%s\nwant:\n%s", strings.Join(faults, "\n"), strings.Join(s.steps["fault"], "\n"))
			}
			for word, want := range map[string]bool{"has": true, "lacks": false} {
				for _, text := range s.steps[word] {
					if strings.Contains(page+css, text) != want {
						t.Errorf("want: %s %s\n%.500s\n%s", word, text, page, css[max(0, len(css)-700):])
					}
				}
			}
			if reference != "" {
				compareRules(t, css, reference)
			}
		})
	}
}

// compareRules has Kastro minify the reference as it does any plain CSS, in a site with no packages.
func compareRules(t *testing.T, css, reference string) {
	_, want, _ := build(t, sitetest.Write(t, []txtar.File{
		{Name: "src/site.css", Data: []byte(reference)},
		{Name: "src/pages/index.jsx", Data: []byte(`import "../site.css"; export default () => <p>x</p>`)},
	}))
	if css == want && want != "" {
		return
	}
	at := 0
	for at < min(len(css), len(want)) && css[at] == want[at] {
		at++
	}
	at = max(0, at-60)
	t.Errorf("the CSS differs from that under Node:\ngot  %.400s\nwant %.400s", css[at:], want[at:])
}
