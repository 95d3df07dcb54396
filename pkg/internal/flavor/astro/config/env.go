package config

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// EnvField is what an Astro project's env.schema says of a variable.
type EnvField struct {
	Type, Context, Access string
	Optional              bool
	Default               any

	Min, Max, Gt, Lt, Length       *float64
	Int                            *bool
	URL                            bool
	Includes, StartsWith, EndsWith string
	Values                         []string
}

var variableName = regexp.MustCompile(`^[A-Z_][A-Z\d_]*$`)

func setEnvSchema(c *Config, schema map[string]EnvField) *diag.Diagnostic {
	for _, name := range slices.Sorted(maps.Keys(schema)) {
		switch f := schema[name]; {
		case !variableName.MatchString(name):
			return site.Invalid("has %q, which is no name for a variable", name).WithHint("Use capitals, digits and _.")
		case !slices.Contains([]string{"string", "number", "boolean", "enum"}, f.Type):
			return site.Invalid("gives %s no type", name)
		case !slices.Contains([]string{"client public", "server public", "server secret"}, f.Context+" "+f.Access):
			return site.Invalid("gives %s the context %q and the access %q", name, f.Context, f.Access).
				WithHint(`A "client" variable is "public", and a "server" variable "public" or "secret".`)
		}
	}
	c.Project.Env = schema
	return nil
}

// read returns a variable's value in its type, or nil if it is optional and unset. The
// error continues a sentence that starts with the name, and never shows the value.
func (f EnvField) read(text string) (any, error) {
	switch {
	case text == "" && (f.Optional || f.Default != nil):
		return f.Default, nil
	case text == "":
		return nil, errors.New("is not set")
	case f.Type == "boolean":
		return text == "true", require(text == "true" || text == "false", "be true or false")
	case f.Type == "enum":
		return text, require(slices.Contains(f.Values, text), "be one of "+strings.Join(f.Values, ", "))
	case f.Type == "number":
		n, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
			return nil, require(false, "be a number")
		}
		return n, errors.Join(f.bounds(n, "be"), require(f.Int == nil || *f.Int == (n == math.Trunc(n)), map[bool]string{true: "have a fraction", false: "be a whole number"}[n == math.Trunc(n)]))
	}
	u, err := url.Parse(text)
	return text, errors.Join(
		f.bounds(float64(len(utf16.Encode([]rune(text)))), "have a length of"),
		require(!f.URL || err == nil && u.IsAbs(), "be a URL"),
		require(strings.Contains(text, f.Includes), "include "+f.Includes),
		require(strings.HasPrefix(text, f.StartsWith), "start with "+f.StartsWith),
		require(strings.HasSuffix(text, f.EndsWith), "end with "+f.EndsWith),
	)
}

func (f EnvField) bounds(n float64, verb string) error {
	var words string
	var limit *float64
	switch {
	case f.Min != nil && n < *f.Min:
		words, limit = "at least", f.Min
	case f.Max != nil && n > *f.Max:
		words, limit = "at most", f.Max
	case f.Gt != nil && n <= *f.Gt:
		words, limit = "more than", f.Gt
	case f.Lt != nil && n >= *f.Lt:
		words, limit = "less than", f.Lt
	case f.Length != nil && n != *f.Length:
		words, limit = "exactly", f.Length
	default:
		return nil
	}
	return fmt.Errorf("must %s %s %v", verb, words, *limit)
}

func require(holds bool, what string) error {
	if holds {
		return nil
	}
	return errors.New("must " + what)
}
