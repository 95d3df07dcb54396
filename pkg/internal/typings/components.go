package typings

import (
	"io/fs"
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/graph"
)

// addComponents declares the files whose format has declarations: those among the sources,
// and those that are imported from elsewhere in the site. One
// that cannot be read has any export until it is mended.
func addComponents(files map[string]string, g *graph.Graph, sources []string) {
	declare := func(file string) {
		if !fs.ValidPath(file) {
			return
		}
		name := "types/sheets/" + strings.TrimSuffix(file, path.Ext(file)) + ".d" + path.Ext(file) + ".ts"
		if files[name] != "" {
			return
		}
		if text, ok := g.Declarations(file); ok {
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
