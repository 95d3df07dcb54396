package graph

import (
	"path"
	"regexp"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// asSettings is the way to import a module that is made from the config.
const asSettings = "settings"

func (g *loading) readSettings(m *Module) ([]*Sheet, error) {
	source, err := g.Config.SettingsModule(m.File, g.Env)
	if err != nil {
		return nil, err
	}
	m.Kind, m.File = Code, modules.Prefix+m.File+".js"
	return g.compile(m, source, compile.Options{})
}

func (g *loading) isAstroConfig() bool { return g.Config.Astro && g.Library == nil }

// refuseInAstro names an import that needs what Kastro lacks, whether or not it is installed.
func (g *loading) refuseInAstro(imp *compile.Import, target string) error {
	refuse := func(hint, format string, args ...any) error {
		return diag.Errorf(imp.Position(), format, args...).WithHint("%s", hint)
	}
	switch ext := path.Ext(target); {
	case strings.HasPrefix(target, "astro:") || target == "astro/container":
		return refuse(modules.InPlaceOf(target), "Kastro does not have %s", target)
	case ext == ".scss", ext == ".sass", ext == ".less", ext == ".styl":
		return refuse("Write CSS, which has nesting and variables, or compile the file beforehand and import the result.", "Kastro does not support styles in %s", ext[1:])
	case ext == ".vue", ext == ".svelte":
		return refuse(noFramework, "Kastro does not support %s components", ext)
	case !g.isAstroConfig() || strings.HasPrefix(target, ".") || strings.HasPrefix(target, "/"):
		return nil
	}
	for _, plugin := range plugins {
		if regexp.MustCompile(plugin.names).MatchString(target) {
			return refuse(plugin.hint, "Kastro cannot run %s", target)
		}
	}
	return nil
}

const (
	noFramework = "Kastro ships no framework. Write the components as .astro files with a <script>, or in Kastro's JSX, which needs no integration."
	noPlugins   = "Of Astro's integrations, Kastro has @astrojs/mdx and @astrojs/sitemap, and it runs no Vite plugins. To change pages, use `transforms` in kastro.config.ts."
)

// plugins are the packages that a config imports to extend Astro, by a pattern for their names.
var plugins = []struct{ names, hint string }{
	{`^@astrojs/(react|preact|vue|svelte|solid-js|lit|alpinejs)$|^@qwik`, noFramework},
	{`^@astrojs/(node|vercel|netlify|cloudflare)\b|adapter`, "Kastro makes static sites only. Remove the adapter, and name the host with --host, or with `host` in kastro.config.ts."},
	{`tailwind|unocss`, "Run its own command beforehand, and import the CSS file that it writes."},
	{`^@astrojs/starlight`, "Kastro has a theme of its own for manuals: kastro new --theme docs."},
	{`compress|minif`, "Kastro minifies and compresses by itself. Remove it."},
	{`^(@[^/]+/)?(remark|rehype)-`, site.NoUnified},
	{`^@astrojs/|(^|[/-])astro($|-)|vite-plugin|^@vitejs/|/vite$`, noPlugins},
}
