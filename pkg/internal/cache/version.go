package cache

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"
)

// programVersion tells this build of Kastro from any other. The start of a Go program holds
// its build ID, which follows from all its sources. It is read once, since an upgrade may
// replace the file while a server runs.
var programVersion = sync.OnceValues(func() (Key, error) {
	f, err := openProgram()
	if err != nil {
		return Key{}, err
	}
	defer func() { _ = f.Close() }()
	head := make([]byte, 64<<10)
	_, err = io.ReadFull(f, head)
	size, _ := f.Seek(0, io.SeekEnd)
	return KeyOf(head, fmt.Append(nil, size)), err
})

func openProgram() (*os.File, error) {
	if runtime.GOOS == "linux" {
		return os.Open("/proc/self/exe") // the running program, even if it has been replaced
	}
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return os.Open(path)
}
