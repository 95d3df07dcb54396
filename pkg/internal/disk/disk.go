// Package disk makes the calls that a build makes for each of its pages, at less cost than
// package os. That offers each file to the network poller, and reads once more to see its
// end. And when a call takes over 20 µs, as making a file does, Go's scheduler takes the
// core away from it, and then wakes 50,000 times a second to see whether to do so again.
// Here a call keeps its core.
package disk

import (
	"os"
	"time"
)

// Read appends a regular file of at most limit bytes to room. It reports false for anything
// else, such as a missing file, a pipe, or a file that is changing, and on a system where
// it has no quicker way than package os. The caller then finds out more in the usual way.
func Read(room []byte, name string, limit int64) (data []byte, ok bool) {
	return read(room, name, limit)
}

// Write is os.WriteFile, with the usual permissions.
func Write(name string, data []byte) error { return write(name, data) }

// Info is the part of a file's description that tells whether it has changed.
type Info struct {
	IsDir, IsRegular bool
	Size             int64
	ModTime          time.Time
}

// Lstat describes a file, or a link itself. It reports false if it cannot.
func Lstat(name string) (Info, bool) {
	if info, ok := lstat(name); ok {
		return info, true
	}
	info, err := os.Lstat(name)
	if err != nil {
		return Info{}, false
	}
	return Info{info.IsDir(), info.Mode().IsRegular(), info.Size(), info.ModTime()}, true
}

// Mkdir is os.Mkdir, with the usual permissions.
func Mkdir(name string) error { return mkdir(name) }
