package engine

import (
	"embed"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/qjs"
)

// webPrefix starts the script names of the engine's own files.
const webPrefix = "engine:"

// The files in web/ go by their plain names, as "url", and those in node/ by their paths, as "node/url".
const (
	webFolder  = "web/"
	nodeFolder = "node/"
)

//go:embed web/*.ts node
var apiFiles embed.FS

func apiName(file string) string {
	return strings.TrimSuffix(strings.TrimPrefix(file, webFolder), ".ts")
}

// apiScripts has, for each of those files, a function that gives it as a script.
// A file is transformed when some VM first needs it; most never are.
var apiScripts = sync.OnceValue(func() map[string]func(*cache.Program) (*Script, error) {
	scripts := map[string]func(*cache.Program) (*Script, error){}
	_ = fs.WalkDir(apiFiles, ".", func(file string, entry fs.DirEntry, _ error) error { // embedded files cannot fail
		if !entry.IsDir() {
			scripts[apiName(file)] = SharedScript(webPrefix+apiName(file), func() (string, error) { return apiSource(file) })
		}
		return nil
	})
	return scripts
})

var relativeImport = regexp.MustCompile(`require\("\.[^"]*"\)`)

// apiSource returns a script whose value is the file's CommonJS factory.
func apiSource(file string) (string, error) {
	source, err := apiFiles.ReadFile(file)
	if err != nil {
		return "", err
	}
	result := api.Transform(string(source), api.TransformOptions{
		Loader:    api.LoaderTS,
		Format:    api.FormatCommonJS,
		Target:    api.ES2023,
		KeepNames: strings.HasPrefix(file, nodeFolder), // there a class often has the name of the constant that holds it
		Banner:    `(function (module, require) { "use strict";`,
		Footer:    `})`,
	})
	if len(result.Errors) > 0 {
		return "", fmt.Errorf("%s: %s", file, result.Errors[0].Text)
	}
	code := relativeImport.ReplaceAllStringFunc(string(result.Code), func(call string) string {
		return fmt.Sprintf("require(%q)", apiName(path.Join(path.Dir(file), strings.Split(call, `"`)[1])))
	})
	return code, nil
}

// module returns the exports of one of the engine's files, which it runs on first use. They
// belong to the VM. The files must not import each other in a circle.
func (vm *VM) module(name string) (exports qjs.Value, err error) {
	if exports, ok := vm.modules[name]; ok {
		return exports, nil
	}
	load, ok := apiScripts()[name]
	if !ok {
		return exports, fmt.Errorf("the engine has no module %q", name)
	}
	script, err := load(vm.pool.opts.Compiled)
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
	if specifier, isNode := strings.CutPrefix(name, nodeFolder); isNode && HasNodeModule(specifier) {
		vm.guard(vm.modules[name])
	}
	return vm.modules[name], nil
}

// guard has Reset undo what a task changes in one of Node's modules, as it does for the built-in classes.
func (vm *VM) guard(exports qjs.Value) {
	for _, form := range []string{"default", "forSite"} {
		module := vm.js.Field(exports, form)
		vm.builtIns = vm.js.Include(vm.builtIns, module)
		vm.js.Free(module)
	}
}
