// Package tailwind runs Tailwind 4 on the stylesheets that use it. Its compiler is the site's
// own. Its scanner is a native addon, so that is written again here, and serves Tailwind 3 too.
package tailwind

import (
	_ "embed"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/format/css/compiler"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/tool"
)

//go:embed tailwind.ts
var source string

var version4 = &tool.Tool{Name: "Tailwind", Source: source}

// Plugin is the format.
var Plugin = format.Plugin{Setup: func(c *format.Context) format.Hooks {
	return format.Hooks{TransformCSS: func(sheet style.Source) (style.Source, error) { return transform(c, sheet) }}
}}

func transform(c *format.Context, sheet style.Source) (style.Source, error) {
	use := Survey(c, sheet)
	if !use.Found {
		return sheet, nil
	}
	switch installed := Find(c, sheet.File); {
	case installed.Major >= 4:
		return use.Compile(c, sheet, compiler.Step{Tool: version4, Options: installed})
	case installed.Major == 0 && use.Demand != nil:
		return sheet, diag.Errorf(use.Demand(), "this needs Tailwind, which is not installed").WithHint("Install it: npm install -D tailwindcss")
	}
	return sheet, nil // Tailwind 3 is a plugin for PostCSS
}

// Installed is the site's copy of Tailwind.
type Installed struct {
	Major    int    `json:"-"`        // 0 if it has none
	Manifest string `json:"manifest"` // the path of its package.json, as tools know it
}

// Find returns the Tailwind that a file would import.
func Find(c *format.Context, from string) Installed {
	for _, from := range []string{from, "package.json"} {
		file, ok := c.Resolver.ResolveForNode("tailwindcss/package.json", from, true)
		if !ok {
			continue
		}
		var manifest struct{ Version string }
		data, _ := c.Tree.Read(file) // a broken package has no version
		_ = json.Unmarshal(data, &manifest)
		major, _ := strconv.Atoi(strings.Split(manifest.Version, ".")[0])
		return Installed{major, tool.Path(file)}
	}
	return Installed{}
}

// Compile takes a sheet through a step in which Tailwind may ask for the site's classes.
func (u Use) Compile(c *format.Context, sheet style.Source, step compiler.Step) (style.Source, error) {
	s := &scanner{Context: c, withTheme: c.Tree.InTheme(sheet.File)}
	step.Questions = map[string]tool.Question{"scan": tool.Answer(s.scan), "layers": tool.Answer(s.sheetsWithLayers)}
	compiled, err := compiler.Run(c, sheet, step)
	if err == nil && u.Found {
		compiled.Compiled.OutdatedBy = s.hasNewClass
		compiled.Compiled.Keeps = func(name string) bool { return !u.names()[name] }
	}
	return compiled, err
}
