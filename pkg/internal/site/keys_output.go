package site

import (
	"encoding/json"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Size is a number of bytes. In the config it may also be a text such as "14 kB".
type Size int

var sizeText = regexp.MustCompile(`^(?i)(\d+(?:\.\d+)?) *(|b|kb|kib|mb|mib)$`)

// UnmarshalJSON implements json.Unmarshaler.
func (s *Size) UnmarshalJSON(data []byte) error {
	match := sizeText.FindStringSubmatch(strings.Trim(string(data), `"`))
	if match == nil {
		return errors.New("not a size")
	}
	number, err := strconv.ParseFloat(match[1], 64)
	unit := map[string]float64{"": 1, "b": 1, "kb": 1e3, "kib": 1 << 10, "mb": 1e6, "mib": 1 << 20}[strings.ToLower(match[2])]
	*s = Size(min(number*unit, 1<<40))
	return err
}

// Budget is the most that some pages may weigh on the wire. A nil size has no limit.
type Budget struct {
	Pages string `json:"pages"` // a pattern for their paths; "" is all
	HTML  *Size  `json:"html"`
	CSS   *Size  `json:"css"`
	JS    *Size  `json:"js"`
	Total *Size  `json:"total"`
}

func setBudgets(c *Config, raw json.RawMessage) *diag.Diagnostic {
	var list []json.RawMessage
	if json.Unmarshal(raw, &list) != nil {
		list = []json.RawMessage{raw}
	}
	for _, item := range list {
		var budget Budget
		if fault := setFields(&budget, item, `{ js: "2 kB", total: "50 kB" }`); fault != nil {
			return fault
		}
		if budget.Pages != "" && (budget.Pages[0] != '/' || !doublestar.ValidatePattern(budget.Pages)) {
			return Invalid("has the pages %q, which is no pattern for paths", budget.Pages).WithHint(`For example: "/blog/**"`)
		}
		c.Budgets = append(c.Budgets, budget)
	}
	return nil
}

func setCloudflare(c *Config, raw json.RawMessage) *diag.Diagnostic {
	settings := struct {
		Worker bool `json:"worker"`
	}{Worker: true}
	fault := setFields(&settings, raw, "{ worker: false }")
	c.NoWorker = !settings.Worker
	return fault
}

var (
	directiveName = regexp.MustCompile(`^((default|script|style|img|font|connect|media|frame|worker|manifest|object)-src|form-action|base-uri)$`)
	sourceText    = regexp.MustCompile(`^[^\s;,"]+$`)
)

func setCSP(c *Config, raw json.RawMessage) *diag.Diagnostic {
	const example = `Use true, or name more sources: { "connect-src": ["https://api.example.com"] }`
	var on bool
	if json.Unmarshal(raw, &on) == nil {
		if on {
			c.CSP = map[string][]string{}
		}
		return nil
	}
	if json.Unmarshal(raw, &c.CSP) != nil {
		return Invalid("must be a boolean, or map directives to lists of sources").WithHint(example)
	}
	for _, name := range slices.Sorted(maps.Keys(c.CSP)) {
		if !directiveName.MatchString(name) {
			return Invalid("has %q, which is not a directive that takes sources in a page", name).WithHint(example)
		}
		if i := slices.IndexFunc(c.CSP[name], func(source string) bool { return !sourceText.MatchString(source) }); i >= 0 {
			return Invalid("has %q, which is not one source", c.CSP[name][i]).WithHint(example)
		}
	}
	return nil
}

var endsElement = regexp.MustCompile(`(?i)</script|</style|<!--`)

// InlinesScript reports whether a script goes into each page, and not into a file.
func (c *Config) InlinesScript(code []byte) bool {
	return len(code) < int(c.Inline) && !endsElement.Match(code)
}

// InlinesStyle is InlinesScript for a stylesheet.
func (c *Config) InlinesStyle(css []byte) bool {
	if c.InlineStyles == "always" {
		return !endsElement.Match(css)
	}
	return c.InlineStyles != "never" && c.InlinesScript(css)
}

// BudgetsOf returns the budgets of a page, by its file in the output.
func (c *Config) BudgetsOf(file string) (budgets []Budget) {
	path := "/" + strings.TrimSuffix(strings.TrimSuffix(file, "index.html"), "/")
	for _, budget := range c.Budgets {
		if budget.Pages == "" || doublestar.MatchUnvalidated("/"+strings.Trim(budget.Pages, "/"), path) {
			budgets = append(budgets, budget)
		}
	}
	return budgets
}
