package output

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// onDisk reports whether an earlier build left this content at a path. Anyone may
// have changed the file, so it is read, unless it is older than a manifest that
// lists it with that content.
func (s *Stage) onDisk(path string, want Content, listed bool) bool {
	// After a commit that was cut off, two owned paths may be one file under two
	// spellings, and removing the stale one would take the other with it.
	if !s.owned[path] || len(s.previous.Pending) > 0 || s.firstNonFolder(path) != "" {
		return false
	}
	abs := s.out.abs(path)
	info, err := os.Lstat(abs)
	if err != nil || !info.Mode().IsRegular() || info.Size() != want.Size {
		return false
	}
	if listed && info.ModTime().Before(s.written) {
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
	for path, content := range f.parts {
		if !s.onDisk(path, content, true) {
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

func (s *Stage) lookAt(dir string) finding {
	if found, known := s.findings.Load(dir); known {
		return found.(finding)
	}
	found := nothing
	if info, err := os.Lstat(s.out.abs(dir)); err == nil && info.IsDir() {
		found = realFolder
	} else if err == nil {
		found = fileOrLink
	}
	s.findings.Store(dir, found)
	return found
}

// checkRoom fails if a path cannot be written without removing something of the
// user's. It runs before the commit, which thus does not stop half-way.
func (s *Stage) checkRoom(path, source string) error {
	foreign := ""
	if dir := s.firstNonFolder(path); dir != "" {
		if s.lookAt(dir) == fileOrLink && !s.owned[dir] {
			foreign = dir
		}
	} else if info, err := os.Lstat(s.out.abs(path)); err == nil && info.IsDir() {
		err := fs.WalkDir(os.DirFS(s.out.dir), path, func(name string, d fs.DirEntry, err error) error {
			if err == nil && !d.IsDir() && !s.owned[name] {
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

// writeFile is os.WriteFile. O_NONBLOCK means nothing to a regular file, but without it
// Go makes four more system calls, to turn it on and off again.
func writeFile(name string, data []byte) error {
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC|syscall.O_NONBLOCK, 0o666)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return cmp.Or(err, f.Close())
}
