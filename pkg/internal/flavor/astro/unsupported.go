package astro

import (
	"cmp"
	"path"
	"regexp"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
)

const (
	noFramework = "Kastro ships no framework. Write the components as .astro files with a <script>, or in Kastro's JSX, which needs no integration."
	noPlugins   = "Of Astro's integrations, Kastro has @astrojs/mdx, @astrojs/sitemap and @astrojs/tailwind, and of Vite's plugins, @tailwindcss/vite. To change pages, use `transforms` in kastro.config.ts."
)

// refuseImport names an import that needs what Kastro lacks, whether or not it is installed.
func refuseImport(i format.Import) error {
	switch ext := path.Ext(i.Path); {
	case strings.HasPrefix(i.Path, "astro:") || i.Path == "astro/container":
		return diag.Errorf(i.Position(), "Kastro does not have %s", i.Path).WithHint("%s", inPlaceOf(i.Path))
	case ext == ".vue", ext == ".svelte":
		return diag.Errorf(i.Position(), "Kastro does not support %s components", ext).WithHint(noFramework)
	}
	return nil
}

// adviseOnAstro returns the hint for a module of the package astro that is missing.
func adviseOnAstro(specifier string) string {
	if strings.HasPrefix(specifier+"/", "astro/") {
		return inPlaceOf(specifier)
	}
	return ""
}

// configHooks are for the graph of Astro's config.
var configHooks = format.Hooks{
	Resolve: func(i format.Import) (format.Ref, error) {
		switch i.Specifier {
		case "vite":
			return format.Ref{File: viteModule, Variant: format.Own}, nil
		case "@astrojs/markdown-remark", "@astrojs/markdown-satteri", "satteri":
			return format.Ref{File: markdownModule, Variant: format.Own}, nil
		}
		return format.Ref{}, nil
	},
	Check: func(i format.Import) error {
		if err := refuseImport(i); err != nil || !isBare(i.Path) {
			return err
		}
		if forMarkdown.MatchString(i.Path) {
			return nil
		}
		for _, plugin := range plugins {
			if regexp.MustCompile(plugin.names).MatchString(i.Path) {
				return diag.Errorf(i.Position(), "Kastro cannot run %s", i.Path).WithHint("%s", plugin.hint)
			}
		}
		return nil
	},
	Advise: func(specifier string) string {
		if !isBare(specifier) || forMarkdown.MatchString(specifier) {
			return ""
		}
		return cmp.Or(adviseOnAstro(specifier), "If it is a library, install it. "+noPlugins)
	},
}

func isBare(specifier string) bool {
	return !strings.HasPrefix(specifier, ".") && !strings.HasPrefix(specifier, "/")
}

var forMarkdown = regexp.MustCompile(`(^|[/-])(remark|rehype|satteri)($|[/-])`)

// plugins are the packages that a config imports to extend Astro, by a pattern for their names.
var plugins = []struct{ names, hint string }{
	{`^@astrojs/(react|preact|vue|svelte|solid-js|lit|alpinejs)$|^@qwik`, noFramework},
	{`^@astrojs/(node|vercel|netlify|cloudflare)\b|adapter`, "Kastro makes static sites only. Remove the adapter, and name the host with --host, or with `host` in kastro.config.ts."},
	{`unocss`, "Run its own command beforehand, and import the CSS file that it writes."},
	{`^@astrojs/starlight`, "Kastro has a theme of its own for manuals: kastro new --theme docs."},
	{`compress|minif`, "Kastro minifies and compresses by itself. Remove it."},
	{`^@astrojs/|(^|[/-])astro($|-)|vite-plugin|^@vitejs/|/vite$`, noPlugins},
}
