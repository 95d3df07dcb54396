package config

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Markdown is the `markdown` of Astro's config.
type Markdown struct {
	GFM, Smartypants bool
	Highlighter      string // "shiki", "prism" or ""
	Plain            []string
	Shiki            json.RawMessage // see highlight.Shiki
	// These say that documents go through the unified pipeline: all of them, or else those in MDX.
	HasPlugins, MDXHasPlugins bool
}

// Images is the `image` of Astro's config. Its JSON is what astro:assets has as imageConfig.
type Images struct {
	Layout           string `json:"layout,omitempty"`
	Fit              string `json:"objectFit,omitempty"`
	Position         string `json:"objectPosition,omitempty"`
	Breakpoints      []int  `json:"breakpoints,omitempty"`
	ResponsiveStyles bool   `json:"responsiveStyles"`
	Untouched        bool   `json:"untouched,omitempty"` // by the passthrough service
}

// FontFamily is one of the `fonts` of Astro's config.
type FontFamily struct {
	Name, CSSVariable  string
	Provider           struct{ Name string }
	Fallbacks          []string
	OptimizedFallbacks *bool
	Options            struct{ Variants []FontVariant }
	FontDescriptors
}

// FontVariant is one @font-face.
type FontVariant struct {
	Src    []FontSource
	Weight any // a number or a string
	Style  string
	FontDescriptors
}

// FontDescriptors are what a variant takes from its family, unless it has its own.
type FontDescriptors struct {
	Display, Stretch, FeatureSettings, VariationSettings string
	UnicodeRange                                         []string
}

// FontSource is a file of the site, or of a package.
type FontSource struct{ URL, Tech string }

// UnmarshalJSON takes a path too.
func (s *FontSource) UnmarshalJSON(raw []byte) error {
	type fields FontSource
	var into any = (*fields)(s)
	if raw[0] == '"' {
		into = &s.URL
	}
	err := json.Unmarshal(raw, into)
	s.URL = InSite(s.URL)
	return err
}

func flag(field func(*Project) *bool) key {
	return site.Typed("a boolean", "false", func(c *Config, on bool) *diag.Diagnostic { *field(c.Project) = on; return nil })
}

func setHighlighter(c *Config, raw json.RawMessage) *diag.Diagnostic {
	choice := struct {
		Type         string
		ExcludeLangs []string
	}{Type: "shiki"}
	if string(raw) == "false" {
		choice.Type = ""
	} else if json.Unmarshal(raw, &choice.Type) != nil && json.Unmarshal(raw, &choice) != nil || choice.Type != "shiki" && choice.Type != "prism" {
		return site.Invalid("cannot be %.60s", raw).WithHint(`Use "shiki", "prism" or false.`)
	}
	c.Project.Markdown.Highlighter, c.Project.Markdown.Plain = choice.Type, choice.ExcludeLangs
	return nil
}

func setShiki(c *Config, raw json.RawMessage) *diag.Diagnostic {
	c.Project.Markdown.Shiki = raw
	return nil
}

func setImageService(c *Config, service struct{ Entrypoint string }) *diag.Diagnostic {
	name := strings.TrimPrefix(service.Entrypoint, "astro/assets/services/")
	c.Project.Images.Untouched = name == "noop"
	if name != "noop" && name != "sharp" && name != "" {
		return site.Invalid("cannot be %q in Kastro", service.Entrypoint).WithHint("Kastro encodes images by itself. Remove it, or use passthroughImageService().")
	}
	return nil
}

func setBreakpoints(c *Config, widths []int) *diag.Diagnostic {
	if slices.ContainsFunc(widths, func(width int) bool { return width < 1 }) {
		return site.Invalid("must all be 1 or more")
	}
	c.Project.Images.Breakpoints = widths
	return nil
}

var customProperty = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^--[\pL\pN_-]+$`) })

func setFonts(c *Config, families []FontFamily) *diag.Diagnostic {
	for _, f := range families {
		switch {
		case f.Provider.Name != "local":
			return site.Invalid("has %q from the provider %q, and Kastro downloads no fonts", f.Name, f.Provider.Name).
				WithHint("Put its files into src, or install its @fontsource package, and name them with fontProviders.local().")
		case f.Name == "" || !customProperty().MatchString(f.CSSVariable):
			return site.Invalid("has a family without a name, or without a cssVariable such as --font-body")
		case len(f.Options.Variants) == 0 || slices.ContainsFunc(f.Options.Variants, func(v FontVariant) bool { return len(v.Src) == 0 }):
			return site.Invalid("has %q without files", f.Name)
		}
	}
	c.Project.Fonts = families
	return nil
}
