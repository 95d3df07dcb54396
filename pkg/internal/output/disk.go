package output

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"io/fs"
	"os"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/disk"
)

// owns reports whether an earlier build may have written a path.
func (s *Stage) owns(path string) bool { return s.previous.lists(path) || s.pending[path] }

// onDisk reports whether an earlier build left this content at a path. Anyone may
// have changed the file, so it is read, unless it is older than a manifest that
// lists it with that content.
func (s *Stage) onDisk(path string, want Content, listed bool) bool {
	return s.owns(path) && s.hasFolderOf(path) && s.hasContent(path, want, listed)
}

// hasFolderOf reports whether a path of the output leads where it did when it was written.
func (s *Stage) hasFolderOf(path string) bool {
	// After a commit that was cut off, two owned paths may be one file under two
	// spellings, and removing the stale one would take the other with it.
	return len(s.previous.Pending) == 0 && s.firstNonFolder(path) == ""
}

func (s *Stage) hasContent(path string, want Content, listed bool) bool {
	abs := s.out.abs(path)
	info, _ := disk.Lstat(abs)
	if !info.IsRegular || info.Size != want.Size {
		return false
	}
	if listed && info.ModTime.Before(s.written) {
		return true
	}
	f, err := os.Open(abs)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	got, err := readContent(io.LimitReader(f, want.Size), want.Size)
	return err == nil && got == want
}

func (s *Stage) allOnDisk(f File) bool {
	if !s.hasFolderOf(f.Path) {
		return false
	}
	for path, content := range f.parts {
		if !s.hasContent(path, content, true) {
			return false
		}
	}
	return true
}

// readContent hashes a stream of about the given size.
func readContent(r io.Reader, size int64) (Content, error) {
	h := sha256.New()
	n, err := io.CopyBuffer(h, r, make([]byte, min(size+1, 256<<10)))
	return Content{n, hex.EncodeToString(h.Sum(nil)[:hashSize])}, err
}

// firstNonFolder returns the first of a path's folders that is missing from the
// output, or is a file or a link there. It returns "" if all are real folders.
func (s *Stage) firstNonFolder(path string) string {
	for dir := range folders(path) {
		if s.lookAt(dir) != realFolder {
			return dir
		}
	}
	return ""
}

// A finding is what the output has where a folder is wanted.
type finding int

const (
	nothing finding = iota
	realFolder
	fileOrLink
)

// findings remembers them, by folder.
type findings struct {
	mu    sync.Mutex
	known map[string]finding
}

func (f *findings) load(dir string) (found finding, known bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	found, known = f.known[dir]
	return found, known
}

func (f *findings) store(dir string, found finding) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.known[dir] = found
}

func (s *Stage) lookAt(dir string) finding {
	found, known := s.findings.load(dir)
	if known {
		return found
	}
	if info, ok := disk.Lstat(s.out.abs(dir)); info.IsDir {
		found = realFolder
	} else if ok {
		found = fileOrLink
	}
	s.findings.store(dir, found)
	return found
}

// checkRoom fails if a path cannot be written without removing something of the
// user's. It runs before the commit, which thus does not stop half-way.
func (s *Stage) checkRoom(path, source string) error {
	foreign := ""
	if dir := s.firstNonFolder(path); dir != "" {
		if s.lookAt(dir) == fileOrLink && !s.owns(dir) {
			foreign = dir
		}
	} else if info, err := os.Lstat(s.out.abs(path)); err == nil && info.IsDir() {
		err := fs.WalkDir(os.DirFS(s.out.dir), path, func(name string, d fs.DirEntry, err error) error {
			if err == nil && !d.IsDir() && !s.owns(name) {
				foreign = name
				return fs.SkipAll
			}
			return err
		})
		if err != nil {
			return s.out.failure(path, err)
		}
	}
	if foreign == "" {
		return nil
	}
	return diag.Errorf(s.out.at(foreign), "Kastro did not write this file or link, and it is in the way of %s (from %s)", path, source).
		WithHint("Move it or delete it.")
}
