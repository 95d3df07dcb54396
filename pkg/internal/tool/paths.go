package tool

import (
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/engine"
)

// A workspace has its packages beside the site, and so above engine.VirtualRoot. Such a file
// has a path that counts the steps up: ../../node_modules/a is /above/2/node_modules/a.
const above = "/above/"

// Path returns the path by which a tool knows one of a site.Tree's files.
func Path(file string) string {
	rest, steps := path.Clean(file)+"/", 0
	for strings.HasPrefix(rest, "../") {
		rest, steps = rest[len("../"):], steps+1
	}
	if steps == 0 {
		return path.Join(engine.VirtualRoot, rest)
	}
	return path.Join(above+strconv.Itoa(steps), rest)
}

// File is the inverse of Path. A relative path starts at the site's root.
func File(virtual string) string {
	if !path.IsAbs(virtual) {
		return path.Clean(virtual)
	}
	virtual = path.Clean(virtual) + "/"
	if rest, ok := strings.CutPrefix(virtual, engine.VirtualRoot+"/"); ok {
		return path.Clean(rest)
	}
	if rest, ok := strings.CutPrefix(virtual, above); ok {
		count, rest, _ := strings.Cut(rest, "/")
		if steps, err := strconv.ParseUint(count, 10, 8); err == nil {
			return path.Clean(strings.Repeat("../", int(steps)) + rest)
		}
	}
	return path.Clean(".." + virtual)
}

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
