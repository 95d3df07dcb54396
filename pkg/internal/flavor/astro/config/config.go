// Package config reads Astro's config. The JSON of its default export goes in; out come
// a site's settings, with those that only an Astro project has in their Flavor.
package config

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Project is the settings that only an Astro project has.
type Project struct {
	Site, Base    string // as typed: the first may have a path, and the second may lack its slashes
	Port          int    // in the address of a page, if there is no Site
	OmitRedirects bool   // the config's redirects get no pages
	Conflicts     string // what two pages at one path are: "error", "warn" or "ignore"
	Sitemap       bool   // it has that integration
	I18n          *I18n
	Env           map[string]EnvField
	CheckSecrets  bool // a secret of Env must be valid even if nothing reads it
	Markdown      Markdown
	Images        Images
	Fonts         []FontFamily

	Graph *graph.Graph `json:"-"` // of the config's file, which runs again for the options that are functions
}

// Config is a site's settings as Astro's code sees them.
type Config struct {
	*site.Config
	Project *Project
}

type key = site.Key[Config]

// Of returns that view of a config. In a site of another flavor, which may use Astro's
// modules too, the Project is empty.
func Of(c *site.Config) *Config {
	project, ok := c.Flavor.(*Project)
	if !ok {
		project = &Project{}
	}
	return &Config{c, project}
}

// Find returns the name of a site's Astro config, or "" if it has none.
func Find(t *site.Tree) string {
	for _, ext := range []string{"mjs", "js", "ts", "mts"} {
		if t.Has("astro.config." + ext) {
			return "astro.config." + ext
		}
	}
	return ""
}

// Parse is site.ParseConfig for Astro's config. The error may hold warnings alone.
func Parse(file, text string, value []byte) (*Config, error) {
	defaults, err := site.ParseConfig(file, text, nil)
	defaults.TrailingSlash, defaults.Inline, defaults.InlineStyles = "ignore", 4096, "auto"
	defaults.StatusPages = []string{"404", "500"}
	defaults.ExplicitBase, defaults.Verbatim = true, true
	defaults.Flavor = &Project{Base: "/", Port: 4321, Conflicts: "warn", Markdown: Markdown{GFM: true, Smartypants: true, Highlighter: "shiki"}}
	c := Of(&defaults)
	if value == nil {
		return c, err
	}
	var fields map[string]json.RawMessage
	if json.Unmarshal(value, &fields) != nil || fields == nil {
		return c, diag.Errorf(diag.Position{File: file}, "the default export of the config must be an object").
			WithHint(`Write: export default defineConfig({ site: "https://example.com" })`)
	}
	return c, c.setGroup("", fields)
}

// setGroup sets the keys that start with a prefix, such as "build.".
func (c *Config) setGroup(prefix string, fields map[string]json.RawMessage) error {
	var faults []error
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		name, value := prefix+field, fields[field]
		var fault *diag.Diagnostic
		var inner map[string]json.RawMessage
		switch set := keys[name]; {
		case string(value) == "null":
		case name == "integrations":
			faults = append(faults, c.setIntegrations(value))
		case set != nil:
			fault = set(c, value)
		case len(keysIn(name+".")) == 0:
			fault = unknownKey(prefix, field)
		case json.Unmarshal(value, &inner) != nil:
			fault = site.Invalid("must be an object").WithHint("Its keys include %s.", strings.Join(keysIn(name+"."), ", "))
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

// keysIn returns the next part of each key that starts with a prefix.
func keysIn(prefix string) (names []string) {
	for key := range keys {
		if rest, ok := strings.CutPrefix(key, prefix); ok {
			name, _, _ := strings.Cut(rest, ".")
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// unknownKey is a warning, since Astro passes over such a key.
func unknownKey(prefix, field string) *diag.Diagnostic {
	if strings.HasPrefix(prefix, "vite.") {
		return noEffect().WithHint("Kastro does not run Vite. Remove it, unless Astro still builds this project.")
	}
	fault := diag.Warningf(diag.Position{}, "is no setting that Kastro knows, and has no effect")
	if prefix == "" && site.IsKey(field) {
		return fault.WithHint("Kastro's own settings go into kastro.config.ts, beside this file.")
	}
	if nearest, ok := diag.Suggest(field, keysIn(prefix)); ok {
		return fault.WithHint("Did you mean %q?", nearest)
	}
	return fault.WithHint("Remove it.")
}

// Refuse returns the fault of a key that kastro.config.ts cannot have in an Astro project.
func (c *Config) Refuse(name string) *diag.Diagnostic {
	switch isAstros := keys[name] != nil || len(keysIn(name+".")) > 0; {
	case name == "languages":
		return site.Invalid("an Astro project cannot have languages").WithHint("Use i18n in Astro's config, and a folder of pages for each locale.")
	case name == "theme":
		return site.Invalid("an Astro project cannot have a theme").WithHint("Remove it.")
	case isAstros && site.IsKey(name):
		return site.Invalid("an Astro project takes %s from Astro's config", name).WithHint("Move it to %s.", c.File())
	}
	return nil
}

// SetFlag sets a key from the command line, by Astro's rules if Astro has that key.
func (c *Config) SetFlag(name string, value json.RawMessage) *diag.Diagnostic {
	set := keys[name]
	if set == nil {
		return c.Set(name, value)
	}
	fault := set(c, value)
	if fault != nil {
		fault.Message = name + " " + fault.Message
	}
	return fault
}

// BaseURL returns import.meta.env.BASE_URL. In an Astro project, trailingSlash decides how it ends.
func (c *Config) BaseURL() string {
	_, isAstro := c.Flavor.(*Project)
	if !isAstro || c.Base == "/" || c.TrailingSlash == "always" || c.TrailingSlash == "ignore" && strings.HasSuffix(c.Project.Base, "/") {
		return c.Base
	}
	return strings.TrimSuffix(c.Base, "/")
}
