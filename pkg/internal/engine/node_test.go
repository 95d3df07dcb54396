package engine

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// TestAgainstNode runs the cases in testdata/node, whose answers record.mjs has taken from Node.
func TestAgainstNode(t *testing.T) {
	read := func(file string) string {
		data, err := os.ReadFile(file)
		must(t, err)
		return string(data)
	}
	files, _ := filepath.Glob("testdata/node/*.cases.js")
	if len(files) == 0 {
		t.Fatal("there are no cases")
	}
	harness := NewScript("harness.js", read("testdata/node/modules.js")+read("testdata/node/harness.js")+"var run = (text) => harness(text, __engine.builtin)")
	p := newPool(t, Options{})
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			with(t, p, func(vm *VM) {
				must(t, vm.Load(harness))
				answers, err := vm.Await("run", read(file))
				must(t, err)
				got, want := strings.Split(answers.(string), "\n"), strings.Split(read(strings.TrimSuffix(file, "cases.js")+"txt"), "\n")
				equal(t, len(got), len(want))
				for i := range min(len(got), len(want)) {
					if got[i] != want[i] {
						t.Errorf("%s\n got%s\nwant%s", want[max(i-1, 0)], got[i], want[i])
					}
				}
				equal(t, vm.Rejections(), []*Exception(nil))
			})
		})
	}
}

func TestNodeModulesLoad(t *testing.T) {
	for _, name := range nodeModules {
		if exports, ok := NodeModule("node:"+name, nil); ok && (!slices.Contains(exports, "default") || len(exports) < 2) {
			t.Errorf("%s exports %v", name, exports)
		}
	}
	equal(t, []bool{HasNodeModule("fs/promises"), HasNodeModule("http"), HasNodeModule("internal/files")}, []bool{true, false, false})
}

func TestNodeIsLoadedOnUse(t *testing.T) {
	with(t, newPool(t, Options{}), func(vm *VM) {
		equal(t, len(vm.modules), 2)
		_, err := await(vm, `process.env.A; __engine.node("fs").existsSync("/tmp")`)
		must(t, err)
		for _, heavy := range []string{"node/buffer", "node/events", "node/internal/stream/base", "inspect"} {
			if _, ok := vm.modules[heavy]; ok {
				t.Errorf("%s was loaded", heavy)
			}
		}
	})
}

func TestNodeForgetsATask(t *testing.T) {
	const use = `const fs = __engine.builtin("fs"), Emitter = __engine.builtin("events");`
	check(t, newPool(t, Options{Jobs: 1}), [][2]string{
		{use + `fs.writeFileSync("/tmp/a", ""); fs.statSync = Buffer.prototype.own = Emitter.prototype.on = Emitter.defaultMaxListeners = process.exitCode = 1; process.argv.push("x"); return fs.existsSync("/tmp/a")`, "true"},
		{use + `process.on("exit", () => {}); return process.listenerCount("exit")`, "1"},
		{use + `return [fs.existsSync("/tmp/a"), typeof fs.statSync, Buffer.alloc(0).own, typeof new Emitter().on, Emitter.defaultMaxListeners, process.exitCode, process.argv, process.listenerCount("exit")].join()`, "false,function,,function,10,,/kastro,0"},
	})
}

func TestNodeRefusals(t *testing.T) {
	check(t, newPool(t, Options{Root: siteOnDisk(t), Limits: Limits{Time: time.Second, Memory: 16 << 20}}), [][2]string{
		{`const os = __engine.node("os"); return [os.hostname(), os.homedir(), os.tmpdir(), os.cpus().length, process.platform, process.cwd(), process.pid].join()`, "localhost,/home/kastro,/tmp,1,linux,/site,1"},
		{`const { spawn } = __engine.builtin("child_process", "a → b"); class Agent extends __engine.builtin("https").Agent {}; new Agent(); spawn("ls")`, "Error: a → b uses spawn of node:child_process, which the build does not have"},
		{`__engine.node("crypto").createSign("sha256")`, "Error: the code uses crypto.createSign, which the build does not have"},
		{`process.exit(2)`, "Error: process.exit(2) was called, but code cannot end a build"},
		{`const fs = __engine.builtin("fs"); try { fs.readFileSync("../outside.txt") } catch (e) { return [e.code, fs.existsSync("/package.json")].join() }`, "ENOENT,false"},
		{`__engine.node("crypto").pbkdf2Sync("a", "b", 2e9, 64, "sha512")`, "the code did not finish within 1s"},
		{`const z = __engine.node("zlib"), part = z.gzipSync(new Uint8Array(1 << 20)); z.gunzipSync(Buffer.concat(Array(20).fill(part)))`, "Error: the data is larger than 8 MiB when it is decompressed"},
	})
}

func TestRequire(t *testing.T) {
	top := t.TempDir()
	for name, text := range map[string]string{
		"site/data.json":                     `{"a": 1}`,
		"site/node_modules/old/package.json": `{"main": "lib/main"}`,
		"site/node_modules/old/lib/main.js":  "#!/bin/node\nexports.early = 1; exports.seen = require('./other').seen; exports.folder = __dirname",
		"site/node_modules/old/lib/other.js": `exports.seen = Object.keys(require("..")).join()`,
		"site/node_modules/new/package.json": `{"exports": {".": {"browser": "./no.js", "import": "./a.js"}, "./x/*": "./lib/*.js"}, "imports": {"#b": "./lib/b.js"}}`,
		"site/node_modules/new/a.js":         `import b from "#b"; const __dirname = import.meta.dirname; export default b + __dirname; export const later = () => import("old")`,
		"site/node_modules/new/lib/b.js":     `export default "b"`,
		"site/node_modules/fast/index.js":    `require("addon")`,
		"site/node_modules/addon/index.node": "",
		"node_modules/hoisted/index.js":      `module.exports = __filename`,
	} {
		file := filepath.Join(top, name)
		must(t, os.MkdirAll(filepath.Dir(file), 0o755))
		must(t, os.WriteFile(file, []byte(text), 0o644))
	}
	const use = `const require = __engine.node("module").createRequire("file:///site/src/page.js");`
	p := newPool(t, Options{Root: filepath.Join(top, "site")})
	check(t, p, [][2]string{
		{use + `return JSON.stringify([require("../data"), require("old"), require("old") === require("old/lib/main.js"), require("node:path").sep])`, `[{"a":1},{"early":1,"seen":"early","folder":"/site/node_modules/old/lib"},true,"/"]`},
		{use + `return [require("new").default, require.resolve("new/x/b"), (await require("new").later()).early, require("hoisted")].join()`, "b/site/node_modules/new,/site/node_modules/new/lib/b.js,1,/above/1/node_modules/hoisted/index.js"},
		{use + `require("new/a.js")`, `Error: Package subpath './a.js' is not defined by "exports" in /site/node_modules/new/package.json`},
		{use + `require("none")`, "Error: Cannot find module 'none', which /site/src/page.js asks for"},
		{use + `require("fast")`, "Error: fast → addon uses the native addon index.node, which the build does not have"},
	})
	with(t, p, func(vm *VM) {
		_, err := await(vm, use+`require("../data.json")`)
		must(t, err)
		equal(t, vm.Reads().Files, []string{"data.json"})
	})
}
