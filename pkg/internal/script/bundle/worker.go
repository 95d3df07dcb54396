package bundle

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

var envName = regexp.MustCompile(`\b(?:import\.meta|process)\.env\??\.([A-Za-z_]\w*)`)

// forSite returns the options for code that is bundled as it was written.
func forSite(tree *site.Tree, env map[string]any) api.BuildOptions {
	options := forBrowser(tree)
	if env["DEV"] == true {
		options = forDebugger(tree)
	}
	public := maps.Clone(env)
	maps.DeleteFunc(public, func(name string, _ any) bool { return !site.IsPublic(name) })
	if env["SSR"] == true {
		public["SSR"] = false
	}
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
	return options
}

// bundleWorker bundles a web worker into one file, and returns the files that it is made
// from. It sees the public variables of the environment, and no others.
func (p Publisher) bundleWorker(file string) (script []byte, inputs []string, err error) {
	tree, urls := p.Tree, &rewriter{Publisher: p}
	options := forSite(tree, p.Env)
	options.Plugins = slices.Concat([]api.Plugin{filePlugin(p)}, options.Plugins, p.Resolver.aliasPlugins(true), []api.Plugin{urls.plugin()})
	options.EntryPoints = []string{tree.Abs(file)}
	result := api.Build(options)
	hint := "A worker is bundled apart from the pages: it can import JavaScript, TypeScript, JSON and packages."
	if err := diagnostics(result.Errors, hint, func(*api.Location) diag.Position { return diag.Position{File: file} }); err != nil {
		return nil, nil, err
	}
	if err := errors.Join(urls.errs...); err != nil {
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
	return script, inputs, privateNamesIn(tree, inputs, script)
}

func privateNamesIn(tree *site.Tree, files []string, script []byte) (errs error) {
	for _, file := range files {
		if text, err := tree.Text(file); err == nil {
			errs = errors.Join(errs, privateNames(tree, file, 0, text, script))
		}
	}
	return errs
}

// privateNames reports the private variables that some code names, which would be
// undefined in its script. The code stands in a file, at an offset.
func privateNames(tree *site.Tree, file string, offset int, code string, script []byte) error {
	if strings.Contains("/"+file, "/node_modules/") {
		return nil
	}
	var errs []error
	for _, match := range envName.FindAllStringSubmatchIndex(code, -1) {
		// One in a comment, or in code that is not used, does not reach the script.
		if name := code[match[2]:match[3]]; !site.IsPublic(name) && name != "NODE_ENV" && name != "SSR" && bytes.Contains(script, []byte("."+name)) {
			text, _ := tree.Text(file) // it was read a moment ago
			errs = append(errs, diag.Errorf(diag.At(file, text, offset+match[0]), "code for the browser cannot read the private environment variable %s", name).
				WithHint("Anyone can read a script. If it is no secret, name the variable PUBLIC_%s.", name))
		}
	}
	return errors.Join(errs...)
}
