package packagetest

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	esbuild "github.com/evanw/esbuild/pkg/api"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func TestMain(m *testing.M) { os.Exit(browsertest.Main(m)) }

// TestUsage requires that each page of each usage logs and shows just what it does when
// esbuild bundles its source whole. For one package:
//
//	go test ./internal/packagetest -run Usage/dayjs
func TestUsage(t *testing.T) {
	browsertest.Require(t)
	files, err := filepath.Glob(filepath.Join("testdata", "usage", "*.js"))
	if err != nil || len(files) == 0 {
		t.Fatalf("no usages: %v", err)
	}
	for _, file := range files {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".js"), func(t *testing.T) {
			t.Parallel()
			compare(t, readUsage(t, file).pages())
		})
	}
}

func compare(t *testing.T, pages []txtar.File) {
	log, err := os.ReadFile(propertyFile(t, "log.js"))
	if err != nil {
		t.Fatal(err)
	}
	dir := Site(t, append(pages, txtar.File{Name: "src/log.js", Data: log}))
	result, buildErr := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Compress: "off", Strict: true, Env: []string{}})
	for _, d := range result.Diagnostics {
		t.Errorf("%s: %s: %s\n  %s\n  hint: %s", d.Position, d.Severity, d.Message, d.Position.LineText, d.Hint)
	}
	if buildErr != nil {
		t.Error(buildErr)
	}
	out := filepath.Join(dir, "dist")
	server := httptest.NewServer(http.FileServer(http.Dir(out)))
	t.Cleanup(server.Close)
	tab := browsertest.Open(t, "about:blank")
	visitor := bundleWhole(t, dir, fmt.Sprintf("import { fire } from %q; window.fire = fire;", propertyFile(t, "visit.ts")))
	for _, page := range pages {
		name := strings.TrimSuffix(path.Base(page.Name), ".jsx")
		writeReference(t, dir, page.Name, filepath.Join(out, "reference", name))
		want := visit(t, tab, visitor, server.URL+"/reference/"+name+"/")
		logged := slices.DeleteFunc(slices.Clone(want), func(line string) bool { return strings.HasPrefix(line, "text: ") })
		if errs := tab.Errors(); len(errs) > 0 || len(logged) == 0 || strings.Contains(strings.Join(want, "\n"), "thrown: ") {
			t.Fatalf("%s: the source itself is at fault: %q, %q\n%s", name, want, errs, page.Data)
		}
		if buildErr != nil {
			continue
		}
		got := visit(t, tab, visitor, server.URL+"/"+name+"/")
		if errs := tab.Errors(); len(errs) > 0 || !slices.Equal(got, want) {
			t.Errorf("%s:\n got %q\nwant %q\nerrors %q", name, got, want, errs)
		}
	}
}

// propertyFile returns the path of a part of TestRandomTrees' oracle.
func propertyFile(t *testing.T, name string) string {
	file, err := filepath.Abs(filepath.Join("..", "..", "pkg", "kastro", "testdata", "property", name))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// writeReference writes into a folder a page that runs a source in the browser, with
// nothing stripped. It is a page of its own because packages keep state in globals.
func writeReference(t *testing.T, site, source, to string) {
	entry := fmt.Sprintf("import { mount } from %q; import page from %q; await mount(page);", propertyFile(t, "reference.ts"), "./"+source)
	err := txtar.Write(&txtar.Archive{Files: []txtar.File{
		{Name: "index.html", Data: []byte(`<!doctype html><meta charset="utf-8"><script type="module" src="page.js"></script>`)},
		{Name: "page.js", Data: []byte(bundleWhole(t, site, entry))},
	}}, to)
	if err != nil {
		t.Fatal(err)
	}
}

func bundleWhole(t *testing.T, site, entry string) string {
	built := esbuild.Build(esbuild.BuildOptions{
		Stdin:  &esbuild.StdinOptions{Contents: entry, ResolveDir: site},
		Bundle: true, Format: esbuild.FormatESModule, Platform: esbuild.PlatformBrowser,
		Define: map[string]string{"process.env.NODE_ENV": `"production"`},
		Inject: []string{propertyFile(t, "reference.ts")}, JSXFactory: "jsx", JSXFragment: "Fragment",
	})
	if len(built.Errors) > 0 {
		t.Fatal(esbuild.FormatMessages(built.Errors, esbuild.FormatMessagesOptions{}))
	}
	return string(built.OutputFiles[0].Contents)
}

// visit loads a page, lets its script finish, clicks its button a few times, and
// returns the trace.
func visit(t *testing.T, tab *browsertest.Page, visitor, url string) (trace []string) {
	tab.Goto(url)
	answer := tab.Eval(`(async () => {` + visitor + `
		for (const script of document.querySelectorAll("script")) {
			if (script.src) await import(script.src).catch(() => {}); // the console has the error
			script.remove();
		}
		const trace = await window.fire(1);
		localStorage.clear();
		return JSON.stringify(trace);
	})()`)
	if err := json.Unmarshal([]byte(answer.(string)), &trace); err != nil {
		t.Fatal(err)
	}
	return trace
}
