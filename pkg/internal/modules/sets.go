package modules

import (
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// A Set is modules that few sites use, with their TypeScript.
type Set struct {
	Files   fs.FS
	Modules map[string]Entry // by the name that they are imported by
}

// An Entry is a module in a set. Unless it is Compiled it is native: a script of its own,
// which a VM loads when it is first imported, and then keeps. Such a script has the files in
// its folder, "kastro:core" for the runtime, and other native modules by their names.
type Entry struct {
	File     string
	Private  bool // a site cannot import it
	Compiled bool // it runs afresh for each page, as a site's code does, but never in a browser
}

// A Catalog finds the modules of this package, and those of some sets.
type Catalog []Set

var ownSet = Set{Files: files, Modules: map[string]Entry{
	"kastro:paperclip": {File: "runtime/paperclip/index.ts"},
	"kastro/context":   {File: "runtime/context/index.ts"},
	"kastro/state":     {File: "runtime/state/index.ts"},
	"kastro:elements":  {File: "runtime/elements/index.ts", Private: true},
	"kastro/html":      {File: "runtime/html/index.ts"},
	Transforms:         {File: "runtime/html/config.ts", Private: true},
}}

func (c Catalog) lookUp(name string) (fs.FS, Entry, bool) {
	for _, set := range c {
		if entry, ok := set.Modules[name]; ok {
			return set.Files, entry, true
		}
	}
	entry, ok := ownSet.Modules[name]
	return ownSet.Files, entry, ok
}

var exported = regexp.MustCompile(`(?m)^export (?:(default)|(?:async )?(?:function|const|class) ([\w$]+))`)

func (c Catalog) findInSets(name string) (m Module, ok bool) {
	folder, entry, ok := c.lookUp(name)
	if !ok {
		return m, false
	}
	text, err := fs.ReadFile(folder, entry.File)
	if entry.Compiled {
		return Module{File: Prefix + path.Base(entry.File), Source: string(text), BuildOnly: true}, err == nil
	}
	for _, match := range exported.FindAllStringSubmatch(string(text), -1) {
		m.Exports = append(m.Exports, match[1]+match[2])
	}
	return m, err == nil
}

// Script returns the script of a native module, or "" if the runtime has it already.
func (c Catalog) Script(name string) (string, error) {
	folder, entry, ok := c.lookUp(name)
	if !ok {
		return "", nil
	}
	return bundle(folder, entry.File, api.BuildOptions{
		Format: api.FormatCommonJS,
		Banner: map[string]string{"js": `"use strict";$$define((module, require) => {`},
		Footer: map[string]string{"js": "return module.exports });"},
	})
}

// Runtime returns the runtime as one script.
func Runtime() (string, error) { return Bundle(files, "runtime/index.ts") }

// Bundle returns embedded TypeScript as one script.
func Bundle(folder fs.FS, entry string) (string, error) {
	return bundle(folder, entry, api.BuildOptions{Format: api.FormatIIFE, Banner: map[string]string{"js": `"use strict";`}})
}

func bundle(folder fs.FS, entry string, options api.BuildOptions) (string, error) {
	embedded := api.Plugin{Name: "embedded", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "."}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			if !strings.HasPrefix(args.Path, ".") {
				return api.OnResolveResult{External: true}, nil
			}
			file := path.Join(path.Dir(args.Importer), args.Path) + ".ts"
			if home := path.Dir(entry); home != "." && !strings.HasPrefix(file, home+"/") {
				return api.OnResolveResult{}, fmt.Errorf("%s would be a second copy: export it from core.ts, or from a native module", args.Path)
			}
			return api.OnResolveResult{Path: file, Namespace: "runtime"}, nil
		})
		build.OnLoad(api.OnLoadOptions{Filter: "."}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			text, err := fs.ReadFile(folder, args.Path)
			return api.OnLoadResult{Contents: new(string(text)), Loader: api.LoaderTS}, err
		})
	}}
	options.EntryPoints = []string{"./" + strings.TrimSuffix(entry, ".ts")}
	options.Bundle, options.Plugins = true, []api.Plugin{embedded}
	// Or each field of a class would be defined, and then assigned.
	options.TsconfigRaw = `{"compilerOptions": {"useDefineForClassFields": false}}`
	result := api.Build(options)
	if len(result.Errors) > 0 {
		return "", fmt.Errorf("bundling Kastro's runtime: %s", result.Errors[0].Text)
	}
	return string(result.OutputFiles[0].Contents), nil
}
