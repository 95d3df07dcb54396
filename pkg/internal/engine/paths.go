package engine

import (
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
)

// A workspace has its packages beside the site, and so above VirtualRoot. Such a file
// has a path that counts the steps up: ../../node_modules/a is /above/2/node_modules/a.
const above = "/above/"

// VirtualPath returns the path by which code knows a file, given relative to the site's root.
func VirtualPath(file string) string {
	rest, steps := path.Clean(file)+"/", 0
	for strings.HasPrefix(rest, "../") {
		rest, steps = rest[len("../"):], steps+1
	}
	if steps == 0 {
		return path.Join(VirtualRoot, rest)
	}
	return path.Join(above+strconv.Itoa(steps), rest)
}

// SiteFile is the inverse of VirtualPath. A relative path starts at the site's root.
func SiteFile(virtual string) string {
	if !path.IsAbs(virtual) {
		return path.Clean(virtual)
	}
	virtual = path.Clean(virtual) + "/"
	if rest, ok := strings.CutPrefix(virtual, VirtualRoot+"/"); ok {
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

// PackagePath is VirtualPath for a file on disk whose links are resolved. Where the site's
// node_modules is itself a link, the path goes through that, and so names nothing of the machine.
func PackagePath(root, target string) string {
	for _, folder := range []string{".", "node_modules"} {
		base, err := filepath.EvalSymlinks(filepath.Join(root, folder))
		if rel, relErr := filepath.Rel(base, target); err == nil && relErr == nil && filepath.IsLocal(rel) {
			return path.Join(VirtualRoot, folder, filepath.ToSlash(rel))
		}
	}
	if base, err := filepath.EvalSymlinks(root); err == nil {
		root = base
	}
	rel, _ := filepath.Rel(root, target) // on another drive it is empty, and the path leads nowhere
	return VirtualPath(filepath.ToSlash(rel))
}

func isInstalled(file string) bool { return strings.Contains("/"+file+"/", "/node_modules/") }

// hoisted returns the file that a path in /node_modules stands for: the nearest above the root.
// Node's search for a package, from /site upwards, thus finds those of a workspace.
func hoisted(root, virtual string) string {
	file := ".." + virtual
	for folder := filepath.Dir(root); ; folder, file = filepath.Dir(folder), "../"+file {
		if _, err := os.Stat(filepath.Join(folder, filepath.FromSlash(virtual))); err == nil {
			return file
		}
		if folder == filepath.Dir(folder) {
			return ".." + virtual
		}
	}
}
