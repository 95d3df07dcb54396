package kastro

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/themes"
)

// NewOptions says where to start a site, and of what kind.
type NewOptions struct {
	Dir   string // made if it is missing; "" is the working directory
	Theme string // one of Themes, or "none"; "" is "blog"
	// Tailwind sets up Tailwind CSS, and needs the Theme "none". The site builds once its packages are installed.
	Tailwind bool
}

// Themes returns the names of the built-in themes.
func Themes() []string { return themes.Names() }

// New writes a config and a few pages for a built-in theme, and returns their names
// within the folder. It overwrites nothing: if anything is in the way, it writes no
// file at all, and the error matches fs.ErrExist.
func New(options NewOptions) ([]string, error) {
	dir, theme := cmp.Or(options.Dir, "."), cmp.Or(options.Theme, "blog")
	starter, ok := themes.Starter(theme)
	if !ok {
		return nil, fmt.Errorf("there is no theme %q; the themes are %s", theme, strings.Join(Themes(), " and "))
	}
	if options.Tailwind && theme != "none" {
		return nil, fmt.Errorf(`the theme %q has styles of its own; Tailwind needs the theme "none"`, theme)
	}
	if options.Tailwind {
		starter = themes.TailwindStarter()
	}
	var files, clashes []string
	err := fs.WalkDir(starter, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		target := filepath.Join(dir, filepath.FromSlash(name))
		if !entry.IsDir() {
			files = append(files, name)
		} else if info, err := os.Stat(target); err == nil && info.IsDir() {
			return nil
		}
		if isTaken(target) {
			clashes = append(clashes, target)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	// A site has one config, whatever its extension.
	for _, name := range []string{"kastro.config.js", "kastro.config.mjs"} {
		if target := filepath.Join(dir, name); isTaken(target) {
			clashes = append(clashes, target)
		}
	}
	if len(clashes) > 0 {
		return nil, clashError(clashes)
	}
	if err := writeStarter(starter, files, dir); err != nil {
		return nil, fmt.Errorf("cannot start a site in %s: %w", dir, err)
	}
	return files, nil
}

// isTaken counts a link that leads nowhere, since writing to it would create its target.
func isTaken(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}

type clashError []string

func (clashError) Is(target error) bool { return target == fs.ErrExist }

func (e clashError) Error() string {
	return "nothing was written, because these are in the way:\n  " + strings.Join(e, "\n  ") + "\nName a new folder, or move them."
}

// writeStarter writes all the files, or else takes back what it made.
func writeStarter(starter fs.FS, files []string, dir string) (err error) {
	var made []string
	defer func() {
		for _, name := range slices.Backward(made) {
			if err != nil {
				_ = os.Remove(name) // the first error is the one to tell
			}
		}
	}()
	for _, name := range files {
		data, err := fs.ReadFile(starter, name)
		if err != nil {
			return err
		}
		target := filepath.Join(dir, filepath.FromSlash(name))
		known := len(made)
		for folder := filepath.Dir(target); !isTaken(folder) && folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
			made = slices.Insert(made, known, folder)
		}
		if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
			return err
		}
		file, err := os.OpenFile(target, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return err
		}
		made = append(made, target)
		_, err = file.Write(data)
		if err := errors.Join(err, file.Close()); err != nil {
			return err
		}
	}
	return nil
}
