// Package katex renders the TeX in Markdown with the site's KaTeX, and gives its stylesheet
// to the pages that have a formula.
package katex

import (
	"context"
	_ "embed"
	"encoding/json"
	"path"
	"regexp"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/tool"
)

//go:embed adapter.ts
var adapter string

var katex = &tool.Tool{Name: "KaTeX", Source: adapter}

func findSheet(r *bundle.Resolver) (string, bool) {
	return r.Resolve("katex/dist/katex.min.css", "package.json")
}

// Use has a project's Markdown render TeX, if its config asks for that.
func Use(ctx context.Context, p *project.Project, markdown *project.Markdown) error {
	options := p.Config.Markdown.MathOptions()
	if options == nil {
		return nil
	}
	sheet, ok := findSheet(p.Resolver)
	if !ok {
		return diag.Errorf(p.Config.Position("markdown.math"), "markdown.math needs KaTeX, which is not installed").WithHint("Run: npm install katex")
	}
	if p.Development {
		ctx = context.WithoutCancel(ctx) // the project outlives the request that it was loaded for
	}
	type formula struct {
		TeX     string          `json:"tex"`
		Display bool            `json:"display"`
		Options json.RawMessage `json:"options"`
	}
	markdown.Parser.UseMath(func(tex string, display bool) (html string, err error) {
		_, err = p.Tools.Run(ctx, tool.Call{Tool: katex, Function: "render", Input: formula{tex, display, options}}, &html)
		return html, err
	})
	manifest, err := p.Tree.Read(path.Join(sheet, "../../package.json"))
	markdown.Key = cache.KeyOf(markdown.Key[:], manifest)
	return err
}

const variant = "katex"

// olderFonts matches the copies of each font for browsers that lack WOFF2.
var olderFonts = regexp.MustCompile(`,\s*url\([^)]*\.(?:woff|ttf)\)\s*format\([^)]*\)`)

// Plugin loads the stylesheet.
var Plugin = format.Plugin{Variants: []string{variant}, Setup: func(c *format.Context) format.Hooks {
	if c.Library == nil || c.Config.Markdown.MathOptions() == nil {
		return format.Hooks{}
	}
	return format.Hooks{
		Entries: func() []format.Ref {
			sheet, _ := findSheet(c.Resolver) // Use has found it
			return []format.Ref{{File: sheet, Variant: variant}}
		},
		Load: func(f format.File) (*format.Module, error) {
			text, err := c.Tree.Text(f.File)
			sheet := style.Source{File: f.File, Text: olderFonts.ReplaceAllString(text, ""), Global: true}
			return &format.Module{Kind: format.Style, Sheet: sheet, Trigger: `<span class="katex`}, err
		},
	}
}}
