package engine

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"syscall"
)

const maxFileSize = 32 << 20

// fileError is a failure of node:fs, with Node's code for it. It names the
// virtual path alone, so that it reads the same on every machine.
type fileError struct{ code, reason, operation, path string }

func (e *fileError) Error() string {
	return fmt.Sprintf("%s: %s, %s '%s'", e.code, e.reason, e.operation, e.path)
}

const outsideRoot = "a build can only read files under the site's root (" + VirtualRoot + ")"

func absolute(virtual string) string {
	if !path.IsAbs(virtual) {
		virtual = VirtualRoot + "/" + virtual
	}
	return path.Clean(virtual)
}

// inRoot notes that the task depends on a path, and calls use with its name
// under the root.
func (vm *VM) inRoot(operation, virtual string, use func(root *os.Root, name string) (any, error)) (any, error) {
	virtual = absolute(virtual)
	var result any
	var root *os.Root
	folder, name, err := vm.locate(operation, virtual)
	if err == nil {
		root, err = os.OpenRoot(folder)
	}
	if err == nil {
		result, err = use(root, name)
		_ = root.Close() // it was only read
	}
	if err != nil {
		e := explain(err)
		e.operation, e.path = operation, virtual
		return nil, e
	}
	return result, nil
}

// locate returns the folder on disk that a clean path is in, and its name there.
func (vm *VM) locate(operation, virtual string) (folder, name string, err error) {
	opts := &vm.pool.opts
	if opts.Locate != nil {
		if folder, name = opts.Locate(operation, virtual); folder == "" {
			err = fs.ErrNotExist
		}
		return folder, name, err
	}
	name = SiteFile(virtual)
	if strings.HasPrefix(virtual+"/", "/node_modules/") {
		name = hoisted(opts.Root, virtual)
	}
	if !strings.HasPrefix(virtual+"/", VirtualRoot+"/") && !isInstalled(name) {
		return "", "", &fileError{code: "EACCES", reason: outsideRoot}
	}
	note(&vm.task.files, name)
	if opts.Opening != nil {
		opts.Opening(name)
	}
	if !isInstalled(name) {
		return opts.Root, name, nil
	}
	// Package managers link to folders anywhere.
	target, err := filepath.EvalSymlinks(filepath.Join(opts.Root, filepath.FromSlash(name)))
	return filepath.Dir(target), filepath.Base(target), err
}

func explain(err error) *fileError {
	if e, ok := errors.AsType[*fileError](err); ok {
		return e
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err // without the real path
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return &fileError{code: "ENOENT", reason: "no such file or directory"}
	case errors.Is(err, syscall.ENOTDIR):
		return &fileError{code: "ENOTDIR", reason: "not a directory"}
	case errors.Is(err, syscall.ELOOP):
		return &fileError{code: "ELOOP", reason: "too many symbolic links"}
	case errors.Is(err, fs.ErrPermission):
		return &fileError{code: "EACCES", reason: "permission denied"}
	case strings.Contains(err.Error(), "path escapes"): // os does not export this error
		return &fileError{code: "EACCES", reason: outsideRoot + ", and a symbolic link here is absolute or leads out of it"}
	}
	return &fileError{code: "EIO", reason: err.Error()}
}

func (vm *VM) readFile(args arguments) (any, error) {
	return vm.inRoot("open", args.text(0), func(root *os.Root, name string) (any, error) {
		tooLarge := &fileError{code: "EFBIG", reason: "a build cannot read a file larger than " + formatSize(maxFileSize)}
		info, err := root.Stat(name)
		switch {
		case err != nil:
			return nil, err
		case info.IsDir():
			return nil, &fileError{code: "EISDIR", reason: "this is a directory"}
		case !info.Mode().IsRegular(): // opening a pipe would block
			return nil, &fileError{code: "EINVAL", reason: "this is not a regular file"}
		case info.Size() > maxFileSize:
			return nil, tooLarge
		}
		file, err := root.Open(name)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }() // it was only read
		data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
		if _, err := data.ReadFrom(io.LimitReader(file, maxFileSize+1)); err != nil {
			return nil, err
		}
		if data.Len() > maxFileSize {
			return nil, tooLarge
		}
		return data.Bytes(), nil
	})
}

// readDir returns the names and kinds of a folder's entries, sorted by name.
func (vm *VM) readDir(args arguments) (any, error) {
	return vm.inRoot("scandir", args.text(0), func(root *os.Root, name string) (any, error) {
		if info, err := root.Stat(name); err == nil && !info.IsDir() {
			return nil, &fileError{code: "ENOTDIR", reason: "not a directory"} // Windows takes its errno for ENOENT
		}
		entries, err := fs.ReadDir(root.FS(), name)
		list := make([]any, len(entries))
		for i, entry := range entries {
			list[i] = []string{entry.Name(), kindOf(entry.Type())}
		}
		return list, err
	})
}

func (vm *VM) stat(args arguments) (any, error) {
	return vm.inRoot("stat", args.text(0), func(root *os.Root, name string) (any, error) {
		stat := root.Lstat
		if args.flag(1) {
			stat = root.Stat
		}
		info, err := stat(name)
		if err != nil {
			return nil, err
		}
		var size int64
		if info.Mode().IsRegular() { // that of a folder differs between file systems
			size = info.Size()
		}
		return map[string]any{"kind": kindOf(info.Mode()), "size": size, "modified": info.ModTime().UnixMilli()}, nil
	})
}

func (vm *VM) realPath(args arguments) (any, error) {
	return vm.inRoot("realpath", args.text(0), func(root *os.Root, name string) (any, error) {
		if _, err := root.Stat(name); err != nil { // proves that every link stays inside
			return nil, err
		}
		if vm.pool.opts.Locate != nil { // which has no way back from a name on disk
			return absolute(args.text(0)), nil
		}
		base, err := filepath.EvalSymlinks(root.Name())
		if err != nil {
			return nil, err
		}
		target, err := filepath.EvalSymlinks(filepath.Join(base, name))
		virtual := PackagePath(vm.pool.opts.Root, target)
		if !strings.HasPrefix(virtual+"/", VirtualRoot+"/") && !isInstalled(virtual) { // a workspace's own package, which only its link leads to
			virtual = absolute(args.text(0))
		}
		return virtual, err
	})
}

func kindOf(mode fs.FileMode) string {
	switch {
	case mode.IsRegular():
		return "file"
	case mode.IsDir():
		return "directory"
	case mode&fs.ModeSymlink != 0:
		return "link"
	}
	return "other"
}
