package site

import (
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/js"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Config is a site's validated settings, with the defaults filled in.
type Config struct {
	Site          string          // "https://example.com", with no path; or ""
	Base          string          // "/" or "/docs/", percent-encoded
	TrailingSlash string          // "always", "never" or "ignore"
	Title         string          // the name of the site
	Params        json.RawMessage // a JSON object, "{}" by default
	Languages     []string        // as typed; the first is built at the root
	TimeZone      *time.Location  // UTC by default
	Compress      string          // "fast", "max" or "off"
	Minify        string          // "safe", "full" or "off"
	Host          string          // one of Hosts, or ""
	NoWorker      bool            // Cloudflare serves the files by itself
	Theme         string          // the name of a built-in one, or a folder
	Redirects     []Redirect
	Markdown      Markdown
	Inline        Size                // CSS and JS under this size go into the page
	CSP           map[string][]string // more sources for the policy; nil for no policy
	Budgets       []Budget
	Whitespace    Whitespace // in .astro files
	Astro         bool       // the site is an Astro project, and gets Astro's defaults
	Project       Project    // of an Astro project
	Transforms    []Transform

	file, text string
	beside     map[string]diag.Position // the keys of Kastro's config, in an Astro project
}

// Position returns where the config most likely sets a key.
func (c *Config) Position(key string) diag.Position {
	if at, ok := c.beside[key]; ok {
		return at
	}
	if strings.HasPrefix(key, "/") { // a redirect
		return findKey(c.file, c.text, key)
	}
	return findKey(c.file, c.text, strings.Split(key, ".")...)
}

// FindConfig returns the name of the site's config file, or "" if it has none.
func FindConfig(t *Tree) (file string, err error) {
	var found []string
	for _, name := range []string{"kastro.config.ts", "kastro.config.js", "kastro.config.mjs"} {
		// Lstat, so that a broken link fails when it is read, and is not passed over.
		if _, err := os.Lstat(t.Abs(name)); err == nil {
			found = append(found, name)
		} else if !errors.Is(err, fs.ErrNotExist) {
			return "", unreadable(name, err)
		}
	}
	switch len(found) {
	case 0:
		return "", nil
	case 1:
		return found[0], nil
	}
	return "", diag.Errorf(diag.Position{File: found[0]}, "the site has more than one config file: %s", strings.Join(found, ", ")).
		WithHint("Keep one, and delete the rest.")
}

// ParseConfig validates value, the JSON of the config's default export, or nil
// for a site with no config. The file's text serves to point at the line of a
// key. The error holds every fault.
func ParseConfig(file, text string, value []byte) (Config, error) {
	c := Config{Base: "/", TrailingSlash: "always", Params: json.RawMessage("{}"), TimeZone: time.UTC, Compress: "fast", Minify: "safe"}
	c.file, c.text, c.Markdown = file, text, Markdown{Highlight: true}
	if value == nil {
		return c, nil
	}
	err := c.setAll(file, text, value, c.set)
	return c, err
}

func (c *Config) setAll(file, text string, value []byte, set func(string, json.RawMessage) *diag.Diagnostic) error {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(value, &fields); err != nil || fields == nil {
		return diag.Errorf(diag.Position{File: file}, "the default export of the config must be an object").
			WithHint(`Write: export default { title: "My site" }`)
	}
	var faults []error
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if fault := set(name, fields[name]); fault != nil {
			fault.Position = findKey(file, text, name)
			faults = append(faults, fault)
		}
	}
	return errors.Join(faults...)
}

// Override applies the command line's flags. An empty one is unset.
func (c *Config) Override(site, base, compress, host string) error {
	var faults []error
	for _, flag := range [][2]string{{"site", site}, {"base", base}, {"compress", compress}, {"host", host}} {
		if flag[1] == "" {
			continue
		}
		value, _ := json.Marshal(flag[1]) // a string always encodes
		if fault := c.set(flag[0], value); fault != nil {
			fault.Message = "--" + fault.Message
			faults = append(faults, fault)
		}
	}
	return errors.Join(faults...)
}

func (c *Config) set(name string, value json.RawMessage) *diag.Diagnostic {
	key, known := configKeys[name]
	if c.Astro && known && astroKeys[name] != nil {
		key = astroKeys[name] // from a flag
	}
	switch {
	case !known:
		fault := diag.Errorf(diag.Position{}, "unknown config key %q", name)
		if nearest, ok := diag.Suggest(name, slices.Sorted(maps.Keys(configKeys))); ok {
			return fault.WithHint("Did you mean %q?", nearest)
		}
		return fault.WithHint("The keys are %s. Values of your own go under params.", strings.Join(slices.Sorted(maps.Keys(configKeys)), ", "))
	case string(value) == "null":
		return nil
	}
	fault := key(c, value)
	if fault != nil {
		fault.Message = name + " " + fault.Message
	}
	return fault
}

// findKey returns where the config most likely sets a key: the least nested property
// of that name. The config is a program, so there may be none. More names lead on
// into its value, as far as they are found.
func findKey(file, text string, names ...string) diag.Position {
	at, from := diag.Position{File: file}, 0
	for _, name := range names {
		offset := findProperty(text[from:], name, from > 0)
		if offset < 0 {
			break
		}
		from += offset
		at = diag.At(file, text, from)
	}
	return at
}

// findProperty returns an offset, or -1. With inFirst, it looks no further than the
// property that the text starts with.
func findProperty(text, name string, inFirst bool) int {
	lexer := js.NewLexer(parse.NewInputString(text))
	found, offset, depth, best := -1, 0, 0, len(text)
	previous := js.ErrorToken
	for {
		kind, token := lexer.Next()
		switch kind {
		case js.ErrorToken:
			return found
		case js.OpenBraceToken:
			depth++
		case js.CloseBraceToken:
			depth--
		}
		if inFirst && (depth < 0 || depth == 0 && kind == js.CommaToken) {
			return found
		}
		startsProperty := depth > 0 && (previous == js.OpenBraceToken || previous == js.CommaToken)
		if startsProperty && depth <= best && strings.Trim(string(token), `"'`) == name {
			found, best = offset, depth
		}
		switch kind {
		case js.WhitespaceToken, js.LineTerminatorToken, js.CommentToken, js.CommentLineTerminatorToken:
		default:
			previous = kind
		}
		offset += len(token)
	}
}
