package tool

import (
	"path/filepath"

	"github.com/kastro-ssg/kastro/pkg/internal/engine"
)

// Path returns the path by which a tool knows one of a site.Tree's files.
func Path(file string) string { return engine.VirtualPath(file) }

// File is the inverse of Path. A relative path starts at the site's root.
func File(virtual string) string { return engine.SiteFile(virtual) }

// locate is engine.Options.Locate. Through node:fs, a tool sees the site and installed packages.
func (t *task) locate(operation, virtual string) (folder, name string) {
	file := File(virtual)
	if !filepath.IsLocal(file) && !isInstalled(file) {
		return "", ""
	}
	if operation == "open" || operation == "scandir" {
		t.keep(subject{askContents, file})
	} else {
		t.keep(subject{askKind, file})
	}
	if !isInstalled(file) {
		return t.Tree.Root(), file
	}
	// Package managers link to folders anywhere.
	target, err := filepath.EvalSymlinks(t.Tree.Abs(file))
	if err != nil {
		return "", ""
	}
	return filepath.Dir(target), filepath.Base(target)
}
