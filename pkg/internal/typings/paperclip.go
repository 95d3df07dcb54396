package typings

import (
	"io/fs"
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/paperclip"
)

// addComponents declares the .pc files among the sources, and those that are imported
// from elsewhere in the site. One that cannot be read has any export until it is mended.
func addComponents(files map[string]string, g *graph.Graph, sources []string) {
	declare := func(file string) {
		if !paperclip.IsFile(file) || !fs.ValidPath(file) {
			return
		}
		name := "types/sheets/" + strings.TrimSuffix(file, path.Ext(file)) + ".d" + path.Ext(file) + ".ts"
		if files[name] != "" {
			return
		}
		if text, err := g.Paperclip.Declarations(file); err == nil {
			files[name] = generated + text
		}
	}
	for _, file := range sources {
		declare(file)
	}
	for _, m := range g.Modules {
		declare(m.File)
	}
}
