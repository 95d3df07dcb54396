package tool

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

var toy = Tool{Name: "Toy", Source: `
	import { ask, load, read, warn } from "kastro:tool";
	let calls: number = 0;
	export const main = async (file: string) => (await load<any>(file)).default;
	export async function count(file: string) {
		warn("counted", "A hint.", { path: "/site/" + file, line: 1 });
		return [++calls, read(file), ask("double", 2), (await load<any>("./config.js")).default()].join(" ");
	}`}

type fixture struct {
	*testing.T
	dir    string
	host   *Host
	store  *cache.Store
	env    map[string]string
	factor int
	limits engine.Limits
}

func newFixture(t *testing.T, files map[string]string) *fixture {
	f := &fixture{T: t, dir: filepath.Join(t.TempDir(), "apps", "site"), host: &Host{}, store: cache.InMemory(), env: map[string]string{}, factor: 2}
	t.Cleanup(func() { f.host.Close() })
	for name, text := range files {
		f.write(name, text)
	}
	return f
}

func (f *fixture) write(name, text string) {
	file := filepath.Join(f.dir, name)
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		f.Fatal(err)
	}
	if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
		f.Fatal(err)
	}
}

// run calls a function in a new reading of the site, and describes what comes of it.
func (f *fixture) run(function, input string) string {
	tree, err := site.Open(f.dir)
	if err != nil {
		f.Fatal(err)
	}
	r := &Runner{Host: f.host, Tree: tree, Resolver: bundle.NewResolver(tree), Cache: f.store, Env: f.env, Limits: f.limits, Opened: func(string) {}, Print: func([]engine.ConsoleLine) {}}
	defer r.Resolver.Close()
	double := Answer(func(n int) (int, error) { return f.factor * n, nil })
	var value any
	warnings, err := r.Run(f.Context(), Call{Tool: &toy, Function: function, Input: input, Questions: map[string]Question{"double": double}}, &value)
	described := fmt.Sprint(value)
	for _, d := range append(warnings, diag.From(err)...) {
		described += fmt.Sprintf(" | %v | %s", d, d.Hint)
	}
	return strings.TrimPrefix(described, "<nil> | ")
}

func TestModules(t *testing.T) {
	f := newFixture(t, map[string]string{
		"main.ts": `import dual from "dual"; import { value } from "./waits.mjs"; import data from "./data.json"; import { createRequire } from "node:module";
			const __dirname: string = "own";
			export default [dual, require("dual"), createRequire(import.meta.url)("hoisted"), value, data.n, require("./calls.mjs")(), __dirname, (await import("./la" + "te.cjs")).default.n];`,
		"waits.mjs":                      `import { inner } from "./inner.mjs"; export const value = (await Promise.resolve([inner]))[0] + 1;`,
		"inner.mjs":                      `export const inner = await new Promise((done) => setTimeout(done, 1, 40));`,
		"calls.mjs":                      `export default () => "called"`,
		"data.json":                      `{"n": 7}`,
		"late.cjs":                       "#!/usr/bin/env node\nexports.n = 8 // no line end",
		"node_modules/dual/package.json": `{"exports": {"browser": "./none.js", "node": {"import": "./a.mjs", "require": "./b.js"}}}`,
		"node_modules/dual/a.mjs":        `import babel from "./babel.js"; import "node:child_process"; export default babel.default;`,
		"node_modules/dual/babel.js":     `exports.__esModule = true; exports.default = "imported";`,
		"node_modules/dual/b.js":         `module.exports = "required"`,

		"../../node_modules/hoisted/index.js": `const fs = require("fs"); module.exports = fs.readFileSync(__dirname + "/a.txt", "utf8") + fs.existsSync("/above/2/secret")`,
		"../../node_modules/hoisted/a.txt":    "beside-",
		"../../secret":                        "",
	})
	if got, want := f.run("main", "./main.ts"), "[imported required beside-false 41 7 called own 8]"; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestReuse(t *testing.T) {
	f := newFixture(t, map[string]string{
		"a.txt": "a", "kept.txt": "k",
		"config.js": `const kept = require("fs").readFileSync("kept.txt", "utf8") + process.env.V; module.exports = () => globalThis.mark + kept; globalThis.mark = "+"`,
	})
	f.env["V"] = "1"
	for _, step := range []struct {
		name   string
		change func()
		want   string // it starts with the number of calls that the VM has had
	}{
		{"first", func() {}, "1 a 4 +k1"},
		{"nothing", func() { f.env["OTHER"] = "x" }, "1 a 4 +k1"},
		{"a file that was read", func() { f.write("a.txt", "b") }, "2 b 4 +k1"},
		{"a question", func() { f.factor = 3 }, "3 b 6 +k1"},
		{"another process", func() { f.host.Close(); f.host = &Host{} }, "3 b 6 +k1"},
		{"a variable", func() { f.env["V"] = "2" }, "1 b 6 +k2"},
		{"a second call", func() { f.write("a.txt", "c") }, "2 c 6 +k2"},
		{"a file that only the first call read", func() { f.write("kept.txt", "l") }, "1 c 6 +l2"},
		{"a module", func() { f.write("config.js", `export default () => "new"`) }, "1 c 6 new"},
	} {
		step.change()
		if got, want := f.run("count", "a.txt"), step.want+" | a.txt:1: counted | A hint."; got != want {
			t.Errorf("%s: got %s, want %s", step.name, got, want)
		}
	}
}

func TestFaults(t *testing.T) {
	f := newFixture(t, map[string]string{
		"throws.ts":  "type A = 1;\n\ninterface B {}\nconst a: A = (null as any).x;\nexport default a",
		"throws.cjs": "\nrequire('strict')(1)", "syntax.js": "module.exports = {\n  a b\n}", "loops.js": "\n\nfor (;;) {}",
		"missing.js": "\nrequire('@scope/absent/deep')", "native.js": "require('outer')", "spawns.js": "require('runner')", "fine.js": "module.exports = 1",
		"lacks.js": "require('killer')", "node_modules/killer/index.js": "process.chdir('/')",

		"node_modules/strict/index.js": `module.exports = () => { throw new RangeError("too small") }`,
		"node_modules/outer/index.js":  `try { require("inner") } catch { throw new Error("reinstall everything") }`,
		"node_modules/inner/index.js":  `require("./binding.node")`, "node_modules/inner/binding.node": "\x7fELF",
		"node_modules/runner/index.js": `require("child_process").execSync("true")`,
	})
	for file, want := range map[string]string{
		"throws.ts":  "throws.ts:4:",
		"throws.cjs": "throws.cjs:2:18: RangeError: too small",
		"syntax.js":  `syntax.js:2:5: Expected "}" but found "b"`,
		"missing.js": "missing.js:2:8: cannot find the package @scope/absent | Install it: npm install -D @scope/absent",
		"native.js":  "native.js:1:8: inner needs a native addon, which the build does not have | It is loaded through native.js → outer → inner.",
		"lacks.js":   "lacks.js:1:8: killer uses process.chdir, which the build does not have | It is loaded through lacks.js → killer.",
		"spawns.js":  "spawns.js:1:8: runner needs node:child_process, which the build does not have | It is loaded through spawns.js → runner.",
	} {
		if got := f.run("main", "./"+file); !strings.HasPrefix(got, want) {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
	f.host.Close()
	f.limits.Time = 2 * time.Second
	if got := f.run("main", "./loops.js"); !strings.HasPrefix(got, "loops.js") || !strings.Contains(got, "Toy was stopped: the code did not finish within 2s") {
		t.Errorf("a loop gives %s", got)
	}
	if got := f.run("main", "./fine.js"); got != "1" {
		t.Errorf("after a loop, got %s", got)
	}
}

func TestPaths(t *testing.T) {
	for file, virtual := range map[string]string{".": "/site", "src/a.css": "/site/src/a.css", "..": "/above/1", "../../node_modules/a": "/above/2/node_modules/a"} {
		if Path(file) != virtual || File(virtual) != file {
			t.Errorf("%s is at %s, and %s is %s", file, Path(file), virtual, File(virtual))
		}
	}
}
