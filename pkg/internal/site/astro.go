package site

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Project is the settings that only an Astro project has.
type Project struct {
	Site, Base    string // as typed: the first may have a path, and the second may lack its slashes
	Port          int    // in the address of a page, if there is no Site
	Format        string // "directory", "file" or "preserve"
	OutDir        string
	InlineStyles  string // "auto", "always" or "never"
	OmitRedirects bool   // the config's redirects get no pages
	Conflicts     string // what two pages at one path are: "error", "warn" or "ignore"
	Sitemap       bool   // it has that integration
	I18n          *I18n
	Env           map[string]EnvField
	CheckSecrets  bool // a secret of Env must be valid even if nothing reads it
	Markdown      AstroMarkdown
	Images        Images
	Fonts         []FontFamily
}

// Whitespace is what becomes of the white space in a template: Astro's compressHTML.
type Whitespace int

// The choices.
const (
	AsJSX     Whitespace = iota // "jsx"
	Collapsed                   // true
	Kept                        // false
)

// FindAstroConfig returns the name of the site's Astro config, or "" if it has none.
func FindAstroConfig(t *Tree) string {
	for _, ext := range []string{"mjs", "js", "ts", "mts"} {
		if t.Has("astro.config." + ext) {
			return "astro.config." + ext
		}
	}
	return ""
}

// IsAstro reports whether a site is an Astro project. That has Astro's config, or else
// no config, and pages in Astro's language but none in JSX. pages lists the files in
// src/pages, and is called only if they decide.
func IsAstro(t *Tree, pages func() []string) bool {
	if FindAstroConfig(t) != "" {
		return true
	}
	if file, err := FindConfig(t); file != "" || err != nil {
		return false
	}
	files := pages()
	has := func(endings ...string) bool {
		return slices.ContainsFunc(files, func(file string) bool {
			return slices.Contains(endings, path.Ext(file)) && !strings.Contains(file, "/_")
		})
	}
	return has(".astro") && !has(".jsx", ".tsx")
}

// ParseAstroConfig is ParseConfig for Astro's config. The error may hold warnings alone.
func ParseAstroConfig(file, text string, value []byte) (Config, error) {
	c, err := ParseConfig(file, text, nil)
	c.Astro, c.TrailingSlash, c.Inline = true, "ignore", 4096
	c.Project = Project{Base: "/", Port: 4321, Format: "directory", InlineStyles: "auto", Conflicts: "warn"}
	c.Project.Markdown = AstroMarkdown{GFM: true, Smartypants: true, Highlighter: "shiki"}
	if value == nil {
		return c, err
	}
	var fields map[string]json.RawMessage
	if json.Unmarshal(value, &fields) != nil || fields == nil {
		return c, diag.Errorf(diag.Position{File: file}, "the default export of the config must be an object").
			WithHint(`Write: export default defineConfig({ site: "https://example.com" })`)
	}
	err = c.setGroup("", fields)
	return c, err
}

// setGroup sets the keys that start with a prefix, such as "build.".
func (c *Config) setGroup(prefix string, fields map[string]json.RawMessage) error {
	var faults []error
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		name, value := prefix+field, fields[field]
		var fault *diag.Diagnostic
		var inner map[string]json.RawMessage
		switch key := astroKeys[name]; {
		case string(value) == "null":
		case name == "integrations":
			faults = append(faults, c.setIntegrations(value))
		case key != nil:
			fault = key(c, value)
		case len(astroKeysIn(name+".")) == 0:
			fault = unknownAstroKey(prefix, field)
		case json.Unmarshal(value, &inner) != nil:
			fault = invalid("must be an object").WithHint("Its keys include %s.", strings.Join(astroKeysIn(name+"."), ", "))
		default:
			faults = append(faults, c.setGroup(name+".", inner))
		}
		if fault != nil {
			fault.Position, fault.Message = cmp.Or(fault.Position, c.Position(name)), name+" "+fault.Message
			faults = append(faults, fault)
		}
	}
	return errors.Join(faults...)
}

// astroKeysIn returns the next part of each key that starts with a prefix.
func astroKeysIn(prefix string) (names []string) {
	for key := range astroKeys {
		if rest, ok := strings.CutPrefix(key, prefix); ok {
			name, _, _ := strings.Cut(rest, ".")
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// unknownAstroKey is a warning, since Astro passes over such a key.
func unknownAstroKey(prefix, field string) *diag.Diagnostic {
	if strings.HasPrefix(prefix, "vite.") {
		return noEffect().WithHint("Kastro does not run Vite. Remove it, unless Astro still builds this project.")
	}
	fault := diag.Warningf(diag.Position{}, "is no setting that Kastro knows, and has no effect")
	if prefix == "" && configKeys[field] != nil {
		return fault.WithHint("Kastro's own settings go into kastro.config.ts, beside this file.")
	}
	if nearest, ok := diag.Suggest(field, astroKeysIn(prefix)); ok {
		return fault.WithHint("Did you mean %q?", nearest)
	}
	return fault.WithHint("Remove it.")
}

// Extend adds the keys of a Kastro config to those of an Astro project.
func (c *Config) Extend(file, text string, value []byte) error {
	c.beside = map[string]diag.Position{}
	return c.setAll(file, text, value, func(name string, value json.RawMessage) *diag.Diagnostic {
		switch {
		case name == "languages":
			return invalid("an Astro project cannot have languages").WithHint("Use i18n in Astro's config, and a folder of pages for each locale.")
		case name == "theme":
			return invalid("an Astro project cannot have a theme").WithHint("Remove it.")
		case isAstroKey(name) && configKeys[name] != nil:
			return invalid("an Astro project takes %s from Astro's config", name).WithHint("Move it to %s.", c.file)
		}
		c.beside[name] = findKey(file, text, name)
		return c.set(name, value)
	})
}

func isAstroKey(name string) bool { return astroKeys[name] != nil || len(astroKeysIn(name+".")) > 0 }

// BaseURL returns import.meta.env.BASE_URL. In an Astro project, trailingSlash decides how it ends.
func (c *Config) BaseURL() string {
	if !c.Astro || c.Base == "/" || c.TrailingSlash == "always" || c.TrailingSlash == "ignore" && strings.HasSuffix(c.Project.Base, "/") {
		return c.Base
	}
	return strings.TrimSuffix(c.Base, "/")
}
