package serve

import (
	"context"
	"errors"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"time"

	"github.com/fsnotify/fsnotify"
)

// One save is several events. They are taken together until there is a pause.
const (
	shortPause = 10 * time.Millisecond
	longPause  = 100 * time.Millisecond // if a file is new, missing or empty, as one is halfway through a save
	longestRun = time.Second
)

// concerned returns the names that an event is about, if they matter.
func (w *watcher) concerned(event fsnotify.Event) []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	names := slices.Clone(w.names[event.Name])
	for _, folder := range w.names[filepath.Dir(event.Name)] {
		names = append(names, path.Join(folder, filepath.Base(event.Name)))
	}
	moves := event.Has(fsnotify.Create | fsnotify.Remove | fsnotify.Rename)
	return slices.DeleteFunc(names, func(name string) bool {
		switch {
		case isIgnored(name):
			return true
		case moves:
			return !w.files[name] && !isSetting(name) && !w.inTree(name) && !w.leads[name] && !w.files[path.Dir(name)] && name != "."
		}
		// Windows has a write for the folder of each file too. Within the root, a file
		// that nothing reads may be the server's own log.
		return !event.Has(fsnotify.Write) || w.known[name] || w.leads[name] || !w.files[name] && !isSetting(name) && !w.inNamedTree(name)
	})
}

// isHalfway reports whether some file looks as if it were still being saved.
func (w *watcher) isHalfway(batch map[string]bool) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	for name := range batch {
		_, existed := w.known[name]
		info, err := os.Stat(w.tree.Abs(name))
		if existed = existed || w.files[name] || isSetting(name); existed != (err == nil) || err == nil && !info.IsDir() && info.Size() == 0 {
			return true
		}
	}
	return false
}

// settle brings the watches up to date, and returns what has changed. An editor's
// temporary file, which came and went, has not.
func (w *watcher) settle(batch map[string]bool) (changed []string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, name := range slices.Sorted(maps.Keys(batch)) {
		_, existed := w.known[name]
		if _, err := os.Lstat(w.tree.Abs(name)); err == nil || existed || w.files[name] || !w.inTree(name) {
			changed = append(changed, name)
		}
	}
	// All are forgotten first, since a folder that was renamed keeps its watch.
	for _, name := range changed {
		w.forget(name)
	}
	for _, name := range changed {
		if w.inTree(name) || w.files[name] || w.leads[name] || name == "." {
			w.reach(name)
		}
		if !w.leads[name] && name != "." {
			continue
		}
		for _, set := range []map[string]bool{w.trees, w.files} {
			for other := range set {
				if _, known := w.known[other]; !known && isWithin(other, name) {
					w.reach(other)
				}
			}
		}
	}
	return changed
}

// isBack reports whether the site's folder, which was deleted, is there again. Nothing
// watches the folder above it.
func (w *watcher) isBack() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.targets["."] == "" && w.watch(".") != ""
}

// run calls changed for each batch of changes, until ctx ends.
func (w *watcher) run(ctx context.Context, changed func(names []string)) {
	batch := map[string]bool{}
	var began time.Time
	var waited bool
	pause, check := time.NewTimer(longestRun), time.NewTicker(time.Second)
	defer check.Stop()
	pause.Stop()
	for {
		var names []string
		select {
		case <-ctx.Done():
			return
		case event := <-w.notify.Events:
			names = w.concerned(event)
		case err := <-w.notify.Errors:
			if errors.Is(err, fsnotify.ErrEventOverflow) {
				names = []string{"."}
			}
		case <-check.C:
			if w.isBack() {
				names = []string{"."}
			}
		case <-pause.C:
			if !waited && w.isHalfway(batch) || len(w.notify.Events) > 0 && time.Since(began) < longestRun {
				waited = len(w.notify.Events) == 0
				pause.Reset(map[bool]time.Duration{true: longPause, false: shortPause}[waited])
				continue
			}
			if names := w.settle(batch); len(names) > 0 {
				changed(names)
			}
			batch, waited = map[string]bool{}, false
		}
		for _, name := range names {
			if len(batch) == 0 {
				began = time.Now()
			}
			if batch[name] = true; time.Since(began) < longestRun {
				pause.Reset(shortPause)
				waited = false
			}
		}
	}
}
