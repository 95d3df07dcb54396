package kastro_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

var update = flag.Bool("update", false, "rewrite the want sections of the archives in testdata")

func TestMain(m *testing.M) { os.Exit(browsertest.Main(m)) }

// An archive is a whole site and what must come of it:
//
//	want     the output (see snapshot), or the diagnostics of a build that has any
//	browser  steps to take in Chromium, one to a line; see play
type archive struct {
	*txtar.Archive
	path string
}

func archives(t *testing.T, dir string, test func(*testing.T, archive)) {
	paths, err := filepath.Glob(filepath.Join("testdata", dir, "*.txtar"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no archives in %s: %v", dir, err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			parsed, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, archive{parsed, path})
		})
	}
}

func (a archive) section(name string) string {
	if i := slices.IndexFunc(a.Files, func(f txtar.File) bool { return f.Name == name }); i >= 0 {
		return string(a.Files[i].Data)
	}
	return ""
}

func (a archive) expect(t *testing.T, got string) {
	t.Helper()
	if *update {
		a.Files = slices.DeleteFunc(a.Files, func(f txtar.File) bool { return f.Name == "want" })
		a.Files = append(a.Files, txtar.File{Name: "want", Data: []byte(got)})
		if err := os.WriteFile(a.path, txtar.Format(a.Archive), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if want := a.section("want"); got != want {
		t.Errorf("got:\n%s\nwant:\n%s\nIf the change is meant, run the test with -update.", got, want)
	}
}

func (a archive) build(t *testing.T) (*kastro.Result, error) {
	return kastro.Build(t.Context(), kastro.BuildOptions{Dir: sitetest.Write(t, a.Files), Compress: "off", Env: []string{}})
}

var hash = regexp.MustCompile(`\.[A-Za-z0-9]{8}\.(js|css|png|svg)\b`)

// snapshot returns the files of an output that match, without their hashes.
func snapshot(t *testing.T, out string, match *regexp.Regexp) string {
	var files []string
	err := filepath.WalkDir(out, func(path string, entry os.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !match.MatchString(path) {
			return err
		}
		data, err := os.ReadFile(path)
		name := filepath.ToSlash(strings.TrimPrefix(path, out))
		files = append(files, hash.ReplaceAllString(name+"\n"+strings.TrimSpace(string(data))+"\n", ".$1"))
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(files)
	return strings.Join(files, "")
}

func describe(diagnostics []kastro.Diagnostic) string {
	var text strings.Builder
	for _, d := range diagnostics {
		fmt.Fprintf(&text, "%s: %s: %s\n", d.Position, d.Severity, d.Message)
		if len(d.Pages) > 0 {
			fmt.Fprintf(&text, "  page: %s\n", strings.Join(d.Pages, " "))
		}
		fmt.Fprintf(&text, "  hint: %s\n", d.Hint)
	}
	return text.String()
}

func expectOutput(dir, files string) func(*testing.T) {
	return func(t *testing.T) {
		archives(t, dir, func(t *testing.T, a archive) {
			t.Parallel()
			result, err := a.build(t)
			if err != nil || len(result.Diagnostics) > 0 {
				t.Fatalf("%v\n%s", err, describe(result.Diagnostics))
			}
			a.expect(t, snapshot(t, result.Out, regexp.MustCompile(files)))
		})
	}
}

// TestScripts keeps each component's source beside the script that it compiles to.
func TestScripts(t *testing.T) { expectOutput("shapes", `\.js$`)(t) }

func TestMarkup(t *testing.T) { expectOutput("markup", `\.(html|css|js)$`)(t) }

func TestContent(t *testing.T) { expectOutput("content", `(\.(html|js|xml|txt)|7\.json)$`)(t) }

func TestFaults(t *testing.T) {
	archives(t, "faults", func(t *testing.T, a archive) {
		t.Parallel()
		result, err := a.build(t)
		if len(result.Diagnostics) == 0 {
			t.Fatal("the build found no fault")
		}
		hasError := slices.ContainsFunc(result.Diagnostics, func(d kastro.Diagnostic) bool { return d.Severity == "error" })
		if errors.Is(err, kastro.ErrFailed) != hasError {
			t.Errorf("the build returned %v", err)
		}
		a.expect(t, describe(result.Diagnostics))
	})
}

func TestScriptsInBrowser(t *testing.T) {
	browsertest.Require(t)
	archives(t, "shapes", func(t *testing.T, a archive) {
		steps := strings.TrimSpace(a.section("browser"))
		if steps == "" {
			t.Fatal("the archive has no browser section")
		}
		url, _ := sitetest.Serve(t, sitetest.Write(t, a.Files))
		page := browsertest.Open(t, url)
		for step := range strings.SplitSeq(steps, "\n") {
			play(t, page, url, step)
		}
	})
}

// play takes one step:
//
//	click SELECTOR | press KEY | goto PATH | run JS | wait JS
//	SELECTOR reads TEXT
//	JS is JSON
func play(t *testing.T, page *browsertest.Page, base, step string) {
	t.Helper()
	verb, rest, _ := strings.Cut(step, " ")
	actions := map[string]func(string){
		"click": page.Click, "press": page.Press, "wait": page.Wait,
		"goto": func(path string) { page.Goto(base + strings.TrimPrefix(path, "/")) },
		"run":  func(js string) { page.Eval("{" + js + "};0") },
	}
	if action := actions[verb]; action != nil {
		action(rest)
	} else if selector, want, ok := strings.Cut(step, " reads "); ok {
		if got := page.Text(selector); got != want {
			t.Errorf("%s reads %q, want %q", selector, got, want)
		}
	} else if js, want, ok := strings.Cut(step, " is "); ok {
		if got, _ := json.Marshal(page.Eval(js)); string(got) != want {
			t.Errorf("%s is %s, want %s", js, got, want)
		}
	} else {
		t.Fatalf("unknown step %q", step)
	}
}
