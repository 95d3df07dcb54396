package config

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// I18n is Astro's settings for a site that has a folder of pages for each locale.
type I18n struct {
	DefaultLocale string            `json:"defaultLocale"`
	Locales       []Locale          `json:"locales" ts:"nonnull"`
	Fallback      map[string]string `json:"fallback,omitempty"` // from path to path
	Domains       map[string]string `json:"domains,omitempty"`
	Routing       Routing           `json:"routing"`
}

// Locale is a folder, and the languages that it is for.
type Locale struct {
	Path  string   `json:"path"`
	Codes []string `json:"codes,omitempty"` // none if the path is the code
}

// UnmarshalJSON implements json.Unmarshaler.
func (l *Locale) UnmarshalJSON(data []byte) error {
	type plain Locale
	if json.Unmarshal(data, &l.Path) == nil {
		return nil
	}
	return json.Unmarshal(data, (*plain)(l))
}

// Routing is where the default locale's pages are, and what stands in for a missing page.
type Routing struct {
	PrefixDefaultLocale     bool   `json:"prefixDefaultLocale"`
	RedirectToDefaultLocale bool   `json:"redirectToDefaultLocale"`
	FallbackType            string `json:"fallbackType"` // "redirect" or "rewrite"
	manual                  bool
}

// UnmarshalJSON implements json.Unmarshaler.
func (r *Routing) UnmarshalJSON(data []byte) error {
	type plain Routing
	r.manual = string(data) == `"manual"`
	if r.manual {
		return nil
	}
	return json.Unmarshal(data, (*plain)(r))
}

// Has reports whether a locale has that path.
func (i *I18n) Has(path string) bool {
	return slices.ContainsFunc(i.Locales, func(l Locale) bool { return l.Path == path })
}

func setI18n(c *Config, i I18n) *diag.Diagnostic {
	at := func(key string, fault *diag.Diagnostic) *diag.Diagnostic {
		fault.Position = c.Position("i18n." + key)
		return fault
	}
	switch {
	case i.Routing.manual:
		return at("routing", site.Invalid("cannot have manual routing in Kastro, which runs no middleware").WithHint("Use routing: { prefixDefaultLocale: true }, or remove it."))
	case len(i.Domains) > 0:
		return at("domains", site.Invalid("cannot have domains, which need a server").WithHint("Build the site once for each domain, with --site."))
	case !slices.Contains([]string{"", "redirect", "rewrite"}, i.Routing.FallbackType):
		return at("fallbackType", site.Invalid("cannot have the fallbackType %q", i.Routing.FallbackType).WithHint(`Use "redirect" or "rewrite".`))
	case !i.Has(i.DefaultLocale):
		return at("defaultLocale", site.Invalid("has the defaultLocale %q, which is not among its locales", i.DefaultLocale).WithHint("Add it to locales."))
	}
	for _, from := range slices.Sorted(maps.Keys(i.Fallback)) {
		if to := i.Fallback[from]; !i.Has(from) || !i.Has(to) || from == i.DefaultLocale {
			return at("fallback", site.Invalid("cannot fall back from %q to %q", from, to).WithHint("Both must be among the locales, and the first cannot be the default."))
		}
	}
	i.Routing.FallbackType = cmp.Or(i.Routing.FallbackType, "redirect")
	c.Project.I18n = &i
	return nil
}

// MarshalJSON implements json.Marshaler.
func (l Locale) MarshalJSON() ([]byte, error) {
	type plain Locale
	if len(l.Codes) == 0 {
		return json.Marshal(l.Path)
	}
	return json.Marshal(plain(l))
}

// TypeScript implements bridge.Typed.
func (Locale) TypeScript(func(any) string) string {
	return "string | { path: string; codes: string[] }"
}

// LocaleOf returns Astro.currentLocale: the code of the first locale that is a segment of
// a page's path, or else the default's.
func (i *I18n) LocaleOf(routePath string) string {
	normal := func(code string) string { return strings.ToLower(strings.ReplaceAll(code, "_", "-")) }
	for _, segment := range append(strings.Split(routePath, "/"), i.DefaultLocale) {
		for _, l := range i.Locales {
			codes := append(slices.Clone(l.Codes), l.Path)
			if segment == l.Path {
				return codes[0]
			}
			if at := slices.IndexFunc(codes, func(code string) bool { return normal(code) == normal(segment) }); at >= 0 {
				return codes[at]
			}
		}
	}
	return i.DefaultLocale
}
