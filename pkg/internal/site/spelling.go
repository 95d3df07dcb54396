package site

import (
	"io/fs"
	"os"
	"path"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// spelling holds a disk that ignores letter case to the names that it has. Otherwise
// "./button" and "./Button" would be two modules with two sets of state, the watcher
// would know the file by neither, and the site would fail only on a Linux host.
type spelling struct {
	folders sync.Map // absolute path → the set of its names, in NFC
}

// stat is os.Stat for a file of the tree, which must be spelled as it is on the disk.
func (t *Tree) stat(file string) (fs.FileInfo, error) {
	info, err := os.Stat(t.Abs(file))
	if err == nil && t.spelling != nil && t.isMisspelled(file) {
		return nil, fs.ErrNotExist
	}
	return info, err
}

// isMisspelled reports whether some name in a path is on the disk only in another case.
func (t *Tree) isMisspelled(file string) bool {
	for file = path.Clean(file); file != path.Dir(file) && path.Base(file) != ".."; file = path.Dir(file) {
		if t.spelling.differs(t.Abs(path.Dir(file)), norm.NFC.String(path.Base(file))) {
			return true
		}
	}
	return false
}

func (s *spelling) differs(dir, name string) bool {
	if names, ok := s.folders.Load(dir); ok && names.(map[string]bool)[name] {
		return false
	}
	// The folder is read again for a name that it lacked, since that may be new.
	entries, _ := os.ReadDir(dir) // one that cannot be listed is taken at its word
	names, similar := make(map[string]bool, len(entries)), false
	for _, entry := range entries {
		other := norm.NFC.String(entry.Name())
		names[other], similar = true, similar || strings.EqualFold(other, name)
	}
	s.folders.Store(dir, names)
	return similar && !names[name]
}
