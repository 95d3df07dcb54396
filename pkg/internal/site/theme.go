package site

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
)

// theme is a second site that lies under the user's.
type theme struct {
	files fs.FS
	label string
}

// Lay puts a theme under the tree: a file in src or public that the site lacks is
// read from there. label starts the names of the theme's files in messages. Lay
// must be called before the tree is shared.
func (t *Tree) Lay(files fs.FS, label string) { t.theme = &theme{files, label} }

// Has reports whether the site itself has a file.
func (t *Tree) Has(file string) bool {
	t.observe(file)
	info, err := t.stat(file)
	return err == nil && !info.IsDir()
}

// InTheme reports whether a file comes from the theme.
func (t *Tree) InTheme(file string) bool {
	if t.theme == nil || !strings.HasPrefix(file, "src/") && !strings.HasPrefix(file, "public/") {
		return false
	}
	info, err := fs.Stat(t.theme.files, file)
	return err == nil && !info.IsDir() && !t.Has(file)
}

// Label returns the name of a file for a message.
func (t *Tree) Label(file string) string {
	if t.InTheme(file) {
		return path.Join(t.theme.label, file)
	}
	return file
}

// ThemeSources returns the files in the theme's src that the site has not replaced.
func (t *Tree) ThemeSources() []string {
	files, _ := t.withTheme("src", nil) // what cannot be listed is reported where it is needed
	return slices.DeleteFunc(files, t.Has)
}

// withTheme adds the theme's files under dir to a sorted list.
func (t *Tree) withTheme(dir string, files []string) ([]string, error) {
	if t.theme == nil || dir != "public" && !strings.HasPrefix(dir+"/", "src/") {
		return files, nil
	}
	err := fs.WalkDir(t.theme.files, dir, func(file string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !IsLitter(entry.Name()) {
			files = append(files, file)
		}
		return err
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, unreadable(path.Join(t.theme.label, dir), err)
	}
	slices.Sort(files)
	return slices.Compact(files), nil
}
