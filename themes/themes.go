// Package themes holds the built-in themes. A theme is a site that lies under the
// user's: its src and public folders fill in whatever files that lacks.
package themes

import (
	"embed"
	"io/fs"
	"slices"
)

//go:embed all:blog all:docs
var files embed.FS

// Names returns the names of the themes.
func Names() []string { return []string{"blog", "docs"} }

// Find returns the files of a theme.
func Find(name string) (fs.FS, bool) {
	theme, err := fs.Sub(files, name)
	return theme, err == nil && slices.Contains(Names(), name)
}
