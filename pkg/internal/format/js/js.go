// Package js loads JavaScript and TypeScript, with or without JSX.
package js

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/format"
)

// Plugin is the format.
var Plugin = format.Plugin{
	Extensions: []string{".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".tsx"},
	Pages:      []string{".jsx", ".tsx"},
	Setup: func(c *format.Context) format.Hooks {
		return format.Hooks{Load: func(f format.File) (*format.Module, error) { return Load(c, f.File) }}
	},
}

// Load reads a file as the site's own code, or else takes it for a package.
func Load(c *format.Context, file string) (*format.Module, error) {
	ext := strings.ToLower(path.Ext(file))
	installed := (ext == ".js" || ext == ".mjs") && strings.Contains("/"+file, "/node_modules/")
	if ext == ".cjs" || installed && !importsComponent(c, file) {
		return &format.Module{Kind: format.Package}, nil
	}
	text, err := c.Tree.Text(file)
	return &format.Module{Kind: format.Code, Source: text}, err
}

// importsComponent reports whether a package's file may import one that only a plugin can
// read. It is then compiled as the site's own code is, and not bundled.
func importsComponent(c *format.Context, file string) bool {
	text, _ := c.Tree.Text(file) // the bundler reports one that cannot be read
	isImported := func(ext string) bool {
		return strings.Contains(text, ext) && regexp.MustCompile(`\bfrom\s*["'][^"'\n]+`+regexp.QuoteMeta(ext)+`["']`).MatchString(text)
	}
	return slices.ContainsFunc(c.Plugins, func(p format.Plugin) bool {
		return p.Category == format.Component && slices.ContainsFunc(p.Extensions, isImported)
	})
}
