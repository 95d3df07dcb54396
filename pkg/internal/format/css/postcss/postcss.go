// Package postcss takes stylesheets through the plugins of a site's PostCSS config, and
// through Tailwind 3, which is such a plugin.
package postcss

import (
	"embed"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/format/css/compiler"
	"github.com/kastro-ssg/kastro/pkg/internal/format/css/tailwind"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/tool"
)

//go:embed postcss.ts
var source string

//go:embed imports.ts package.ts plugins.ts tailwind3.ts
var parts embed.FS

var postcss = &tool.Tool{Name: "PostCSS", Source: source, Parts: parts}

// baseStyles is the sheet that site.Tailwind3.BaseStyles asks for.
var baseStyles = format.Ref{File: modules.Prefix + "tailwind.css", Variant: "tailwind"}

// Plugin is the format.
var Plugin = format.Plugin{Variants: []string{baseStyles.Variant}, Setup: func(c *format.Context) format.Hooks {
	r := &runner{Context: c}
	r.config = sync.OnceValues(r.readConfig)
	r.tailwind = sync.OnceValue(func() tailwind.Installed { return tailwind.Find(c, "package.json") })
	return format.Hooks{
		Entries: func() []format.Ref {
			if t := c.Config.Styles.Tailwind3; t != nil && t.BaseStyles {
				return []format.Ref{baseStyles}
			}
			return nil
		},
		Load: func(f format.File) (*format.Module, error) {
			// It stands for a line of the config.
			sheet := style.Source{File: f.File, Text: "@tailwind base;@tailwind components;@tailwind utilities;", Global: true}
			text, _ := c.Tree.Text(c.Config.File()) // it has just run
			sheet.Origin = func(int) style.Place {
				return style.Place{File: c.Config.File(), Text: text, Offset: max(0, strings.Index(text, "tailwind("))}
			}
			return &format.Module{Kind: format.Style, Sheet: sheet, Trigger: "<"}, nil
		},
		TransformCSS: r.transform,
	}
}}

type runner struct {
	*format.Context
	config   func() (*config, error) // nil if the site has no plugins to run
	tailwind func() tailwind.Installed
}

// options are those of plugins.ts.
type options struct {
	Config *config `json:"config"`
	// Tailwind is set if the site has version 3.
	Tailwind *tailwind.Installed `json:"tailwind"`
	// Needed adds that to the plugins, unless the config has it. It takes long to start, so it
	// is left out for a sheet that has nothing of its own.
	Needed      bool            `json:"needed"`
	Integration *site.Tailwind3 `json:"integration"`
}

func (r *runner) transform(sheet style.Source) (style.Source, error) {
	config, err := r.config()
	if err != nil {
		return sheet, err
	}
	o := options{Config: config, Integration: r.Config.Styles.Tailwind3}
	if config != nil && config.skipped != nil {
		sheet.Warnings = append(sheet.Warnings, config.skipped) // the log keeps one
		o.Config = nil
	}
	use := tailwind.Survey(r.Context, sheet)
	// The config is for the sheets that the site's author has written or installed.
	isOwn := sheet.CSS == "" && !modules.IsOwn(sheet.File) && !r.Tree.InTheme(sheet.File) && (sheet.Origin == nil || sheet.Compiled != nil)
	isAskedFor := isOwn && (o.Config != nil || o.Integration != nil)
	if !isAskedFor && !use.Found || strings.TrimSpace(sheet.Code()) == "" {
		return sheet, nil
	}
	if installed := r.tailwind(); installed.Major > 0 && installed.Major < 4 {
		o.Tailwind, o.Needed = &installed, use.Found
	} else if o.Integration != nil {
		return sheet, diag.Errorf(r.Config.Position("integrations"), "@astrojs/tailwind needs Tailwind 3").
			WithHint("Install that: npm install -D tailwindcss@3. For Tailwind 4, remove the integration, and import a stylesheet that has @import \"tailwindcss\".")
	}
	if !isAskedFor && !o.Needed {
		return sheet, nil
	}
	use.Found = use.Found && o.Tailwind != nil
	return use.Compile(r.Context, sheet, compiler.Step{Tool: postcss, Options: o})
}
