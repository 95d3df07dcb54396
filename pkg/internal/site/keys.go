package site

import (
	"encoding/json"
	"net/url"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // Windows and small containers have no zone files
	"unicode"

	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// A Key validates the value of one key and stores it in a config of type C. The message of a
// fault continues a sentence that starts with the key's name.
type Key[C any] func(*C, json.RawMessage) *diag.Diagnostic

// configKeys lists every key.
var configKeys = map[string]Key[Config]{
	"site":          Typed("a string", `"https://example.com"`, SetSite),
	"base":          Typed("a string", `"/docs/"`, SetBase),
	"title":         Typed("a string", `"My site"`, func(c *Config, s string) *diag.Diagnostic { c.Title = s; return nil }),
	"theme":         Typed("a string", `"blog"`, func(c *Config, s string) *diag.Diagnostic { c.Theme = s; return nil }),
	"redirects":     Typed("an object", `{ "/old": "/new" }`, SetRedirects),
	"alias":         SetAlias,
	"markdown":      setMarkdown,
	"inline":        Typed("a size", `"2 kB"`, func(c *Config, s Size) *diag.Diagnostic { c.Inline = s; return nil }),
	"csp":           setCSP,
	"budgets":       setBudgets,
	"params":        setParams,
	"languages":     Typed("a list of strings", `["en", "tr"]`, setLanguages),
	"timeZone":      Typed("a string", `"Europe/Istanbul"`, setTimeZone),
	"trailingSlash": OneOf(func(c *Config) *string { return &c.TrailingSlash }, "always", "never", "ignore"),
	"compress":      OneOf(func(c *Config) *string { return &c.Compress }, "fast", "max", "off"),
	"minify":        OneOf(func(c *Config) *string { return &c.Minify }, "safe", "full", "off"),
	"host":          OneOf(func(c *Config) *string { return &c.Host }, Hosts()...),
	"cloudflare":    setCloudflare,
	"transforms":    Typed("a list", transformExample, setTransforms),
}

// Hosts returns the values that `host` can have.
func Hosts() []string { return []string{"nginx", "caddy", "netlify", "cloudflare", "github-pages"} }

// IsKey reports whether Kastro's config has a key.
func IsKey(name string) bool { return configKeys[name] != nil }

// Invalid returns the fault of a Key.
func Invalid(format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(diag.Position{}, format, args...)
}

// Typed returns a key whose value is a T. The example is the default hint.
func Typed[C, T any](kind, example string, set func(*C, T) *diag.Diagnostic) Key[C] {
	return func(c *C, raw json.RawMessage) *diag.Diagnostic {
		var value T
		fault := Invalid("must be %s", kind)
		if json.Unmarshal(raw, &value) == nil {
			fault = set(c, value)
		}
		if fault != nil && fault.Hint == "" {
			fault.Hint = "For example: " + example
		}
		return fault
	}
}

// OneOf returns a key whose value is one of some strings.
func OneOf[C any](field func(*C) *string, choices ...string) Key[C] {
	return func(c *C, raw json.RawMessage) *diag.Diagnostic {
		var value string
		if json.Unmarshal(raw, &value) != nil || !slices.Contains(choices, value) {
			return Invalid("cannot be %.60s", raw).WithHint(`Use one of "%s".`, strings.Join(choices, `", "`))
		}
		*field(c) = value
		return nil
	}
}

func setParams(c *Config, raw json.RawMessage) *diag.Diagnostic {
	if raw[0] != '{' {
		return Invalid("must be an object").WithHint(`For example: { author: "Me" }`)
	}
	c.Params = raw
	return nil
}

// SetSite validates and stores `site`.
func SetSite(c *Config, site string) *diag.Diagnostic {
	if site = strings.TrimSpace(site); site == "" {
		return nil
	}
	u, err := url.Parse(site)
	switch {
	case err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "":
		return Invalid("must be a URL that starts with https:// or http://")
	case u.User != nil || strings.ContainsAny(site, "?#"):
		return Invalid("cannot have a user name, a query or a fragment")
	}
	origin := u.Scheme + "://" + strings.ToLower(u.Host)
	if path := strings.Trim(u.EscapedPath(), "/"); path != "" {
		return Invalid("cannot have a path").WithHint("Set site to %q and base to %q.", origin, "/"+path+"/")
	}
	c.Site = origin
	return nil
}

// SetBase validates and stores `base`.
func SetBase(c *Config, base string) *diag.Diagnostic {
	base = strings.TrimSpace(base)
	if strings.Index(base, ":/") == 1 {
		return Invalid("must be a path on the site, not %q", base).
			WithHint("Git Bash turns /docs/ into a path on the disk. Leave out the first slash: --base docs/.")
	}
	if strings.HasPrefix(base, "//") || strings.Contains(base, ":/") {
		return Invalid("must be a path, not %q", base).
			WithHint(`The host goes in site, and only the path, such as "/docs/", in base.`)
	}
	if strings.ContainsAny(base, "?#") {
		return Invalid("cannot have a query or a fragment")
	}
	clean := "/"
	for segment := range strings.FieldsFuncSeq(base, func(r rune) bool { return r == '/' }) {
		// Decoded first, so that "my docs" and "my%20docs" are the same base.
		name, err := url.PathUnescape(segment)
		if err != nil || name == "." || name == ".." || strings.ContainsAny(name, `/\`) || strings.ContainsFunc(name, unicode.IsControl) {
			return Invalid("cannot have the segment %q", segment)
		}
		clean += url.PathEscape(norm.NFC.String(name)) + "/"
	}
	c.Base = clean
	return nil
}

func setLanguages(c *Config, codes []string) *diag.Diagnostic {
	for i, code := range codes {
		if _, err := language.Parse(code); err != nil || strings.Contains(code, "_") {
			return Invalid("has %q, which is not a language code", code).WithHint(`Use codes such as "en", "tr" or "pt-BR".`)
		}
		if slices.ContainsFunc(codes[:i], func(earlier string) bool { return strings.EqualFold(earlier, code) }) {
			return Invalid("has %q twice", code).WithHint("Remove one.")
		}
	}
	c.Languages = codes
	return nil
}

func setTimeZone(c *Config, name string) *diag.Diagnostic {
	zone, err := time.LoadLocation(name)
	// The machine's own zone would make the output differ from one to the next.
	if err != nil || name == "Local" || name == "localtime" {
		return Invalid("must name an IANA time zone, and %q does not", name)
	}
	c.TimeZone = zone
	return nil
}
