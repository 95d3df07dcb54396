package state

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func TestMain(m *testing.M) { os.Exit(browsertest.Main(m)) }

const peers = "../../internal/statetest"

var (
	apps = []string{"todo", "cart", "table"}
	ways = []string{"hand", "kastro", "preact", "solid", "svelte"}

	extensions = map[string]string{"hand": ".js", "kastro": ".jsx", "preact": ".jsx", "solid": ".jsx", "svelte": ".svelte"}
	// entries start each way's app. The frameworks render in the browser alone, which is their smallest build.
	entries = map[string]string{
		"hand":   `import "./hand.js"`,
		"preact": `import { h, render } from "preact"; import App from "./preact.jsx"; render(h(App), document.body)`,
		"solid":  `import { render } from "solid-js/web"; import App from "./solid.jsx"; render(App, document.body)`,
		"svelte": `import { mount } from "svelte"; import App from "./svelte.svelte"; mount(App, { target: document.body })`,
	}
)

func must[T any](t testing.TB) func(T, error) T {
	return func(value T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func read(t testing.TB, file string) []byte { return must[[]byte](t)(os.ReadFile(file)) }

func sourceOf(app, way string) string { return filepath.Join("apps", app, way+extensions[way]) }

// compiled has the code of Solid's and Svelte's files, by their absolute paths.
var compiled = sync.OnceValues(func() (code map[string]string, err error) {
	args := []string{filepath.Join(peers, "compile.mjs")}
	for _, app := range apps {
		for _, way := range []string{"solid", "svelte"} {
			file, err := filepath.Abs(sourceOf(app, way))
			if err != nil {
				return nil, err
			}
			args = append(args, file)
		}
	}
	out, err := exec.Command("node", args...).Output()
	if err != nil {
		return nil, err
	}
	return code, json.Unmarshal(out, &code)
})

func requirePeers(t testing.TB) {
	t.Helper()
	if _, err := os.Stat(filepath.Join(peers, "node_modules")); err != nil && os.Getenv("CI") != "" {
		t.Fatalf("CI must install the frameworks: %v", err)
	} else if err != nil {
		t.Skip("this needs npm packages: run npm ci in internal/statetest")
	}
}

// build returns the folder of an app's page, and all the script that this loads.
func build(t testing.TB, app, way string) (dir string, script []byte) {
	t.Helper()
	if way == "kastro" {
		return buildWithKastro(t, app)
	}
	markup := []byte("<body>")
	options := api.BuildOptions{
		Stdin:  &api.StdinOptions{Contents: entries[way], ResolveDir: must[string](t)(filepath.Abs(filepath.Join("apps", app)))},
		Bundle: true, Format: api.FormatESModule, Target: api.ES2022, Charset: api.CharsetUTF8,
		MinifyWhitespace: true, MinifyIdentifiers: true, MinifySyntax: true, LegalComments: api.LegalCommentsNone,
		JSX: api.JSXAutomatic, JSXImportSource: "preact", TsconfigRaw: "{}",
		Conditions: []string{"production"}, Define: map[string]string{"process.env.NODE_ENV": `"production"`},
		NodePaths: []string{must[string](t)(filepath.Abs(filepath.Join(peers, "node_modules")))},
	}
	if way == "hand" {
		markup = read(t, filepath.Join("apps", app, "hand.html"))
	} else {
		requirePeers(t)
		code := must[map[string]string](t)(compiled())
		options.Plugins = []api.Plugin{{Name: "compiled", Setup: func(build api.PluginBuild) {
			build.OnLoad(api.OnLoadOptions{Filter: `(solid\.jsx|\.svelte)$`}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
				return api.OnLoadResult{Contents: new(code[args.Path])}, nil
			})
		}}}
	}
	result := api.Build(options)
	if len(result.Errors) > 0 {
		t.Fatal(strings.Join(api.FormatMessages(result.Errors, api.FormatMessagesOptions{}), ""))
	}
	script = result.OutputFiles[0].Contents
	return sitetest.Write(t, []txtar.File{
		{Name: "index.html", Data: append([]byte(`<!doctype html><meta charset=utf-8><script type=module src=script.js></script>`), markup...)},
		{Name: "script.js", Data: script},
	}), script
}

func buildWithKastro(t testing.TB, app string) (dir string, script []byte) {
	files := []txtar.File{{Name: "src/pages/index.jsx", Data: []byte(`export { default } from "../kastro.jsx"`)}}
	for _, entry := range must[[]os.DirEntry](t)(os.ReadDir(filepath.Join("apps", app))) {
		files = append(files, txtar.File{Name: "src/" + entry.Name(), Data: read(t, filepath.Join("apps", app, entry.Name()))})
	}
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: sitetest.Write(t, files), Compress: "off", Strict: true, Env: []string{}})
	if err != nil {
		t.Fatalf("%v: %+v", err, result)
	}
	for _, file := range must[[]string](t)(filepath.Glob(filepath.Join(result.Out, "_k", "*.js"))) {
		script = append(script, read(t, file)...)
	}
	return result.Out, script
}

func open(t testing.TB, app, way string) (page *browsertest.Page, url string) {
	t.Helper()
	browsertest.Require(t)
	dir, _ := build(t, app, way)
	files := http.FileServer(http.Dir(dir))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/favicon.ico" {
			return
		}
		// An isolated page has a finer clock.
		w.Header().Set("Cross-Origin-Opener-Policy", "same-origin")
		w.Header().Set("Cross-Origin-Embedder-Policy", "require-corp")
		files.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return browsertest.Open(t, server.URL), server.URL
}
