package site

import (
	"bytes"
	"encoding/json"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Redirect sends visitors from a path that has no page to another address.
type Redirect struct {
	From, To string
	Status   int
}

// setFields decodes an object onto a struct that holds the defaults.
func setFields(into any, raw json.RawMessage, example string) *diag.Diagnostic {
	decoder := json.NewDecoder(bytes.NewReader(raw))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if err == nil {
		return nil
	}
	if name, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
		var known map[string]any
		defaults, _ := json.Marshal(into) // a struct of plain values
		_ = json.Unmarshal(defaults, &known)
		return Invalid("has no setting %s", name).WithHint("Its settings are %s.", strings.Join(slices.Sorted(maps.Keys(known)), ", "))
	}
	return Invalid("has a value of the wrong type").WithHint("For example: %s", example)
}

// SetRedirects validates and stores `redirects`.
func SetRedirects(c *Config, rules map[string]json.RawMessage) *diag.Diagnostic {
	for _, from := range slices.Sorted(maps.Keys(rules)) {
		rule := struct {
			Destination string `json:"destination"`
			Status      int    `json:"status"`
		}{Status: 301}
		if json.Unmarshal(rules[from], &rule.Destination) != nil {
			if fault := setFields(&rule, rules[from], `{ "/old": { destination: "/new", status: 302 } }`); fault != nil {
				return fault
			}
		}
		to, err := url.Parse(rule.Destination)
		switch {
		case !strings.HasPrefix(from, "/"):
			return Invalid("has %q, which does not start with /", from)
		case err != nil || !strings.HasPrefix(rule.Destination, "/") && to.Scheme != "https" && to.Scheme != "http":
			return Invalid("sends %q to %q, which is neither a path from / nor a web address", from, rule.Destination)
		case !slices.Contains([]int{301, 302, 303, 307, 308}, rule.Status):
			return Invalid("gives %q the status %d", from, rule.Status).WithHint("Use 301, 302, 303, 307 or 308.")
		}
		c.Redirects = append(c.Redirects, Redirect{from, rule.Destination, rule.Status})
	}
	return nil
}
