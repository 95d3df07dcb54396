package bundle

import (
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

const astroPluginName = "astro"

// astroPlugin gives scripts those of Astro's modules that they can have. The hint for any
// other is its message's Detail.
func astroPlugin(config *site.Config, env map[string]any) api.Plugin {
	return api.Plugin{Name: astroPluginName, Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "^astro:"}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			message := api.Message{Text: "Kastro does not have " + args.Path, Detail: modules.InPlaceOf(args.Path)}
			if isSettings := site.IsSettingsModule(args.Path); isSettings && strings.HasSuffix(args.Path, "/client") {
				return api.OnResolveResult{Path: args.Path, Namespace: astroPluginName}, nil
			} else if isSettings || modules.Canonical(args.Path) != "" {
				message = api.Message{Text: "a script cannot import " + args.Path, Detail: "Import it in the front matter, and hand the script what it needs in a data- attribute."}
			}
			return api.OnResolveResult{Errors: []api.Message{message}}, nil
		})
		build.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: astroPluginName}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			source, err := config.SettingsModule(args.Path, env)
			return api.OnLoadResult{Contents: &source}, err
		})
	}}
}
