package astro

import (
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// fromSettings is the variant of a module that is made from the config.
const fromSettings = "settings"

// Modules resolves those of Astro's modules that the runtime does not have, in a site of any flavor.
var Modules = format.Plugin{Variants: []string{fromSettings}, Setup: func(c *format.Context) format.Hooks {
	settings := config.Of(c.Config)
	return format.Hooks{
		Resolve: func(i format.Import) (format.Ref, error) {
			if config.IsModule(i.Specifier) {
				return format.Ref{File: i.Specifier, Variant: fromSettings}, nil
			}
			return resolveZod(c.Resolver, i)
		},
		Check:  refuseImport,
		Advise: adviseOnAstro,
		Load: func(f format.File) (*format.Module, error) {
			source, err := settings.Module(f.File, c.Env)
			return &format.Module{Kind: format.Code, Name: modules.Prefix + f.File + ".js", Source: source}, err
		},
		Browser: new(browserModules(settings, c.Env, c.Catalog)),
	}
}}

// findZod returns the file that astro/zod means: Astro's own, which finds the zod that it
// came with in any layout of packages, or else the site's.
func findZod(r *bundle.Resolver, from string) (file string, ok bool) {
	for _, specifier := range []string{"astro/zod", "zod/v4"} {
		if file, ok = r.Resolve(specifier, from); ok {
			break
		}
	}
	return file, ok
}

// resolveZod returns the module for an import that needs zod, and passes on any other. Running
// zod takes a tenth of a second, so astro:content has it only for those who name its parts.
func resolveZod(r *bundle.Resolver, imp format.Import) (format.Ref, error) {
	isZod := imp.Specifier == "astro/zod" || imp.Specifier == "astro:schema"
	namesZod := imp.Specifier == contentModule && !modules.IsOwn(imp.From.File) &&
		slices.ContainsFunc(slices.Concat(imp.Names, imp.Members), func(n compile.Name) bool { return n.Name == "z" || n.Name == "reference" })
	if isUsed := len(imp.Names) > 0 || imp.Star || imp.Dynamic; !isUsed || !isZod && !namesZod {
		return format.Ref{}, nil
	}
	from := imp.From.File
	if modules.IsOwn(from) {
		from = "src/content.config.ts" // Kastro's own modules are in no folder
	}
	file, ok := findZod(r, from)
	switch {
	case !ok:
		return format.Ref{}, diag.Errorf(imp.Position(), "this needs zod, which is not installed").
			WithHint("Install the project's packages, or zod alone: npm install zod. Kastro needs no other of Astro's.")
	case isZod:
		return format.Ref{File: file}, nil
	}
	return format.Ref{File: schemasModule, Variant: format.Own}, nil
}

const namespace = "astro"

// browserModules gives scripts those of Astro's modules that they can have. The hint for any
// other is its message's Detail.
func browserModules(c *config.Config, env map[string]any, catalog modules.Catalog) api.Plugin {
	return api.Plugin{Name: namespace, Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "^astro:"}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			message := api.Message{Text: "Kastro does not have " + args.Path, Detail: inPlaceOf(args.Path)}
			if isSettings := config.IsModule(args.Path); isSettings && strings.HasSuffix(args.Path, "/client") {
				return api.OnResolveResult{Path: args.Path, Namespace: namespace}, nil
			} else if isSettings || catalog.Canonical(args.Path) != "" {
				message = api.Message{Text: "a script cannot import " + args.Path, Detail: "Import it in the front matter, and hand the script what it needs in a data- attribute."}
			}
			return api.OnResolveResult{Errors: []api.Message{message}}, nil
		})
		build.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: namespace}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			source, err := c.Module(args.Path, env)
			return api.OnLoadResult{Contents: &source}, err
		})
	}}
}
