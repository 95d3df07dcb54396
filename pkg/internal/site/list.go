package site

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// List returns the files at any depth under dir, sorted, less what editors and
// file managers leave behind. It follows symbolic links. A missing dir is empty.
// Folders for which skip is true are left out.
func (t *Tree) List(dir string, skip ...func(folder string) bool) ([]string, error) {
	dir = path.Clean(dir)
	if t.Observer != nil {
		t.Observer.Folder(dir)
	}
	if _, err := os.Lstat(t.Abs(dir)); errors.Is(err, fs.ErrNotExist) {
		return t.withTheme(dir, nil)
	}
	w := walker{tree: t, skip: skip}
	w.follow(dir, nil)
	if len(w.files) == 1 && w.files[0] == dir {
		return nil, diag.Errorf(diag.Position{File: dir}, "this is a file, where a folder is expected").
			WithHint("Rename it, or replace it with a folder.")
	}
	if err := errors.Join(w.faults...); err != nil {
		return nil, err
	}
	slices.Sort(w.files)
	return t.withTheme(dir, w.files)
}

type walker struct {
	tree   *Tree
	skip   []func(string) bool
	files  []string
	faults []error
}

// follow visits a name that may be a link. Parents holds the real paths of the
// folders that led to it.
func (w *walker) follow(name string, parents []string) {
	target, err := filepath.EvalSymlinks(w.tree.Abs(name))
	var info fs.FileInfo
	if err == nil {
		info, err = os.Stat(target)
	}
	switch {
	case errors.Is(err, fs.ErrPermission):
		w.faults = append(w.faults, unreadable(name, err))
	case err != nil:
		w.badLink(name, "the symbolic link leads to no file")
	case !info.IsDir():
		w.files = append(w.files, name)
	case slices.ContainsFunc(parents, func(parent string) bool { return holds(target, parent) }):
		w.badLink(name, "the symbolic link makes a loop: it leads to a folder that holds it")
	default:
		w.folder(name, append(parents, target))
	}
}

// folder visits dir, whose real path is the last of parents.
func (w *walker) folder(dir string, parents []string) {
	abs := parents[len(parents)-1]
	entries, err := os.ReadDir(abs)
	if err != nil {
		w.faults = append(w.faults, unreadable(dir, err))
	}
	for _, e := range entries {
		name := path.Join(dir, e.Name())
		switch {
		case IsLitter(e.Name()):
		case !e.Type().IsRegular() && slices.ContainsFunc(w.skip, func(skip func(string) bool) bool { return skip(name) }):
		case e.IsDir():
			w.folder(name, append(parents, filepath.Join(abs, e.Name())))
		case e.Type().IsRegular():
			w.files = append(w.files, name)
		default:
			w.follow(name, parents)
		}
	}
}

func (w *walker) badLink(name, message string) {
	w.faults = append(w.faults, diag.Errorf(diag.Position{File: name}, "%s", message).
		WithHint("Point it elsewhere, or delete it."))
}

func holds(dir, file string) bool {
	rel, err := filepath.Rel(dir, file)
	return err == nil && filepath.IsLocal(rel)
}

// IsLitter reports whether a program, and not the user, put a name in a folder.
func IsLitter(name string) bool {
	name = strings.ToLower(name)
	switch name {
	case ".git", ".ds_store", "__macosx", "thumbs.db", "ehthumbs.db", "desktop.ini":
		return true
	}
	switch path.Ext(name) {
	case ".swp", ".swo", ".swn", ".swx", ".kate-swp", ".crswap", ".bak":
		return true
	}
	for _, pattern := range [...]struct{ prefix, suffix string }{
		{"", "~"},              // Vim, Emacs, gedit
		{".#", ""}, {"#", "#"}, // Emacs
		{"", "___jb_tmp___"}, {"", "___jb_old___"}, // JetBrains
		{"._", ""},                   // macOS, on a foreign disk
		{"~$", ""}, {".~lock.", "#"}, // Microsoft Office, LibreOffice
	} {
		if strings.HasPrefix(name, pattern.prefix) && strings.HasSuffix(name, pattern.suffix) {
			return true
		}
	}
	return false
}
