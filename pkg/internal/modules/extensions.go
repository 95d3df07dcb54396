package modules

import (
	"fmt"
	"path"
	"regexp"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// extensions are the native modules that few sites use, with their files in a folder
// of runtime. Each is a script of its own, which a VM loads when it is imported. It
// reaches the rest of the runtime through ../core alone.
var extensions = map[string]string{
	"kastro:paperclip": "paperclip/index.ts",
	"kastro:astro":     "astro/index.ts",
	Project:            "project/index.ts",
	"astro/config":     "project/config.ts",
	Vite:               "project/vite.ts",
	Router:             "project/router.ts",
	Content:            "collections/content.ts",
	Collections:        "collections/index.ts",
	"astro/loaders":    "collections/loaders.ts",
	"astro:assets":     "astro/assets.ts",
	"astro:components": "astro/code.ts",
	"astro/components": "astro/code.ts",
	"astro:i18n":       "project/i18n.ts",
	"@astrojs/rss":     "project/rss.ts",
	"@astrojs/mdx":     "project/mdx.ts",
	"@astrojs/sitemap": "project/sitemap.ts",
	"kastro/html":      "html/index.ts",
	Transforms:         "html/config.ts",
}

var exported = regexp.MustCompile(`(?m)^export (?:(default)|(?:async )?(?:function|const|class) ([\w$]+))`)

func exportsOf(file string) (names []string) {
	text, _ := files.ReadFile("runtime/" + file) // Extension reports one that is missing
	for _, match := range exported.FindAllStringSubmatch(string(text), -1) {
		names = append(names, match[1]+match[2])
	}
	return names
}

// Extension returns the script of a native module, or "" if the runtime has it already.
func Extension(name string) (string, error) {
	file, ok := extensions[name]
	if !ok {
		return "", nil
	}
	return bundle(file, api.BuildOptions{
		Format: api.FormatCommonJS,
		Banner: map[string]string{"js": `"use strict";$$define((module, require) => {`},
		Footer: map[string]string{"js": "return module.exports });"},
	})
}

// Runtime returns the runtime as one script.
func Runtime() (string, error) {
	return bundle("index.ts", api.BuildOptions{Format: api.FormatIIFE, Banner: map[string]string{"js": `"use strict";`}})
}

func bundle(entry string, options api.BuildOptions) (string, error) {
	embedded := api.Plugin{Name: "embedded", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "."}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			switch {
			case path.Dir(entry) == ".": // the runtime itself
			case args.Path == "../core":
				return api.OnResolveResult{External: true}, nil
			case strings.HasPrefix(args.Path, "../"):
				return api.OnResolveResult{}, fmt.Errorf("%s would be a second copy: export it from core.ts", args.Path)
			}
			return api.OnResolveResult{Path: path.Join(path.Dir(args.Importer), args.Path) + ".ts", Namespace: "runtime"}, nil
		})
		build.OnLoad(api.OnLoadOptions{Filter: "."}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			text, err := files.ReadFile("runtime/" + args.Path)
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
