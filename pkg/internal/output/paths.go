package output

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// checkPath says why Kastro may neither write nor remove a path of the output.
// The error continues a sentence that starts with the path.
func checkPath(path string) error {
	if !utf8.ValidString(path) || strings.ContainsFunc(path, unicode.IsControl) || strings.Contains(path, `\`) {
		return errors.New("has a backslash, a control character or invalid UTF-8")
	}
	if path == "." || !fs.ValidPath(path) {
		return errors.New("is not a plain path inside the output")
	}
	if runtime.GOOS == "windows" {
		if err := checkForWindows(path); err != nil {
			return err
		}
	}
	key := fold(path)
	switch top, _, _ := strings.Cut(key, "/"); top {
	case ManifestName:
		return errors.New("clashes with Kastro's manifest")
	case lockName, stageName:
		return errors.New("clashes with Kastro's working files")
	}
	for name := range strings.SplitSeq(key, "/") {
		if name == ".git" {
			return errors.New("belongs to Git")
		}
	}
	return nil
}

// fold gives one key to all the spellings that macOS or Windows take for one path.
func fold(path string) string {
	for i := range len(path) {
		if c := path[i]; c >= utf8.RuneSelf || 'A' <= c && c <= 'Z' {
			return strings.ToLower(norm.NFC.String(path))
		}
	}
	return path
}

// folders yields the folders of a path, from the top.
func folders(path string) func(yield func(string) bool) {
	return func(yield func(string) bool) {
		for i := range len(path) {
			if path[i] == '/' && !yield(path[:i]) {
				return
			}
		}
	}
}

// A claim is the use of a name in the output by a file: as its path, as that of
// a twin, or as one of its folders.
type claim struct {
	name  string
	owner *entry
}

func (c claim) isFolder() bool { return len(c.name) < len(c.owner.path) }

func (c claim) String() string {
	switch {
	case c.isFolder():
		return fmt.Sprintf("the folder %s (for %s, from %s)", c.name, c.owner.path, c.owner.source)
	case c.name != c.owner.path:
		return fmt.Sprintf("%s (the compressed %s, from %s)", c.name, c.owner.path, c.owner.source)
	}
	return fmt.Sprintf("%s (from %s)", c.name, c.owner.source)
}

// claims holds the names in use, by their folded form. Names that any system
// would confuse clash on every system, so a site builds on all or on none.
type claims map[string]claim

// add claims the path of e, and its folders.
func (all claims) add(path string, e *entry) error {
	for dir := range folders(path) {
		key, c := fold(dir), claim{dir, e}
		if held, ok := all[key]; !ok {
			all[key] = c
		} else if held.name != dir || !held.isFolder() {
			return clash(held, c)
		}
	}
	return all.addName(path, e)
}

// addName claims a path whose folders e has claimed.
func (all claims) addName(path string, e *entry) error {
	key, c := fold(path), claim{path, e}
	if held, ok := all[key]; ok {
		return clash(held, c)
	}
	all[key] = c
	return nil
}

// obstructs reports whether a file that is no longer wanted has a name that is
// now spelled otherwise, or has turned from file to folder or back.
func (all claims) obstructs(stale string) bool {
	for dir := range folders(stale) {
		if held, ok := all[fold(dir)]; ok && (held.name != dir || !held.isFolder()) {
			return true
		}
	}
	_, ok := all[fold(stale)]
	return ok
}

// clash gives the same error whichever claim came first.
func clash(a, b claim) error {
	if cmp.Or(strings.Compare(a.owner.source, b.owner.source), strings.Compare(a.String(), b.String())) > 0 {
		a, b = b, a
	}
	at := diag.Position{File: b.owner.source}
	switch {
	case a.name != b.name:
		return diag.Errorf(at, "%v and %v differ only in letter case or Unicode form", a, b).
			WithHint("Rename one: macOS and Windows take them for the same name.")
	case a.isFolder() || b.isFolder():
		return diag.Errorf(at, "%v and %v have the same name", a, b).WithHint("Rename one.")
	case a.owner.path != b.owner.path:
		return diag.Errorf(at, "%v and %v have the same name", a, b).
			WithHint("Remove the compressed file, since Kastro makes it, or build with --compress off.")
	}
	return diag.Errorf(at, "%s and %s both make %s", a.owner.source, b.owner.source, a.name).
		WithHint("Rename or remove one.")
}
