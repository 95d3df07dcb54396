package config

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// EndsInSlash reports whether Astro's own links to pages end in a slash.
func (c *Config) EndsInSlash() bool {
	return c.TrailingSlash == "always" || c.TrailingSlash == "ignore" && !c.HasFlatPages()
}

// Exposed is the settings that an Astro project's code may read, as astro:config/client has them.
type Exposed struct {
	Base  string `json:"base"`
	Build struct {
		Format string `json:"format"`
	} `json:"build"`
	CompressHTML  any     `json:"compressHTML"`
	I18n          *I18n   `json:"i18n"`
	Site          *string `json:"site"`
	TrailingSlash string  `json:"trailingSlash"`
}

// Exposed returns those settings.
func (c *Config) Exposed() Exposed {
	exposed := Exposed{Base: c.BaseURL(), I18n: c.Project.I18n, TrailingSlash: c.TrailingSlash}
	exposed.Build.Format = c.PageFormat
	exposed.CompressHTML = []any{site.AsJSX: "jsx", site.Collapsed: true, site.Kept: false}[c.Whitespace]
	if c.Site != "" {
		exposed.Site = new(cmp.Or(c.Project.Site, c.Site))
	}
	return exposed
}

// IsModule reports whether Module has a module of that name.
func IsModule(name string) bool {
	return slices.Contains([]string{"astro:config/client", "astro:config/server", "astro:env/client", "astro:env/server"}, name)
}

// Module returns the source of one of Astro's modules whose exports are the
// config's values. env is import.meta.env.
func (c *Config) Module(name string, env map[string]any) (string, error) {
	var source strings.Builder
	export := func(name, expression string) {
		_, _ = fmt.Fprintf(&source, "export const %s = %s;\n", name, expression)
	}
	context, isEnv := strings.CutPrefix(name, "astro:env/")
	if !isEnv {
		var exposed map[string]*json.RawMessage // nil for null
		err := json.Unmarshal([]byte(literal(c.Exposed())), &exposed)
		for _, name := range slices.Sorted(maps.Keys(exposed)) {
			export(name, literal(exposed[name]))
		}
		return source.String(), err
	}
	values, err := c.ReadEnv(env, func(f EnvField) bool { return f.Context == context })
	for _, name := range slices.Sorted(maps.Keys(values)) {
		// A secret is read when the page runs, so that the guard against its reaching a script knows of it.
		if text, _ := env[name].(string); c.Project.Env[name].Access == "secret" && values[name] == text && text != "" {
			export(name, "import.meta.env."+name)
		} else {
			export(name, literal(values[name]))
		}
	}
	if context == "server" {
		export("getSecret", "(name) => import.meta.env[name]")
	}
	return source.String() + "export {};\n", err
}

func literal(value any) string {
	encoded, _ := json.Marshal(value) // it came from JSON
	if string(encoded) == "null" {
		return "undefined"
	}
	return string(encoded)
}

// ReadEnv returns the values of some of the variables in env.schema.
func (c *Config) ReadEnv(env map[string]any, wanted func(EnvField) bool) (map[string]any, error) {
	values := map[string]any{}
	var faults []error
	for _, name := range slices.Sorted(maps.Keys(c.Project.Env)) {
		if field := c.Project.Env[name]; wanted(field) {
			text, _ := env[name].(string)
			value, err := field.read(text)
			values[name] = value
			if err != nil {
				faults = append(faults, diag.Errorf(c.Position("env.schema."+name), "the variable %s %s", name, strings.ReplaceAll(err.Error(), "\n", ", and ")).
					WithHint("Set it in .env or in the environment, or change its field here."))
			}
		}
	}
	return values, errors.Join(faults...)
}
