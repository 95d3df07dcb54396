package kastro_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// chunked is a site whose pages have a package and a module of the site in common. Each
// «name» becomes a string of 3 kB that starts with the name.
const chunked = `
-- node_modules/kit/package.json --
{ "name": "kit", "type": "module", "exports": "./index.js" }
-- node_modules/kit/index.js --
(window.ran ??= []).push("kit");
let unit = "";
export const setUnit = (text) => { unit = text; };
export const measure = (n) => «measure».indexOf(n) + unit;
export const rare = (n) => «rare».indexOf(n);
-- node_modules/first/index.js --
(window.ran ??= []).push("first");
export {};
-- src/words.js --
const stop = «words»;
export class Counter {
  total = 0;
  add(text) { return this.total += stop.includes(text) ? 100 : 1; }
}
export const counter = new Counter();
-- src/later.js --
import { counter } from "./words.js";
export const late = () => counter.add("words");
-- src/pages/a.jsx --
import "first";
import { measure, setUnit } from "kit";
import { counter } from "../words.js";
export default () => <button onClick={() => { setUnit("cm"); document.title = [ran, measure("e"), counter.add("!")].join(" "); }}>a</button>;
-- src/pages/b.jsx --
import { measure, rare } from "kit";
import { counter } from "../words.js";
export default () => <button onClick={() => document.title = [ran, measure("a"), rare("r"), counter.add("words")].join(" ")}>b</button>;
-- src/pages/c.jsx --
import { measure } from "kit";
export default () => <button onClick={async () => document.title = [measure("s"), (await import("../later.js")).late()].join(" ")}>c</button>;
-- src/pages/small.jsx --
export default () => <button onClick={() => document.title = "small"}>small</button>;
`

func writeChunked(t *testing.T, config string) string {
	random := rand.New(rand.NewPCG(1, 2))
	return write(t, "-- kastro.config.js --\nexport default "+config+regexp.MustCompile(`«\w+»`).ReplaceAllStringFunc(chunked, func(name string) string {
		text := strings.Trim(name, "«»") + "_"
		for len(text) < 3000 {
			text += fmt.Sprintf("%X", random.Uint64())
		}
		return `"` + text + `"`
	}))
}

var scriptURL = regexp.MustCompile(`_k/[\w.]+\.js`)

func TestSharedChunks(t *testing.T) {
	url, result := sitetest.Serve(t, writeChunked(t, `{ base: "/site/", csp: true }`))
	files := readAll(t, result.Out)
	loaded := map[string]string{}
	for _, page := range result.Pages {
		for _, file := range scriptURL.FindAllString(files[page.File], -1) {
			loaded[page.URL] += files[file]
		}
		// So each chunk is preloaded, and is in the page's weight.
		if page.JS.Raw != len(loaded[page.URL]) {
			t.Errorf("%s names %d bytes of JS, and weighs %d", page.URL, len(loaded[page.URL]), page.JS.Raw)
		}
	}
	// The page with the import() has the words in a chunk of its own.
	for text, want := range map[string]int{"measure_": 1, "words_": 2, "rare_": 1} {
		if got := strings.Count(strings.Join(scripts(files), ""), text); got != want {
			t.Errorf("the scripts have %s %d times, and should %d", text, got, want)
		}
	}
	if strings.Contains(loaded["/site/a/"], "rare_") || strings.Contains(loaded["/site/c/"], "words_") || len(loaded["/site/small/"]) > 130 {
		t.Error("a page loads code that it does not need")
	}
	tab := browsertest.Open(t, "about:blank")
	for page, title := range map[string]string{"a": "first,kit 1cm 1", "b": "kit 2 0 100", "c": "3 100"} {
		tab.Goto(url + page + "/")
		tab.Click("button")
		tab.Wait(`document.title !== ""`)
		if got := tab.Eval("document.title"); got != title {
			t.Errorf("%s: got %q, want %q", page, got, title)
		}
	}
}

func TestSharedChunksAfterEdits(t *testing.T) {
	dir := writeChunked(t, "{}")
	before := build(t, kastro.BuildOptions{Dir: dir})
	for _, page := range []string{"c.jsx", "b.jsx"} {
		if err := os.WriteFile(filepath.Join(dir, "src", "pages", page), []byte("export default () => <p />"), 0o644); err != nil {
			t.Fatal(err)
		}
		after := build(t, kastro.BuildOptions{Dir: dir})
		if !maps.Equal(after, build(t, kastro.BuildOptions{Dir: sitetest.Copy(t, dir), Jobs: 1})) {
			t.Errorf("after the edit of %s, the output differs from a clean build's", page)
		}
		if after["a/index.html"] == before["a/index.html"] || strings.Contains(after["a/index.html"], "modulepreload") != (page == "c.jsx") {
			t.Errorf("after the edit of %s, another page is %s", page, after["a/index.html"])
		}
	}
}

func TestSharedChunksKeepToBudgets(t *testing.T) {
	weight := func(config string) int {
		result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: writeChunked(t, config), Env: []string{}})
		if err != nil {
			t.Fatalf("%v\n%s", err, describe(result.Diagnostics))
		}
		return result.Pages[0].JS.Wire
	}
	shared := weight("{}")
	if tight := weight(fmt.Sprintf(`{ budgets: { pages: "/a", js: %d } }`, shared-1)); tight >= shared {
		t.Errorf("the page weighs %d bytes under a budget, and %d without", tight, shared)
	}
}
