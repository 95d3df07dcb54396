package config

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// pluginOptions are those that `markdown`, its processor and mdx() have in common, as the
// runtime's withoutPlugins describes them. Which of them a document gets is decided where they run.
type pluginOptions struct {
	RemarkPlugins, RehypePlugins []site.Plugin
	RemarkRehype                 []string
	RecmaPlugins                 []any
}

// addPlugins notes some plugins, and sets a flag if there are any.
func (c *Config) addPlugins(o pluginOptions, hasAny *bool) *diag.Diagnostic {
	if len(o.RecmaPlugins) > 0 {
		return site.Invalid("cannot have recmaPlugins in Kastro").WithHint("Kastro compiles MDX without an estree. Do that work in a remark or rehype plugin.")
	}
	m := &c.Markdown
	m.RemarkPlugins, m.RehypePlugins = append(m.RemarkPlugins, o.RemarkPlugins...), append(m.RehypePlugins, o.RehypePlugins...)
	*hasAny = *hasAny || len(o.RemarkPlugins)+len(o.RehypePlugins)+len(o.RemarkRehype) > 0
	return cmp.Or(site.CheckPlugins(o.RemarkPlugins, ""), site.CheckPlugins(o.RehypePlugins, ""))
}

// pluginList returns the key for one of the pluginOptions in `markdown`.
func pluginList[T any](example string, options func([]T) pluginOptions) key {
	return site.Typed("a list", example, func(c *Config, list []T) *diag.Diagnostic {
		return c.addPlugins(options(list), &c.Project.Markdown.HasPlugins)
	})
}

var (
	setRemarkPlugins = pluginList("[remarkToc]", func(list []site.Plugin) pluginOptions { return pluginOptions{RemarkPlugins: list} })
	setRehypePlugins = pluginList("[rehypeSlug]", func(list []site.Plugin) pluginOptions { return pluginOptions{RehypePlugins: list} })
	setRemarkRehype  = pluginList(`{ footnoteLabel: "Notes" }`, func(names []string) pluginOptions { return pluginOptions{RemarkRehype: names} })
)

type processor struct {
	Name    string
	Options struct {
		pluginOptions
		// These are Sätteri's.
		Visitors int // the number of its plugins
		Features map[string]any
	}
}

func (c *Config) addProcessor(p processor, hasAny *bool) *diag.Diagnostic {
	if p.Name != "unified" && p.Name != "satteri" {
		return site.Invalid("cannot be %q in Kastro", p.Name).WithHint("Use satteri() from @astrojs/markdown-satteri, or unified() from @astrojs/markdown-remark.")
	}
	for _, name := range slices.Sorted(maps.Keys(p.Options.Features)) {
		value := p.Options.Features[name]
		_, hasOptions := value.(map[string]any)
		if value != false && (hasOptions && name != "math" || !slices.Contains([]string{"gfm", "smartPunctuation", "frontmatter", "math", "directive"}, name)) {
			return site.Invalid("cannot have %s so among its features in Kastro", name).
				WithHint("It has math and directive, and gfm and smartPunctuation as booleans. For other syntax, use unified() with a remark plugin.")
		}
	}
	// With nothing added, Sätteri's Markdown is what Kastro writes for any Astro project.
	*hasAny = *hasAny || p.Name == "unified" || p.Options.Visitors+len(p.Options.Features) > 0
	return c.addPlugins(p.Options.pluginOptions, hasAny)
}

func setProcessor(c *Config, p processor) *diag.Diagnostic {
	return c.addProcessor(p, &c.Project.Markdown.HasPlugins)
}

// setSmartypants takes options too, which are for the pipeline that plugins run in.
func setSmartypants(c *Config, raw json.RawMessage) *diag.Diagnostic {
	if m := &c.Project.Markdown; raw[0] == '{' {
		m.Smartypants, m.HasPlugins = true, true
		return nil
	}
	return flag(func(p *Project) *bool { return &p.Markdown.Smartypants })(c, raw)
}

func setMath(c *Config, raw json.RawMessage) *diag.Diagnostic {
	c.Markdown.Math = raw
	return site.CheckMath(raw)
}

func setMDX(c *Config, raw json.RawMessage) *diag.Diagnostic {
	var options struct {
		pluginOptions
		Processor                              *processor
		GFM, Smartypants, ExtendMarkdownConfig any
		SyntaxHighlight                        any
	}
	var given map[string]json.RawMessage
	if json.Unmarshal(raw, &options) != nil || json.Unmarshal(raw, &given) != nil {
		return site.Invalid("takes an object of options").WithHint("For example: mdx({ remarkPlugins: [remarkToc] })")
	}
	hasAny := &c.Project.Markdown.MDXHasPlugins
	*hasAny = options.GFM != nil || options.Smartypants != nil || options.ExtendMarkdownConfig == false || options.SyntaxHighlight == false
	fault := c.addPlugins(options.pluginOptions, hasAny)
	if fault == nil && options.Processor != nil {
		fault = c.addProcessor(*options.Processor, hasAny)
	}
	hasNoEffect := func(name string) bool {
		return name == "shikiConfig" || name == "syntaxHighlight" && options.SyntaxHighlight != false
	}
	if fault == nil && slices.ContainsFunc(slices.Collect(maps.Keys(given)), hasNoEffect) {
		return diag.Warningf(diag.Position{}, "has options for colouring code, which have no effect in Kastro").WithHint("MDX follows `markdown` in that. Move them there.")
	}
	return fault
}
