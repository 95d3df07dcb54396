package disk

import (
	"cmp"
	"io"
	"io/fs"
	"slices"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

func read(room []byte, name string, limit int64) ([]byte, bool) {
	// Without O_NONBLOCK, opening a named pipe would wait for a writer.
	fd, err := onPath(unix.SYS_OPENAT, name, unix.O_RDONLY|unix.O_NONBLOCK|unix.O_NOCTTY|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil, false
	}
	defer func() { _ = closeFile(fd) }()
	info, ok := statx(fd, "", unix.AT_EMPTY_PATH)
	if !ok || !info.IsRegular || info.Size > limit {
		return nil, false
	}
	// Asking for one more byte shows that the file has not grown.
	start, size := len(room), int(info.Size)
	room = slices.Grow(room, size+1)
	n, err := call(unix.SYS_READ, fd, &room[:start+1][start], size+1, 0)
	return room[:start+size], err == nil && n == size
}

func write(name string, data []byte) error {
	fd, err := onPath(unix.SYS_OPENAT, name, unix.O_WRONLY|unix.O_CREAT|unix.O_TRUNC|unix.O_CLOEXEC, 0o666)
	if err != nil {
		return &fs.PathError{Op: "open", Path: name, Err: err}
	}
	for len(data) > 0 && err == nil {
		var n int
		// In pieces, since the collector has to wait for each call.
		n, err = call(unix.SYS_WRITE, fd, &data[0], min(len(data), 1<<20), 0)
		if n > 0 {
			data = data[n:]
		} else if err == nil {
			err = io.ErrShortWrite
		}
	}
	if err := cmp.Or(err, closeFile(fd)); err != nil {
		return &fs.PathError{Op: "write", Path: name, Err: err}
	}
	return nil
}

func mkdir(name string) error {
	if _, err := onPath(unix.SYS_MKDIRAT, name, 0o777, 0); err != nil {
		return &fs.PathError{Op: "mkdir", Path: name, Err: err}
	}
	return nil
}

func lstat(name string) (Info, bool) { return statx(unix.AT_FDCWD, name, unix.AT_SYMLINK_NOFOLLOW) }

// statx has one form on all processors. An old kernel or sandbox refuses it.
func statx(fd int, name string, flags uintptr) (Info, bool) {
	const wanted = unix.STATX_TYPE | unix.STATX_SIZE | unix.STATX_MTIME
	path, err := unix.BytePtrFromString(name)
	if err != nil {
		return Info{}, false
	}
	var s unix.Statx_t
	_, _, errno := syscall.RawSyscall6(unix.SYS_STATX, uintptr(fd), uintptr(unsafe.Pointer(path)), flags, wanted, uintptr(unsafe.Pointer(&s)), 0)
	kind := s.Mode & unix.S_IFMT
	info := Info{kind == unix.S_IFDIR, kind == unix.S_IFREG, int64(s.Size), time.Unix(s.Mtime.Sec, int64(s.Mtime.Nsec))}
	return info, errno == 0 && s.Mask&wanted == wanted
}

func onPath(number uintptr, name string, a, b int) (int, error) {
	path, err := unix.BytePtrFromString(name)
	if err != nil {
		return 0, err
	}
	return call(number, unix.AT_FDCWD, path, a, b)
}

// call makes a system call without telling the scheduler, and again if a signal cuts it short.
func call(number uintptr, fd int, data *byte, a, b int) (int, error) {
	for {
		result, _, errno := syscall.RawSyscall6(number, uintptr(fd), uintptr(unsafe.Pointer(data)), uintptr(a), uintptr(b), 0, 0)
		if errno == 0 {
			return int(result), nil
		}
		if errno != unix.EINTR {
			return 0, errno
		}
	}
}

func closeFile(fd int) error {
	if _, _, errno := syscall.RawSyscall(unix.SYS_CLOSE, uintptr(fd), 0, 0); errno != 0 {
		return errno
	}
	return nil
}
