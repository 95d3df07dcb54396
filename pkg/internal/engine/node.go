package engine

import (
	"context"
	"crypto/sha256"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
)

// PackageScript is the name of every script that holds the code of packages.
const PackageScript = "packages"

// nodeModules are the modules that Node has under a plain name. The engine has those with a file in node/.
var nodeModules = strings.Fields(`assert assert/strict async_hooks buffer child_process cluster console constants crypto dgram
	diagnostics_channel dns dns/promises domain events fs fs/promises http http2 https inspector inspector/promises module net os
	path path/posix path/win32 perf_hooks process punycode querystring readline readline/promises repl stream stream/consumers
	stream/promises stream/web string_decoder sys timers timers/promises tls trace_events tty url util util/types v8 vm wasi
	worker_threads zlib`)

// NodeSpecifiers is a pattern for the specifiers of all of Node's own modules.
var NodeSpecifiers = `^(node:.*|` + strings.Join(nodeModules, "|") + `)$`

// HasNodeModule reports whether the engine has one of Node's modules. The "node:" prefix is
// optional. In the VM, __engine.node(specifier) gives the module itself.
func HasNodeModule(specifier string) bool {
	name := strings.TrimPrefix(specifier, "node:")
	return slices.Contains(nodeModules, name) && apiScripts()[nodeFolder+name] != nil
}

var nodeExports sync.Map // by module

// NodeModule returns the names that one of those modules exports, "default" among them.
// To learn them, it loads the module in a VM of its own.
func NodeModule(specifier string, compiled *cache.Program) (exports []string, ok bool) {
	if !HasNodeModule(specifier) {
		return nil, false
	}
	name := strings.TrimPrefix(specifier, "node:")
	list, _ := nodeExports.LoadOrStore(name, sync.OnceValue(func() (names []string) {
		pool := NewPool(Options{Jobs: 1, Compiled: compiled})
		defer pool.Close()
		// TestNodeModulesLoad shows that this succeeds for each.
		_ = pool.Do(context.Background(), func(vm *VM) error {
			if err := vm.Load(NewScript("exports", `var names = (name) => Object.getOwnPropertyNames(__engine.node(name)).sort().join(" ")`)); err != nil {
				return err
			}
			text, err := vm.Call("names", name)
			names = strings.Fields(fmt.Sprint(text))
			return err
		})
		return names
	}))
	return list.(func() []string)(), true
}

// compileModule returns the function of a file that require() loads while code runs.
func (vm *VM) compileModule(args arguments) (any, error) {
	source, err := vm.readFile(args)
	if err != nil {
		return nil, err
	}
	file, text := args.text(0), string(source.([]byte))
	// Scripts are kept by their contents, so that all VMs and all tasks share one's bytecode.
	convert, _ := vm.pool.required.LoadOrStore(sha256.Sum256([]byte(path.Ext(file)+text)), sync.OnceValues(func() (*Script, error) {
		return commonJS(file, text)
	}))
	script, err := convert.(func() (*Script, error))()
	if err != nil {
		return nil, err
	}
	factory, err := vm.evaluate(script)
	return owned{factory}, err
}

// commonJS returns a script whose value is a module of either kind, as a CommonJS function.
func commonJS(file, source string) (*Script, error) {
	options := api.TransformOptions{
		Format:    api.FormatCommonJS,
		Define:    map[string]string{"import.meta": "$$meta", "global": "globalThis", "process.env.NODE_ENV": strconv.Quote("production")},
		Supported: map[string]bool{"dynamic-import": false, "using": false, "decorators": false},
	}
	if strings.HasSuffix(file, "ts") {
		options.Loader = api.LoaderTS
	}
	if strings.HasPrefix(source, "#!") {
		source = "//" + source[2:]
	}
	result := api.Transform(source, options)
	if len(result.Errors) > 0 {
		m := result.Errors[0]
		if m.Location != nil {
			file += ":" + strconv.Itoa(m.Location.Line)
		}
		return nil, fmt.Errorf("%s cannot be loaded by require: %s", file, m.Text)
	}
	// esbuild has written import(x) as a call of require, which would look for the wrong kind of export.
	const lowered = "Promise.resolve().then(() => "
	code := strings.ReplaceAll(string(result.Code), lowered+"__toESM(require(", lowered+"($$require.import(")
	head := "var $$require = require;"
	if strings.Contains(code, "$$meta") {
		head += "var $$meta = require.meta();"
	}
	if strings.Contains(code, "module.exports = __toCommonJS(") {
		head = `"use strict";` + head
	}
	// The inner function lets a module declare a __dirname of its own.
	return NewScript(PackageScript, "(function (exports, require, module, __filename, __dirname) {"+head+"(function () {"+code+"\n}).call(this) })"), nil
}
