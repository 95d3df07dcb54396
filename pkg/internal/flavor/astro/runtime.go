package astro

import (
	"embed"

	"github.com/kastro-ssg/kastro/pkg/internal/modules"
)

//go:embed runtime
var runtimeFiles embed.FS

// The modules that Go names.
const (
	// componentsModule is what lowered .astro files call. It also calls a project's endpoints.
	componentsModule = "kastro:astro"
	// dialectModule changes the runtime's entries, documents and images.
	dialectModule = "kastro:astro-dialect"
	// projectModule reads the config.
	projectModule = "kastro:project"
	// viteModule is what a config gets for "vite".
	viteModule = "kastro:vite"
	// markdownModule runs the plugins for Markdown. A config gets it for the packages of Astro's processors.
	markdownModule = "kastro:astro-markdown"
	// loadersModule runs the loaders of the collections.
	loadersModule = "kastro:collections"
	contentModule = "astro:content"
	// schemasModule is contentModule with the parts that need zod.
	schemasModule = "kastro:schemas"
	// routerModule has <ClientRouter />.
	routerModule = "astro:transitions"
	assetsModule = "astro:assets"
)

var runtimeModules = modules.Set{Files: runtimeFiles, Modules: map[string]modules.Entry{
	componentsModule:    {File: "runtime/astro/index.ts"},
	assetsModule:        {File: "runtime/astro/assets.ts"},
	"astro:components":  {File: "runtime/astro/code.ts"},
	"astro/components":  {File: "runtime/astro/code.ts"},
	dialectModule:       {File: "runtime/dialect/index.ts", Private: true},
	projectModule:       {File: "runtime/project/index.ts"},
	"astro/config":      {File: "runtime/project/config.ts"},
	viteModule:          {File: "runtime/project/vite.ts"},
	markdownModule:      {File: "runtime/markdown/index.ts", Private: true},
	routerModule:        {File: "runtime/project/router.ts"},
	"astro:i18n":        {File: "runtime/project/i18n.ts"},
	"@astrojs/rss":      {File: "runtime/project/rss.ts"},
	"@astrojs/mdx":      {File: "runtime/project/mdx.ts"},
	"@astrojs/sitemap":  {File: "runtime/project/sitemap.ts"},
	"@astrojs/tailwind": {File: "runtime/project/tailwind.ts"},
	"@tailwindcss/vite": {File: "runtime/project/tailwind-vite.ts"},
	contentModule:       {File: "runtime/collections/content.ts"},
	loadersModule:       {File: "runtime/collections/index.ts", Private: true},
	"astro/loaders":     {File: "runtime/collections/loaders.ts"},
	schemasModule:       {File: "runtime/schemas.ts", Private: true, Compiled: true},
}}

// inPlaceOf says what to use for a module of Astro's that Kastro lacks.
func inPlaceOf(name string) string {
	switch name {
	case "astro:middleware":
		return "Kastro runs no middleware. Import what the pages share from a module, or change them with `transforms` in kastro.config.ts."
	case "astro:actions":
		return "Kastro makes static sites only. Send the form to a service, with its action attribute or with fetch in a <script>."
	case "astro:transitions/client":
		return "Each page loads afresh, with the browser's own transitions. For navigate(url), write location.assign(url)."
	case "astro:prefetch":
		return `Use <script is:inline type="speculationrules">, or <link rel="prefetch">.`
	case "astro:container", "astro/container":
		return "Use the component from a page. For the HTML of a slot, there is Astro.slots.render."
	}
	return "The page on coming from Astro, in Kastro's manual, lists the modules that it has."
}
