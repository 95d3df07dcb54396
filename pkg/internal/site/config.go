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
	Transforms    []Transform
	Alias         []Alias // in the order in which they are tried

	// Kastro's config has no keys for the rest. A flavor sets them.

	OutDir       string     // "" for dist
	PageFormat   string     // the page at /about is about/index.html ("directory"), about.html ("file"), or named as its source is ("preserve")
	StatusPages  []string   // the paths of error pages, each a file such as 500.html that a link may name as a folder
	ExplicitBase bool       // a link from the root must have the base already
	InlineStyles string     // "always" or "never" overrules Inline for stylesheets
	Assets       []string   // patterns for more files whose import is their URL
	Verbatim     bool       // minifying leaves comments, scripts and styles as they were written
	Whitespace   Whitespace // in templates
	Styles       Styles
	Flavor       any // the flavor's own settings, whose JSON is a part of every cache key

	file, text string
	beside     map[string]diag.Position // the keys that Extend has set
}

// Styles is what a config says about the tools for stylesheets.
type Styles struct {
	Preprocessors map[string]json.RawMessage // the options of each, by its language
	Tailwind3     *Tailwind3                 // unless nil, every sheet goes through it and autoprefixer
}

// Tailwind3 is how a site runs that version of Tailwind.
type Tailwind3 struct {
	ConfigFile string `json:"configFile"` // "" for the usual names
	Nesting    bool   `json:"nesting"`
	BaseStyles bool   `json:"applyBaseStyles"` // each page links Tailwind's three layers
}

// Whitespace is what becomes of the white space in a template.
type Whitespace int

// The choices.
const (
	AsJSX Whitespace = iota
	Collapsed
	Kept
)

// HasFlatPages reports whether the page at /about may be the file about.html.
func (c *Config) HasFlatPages() bool { return c.PageFormat == "file" || c.PageFormat == "preserve" }

// AllLanguages returns the site's languages. One that names none is taken for English.
func (c *Config) AllLanguages() []string {
	if len(c.Languages) == 0 {
		return []string{"en"}
	}
	return c.Languages
}

// File returns the name of the config's file, or "".
func (c *Config) File() string { return c.file }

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
	c := Config{Base: "/", TrailingSlash: "always", Params: json.RawMessage("{}"), TimeZone: time.UTC, Compress: "fast", Minify: "safe", PageFormat: "directory"}
	c.file, c.text, c.Markdown = file, text, Markdown{Highlight: true}
	if value == nil {
		return c, nil
	}
	err := c.setAll(file, text, value, c.Set)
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

// Extend adds the keys of a second config file, but for those that refuse has a fault for.
func (c *Config) Extend(file, text string, value []byte, refuse func(name string) *diag.Diagnostic) error {
	c.beside = map[string]diag.Position{}
	return c.setAll(file, text, value, func(name string, value json.RawMessage) *diag.Diagnostic {
		if fault := refuse(name); fault != nil {
			return fault
		}
		c.beside[name] = findKey(file, text, name)
		return c.Set(name, value)
	})
}

// Flags take the place of the config's values. An empty one is unset.
type Flags struct{ Site, Base, Compress, Host string }

// Apply hands each flag to the function that sets a key, such as Config.Set.
func (f Flags) Apply(set func(name string, value json.RawMessage) *diag.Diagnostic) error {
	var faults []error
	for _, flag := range [][2]string{{"site", f.Site}, {"base", f.Base}, {"compress", f.Compress}, {"host", f.Host}} {
		if flag[1] == "" {
			continue
		}
		value, _ := json.Marshal(flag[1]) // a string always encodes
		if fault := set(flag[0], value); fault != nil {
			fault.Message = "--" + fault.Message
			faults = append(faults, fault)
		}
	}
	return errors.Join(faults...)
}

// Set validates and stores the value of one key.
func (c *Config) Set(name string, value json.RawMessage) *diag.Diagnostic {
	key, known := configKeys[name]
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
