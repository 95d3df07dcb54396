// Package themes holds the built-in themes. A name goes in, and files come out. A theme
// is a site that lies under the user's: its src and public folders fill in whatever
// files that lacks. Its starter folder is what `kastro new` writes.
//
// The folder base has the files that all themes have, and none has the starters of
// sites without a theme.
package themes

import (
	"embed"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
)

//go:embed all:base all:blog all:docs all:none
var files embed.FS

// Names returns the names of the themes.
func Names() []string { return []string{"blog", "docs"} }

// Find returns the files of a theme.
func Find(name string) (fs.FS, bool) {
	return layers{name, "base"}, slices.Contains(Names(), name)
}

// Starter returns the files of a new site that uses a theme, or "none".
func Starter(name string) (fs.FS, bool) {
	return layers{name + "/starter", "base/starter"}, name == "none" || slices.Contains(Names(), name)
}

// TailwindStarter returns the files of a new site that has Tailwind, and no theme.
func TailwindStarter() fs.FS { return layers{"none/tailwind", "none/starter", "base/starter"} }

// layers shows embedded folders as one, in which the first to have a file wins. To
// list a folder, use fs.ReadDir or fs.WalkDir: an opened one shows a single layer.
type layers []string

func (l layers) Open(name string) (file fs.File, err error) {
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrInvalid}
	}
	for _, layer := range l {
		if file, err = files.Open(path.Join(layer, name)); !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	return file, err
}

func (l layers) ReadDir(name string) ([]fs.DirEntry, error) {
	if _, err := fs.Stat(l, name); err != nil {
		return nil, err
	}
	var all []fs.DirEntry
	for _, layer := range l {
		entries, err := files.ReadDir(path.Join(layer, name))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		all = append(all, entries...)
	}
	slices.SortStableFunc(all, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return slices.CompactFunc(all, func(a, b fs.DirEntry) bool { return a.Name() == b.Name() }), nil
}
