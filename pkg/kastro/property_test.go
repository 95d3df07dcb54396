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
)

// TestRandomTrees requires that the script of a random page does just what its source
// does when all of it runs in the browser. For a long run:
//
//	go test ./pkg/kastro -run RandomTrees -v -sites 300
func TestRandomTrees(t *testing.T) {
	browsertest.Require(t)
	var total tally
	for seed := *firstSeed; seed < *firstSeed+*siteCount; seed++ {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			files := randomSite(seed)
			t.Cleanup(func() {
				if t.Failed() {
					t.Logf("To run this site again, pass -seed %d -sites 1.\n%s", seed, txtar.Format(&txtar.Archive{Files: files}))
				}
			})
			compareSite(t, files, &total)
		})
	}
	t.Logf("%d pages, %d of them with data for a shared script; %d lines of trace", total.pages, total.merged, total.lines)
}

// TestLanguageCorners does the same for JavaScript that the grammar does not write.
func TestLanguageCorners(t *testing.T) {
	browsertest.Require(t)
	archives(t, "property", func(t *testing.T, a archive) {
		compareSite(t, append(a.Files, txtar.File{Name: "src/log.js", Data: logModule}), &tally{})
	})
}

type tally struct{ pages, merged, lines int }

// compareSite builds a site, and compares the trace of each page with the reference's.
func compareSite(t *testing.T, files []txtar.File, total *tally) {
	dir := sitetest.Write(t, files)
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Compress: "off", Strict: true, Env: []string{}})
	if err != nil {
		t.Fatalf("%v\n%s", err, describe(result.Diagnostics))
	}
	var pages []string
	for _, f := range files {
		if strings.HasPrefix(f.Name, "src/pages/") {
			pages = append(pages, f.Name)
		}
	}
	reference := referenceScript(t, dir, pages)
	server := httptest.NewServer(http.FileServer(http.Dir(result.Out)))
	t.Cleanup(server.Close)
	tab := browsertest.Open(t, "about:blank")
	for i, page := range pages {
		tab.Goto(server.URL + "/" + strings.TrimSuffix(filepath.Base(page), filepath.Ext(page)) + "/")
		if tab.Eval(`!!document.getElementById("Z")`) == true {
			total.merged++
		}
		var trace struct{ Got, Want []string }
		if err := json.Unmarshal([]byte(tab.Eval(fmt.Sprintf("%s;reference.visit(%d)", reference, i)).(string)), &trace); err != nil {
			t.Fatal(err)
		}
		total.pages, total.lines = total.pages+1, total.lines+len(trace.Want)
		if at := slices.IndexFunc(trace.Want, func(line string) bool { return strings.HasPrefix(line, "thrown: ") }); at >= 0 {
			t.Errorf("%s: the source itself is at fault: %s", page, trace.Want[at])
		} else if !slices.Equal(trace.Got, trace.Want) {
			at := 0
			for at < min(len(trace.Got), len(trace.Want)) && trace.Got[at] == trace.Want[at] {
				at++
			}
			t.Errorf("%s: the traces part at line %d:\n got %q\nwant %q", page, at, trace.Got[at:min(at+3, len(trace.Got))], trace.Want[at:min(at+3, len(trace.Want))])
		}
	}
}

// Plain JavaScript cannot say these two things, so the reference gets them as functions.
var (
	instanceProp  = regexp.MustCompile(`instance=\{([^}]+)\}`)
	lateStatement = regexp.MustCompile(`/\*late\*/(.*?)/\*end\*/`)
)

// referenceScript bundles a site's source as it is. In the script, reference.visit(i)
// returns the two traces of pages[i].
func referenceScript(t *testing.T, dir string, pages []string) string {
	own, err := filepath.Abs(filepath.Join("testdata", "property"))
	if err != nil {
		t.Fatal(err)
	}
	runtime := filepath.Join(own, "reference.ts")
	entry := fmt.Sprintf("import { both } from %q; import { mount } from %q; const pages = [", filepath.Join(own, "visit.ts"), runtime)
	for _, page := range pages {
		entry += fmt.Sprintf("() => import(%q),", "./"+page)
	}
	entry += "]; export const visit = (i) => both(i + 1, async () => mount((await pages[i]()).default));"
	rewrite := func(args esbuild.OnLoadArgs) (esbuild.OnLoadResult, error) {
		data, err := os.ReadFile(args.Path)
		text := instanceProp.ReplaceAllString(string(data), "instance={(made) => $1 = made}")
		text = `import * as $ref from "kastro/dom";` + lateStatement.ReplaceAllString(text, "$$ref.late(() => {$1});")
		return esbuild.OnLoadResult{Contents: &text, Loader: esbuild.LoaderDefault}, err
	}
	built := esbuild.Build(esbuild.BuildOptions{
		Stdin:  &esbuild.StdinOptions{Contents: entry, ResolveDir: dir},
		Bundle: true, Format: esbuild.FormatIIFE, GlobalName: "reference", Banner: map[string]string{"js": `"use strict";`},
		Alias: map[string]string{"kastro/dom": runtime}, JSXFactory: "$ref.jsx", JSXFragment: "$ref.Fragment",
		Plugins: []esbuild.Plugin{{Name: "rewrite", Setup: func(b esbuild.PluginBuild) {
			b.OnLoad(esbuild.OnLoadOptions{Filter: `\.[jt]sx$`}, rewrite)
		}}},
	})
	if len(built.Errors) > 0 {
		t.Fatal(esbuild.FormatMessages(built.Errors, esbuild.FormatMessagesOptions{}))
	}
	return string(built.OutputFiles[0].Contents)
}
