package engine

import (
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/qjs"
)

// webPrefix starts the script names of the files in web/.
const webPrefix = "engine:"

//go:embed web/*.ts
var webFiles embed.FS

// webScripts has, for each file in web/, a function that gives it as a script.
// A file is transformed when some VM first needs it; most never are.
var webScripts = func() map[string]func() (*Script, error) {
	scripts := map[string]func() (*Script, error){}
	paths, _ := fs.Glob(webFiles, "web/*.ts") // the pattern is valid
	for _, path := range paths {
		name := strings.TrimSuffix(strings.TrimPrefix(path, "web/"), ".ts")
		scripts[name] = sync.OnceValues(func() (*Script, error) { return webScript(name, path) })
	}
	return scripts
}()

// webScript returns a script whose value is the file's CommonJS factory.
func webScript(name, path string) (*Script, error) {
	source, err := webFiles.ReadFile(path)
	if err != nil {
		return nil, err
	}
	result := api.Transform(string(source), api.TransformOptions{
		Loader: api.LoaderTS,
		Format: api.FormatCommonJS,
		Target: api.ES2023,
		Banner: `(function (module, require) { "use strict";`,
		Footer: `})`,
	})
	if len(result.Errors) > 0 {
		return nil, fmt.Errorf("%s: %s", path, result.Errors[0].Text)
	}
	return NewScript(webPrefix+name, string(result.Code)), nil
}

// module returns the exports of a file in web/, which it runs on first use. They
// belong to the VM. The files must not import each other in a circle.
func (vm *VM) module(specifier string) (exports qjs.Value, err error) {
	name := strings.TrimPrefix(specifier, "./")
	if exports, ok := vm.modules[name]; ok {
		return exports, nil
	}
	load, ok := webScripts[name]
	if !ok {
		return exports, fmt.Errorf("the engine has no module %q", name)
	}
	script, err := load()
	if err != nil {
		return exports, err
	}
	factory, err := vm.evaluate(script)
	if err != nil {
		return exports, err
	}
	module := vm.js.FromGo(map[string]any{})
	defer vm.js.Free(factory, module)
	if module.Failed() {
		return exports, vm.caught()
	}
	if err := vm.discard(vm.js.Call(factory, qjs.Undefined(), module, vm.require)); err != nil {
		return exports, err
	}
	vm.modules[name] = vm.js.Field(module, "exports")
	return vm.modules[name], nil
}

// NodeModule returns the names that one of Node's built-in modules exports here,
// "default" among them. The "node:" prefix is optional. In the VM,
// __engine.node(specifier) gives the module itself.
func NodeModule(specifier string) (exports []string, ok bool) {
	var names string
	switch strings.TrimPrefix(specifier, "node:") {
	case "fs":
		names = `Dirent Stats constants promises existsSync createReadStream createWriteStream watch watchFile`
		for name := range strings.FieldsSeq(fileFunctions) {
			names += " " + name + " " + name + "Sync"
		}
	case "fs/promises":
		names = "constants watch " + fileFunctions
	case "path", "path/posix":
		names = "basename delimiter dirname extname format isAbsolute join normalize parse posix relative resolve sep toNamespacedPath"
	case "url":
		names = "URL URLSearchParams fileURLToPath pathToFileURL"
	default:
		return nil, false
	}
	exports = append(strings.Fields(names), "default")
	slices.Sort(exports)
	return exports, true
}

// fileFunctions come in all three of Node's forms. Those that only throw are here
// so that a package that imports one, and never calls it, still builds.
const fileFunctions = `access lstat readFile readdir realpath stat
	appendFile chmod chown copyFile cp link mkdir mkdtemp open rename rm rmdir symlink truncate unlink utimes writeFile`
