package serve

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/host"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

// files follows an output folder from one build to the next.
type files struct {
	dir string

	mu       sync.Mutex
	manifest *output.Manifest
	read     fs.FileInfo // the manifest's file, when it was read
}

// current returns the output as of its newest manifest.
func (f *files) current() (snapshot, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	info, err := os.Stat(filepath.Join(f.dir, output.ManifestName))
	if err == nil && os.SameFile(info, f.read) && info.ModTime().Equal(f.read.ModTime()) && info.Size() == f.read.Size() {
		return snapshot{f.dir, f.manifest}, nil
	}
	manifest, err := output.ReadManifest(f.dir)
	if errors.Is(err, fs.ErrNotExist) {
		return snapshot{}, diag.Errorf(diag.Position{}, "%s holds no built site", filepath.Base(f.dir)).
			WithHint("Run kastro build first.")
	} else if err != nil {
		return snapshot{}, err
	}
	f.manifest, f.read = manifest, info
	return snapshot{f.dir, manifest}, nil
}

// snapshot decides which files of the output may be given out. Its names are
// valid in the sense of fs.ValidPath.
type snapshot struct {
	dir      string
	manifest *output.Manifest
}

// has reports whether a name is a regular file that may be served. A file that
// the user put in the output may, unless it is hidden, as .git and .env are.
func (s snapshot) has(name string) bool {
	if host.IsConfig(name) {
		return false
	}
	// Windows also knows a hidden file by a short name with a "~", and has
	// streams behind a ":".
	if strings.Contains("/"+name, "/.") || strings.ContainsAny(name, "~:") {
		if _, listed := s.manifest.Find(name); !listed {
			return false
		}
	}
	info := s.stat(name)
	return info != nil && info.Mode().IsRegular()
}

func (s snapshot) isFolder(name string) bool {
	info := s.stat(name)
	return info != nil && info.IsDir()
}

// stat returns nil for a name that is missing or leads through a link. Even a
// link that stays inside the output could lead to a hidden file.
func (s snapshot) stat(name string) (info fs.FileInfo) {
	if !filepath.IsLocal(name) {
		return nil
	}
	at := s.dir
	for segment := range strings.SplitSeq(name, "/") {
		if info != nil && !info.IsDir() {
			return nil
		}
		at = filepath.Join(at, segment)
		var err error
		if info, err = os.Lstat(at); err != nil {
			return nil
		}
	}
	return info
}

// open returns a regular file, or nil.
func (s snapshot) open(name string) (*os.File, fs.FileInfo) {
	if info := s.stat(name); info == nil || !info.Mode().IsRegular() {
		return nil, nil
	}
	f, err := os.OpenInRoot(s.dir, name)
	if err != nil {
		return nil, nil
	}
	info, err := f.Stat()
	if err != nil {
		_ = f.Close()
		return nil, nil
	}
	return f, info
}
