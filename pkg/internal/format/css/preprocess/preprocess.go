// Package preprocess compiles Sass, Less and Stylus to CSS, each with the site's own copy.
package preprocess

import (
	_ "embed"
	"encoding/json"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/format/css/compiler"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/tool"
)

var (
	//go:embed sass.ts
	sassSource string
	//go:embed less.ts
	lessSource string
	//go:embed stylus.ts
	stylusSource string

	sass   = &tool.Tool{Name: "Sass", Source: sassSource}
	stylus = &tool.Tool{Name: "Stylus", Source: stylusSource}
	tools  = map[string]*tool.Tool{"scss": sass, "sass": sass, "less": {Name: "Less", Source: lessSource}, "styl": stylus, "stylus": stylus}
)

// Plugin is the format.
var Plugin = format.Plugin{Setup: func(c *format.Context) format.Hooks {
	return format.Hooks{TransformCSS: func(sheet style.Source) (style.Source, error) {
		if sheet.Lang == "" {
			return sheet, nil
		}
		step, err := stepFor(c, sheet.Lang)
		if err != nil {
			return sheet, err
		}
		return compiler.Run(c, sheet, step)
	}}
}}

func stepFor(c *format.Context, lang string) (compiler.Step, error) {
	step, all := compiler.Step{Tool: tools[lang]}, c.Config.Styles.Preprocessors
	raw := all[lang]
	if raw == nil && step.Tool == stylus {
		raw = all[map[string]string{"styl": "stylus", "stylus": "styl"}[lang]]
	}
	var options struct {
		AdditionalData                 string
		LoadPaths, IncludePaths, Paths []string
	}
	if raw != nil && json.Unmarshal(raw, &options) != nil {
		return step, diag.Errorf(c.Config.Position("preprocessorOptions"), "%s cannot take these options", step.Tool.Name).
			WithHint("additionalData is a string, and loadPaths and paths are lists of folders.")
	}
	if step.Options = raw; options.AdditionalData != "" {
		step.Prelude = strings.TrimRight(options.AdditionalData, " \t\n") + "\n"
	}
	for _, folders := range [][]string{options.LoadPaths, options.IncludePaths, options.Paths, {"."}} {
		for _, folder := range folders {
			step.LoadPaths = append(step.LoadPaths, tool.File(folder))
		}
	}
	return step, nil
}
