package kastro_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	esbuild "github.com/evanw/esbuild/pkg/api"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the seed of TestRandomTrees' first site")
	siteCount = flag.Uint64("sites", 6, "how many sites TestRandomTrees makes")
	keep      = flag.String("keep", "", "a folder for TestRandomTrees to write its sites to")
)

// TestRandomTrees requires that the script of a random page does just what its source
// does when all of it runs in the browser. The build may refuse a few. For 2,000 programs:
//
//	go test ./pkg/kastro -run RandomTrees -v -sites 334 -timeout 1h
func TestRandomTrees(t *testing.T) {
	browsertest.Require(t)
	var total tally
	for seed := *firstSeed; seed < *firstSeed+*siteCount; seed++ {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			files := randomSite(seed)
			t.Cleanup(func() {
				if t.Failed() {
					t.Logf("To run this site again, pass -seed %d -sites 1. With -keep FOLDER it is written there.", seed)
				}
			})
			if *keep != "" {
				if err := txtar.Write(&txtar.Archive{Files: files}, filepath.Join(*keep, fmt.Sprint(seed))); err != nil {
					t.Fatal(err)
				}
			}
			compareSite(t, files, &total)
		})
	}
	t.Logf("%d pages refused, %d compared, %d of those with data for a shared script; %d lines of trace, and %d pages with none",
		total.refused, total.pages, total.merged, total.lines, total.silent)
	if total.refused*50 >= total.refused+total.pages {
		t.Error("the build refuses 2% of the pages, or more")
	}
	if total.silent*5 > total.pages {
		t.Error("over a fifth of the pages log nothing, and so test nothing")
	}
}

// TestLanguageCorners does the same for JavaScript that the grammar does not write.
func TestLanguageCorners(t *testing.T) {
	browsertest.Require(t)
	archives(t, "property", func(t *testing.T, a archive) {
		var total tally
		compareSite(t, append(a.Files, commonFiles()...), &total)
		if total.silent+total.refused > 0 {
			t.Errorf("%d pages log nothing, and %d are refused", total.silent, total.refused)
		}
	})
}

type tally struct{ pages, refused, silent, merged, lines int }

func pageName(file string) string { return strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)) }

// buildAccepted builds a site, less the pages that the build refuses at a line and for a
// reason of its own. It returns the folder and the pages that are left.
func buildAccepted(t *testing.T, files []txtar.File, total *tally) (dir string, pages []string) {
	dir = sitetest.Write(t, append(files, txtar.File{Name: "public/empty.html", Data: []byte("<!doctype html><body>")}))
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Compress: "off", Env: []string{}})
	accepted := slices.Clone(files)
	for _, d := range result.Diagnostics {
		if d.Severity == "error" && d.Position.Line > 0 && strings.Contains(d.Message, "browser") {
			t.Logf("refused: %s: %s", d.Position, d.Message)
			accepted = slices.DeleteFunc(accepted, func(f txtar.File) bool { return slices.Contains(d.Pages, "/"+pageName(f.Name)+"/") })
		}
	}
	for _, f := range accepted {
		if strings.HasPrefix(f.Name, "src/pages/") {
			pages = append(pages, f.Name)
		}
	}
	total.refused += len(files) - len(accepted)
	switch {
	case len(pages) == 0:
	case len(accepted) < len(files):
		return buildAccepted(t, accepted, total)
	case err != nil || len(result.Diagnostics) > 0:
		t.Fatalf("%v\n%s", err, describe(result.Diagnostics))
	}
	return dir, pages
}

// The visitor lives in another zone and year than the build, and is lucky. Neither clock nor
// chance moves, so it does not matter how often a script asks.
const visitor = `Math.random = () => 0.0004; Date.now = () => 4102444800000;
	Date = new Proxy(Date, { construct: (target, args, made) => Reflect.construct(target, args.length ? args : [target.now()], made) })`

// compareSite builds a site, and compares the trace of each page with the reference's.
func compareSite(t *testing.T, files []txtar.File, total *tally) {
	dir, pages := buildAccepted(t, files, total)
	if len(pages) == 0 {
		return
	}
	writeReference(t, dir, pages)
	server := httptest.NewServer(http.FileServer(http.Dir(filepath.Join(dir, "dist"))))
	t.Cleanup(server.Close)
	tab := browsertest.Open(t, "about:blank")
	tab.Travel("Asia/Tokyo", "de-DE", visitor)
	trace := func(path, call string) (lines []string) {
		tab.Goto(server.URL + path)
		if tab.Eval(`!!document.getElementById("Z")`) == true {
			total.merged++
		}
		if err := json.Unmarshal([]byte(tab.Eval(`import("/reference.js").then((reference) => reference.`+call+`)`).(string)), &lines); err != nil {
			t.Fatal(err)
		}
		return append(lines, tab.Errors()...)
	}
	for i, page := range pages {
		want := trace("/empty.html", fmt.Sprintf("mounted(%d)", i))
		got := trace("/"+pageName(page)+"/", fmt.Sprintf("built(%d)", i+1))
		total.pages, total.lines = total.pages+1, total.lines+len(want)
		if !slices.ContainsFunc(want, func(line string) bool { return !strings.HasPrefix(line, "text: ") }) {
			total.silent++
		}
		if at := slices.IndexFunc(want, func(line string) bool { return strings.HasPrefix(line, "thrown: ") }); at >= 0 {
			t.Errorf("%s: the source itself is at fault: %s", page, want[at])
		} else if !slices.Equal(got, want) {
			at := 0
			for at < min(len(got), len(want)) && got[at] == want[at] {
				at++
			}
			t.Errorf("%s: the traces part at line %d:\n got %q\nwant %q", page, at, got[at:min(at+3, len(got))], want[at:min(at+3, len(want))])
		}
	}
}

// Plain JavaScript cannot say these two things, so the reference gets them as functions.
var (
	instanceProp  = regexp.MustCompile(`instance=\{([^}]+)\}`)
	lateStatement = regexp.MustCompile(`/\*late\*/(.*?)/\*end\*/`)
)

// writeReference bundles a site's source as it is, into its output. In that module, mounted(i)
// runs pages[i] and returns its trace, and built(i + 1) returns that of the built page.
func writeReference(t *testing.T, dir string, pages []string) {
	own, err := filepath.Abs(filepath.Join("testdata", "property"))
	if err != nil {
		t.Fatal(err)
	}
	runtime := filepath.Join(own, "reference.ts")
	entry := fmt.Sprintf("import { plain } from %q; export { built } from %[1]q; import { mount } from %[2]q; const pages = [", filepath.Join(own, "visit.ts"), runtime)
	for _, page := range pages {
		entry += fmt.Sprintf("() => import(%q),", "./"+page)
	}
	entry += "]; export const mounted = (i) => plain(i + 1, async () => mount((await pages[i]()).default));"
	rewrite := func(args esbuild.OnLoadArgs) (esbuild.OnLoadResult, error) {
		data, err := os.ReadFile(args.Path)
		text := instanceProp.ReplaceAllString(string(data), "instance={(made) => $1 = made}")
		text = `import * as $ref from "kastro/dom";` + lateStatement.ReplaceAllString(text, "$$ref.late(() => {$1});")
		return esbuild.OnLoadResult{Contents: &text, Loader: esbuild.LoaderDefault}, err
	}
	built := esbuild.Build(esbuild.BuildOptions{
		Stdin:  &esbuild.StdinOptions{Contents: entry, ResolveDir: dir},
		Bundle: true, Format: esbuild.FormatESModule, Outfile: filepath.Join(dir, "dist", "reference.js"), Write: true,
		Alias: map[string]string{"kastro/dom": runtime}, JSXFactory: "$ref.jsx", JSXFragment: "$ref.Fragment",
		Plugins: []esbuild.Plugin{{Name: "rewrite", Setup: func(b esbuild.PluginBuild) {
			b.OnLoad(esbuild.OnLoadOptions{Filter: `\.[jt]sx$`}, rewrite)
		}}},
	})
	if len(built.Errors) > 0 {
		t.Fatal(esbuild.FormatMessages(built.Errors, esbuild.FormatMessagesOptions{}))
	}
}
