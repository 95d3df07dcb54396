package typings

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

const folder = ".kastro"

// store makes .kastro hold files, and nothing else under types. It leaves alone what
// is right already, since an editor checks the site again whenever one is touched.
func store(tree *site.Tree, files map[string]string) error {
	if err := os.Mkdir(tree.Abs(folder), 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return unwritable(err)
	}
	// Through a link, the files that look stale could be anyone's.
	for _, dir := range []string{folder, folder + "/types"} {
		if info, err := os.Lstat(tree.Abs(dir)); err == nil && !info.IsDir() {
			return fmt.Errorf("%s is a file or a link, and not a folder", dir)
		}
	}
	root, err := os.OpenRoot(tree.Abs(folder))
	if err != nil {
		return unwritable(err)
	}
	defer func() { _ = root.Close() }()
	// First, because a stale name may differ from a new one by letter case alone.
	if err := removeStale(root, files); err != nil {
		return unwritable(err)
	}
	for name, text := range files {
		if old, err := root.ReadFile(name); err == nil && string(old) == text {
			continue
		}
		if err := root.MkdirAll(path.Dir(name), 0o777); err != nil {
			return unwritable(err)
		}
		if err := root.WriteFile(name, []byte(text), 0o666); err != nil {
			return unwritable(err)
		}
	}
	return nil
}

func removeStale(root *os.Root, files map[string]string) error {
	folders := map[string]bool{}
	for name := range files {
		for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
			folders[dir] = true
		}
	}
	var stale []string
	err := fs.WalkDir(root.FS(), "types", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		_, wanted := files[name]
		if isRight := wanted && entry.Type().IsRegular() || folders[name] && entry.IsDir(); !isRight {
			stale = append(stale, name)
		}
		return nil
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, name := range slices.Backward(stale) {
		if err := root.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func unwritable(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write to %s: %w", folder, err)
}
