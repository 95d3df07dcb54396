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

// A configKey validates the value of one key and stores it. The message of a
// fault continues a sentence that starts with the key's name.
type configKey func(*Config, json.RawMessage) *diag.Diagnostic

// configKeys lists every key.
var configKeys = map[string]configKey{
	"site":          typed("a string", `"https://example.com"`, setSite),
	"base":          typed("a string", `"/docs/"`, setBase),
	"title":         typed("a string", `"My site"`, func(c *Config, s string) *diag.Diagnostic { c.Title = s; return nil }),
	"theme":         typed("a string", `"blog"`, func(c *Config, s string) *diag.Diagnostic { c.Theme = s; return nil }),
	"redirects":     typed("an object", `{ "/old": "/new" }`, setRedirects),
	"markdown":      setMarkdown,
	"inline":        typed("a size", `"2 kB"`, func(c *Config, s Size) *diag.Diagnostic { c.Inline = s; return nil }),
	"csp":           setCSP,
	"budgets":       setBudgets,
	"params":        setParams,
	"languages":     typed("a list of strings", `["en", "tr"]`, setLanguages),
	"timeZone":      typed("a string", `"Europe/Istanbul"`, setTimeZone),
	"trailingSlash": oneOf(func(c *Config) *string { return &c.TrailingSlash }, "always", "never", "ignore"),
	"compress":      oneOf(func(c *Config) *string { return &c.Compress }, "fast", "max", "off"),
	"minify":        oneOf(func(c *Config) *string { return &c.Minify }, "safe", "full", "off"),
	"host":          oneOf(func(c *Config) *string { return &c.Host }, Hosts()...),
	"cloudflare":    setCloudflare,
	"transforms":    typed("a list", transformExample, setTransforms),
}

// Hosts returns the values that `host` can have.
func Hosts() []string { return []string{"nginx", "caddy", "netlify", "cloudflare", "github-pages"} }

func invalid(format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(diag.Position{}, format, args...)
}

// typed returns a key whose value is a T. The example is the default hint.
func typed[T any](kind, example string, set func(*Config, T) *diag.Diagnostic) configKey {
	return func(c *Config, raw json.RawMessage) *diag.Diagnostic {
		var value T
		fault := invalid("must be %s", kind)
		if json.Unmarshal(raw, &value) == nil {
			fault = set(c, value)
		}
		if fault != nil && fault.Hint == "" {
			fault.Hint = "For example: " + example
		}
		return fault
	}
}

func oneOf(field func(*Config) *string, choices ...string) configKey {
	return func(c *Config, raw json.RawMessage) *diag.Diagnostic {
		var value string
		if json.Unmarshal(raw, &value) != nil || !slices.Contains(choices, value) {
			return invalid("cannot be %.60s", raw).WithHint(`Use one of "%s".`, strings.Join(choices, `", "`))
		}
		*field(c) = value
		return nil
	}
}

func setParams(c *Config, raw json.RawMessage) *diag.Diagnostic {
	if raw[0] != '{' {
		return invalid("must be an object").WithHint(`For example: { author: "Me" }`)
	}
	c.Params = raw
	return nil
}

func setSite(c *Config, site string) *diag.Diagnostic {
	if site = strings.TrimSpace(site); site == "" {
		return nil
	}
	u, err := url.Parse(site)
	switch {
	case err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "":
		return invalid("must be a URL that starts with https:// or http://")
	case u.User != nil || strings.ContainsAny(site, "?#"):
		return invalid("cannot have a user name, a query or a fragment")
	}
	origin := u.Scheme + "://" + strings.ToLower(u.Host)
	if path := strings.Trim(u.EscapedPath(), "/"); path != "" {
		return invalid("cannot have a path").WithHint("Set site to %q and base to %q.", origin, "/"+path+"/")
	}
	c.Site = origin
	return nil
}

func setBase(c *Config, base string) *diag.Diagnostic {
	base = strings.TrimSpace(base)
	if strings.Index(base, ":/") == 1 {
		return invalid("must be a path on the site, not %q", base).
			WithHint("Git Bash turns /docs/ into a path on the disk. Leave out the first slash: --base docs/.")
	}
	if strings.HasPrefix(base, "//") || strings.Contains(base, ":/") {
		return invalid("must be a path, not %q", base).
			WithHint(`The host goes in site, and only the path, such as "/docs/", in base.`)
	}
	if strings.ContainsAny(base, "?#") {
		return invalid("cannot have a query or a fragment")
	}
	clean := "/"
	for segment := range strings.FieldsFuncSeq(base, func(r rune) bool { return r == '/' }) {
		// Decoded first, so that "my docs" and "my%20docs" are the same base.
		name, err := url.PathUnescape(segment)
		if err != nil || name == "." || name == ".." || strings.ContainsAny(name, `/\`) || strings.ContainsFunc(name, unicode.IsControl) {
			return invalid("cannot have the segment %q", segment)
		}
		clean += url.PathEscape(norm.NFC.String(name)) + "/"
	}
	c.Base = clean
	return nil
}

func setLanguages(c *Config, codes []string) *diag.Diagnostic {
	for i, code := range codes {
		if _, err := language.Parse(code); err != nil || strings.Contains(code, "_") {
			return invalid("has %q, which is not a language code", code).WithHint(`Use codes such as "en", "tr" or "pt-BR".`)
		}
		if slices.ContainsFunc(codes[:i], func(earlier string) bool { return strings.EqualFold(earlier, code) }) {
			return invalid("has %q twice", code).WithHint("Remove one.")
		}
	}
	c.Languages = codes
	return nil
}

func setTimeZone(c *Config, name string) *diag.Diagnostic {
	zone, err := time.LoadLocation(name)
	// The machine's own zone would make the output differ from one to the next.
	if err != nil || name == "Local" || name == "localtime" {
		return invalid("must name an IANA time zone, and %q does not", name)
	}
	c.TimeZone = zone
	return nil
}
