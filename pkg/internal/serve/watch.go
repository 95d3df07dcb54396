package serve

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/fsnotify/fsnotify"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// watcher tells of changes to what a build has looked at. It is a site.Observer, and
// names files as a site.Tree does.
type watcher struct {
	tree   *site.Tree
	notify *fsnotify.Watcher
	warn   func(*diag.Diagnostic)

	mu      sync.Mutex
	files   map[string]bool     // that matter
	trees   map[string]bool     // the folders in which everything matters
	leads   map[string]bool     // the folders on the way to either
	known   map[string]bool     // what exists within the trees; true for a folder
	targets map[string]string   // the real path of each folder and link that is watched
	names   map[string][]string // the inverse: through links, a path can have several names
}

func newWatcher(tree *site.Tree, warn func(*diag.Diagnostic)) (*watcher, error) {
	notify, err := fsnotify.NewBufferedWatcher(1024)
	if err != nil {
		return nil, diag.Errorf(diag.Position{}, "cannot watch for changes: %v", err).WithHint(limitHint)
	}
	// Without its root, a watcher is of no use.
	if err := notify.Add(tree.Root()); err != nil {
		_ = notify.Close()
		return nil, diag.Errorf(diag.Position{}, "cannot watch for changes: %v", err).WithHint(limitHint)
	}
	w := &watcher{
		tree: tree, notify: notify, warn: warn, files: map[string]bool{}, trees: map[string]bool{}, leads: map[string]bool{},
		known: map[string]bool{}, targets: map[string]string{".": tree.Root()}, names: map[string][]string{tree.Root(): {"."}},
	}
	return w, nil
}

const limitHint = "Close other programs that watch files, or raise the system's limit: fs.inotify.* on Linux, ulimit -n on macOS."

func (w *watcher) close() { _ = w.notify.Close() } // nothing is lost if it fails

// isIgnored reports whether a name is, or lies within, what only programs write.
func isIgnored(name string) bool {
	first, _, _ := strings.Cut(name, "/")
	padded := "/" + name + "/"
	return first == "dist" || first == ".kastro" || strings.Contains(padded, "/node_modules/") || strings.Contains(padded, "/.git/") ||
		site.IsLitter(path.Base(name))
}

// isSetting reports whether a name is of a file that has a say even if nothing reads it
// through the tree.
func isSetting(name string) bool {
	prefixes := []string{".env", "kastro.config.", "astro.config.", "postcss.config.", ".postcssrc", "tsconfig.", "jsconfig.", "package.json", "package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock"}
	return !strings.Contains(name, "/") && slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

// File implements site.Observer.
func (w *watcher) File(name string) { w.observe(w.files, name) }

// Folder implements site.Observer.
func (w *watcher) Folder(name string) { w.observe(w.trees, name) }

func (w *watcher) observe(set map[string]bool, name string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !set[name] && !isIgnored(name) {
		wasInTree := w.inNamedTree(name)
		if set[name] = true; !wasInTree {
			w.reach(name)
		}
	}
}

// parent returns the folder of a name, unless that is further out than the name goes.
func parent(name string) (string, bool) {
	dir := path.Dir(name)
	return dir, dir != name && path.Base(name) != ".."
}

// inNamedTree reports whether a name is within a tree other than the site's root.
func (w *watcher) inNamedTree(name string) bool {
	for ok := true; ok && name != "."; name, ok = parent(name) {
		if w.trees[name] {
			return true
		}
	}
	return false
}

// inTree counts the root too, which is a tree in a folder of nothing but Markdown.
func (w *watcher) inTree(name string) bool {
	return w.inNamedTree(name) || w.trees["."] && (name == "." || !strings.Contains("/"+name, "/."))
}

// reach watches a name that matters, and the folders in which it could appear.
func (w *watcher) reach(name string) {
	for dir, ok := parent(name); ok; dir, ok = parent(dir) {
		w.leads[dir] = true
		w.watch(dir)
	}
	if w.inTree(name) {
		w.walk(name, nil)
	} else {
		w.watch(name)
	}
}

// watch follows the entries of a folder, or the target of a link to a file. It returns
// the real path of a folder, and otherwise "".
func (w *watcher) watch(name string) string {
	info, err := os.Stat(w.tree.Abs(name))
	if err != nil {
		return ""
	}
	target, ok := w.targets[name]
	if !ok {
		if target, err = filepath.EvalSymlinks(w.tree.Abs(name)); err != nil || !info.IsDir() && target == w.tree.Abs(name) {
			return ""
		}
		w.targets[name], w.names[target] = target, append(w.names[target], name)
		folder := map[bool]string{true: target, false: filepath.Dir(target)}[info.IsDir()]
		if err := w.notify.Add(folder); err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission) && !errors.Is(err, fsnotify.ErrClosed) {
			w.warn(diag.Warningf(diag.Position{}, "some changes will go unnoticed, since a folder cannot be watched: %v", err).WithHint(limitHint))
		}
	}
	return map[bool]string{true: target}[info.IsDir()]
}

// walk watches all within a name. Parents has the real paths of the folders above.
func (w *watcher) walk(name string, parents []string) {
	if _, err := os.Lstat(w.tree.Abs(name)); err != nil {
		return
	}
	target := w.watch(name)
	if w.known[name] = target != ""; target == "" || slices.Contains(parents, target) {
		return
	}
	entries, _ := os.ReadDir(target) // the build reports a folder that cannot be read
	for _, entry := range entries {
		switch child := path.Join(name, entry.Name()); {
		case isIgnored(child) || !w.inTree(child):
		case entry.Type().IsRegular():
			w.known[child] = false
		default:
			w.walk(child, append(parents, target))
		}
	}
}

func isWithin(name, folder string) bool {
	return name == folder || folder == "." || strings.HasPrefix(name, folder+"/")
}

// forget drops what is known of a name, and of all within it.
func (w *watcher) forget(name string) {
	delete(w.known, name)
	if _, ok := w.targets[name]; !ok {
		return
	}
	maps.DeleteFunc(w.known, func(other string, _ bool) bool { return isWithin(other, name) })
	for other, target := range w.targets {
		if !isWithin(other, name) {
			continue
		}
		delete(w.targets, other)
		if w.names[target] = slices.DeleteFunc(w.names[target], func(n string) bool { return n == other }); len(w.names[target]) == 0 {
			delete(w.names, target)
			_ = w.notify.Remove(target) // it is gone already if the folder is
		}
	}
}
