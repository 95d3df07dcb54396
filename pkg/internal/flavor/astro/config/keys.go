package config

import (
	"encoding/json"
	"errors"
	"maps"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

const (
	staticOnly = "Kastro makes static sites only. Remove it, and fetch what changes from a <script>."
	keepRemote = "An image at a URL is shown from there. To have it optimised, put it into src."
	keepFolder = "Kastro reads src and public in the project's folder. Move the folder there, or put a link to it there, and remove this."
)

// keys lists the keys of Astro's config. A dot leads into an object. A function in
// a value has become {"\u0000function": its name}.
var keys = map[string]key{
	"site":                      site.Typed("a string", `"https://example.com"`, setSite),
	"base":                      site.Typed("a string", `"/docs"`, func(c *Config, s string) *diag.Diagnostic { c.Project.Base = s; return site.SetBase(c.Config, s) }),
	"trailingSlash":             site.OneOf(func(c *Config) *string { return &c.TrailingSlash }, "always", "never", "ignore"),
	"redirects":                 site.Typed("an object", `{ "/old": "/new" }`, setRedirects),
	"outDir":                    site.Typed("a string", `"./build"`, func(c *Config, s string) *diag.Diagnostic { c.OutDir = InSite(s); return nil }),
	"compressHTML":              setWhitespace,
	"i18n":                      site.Typed("an object with locales and a defaultLocale", `{ locales: ["en", "tr"], defaultLocale: "en" }`, setI18n),
	"env.schema":                site.Typed("an object of fields", `{ API: envField.string({ context: "server", access: "public" }) }`, setEnvSchema),
	"env.validateSecrets":       flag(func(p *Project) *bool { return &p.CheckSecrets }),
	"prerenderConflictBehavior": site.OneOf(func(c *Config) *string { return &c.Project.Conflicts }, "error", "warn", "ignore"),
	"build.format":              site.OneOf(func(c *Config) *string { return &c.PageFormat }, "directory", "file", "preserve"),
	"build.inlineStylesheets":   site.OneOf(func(c *Config) *string { return &c.InlineStyles }, "auto", "always", "never"),
	"build.redirects":           site.Typed("a boolean", "false", func(c *Config, on bool) *diag.Diagnostic { c.Project.OmitRedirects = !on; return nil }),
	"server":                    setPort,

	"vite.build.assetsInlineLimit": site.Typed("a number", "4096", func(c *Config, s site.Size) *diag.Diagnostic { c.Inline = s; return nil }),

	"vite.plugins":                    site.Typed("a list of plugins", "[tailwindcss()]", checkVitePlugins),
	"vite.css.preprocessorOptions":    site.Typed("an object with options for each language", `{ scss: { loadPaths: ["src/styles"] } }`, setPreprocessors),
	"vite.css.postcss":                refused("Move the plugins to postcss.config.mjs.", "{}", `{"plugins":[]}`),
	"vite.css.devSourcemap":           accepted,
	"vite.css.preprocessorMaxWorkers": accepted,

	"markdown.gfm":             flag(func(p *Project) *bool { return &p.Markdown.GFM }),
	"markdown.smartypants":     setSmartypants,
	"markdown.syntaxHighlight": setHighlighter,
	"markdown.shikiConfig":     setShiki,
	"markdown.remarkPlugins":   setRemarkPlugins,
	"markdown.rehypePlugins":   setRehypePlugins,
	"markdown.remarkRehype":    setRemarkRehype,
	"markdown.processor":       site.Typed("a processor", "unified({ remarkPlugins: [remarkToc] })", setProcessor),
	"markdown.math":            setMath,

	"image.layout":           site.OneOf(func(c *Config) *string { return &c.Project.Images.Layout }, "constrained", "fixed", "full-width", "none"),
	"image.objectFit":        site.Typed("a string", `"contain"`, func(c *Config, s string) *diag.Diagnostic { c.Project.Images.Fit = s; return nil }),
	"image.objectPosition":   site.Typed("a string", `"top"`, func(c *Config, s string) *diag.Diagnostic { c.Project.Images.Position = s; return nil }),
	"image.breakpoints":      site.Typed("a list of widths", "[640, 1280]", setBreakpoints),
	"image.responsiveStyles": flag(func(p *Project) *bool { return &p.Images.ResponsiveStyles }),
	"image.service":          site.Typed("an image service", "passthroughImageService()", setImageService),
	"image.domains":          ignored(keepRemote, "[]"),
	"image.remotePatterns":   ignored(keepRemote, "[]"),
	"fonts": site.Typed("a list of families",
		`[{ provider: fontProviders.local(), name: "Body", cssVariable: "--font-body", options: { variants: [{ src: ["./src/body.woff2"] }] } }]`, setFonts),

	"root":                              folder("."),
	"srcDir":                            folder("src"),
	"publicDir":                         folder("public"),
	"output":                            refused(staticOnly, `"static"`),
	"adapter":                           refused("Kastro makes static sites only. Remove it, and name the host with --host, or with `host` in kastro.config.ts."),
	"fetchFile":                         refused(staticOnly, `"fetch"`),
	"scopedStyleStrategy":               refused("Kastro scopes by attribute, as Astro does by default. Remove it, and look over the rules that it kept weak.", `"attribute"`),
	"build.assetsPrefix":                refused("Serve the hashed files from the site's own host, with a CDN in front of that."),
	"security.csp":                      refused("Move it to kastro.config.ts, as csp: true.", "false"),
	"legacy.collectionsBackwardsCompat": refused("Give each collection a loader in src/content.config.ts.", "false"),
	"experimental.redirectPage":         refused("Remove it. Redirects get Astro's standard page.", "false"),
	"vite.resolve.alias":                func(c *Config, raw json.RawMessage) *diag.Diagnostic { return site.SetAlias(c.Config, raw) },
	"vite.define":                       refused("Export the values from a module, or put them into .env.", "{}"),
	"vite.envPrefix":                    refused("Start the names of public variables with PUBLIC_.", `"PUBLIC_"`),
	"vite.envDir":                       folder("."),
	"vite.assetsInclude":                setAssets,

	"prefetch":                     ignored(`Kastro adds no script. Put <script is:inline type="speculationrules"> into the layout.`, "false"),
	"experimental.clientPrerender": ignored(`Put <script is:inline type="speculationrules"> into the layout.`, "false"),
	"experimental.svgOptimizer":    ignored("Kastro minifies SVG in its own way. Remove it."),
	"build.assets":                 ignored("Hashed files go into _k."),

	// These are for a server, for development, or for how Astro goes about its work.
	"cacheDir": accepted, "serverIslands": accepted, "devToolbar": accepted, "session": accepted, "logger": accepted,
	"image.endpoint": accepted, "image.dangerouslyProcessSVG": accepted, "cache": accepted, "routeRules": accepted,
	"build.client": accepted, "build.server": accepted, "build.serverEntry": accepted, "build.concurrency": accepted,
	"security.checkOrigin": accepted, "security.allowedDomains": accepted,
	"security.actionBodySizeLimit": accepted, "security.serverIslandBodySizeLimit": accepted,
	"experimental.contentIntellisense": accepted, "experimental.chromeDevtoolsWorkspace": accepted,
	"experimental.incrementalBuild": accepted, "experimental.parallelPrerender": accepted, "experimental.collectionStorage": accepted,
	"experimental.collectionMetadata": accepted, "experimental.collectionStorageDrivers": accepted,
	"vite.server": accepted, "vite.preview": accepted, "vite.optimizeDeps": accepted, "vite.ssr": accepted, "vite.cacheDir": accepted,
	"vite.logLevel": accepted, "vite.clearScreen": accepted, "vite.customLogger": accepted,
	"vite.build.chunkSizeWarningLimit": accepted, "vite.build.reportCompressedSize": accepted,
}

// integrations lists those that are built in. Each gets its options.
var integrations = map[string]key{
	"@astrojs/mdx":      setMDX,
	"@astrojs/sitemap":  setSitemap,
	"@astrojs/tailwind": setTailwind,
}

func accepted(*Config, json.RawMessage) *diag.Diagnostic { return nil }

func noEffect() *diag.Diagnostic { return diag.Warningf(diag.Position{}, "has no effect in Kastro") }

// refused returns a key that stops the build, unless its JSON is one of the harmless.
func refused(hint string, harmless ...string) key {
	return func(_ *Config, raw json.RawMessage) *diag.Diagnostic {
		switch {
		case slices.Contains(harmless, string(raw)):
			return nil
		case raw[0] == '"':
			return site.Invalid("cannot be %.60s in Kastro", raw).WithHint("%s", hint)
		}
		return site.Invalid("is not supported by Kastro").WithHint("%s", hint)
	}
}

// ignored is refused for a key without which the site still works.
func ignored(hint string, harmless ...string) key {
	return func(_ *Config, raw json.RawMessage) *diag.Diagnostic {
		if slices.Contains(harmless, string(raw)) {
			return nil
		}
		return noEffect().WithHint("%s", hint)
	}
}

// InSite returns a path from the project's folder, which the site's code knows as /site.
func InSite(dir string) string {
	if u, err := url.Parse(dir); err == nil && u.Scheme == "file" {
		dir = u.Path
	}
	if rest, ok := strings.CutPrefix(dir+"/", "/site/"); ok {
		dir = rest
	}
	return path.Clean(dir)
}

func folder(only string) key {
	return site.Typed("a string", `"./`+only+`"`, func(_ *Config, dir string) *diag.Diagnostic {
		if InSite(dir) == only {
			return nil
		}
		return site.Invalid("cannot be %q in Kastro", dir).WithHint(keepFolder)
	})
}

func setSite(c *Config, address string) *diag.Diagnostic {
	c.Project.Site = address
	if u, err := url.Parse(address); err == nil && u.Host != "" {
		u.Path, u.RawPath = "", ""
		address = u.String()
	}
	return site.SetSite(c.Config, address)
}

func setAssets(c *Config, raw json.RawMessage) *diag.Diagnostic {
	c.Assets = make([]string, 1)
	if json.Unmarshal(raw, &c.Assets[0]) != nil && json.Unmarshal(raw, &c.Assets) != nil {
		return site.Invalid("must be a pattern, or a list of them").WithHint(`For example: ["**/*.hdr"]`)
	}
	return nil
}

func setPort(c *Config, raw json.RawMessage) *diag.Diagnostic {
	if json.Unmarshal(raw, &struct{ Port *int }{&c.Project.Port}) != nil {
		return site.Invalid("must be an object whose port is a number").WithHint("For example: { port: 3000 }")
	}
	return nil
}

func setWhitespace(c *Config, raw json.RawMessage) *diag.Diagnostic {
	choice := slices.Index([]string{site.AsJSX: `"jsx"`, site.Collapsed: "true", site.Kept: "false"}, string(raw))
	if choice < 0 {
		return site.Invalid("cannot be %.60s", raw).WithHint(`Use "jsx", true or false.`)
	}
	c.Whitespace = site.Whitespace(choice)
	return nil
}

// setRedirects lets a path lack its first slash.
func setRedirects(c *Config, rules map[string]json.RawMessage) *diag.Diagnostic {
	rooted := map[string]json.RawMessage{}
	for from, to := range rules {
		rooted["/"+strings.TrimPrefix(from, "/")] = to
	}
	return site.SetRedirects(c.Config, rooted)
}

func setSitemap(c *Config, _ json.RawMessage) *diag.Diagnostic {
	c.Project.Sitemap = true // its options have functions, so they stay in the VM
	return nil
}

func (c *Config) setIntegrations(raw json.RawMessage) error {
	var list []struct {
		Name    string
		Options json.RawMessage
	}
	at := c.Position("integrations")
	if json.Unmarshal(raw, &list) != nil {
		return diag.Errorf(at, "integrations must be a list of integrations").WithHint("For example: [mdx(), sitemap()]")
	}
	var faults []error
	for _, integration := range list {
		set := integrations[integration.Name]
		if set == nil || integration.Options == nil {
			faults = append(faults, diag.Errorf(at, "Kastro cannot run the integration %q", integration.Name).WithHint(
				"It has %s. To change pages, use `transforms` in kastro.config.ts.", strings.Join(slices.Sorted(maps.Keys(integrations)), ", ")))
		} else if fault := set(c, integration.Options); fault != nil {
			fault.Message = path.Base(integration.Name) + "() " + fault.Message
			if fault.File == "" {
				fault.Position = at
			}
			faults = append(faults, fault)
		}
	}
	return errors.Join(faults...)
}
