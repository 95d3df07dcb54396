package bundle

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

var envName = regexp.MustCompile(`\b(?:import\.meta|process)\.env\??\.([A-Za-z_]\w*)`)

// Worker bundles a web worker into one file, and returns the files that it is made
// from. It sees the public variables of env, and no others.
func Worker(tree *site.Tree, file string, env map[string]any) (script []byte, inputs []string, err error) {
	options := forBrowser(tree)
	if env["DEV"] == true {
		options = forDebugger(tree)
	}
	options.EntryPoints = []string{tree.Abs(file)}
	public := maps.Clone(env)
	maps.DeleteFunc(public, func(name string, _ any) bool { return !site.IsPublic(name) })
	for name, value := range public {
		encoded, _ := json.Marshal(value) // strings and booleans
		options.Define["import.meta.env."+name], options.Define["process.env."+name] = string(encoded), string(encoded)
	}
	all, _ := json.Marshal(public)
	options.Define["import.meta.env"] = string(all)
	options.Plugins = []api.Plugin{{Name: "root", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "^/[^/]"}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			if args.Kind == api.ResolveEntryPoint {
				return api.OnResolveResult{}, nil
			}
			return api.OnResolveResult{Path: build.Resolve("."+args.Path, api.ResolveOptions{ResolveDir: tree.Root(), Kind: args.Kind}).Path}, nil
		})
	}}}
	result := api.Build(options)
	hint := "A worker is bundled apart from the pages: it can import JavaScript, TypeScript, JSON and packages."
	if err := diagnostics(result.Errors, hint, func(*api.Location) diag.Position { return diag.Position{File: file} }); err != nil {
		return nil, nil, err
	}
	var meta struct{ Inputs map[string]json.RawMessage }
	if err := json.Unmarshal([]byte(result.Metafile), &meta); err != nil {
		return nil, nil, fmt.Errorf("reading esbuild's account of the worker: %w", err)
	}
	inputs = slices.DeleteFunc(slices.Sorted(maps.Keys(meta.Inputs)), func(input string) bool { return !tree.Has(input) })
	if len(result.OutputFiles) > 1 {
		return nil, nil, diag.Errorf(diag.Position{File: file}, "a worker cannot import a stylesheet").WithHint("%s", hint)
	}
	script = bytes.TrimSpace(result.OutputFiles[0].Contents)
	return script, inputs, privateNames(tree, inputs, script)
}

// privateNames reports the private variables that a worker names, which would be undefined there.
func privateNames(tree *site.Tree, files []string, script []byte) error {
	var errs []error
	for _, file := range files {
		text, err := tree.Text(file)
		if err != nil || bytes.Contains([]byte("/"+file), []byte("/node_modules/")) {
			continue
		}
		for _, match := range envName.FindAllStringSubmatchIndex(text, -1) {
			// One in a comment, or in code that is not used, does not reach the script.
			if name := text[match[2]:match[3]]; !site.IsPublic(name) && name != "NODE_ENV" && bytes.Contains(script, []byte("."+name)) {
				errs = append(errs, diag.Errorf(diag.At(file, text, match[0]), "a worker cannot read the private environment variable %s", name).
					WithHint("Anyone can read a script. If it is no secret, name the variable PUBLIC_%s.", name))
			}
		}
	}
	return errors.Join(errs...)
}
