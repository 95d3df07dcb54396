package output

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
)

// Changes counts what a commit did. A file and its twins count as one.
type Changes struct{ Written, Unchanged, Removed int }

// Commit moves the build into the output: assets, public files, pages, and then
// the removal of what is no longer built. At every step each page is whole, and
// has its assets. It refuses to run if Add or Copy failed.
func (s *Stage) Commit() (Changes, error) {
	if s.spoiled.Swap(true) {
		return Changes{}, errors.New("the output was not changed, because a file could not be staged or the stage was already used")
	}
	var changes Changes
	files := make([]File, 0, len(s.entries))
	pending := slices.Clone(s.previous.Pending)
	for _, e := range s.entries {
		files = append(files, e.file)
		pending = append(pending, e.staged...)
		if len(e.staged) > 0 {
			changes.Written++
		} else {
			changes.Unchanged++
		}
	}
	sortFiles(files)
	if len(pending) == 0 && s.previous.Version == manifestVersion && slices.Equal(files, s.previous.Files) {
		return changes, nil
	}

	// The manifest learns of a file before it exists, and forgets one only when it
	// is gone. So a kill at any moment leaves nothing that no build will remove.
	if len(pending) > 0 {
		slices.Sort(pending)
		if err := s.writeManifest(s.previous.Files, slices.Compact(pending)); err != nil {
			return Changes{}, err
		}
	}
	obstacles, stale := s.stale(files)
	if err := s.removeAll(obstacles, &changes); err != nil {
		return Changes{}, err
	}
	for _, kind := range [...]Kind{Asset, Public, Page} {
		if err := s.merge(kind, ""); err != nil {
			return Changes{}, err
		}
	}
	if err := s.removeAll(stale, &changes); err != nil {
		return Changes{}, err
	}
	return changes, s.writeManifest(files, nil)
}

func (s *Stage) writeManifest(files []File, pending []string) error {
	staged := filepath.Join(s.out.dir, stageName, "manifest")
	err := os.WriteFile(staged, encodeManifest(files, pending), 0o666)
	if err == nil {
		err = Patiently(func() error { return s.rename(staged, s.out.abs(ManifestName)) })
	}
	if err != nil {
		return s.out.failure(ManifestName, err)
	}
	return nil
}

// stale returns the paths that earlier builds wrote and this one did not: those
// that must go before the new files come, and the rest, with pages first.
func (s *Stage) stale(files []File) (obstacles, rest []string) {
	// Both lists are sorted, and mostly the same.
	names := maps.Clone(s.pending)
	for _, old := range s.previous.Files {
		for len(files) > 0 && files[0].Path < old.Path {
			files = files[1:]
		}
		if len(files) == 0 || files[0] != old {
			for name := range old.parts {
				names[name] = true
			}
		}
	}
	for name := range names {
		if held, ok := s.claims[fold(name)]; ok && held.name == name && !held.isFolder() {
			continue
		}
		if s.claims.obstructs(name) {
			obstacles = append(obstacles, name)
		} else {
			rest = append(rest, name)
		}
	}
	rank := func(name string) Kind {
		switch {
		case strings.HasPrefix(name, asset.Dir):
			return Asset
		case path.Ext(withoutTwin(name)) == ".html":
			return Page
		}
		return Public
	}
	slices.Sort(obstacles)
	slices.SortFunc(rest, func(a, b string) int { return cmp.Or(cmp.Compare(rank(b), rank(a)), strings.Compare(a, b)) })
	return obstacles, rest
}

func withoutTwin(name string) string {
	if ext := path.Ext(name); ext == ".br" || ext == ".gz" {
		return strings.TrimSuffix(name, ext)
	}
	return name
}

// merge moves the staged files of one kind under dir into the output.
func (s *Stage) merge(kind Kind, dir string) error {
	staged := filepath.Join(s.stageOf(kind), filepath.FromSlash(dir))
	entries, err := os.ReadDir(staged)
	if err != nil && (dir != "" || !errors.Is(err, fs.ErrNotExist)) {
		return s.out.failure(dir, err)
	}
	for _, e := range entries {
		name := path.Join(dir, e.Name())
		target := s.out.abs(name)
		if info, err := os.Lstat(target); err == nil && info.IsDir() {
			if e.IsDir() {
				if err := s.merge(kind, name); err != nil {
					return err
				}
				continue
			}
			removeEmptyFolders(target)
		}
		if err := Patiently(func() error { return s.rename(filepath.Join(staged, e.Name()), target) }); err != nil {
			return s.out.failure(name, err)
		}
	}
	return nil
}

func removeEmptyFolders(dir string) {
	entries, _ := os.ReadDir(dir) // if anything stays, the rename onto it says so
	for _, e := range entries {
		if e.IsDir() {
			removeEmptyFolders(filepath.Join(dir, e.Name()))
		}
	}
	_ = os.Remove(dir)
}

// removeAll removes files, and the folders that this leaves empty.
func (s *Stage) removeAll(names []string, changes *Changes) error {
	clear(s.findings.known)
	for _, name := range names {
		// A link where a folder was is not followed: it could lead out of the output.
		last := s.firstNonFolder(name)
		if last == "" {
			last = name
			if info, err := os.Lstat(s.out.abs(name)); err == nil && !info.IsDir() {
				if err := Patiently(func() error { return s.remove(s.out.abs(name)) }); err != nil {
					return s.out.failure(name, err)
				}
				if plain := withoutTwin(name); plain == name || !s.owns(plain) {
					changes.Removed++
				}
			}
		}
		for dir := path.Dir(last); dir != "."; dir = path.Dir(dir) {
			if err := os.Remove(s.out.abs(dir)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				break // it is not empty
			}
		}
	}
	return nil
}
