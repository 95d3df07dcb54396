package tool

import (
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
)

//go:embed runtime/*.ts
var runtimeFiles embed.FS

var runtimeScript = engine.SharedScript(modules.Prefix+"tool", func() (string, error) { return modules.Bundle(runtimeFiles, "runtime/index.ts") })

// adapter is the path of a tool's own Source.
const adapter = modules.Prefix + "adapter.ts"

// importOf is an import in the file with a path.
type importOf struct {
	Specifier string `json:"specifier"`
	From      string `json:"from"`
	Require   bool   `json:"require"`
}

// resolve returns the path that an import leads to, or "".
func (r *Runner) resolve(i importOf) string {
	from, specifier := File(i.From), i.Specifier
	if path.IsAbs(specifier) {
		from, specifier = "package.json", "./"+File(specifier)
	}
	// Most imports are of this kind, and the resolver would list the folder for each.
	if strings.HasPrefix(specifier, "./") || strings.HasPrefix(specifier, "../") {
		for _, ending := range []string{"", ".js"} {
			file := path.Join(path.Dir(from), specifier) + ending
			if info, err := os.Lstat(r.Tree.Abs(file)); err == nil && info.Mode().IsRegular() {
				return Path(file)
			}
		}
	}
	if file, ok := r.Resolver.ResolveForNode(specifier, from, i.Require); ok {
		return Path(file)
	}
	return ""
}

// follow is resolve for a module that is about to be loaded. It knows Node's modules too.
func (t *task) follow(i importOf) (string, error) {
	if engine.HasNodeModule(i.Specifier) {
		return "node:" + strings.TrimPrefix(i.Specifier, "node:"), nil
	}
	found := t.resolve(i)
	// An import between packages changes only with their files.
	if found == "" || !isInstalled(i.From) {
		encoded, _ := json.Marshal(i) // strings always encode
		t.keep(subject{askImport, string(encoded)})
	}
	return found, nil
}

// moduleInfo describes a module whose function has just been handed to the loader.
type moduleInfo struct {
	Converted bool `json:"converted"` // each call of require in it stands for an import
	ESM       bool `json:"esm"`
	Awaits    bool `json:"awaits"`
}

// define hands the loader the function of the module with a path. The script has that path
// as its name, and unless it was converted, the lines of the file.
func (t *task) define(vm *engine.VM, virtual string) (moduleInfo, error) {
	file := File(virtual)
	source, err := t.source(virtual)
	if err != nil {
		return moduleInfo{}, err
	}
	if !needsConversion(file, source) {
		if strings.HasPrefix(source, "#!") {
			source = "//" + source[2:]
		}
		if path.Ext(file) == ".json" {
			quoted, _ := json.Marshal(source) // a string always encodes
			source = "module.exports = JSON.parse(" + string(quoted) + ")"
		}
		// If this fails, esbuild can convert the file after all, or else say what is wrong with it.
		if vm.Load(engine.NewScript(virtual, wrap(source, moduleInfo{}))) == nil {
			return moduleInfo{}, nil
		}
	}
	code, info, _, err := convert(file, source, api.SourceMapNone)
	if err != nil {
		return info, err
	}
	return info, vm.Load(engine.NewScript(virtual+converted, wrap(code, info)))
}

func (t *task) source(virtual string) (string, error) {
	if virtual == adapter {
		return t.call.Tool.Source, nil
	}
	if name, isPart := strings.CutPrefix(virtual, modules.Prefix); isPart && t.call.Tool.Parts != nil {
		data, err := fs.ReadFile(t.call.Tool.Parts, name)
		return string(data), err
	}
	t.keep(subject{askModule, File(virtual)})
	return t.Tree.Text(File(virtual))
}

// converted ends the name of a script that esbuild has written.
const converted = "?converted"

// wrap returns a script in which code starts on the second line. The inner function lets a
// module declare a __dirname of its own.
func wrap(code string, info moduleInfo) string {
	head := "function () {"
	if info.Awaits {
		head = "async " + head
	}
	if info.ESM {
		head += `"use strict";`
	}
	return "__tool.define(function (exports, require, module, __filename, __dirname, $$meta, $$import, $$require) { return (" + head + "\n" + code + "\n}).call(exports) })"
}

// needsConversion reports whether a file is plainly more than CommonJS.
func needsConversion(file, source string) bool {
	ext := path.Ext(file)
	if ext == ".json" {
		return false
	}
	if ext != ".js" && ext != ".cjs" {
		return true
	}
	return slices.ContainsFunc([]string{"\nimport ", "\nexport ", ";export{", "}export{", " import(", "=import(", "(import(", ">import("}, func(sign string) bool {
		return strings.Contains(source, sign)
	})
}

// awaitMark is as long as "await", and parses as it does.
const awaitMark = "-~-~+"

// convert makes CommonJS of an ES module or of TypeScript.
func convert(file, source string, sourcemap api.SourceMap) (code string, info moduleInfo, mapped []byte, err error) {
	options := api.TransformOptions{
		Format: api.FormatCommonJS, Loader: api.LoaderJS, Sourcemap: sourcemap,
		Define:    map[string]string{"import.meta": "$$meta", "require": "$$require"},
		Supported: map[string]bool{"dynamic-import": false, "using": false, "decorators": false, "hashbang": false},
	}
	if strings.HasSuffix(file, "ts") {
		options.Loader = api.LoaderTS
	}
	result := api.Transform(source, options)
	// esbuild refuses an await at the top level of CommonJS, so it gets another operator to look at.
	if len(result.Errors) > 0 {
		lines := strings.SplitAfter(source, "\n")
		for _, m := range result.Errors {
			if at := m.Location; at != nil && strings.HasPrefix(m.Text, "Top-level await") && at.Line <= len(lines) && at.Column <= len(lines[at.Line-1]) {
				line := lines[at.Line-1]
				lines[at.Line-1], info.Awaits = line[:at.Column]+strings.Replace(line[at.Column:], "await", awaitMark, 1), true
			}
		}
		if info.Awaits {
			result = api.Transform(strings.Join(lines, ""), options)
		}
	}
	if len(result.Errors) > 0 {
		m, position := result.Errors[0], diag.Position{File: file}
		if at := m.Location; at != nil {
			position = diag.InLine(file, at.Line, strings.ReplaceAll(at.LineText, awaitMark, "await"), at.Column)
		}
		return "", info, nil, diag.Errorf(position, "%s", m.Text).WithHint("Correct the syntax here.")
	}
	code = string(result.Code)
	if strings.HasPrefix(code, "#!") {
		code = "//" + code[2:]
	}
	if info.Awaits {
		code = strings.ReplaceAll(code, awaitMark, "await ")
	}
	const lowered = "Promise.resolve().then(() => %s("
	code = strings.ReplaceAll(code, fmt.Sprintf(lowered, "__toESM(require"), fmt.Sprintf(lowered, "(x => x)($$import"))
	info.Converted, info.ESM = true, strings.Contains(code, "\nmodule.exports = __toCommonJS(stdin_exports);")
	return code, info, result.Map, nil
}
