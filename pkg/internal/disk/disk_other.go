//go:build !linux

package disk

import (
	"cmp"
	"os"
	"syscall"
)

func read([]byte, string, int64) ([]byte, bool) { return nil, false }

// O_NONBLOCK means nothing to a regular file, but without it Go makes four more system
// calls, to turn it on and off again.
func write(name string, data []byte) error {
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC|syscall.O_NONBLOCK, 0o666)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return cmp.Or(err, f.Close())
}

func mkdir(name string) error { return os.Mkdir(name, 0o777) }

func lstat(string) (Info, bool) { return Info{}, false }
