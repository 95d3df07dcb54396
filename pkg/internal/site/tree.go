// Package site reads what a user wrote: the source tree, the .env files and the
// config. A folder comes in. Bytes, clean UTF-8 text and validated settings go
// out, or diagnostics that name files relative to that folder.
package site

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"syscall"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/disk"
)

const maxFileSize = 32 << 20

// Tree is a site's folder. It is safe for concurrent use.
//
// A file is named relative to the root, with forward slashes. The name may start
// with "../", since the packages of a workspace lie beside the site.
type Tree struct {
	root     string
	theme    *theme
	spelling *spelling // nil where the system itself tells letter cases apart
	buffers  sync.Pool // of *[]byte, for text on its way to a string
	// Observer, if set before the tree is shared, is told what is about to be looked at.
	Observer Observer
}

// Observer learns which parts of a tree matter. They need not exist.
type Observer interface {
	File(name string)
	Folder(name string) // with all that is in it, at any depth
}

func (t *Tree) observe(file string) {
	if t.Observer != nil {
		t.Observer.File(file)
	}
}

// Open returns the tree of the site in dir.
func Open(dir string) (*Tree, error) {
	const hint = "Name the folder that holds the site's src/pages."
	root, err := filepath.Abs(dir)
	if err == nil {
		root, err = filepath.EvalSymlinks(root)
	}
	var info fs.FileInfo
	if err == nil {
		info, err = os.Stat(root)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, diag.Errorf(diag.Position{}, "the folder %s does not exist", dir).WithHint(hint)
	case err != nil:
		return nil, diag.Errorf(diag.Position{}, "cannot open %s: %v", dir, withoutPath(err)).WithHint(hint)
	case !info.IsDir():
		return nil, diag.Errorf(diag.Position{}, "%s is not a folder", dir).WithHint(hint)
	}
	t := &Tree{root: root}
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		t.spelling = &spelling{}
	}
	return t, nil
}

// Root returns the site's folder: absolute, with symbolic links resolved.
func (t *Tree) Root() string { return t.root }

// Abs returns the absolute path of a file.
func (t *Tree) Abs(file string) string {
	file = filepath.FromSlash(file)
	if filepath.VolumeName(file) != "" {
		return file // from Rel, for a file on another Windows drive
	}
	return filepath.Join(t.root, file)
}

// Rel is the inverse of Abs.
func (t *Tree) Rel(abs string) string {
	rel, err := filepath.Rel(t.root, abs)
	if err != nil {
		return filepath.ToSlash(abs)
	}
	return filepath.ToSlash(rel)
}

// Read returns the bytes of a regular file of at most 32 MiB. The error for a
// missing file matches fs.ErrNotExist.
func (t *Tree) Read(file string) ([]byte, error) { return t.readInto(nil, file) }

func (t *Tree) readInto(room []byte, file string) ([]byte, error) {
	t.observe(file)
	if data, ok := disk.Read(room[:0], t.Abs(file), maxFileSize); ok && (t.spelling == nil || !t.isMisspelled(file)) {
		return data, nil
	}
	// Stat comes first, because opening a named pipe waits for a writer.
	info, err := t.stat(file)
	// Without O_NONBLOCK, Go makes four more system calls, to turn it on and off again.
	open := func() (fs.File, error) { return os.OpenFile(t.Abs(file), os.O_RDONLY|syscall.O_NONBLOCK, 0) }
	if err != nil && t.InTheme(file) {
		info, err = fs.Stat(t.theme.files, file)
		open = func() (fs.File, error) { return t.theme.files.Open(file) }
	}
	switch {
	case err != nil:
		return nil, unreadable(file, err)
	case info.IsDir():
		return nil, diag.Errorf(diag.Position{File: file}, "this is a folder, not a file").
			WithHint("Name a file inside it.")
	case !info.Mode().IsRegular():
		return nil, diag.Errorf(diag.Position{File: file}, "this is a pipe, socket or device, not a file").
			WithHint("Move it out of the site.")
	case info.Size() > maxFileSize:
		return nil, tooLarge(file)
	}
	f, err := open()
	if err != nil {
		return nil, unreadable(file, err)
	}
	defer func() { _ = f.Close() }()
	buf := bytes.NewBuffer(slices.Grow(room[:0], int(info.Size())+bytes.MinRead))
	if _, err := buf.ReadFrom(io.LimitReader(f, maxFileSize+1)); err != nil {
		return nil, unreadable(file, err)
	}
	if buf.Len() > maxFileSize {
		return nil, tooLarge(file)
	}
	return buf.Bytes(), nil
}

// Text returns a file as UTF-8 with "\n" line ends and no byte-order mark,
// however it was saved.
func (t *Tree) Text(file string) (string, error) {
	room, _ := t.buffers.Get().(*[]byte)
	if room == nil {
		room = new(make([]byte, 0, 64<<10))
	}
	defer t.buffers.Put(room)
	data, err := t.readInto(*room, file)
	if err != nil {
		return "", err
	}
	return decode(file, data)
}

func tooLarge(file string) error {
	return diag.Errorf(diag.Position{File: file}, "the file is larger than the limit of %d MiB", maxFileSize>>20).
		WithHint("Split it, or move it to public/, where files of any size are copied as they are.")
}

// fileError is a diagnostic that errors.Is can still match with its cause.
type fileError struct {
	*diag.Diagnostic
	cause error
}

func (e fileError) Unwrap() error        { return e.Diagnostic }
func (e fileError) Is(target error) bool { return errors.Is(e.cause, target) }

func unreadable(file string, err error) error {
	at := diag.Position{File: file}
	if errors.Is(err, fs.ErrNotExist) {
		return fileError{diag.Errorf(at, "the file does not exist").WithHint("Check the name, and its letter case."), err}
	}
	return fileError{diag.Errorf(at, "cannot read it: %v", withoutPath(err)).WithHint("Check the path and its permissions."), err}
}

// withoutPath keeps this machine's folders out of a message.
func withoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

// Exists reports whether the site itself has a file or a folder. The Observer is not told.
func (t *Tree) Exists(name string) bool {
	_, err := os.Stat(t.Abs(name))
	return err == nil
}

// PublicDir holds the files that go into the output as they are.
const PublicDir = "public"

// PublicName returns the name that a file of PublicDir has in the output. It is in NFC,
// as links are.
func PublicName(file string) string { return norm.NFC.String(file[len(PublicDir)+1:]) }
