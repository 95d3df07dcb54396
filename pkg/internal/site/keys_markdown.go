package site

import (
	"encoding/json"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Markdown is the settings for Markdown and MDX.
type Markdown struct {
	Highlight     bool            `json:"highlight"`
	LightTheme    string          `json:"lightTheme"`
	DarkTheme     string          `json:"darkTheme"`
	Smartypants   bool            `json:"smartypants"`
	Anchors       bool            `json:"anchors"`
	Math          json.RawMessage `json:"math"` // a boolean, or KaTeX's options
	RemarkPlugins []Plugin        `json:"remarkPlugins"`
	RehypePlugins []Plugin        `json:"rehypePlugins"`
	RemarkRehype  []string        `json:"remarkRehype"` // the names of the options that are given
}

// Plugin describes an item of a list of plugins; see the runtime's describePlugins. The
// function and its options stay in the config.
type Plugin struct {
	Name  string // of the module to import, if the item is a string
	Wrong string // what the item is, if it is no plugin
}

// HasPlugins reports whether documents go through the config's code.
func (m *Markdown) HasPlugins() bool {
	return len(m.RemarkPlugins)+len(m.RehypePlugins)+len(m.RemarkRehype) > 0
}

// MathOptions returns KaTeX's options, or nil if TeX stays text.
func (m *Markdown) MathOptions() json.RawMessage {
	switch string(m.Math) {
	case "", "null", "false":
		return nil
	case "true":
		return json.RawMessage("{}")
	}
	return m.Math
}

func setMarkdown(c *Config, raw json.RawMessage) *diag.Diagnostic {
	if fault := setFields(&c.Markdown, raw, `{ highlight: true, darkTheme: "nord", remarkPlugins: [remarkToc] }`); fault != nil {
		return fault
	}
	if CheckMath(c.Markdown.Math) != nil {
		return Invalid("cannot have %.60s as math", c.Markdown.Math).WithHint(mathHint)
	}
	if fault := CheckPlugins(c.Markdown.RemarkPlugins, " in remarkPlugins"); fault != nil {
		return fault
	}
	return CheckPlugins(c.Markdown.RehypePlugins, " in rehypePlugins")
}

const mathHint = `Use true, or KaTeX's options, such as { macros: { "\\R": "\\mathbb{R}" } }.`

// CheckMath returns the fault in a value for `markdown.math`, if it has one.
func CheckMath(raw json.RawMessage) *diag.Diagnostic {
	if options := (&Markdown{Math: raw}).MathOptions(); options != nil && options[0] != '{' {
		return Invalid("cannot be %.60s", raw).WithHint(mathHint)
	}
	return nil
}

// CheckPlugins returns the fault of the first item that is no plugin. where may name the list.
func CheckPlugins(list []Plugin, where string) *diag.Diagnostic {
	for _, plugin := range list {
		if plugin.Wrong != "" {
			return Invalid("has %s%s, which is no plugin", plugin.Wrong, where).
				WithHint("An item is a function, a preset or the name of a package; or with options, [plugin, options]. Check how it is imported.")
		}
	}
	return nil
}
