package image

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"os"
	"path/filepath"
)

// cache is a folder of variants, or "" for none. Each file holds a checksum and
// then the picture, so one that is damaged is a miss.
type cache string

func (c cache) load(key string) (Output, bool) {
	if c == "" {
		return Output{}, false
	}
	stored, err := os.ReadFile(filepath.Join(string(c), key))
	if err != nil || len(stored) < sha256.Size {
		return Output{}, false
	}
	data := stored[sha256.Size:]
	format, _ := sniff(data)
	return Output{data, format}, bytes.Equal(stored[:sha256.Size], checksum(key, data))
}

// store reports whether the variant is now on disk.
func (c cache) store(key string, out Output) bool {
	if c == "" || os.MkdirAll(string(c), 0o777) != nil {
		return false
	}
	f, err := os.CreateTemp(string(c), "*.tmp")
	if err != nil {
		return false
	}
	_, err = f.Write(append(checksum(key, out.Data), out.Data...))
	if errors.Join(err, f.Close()) != nil || os.Rename(f.Name(), filepath.Join(string(c), key)) != nil {
		_ = os.Remove(f.Name()) // a file that stays behind is never read
		return false
	}
	return true
}

func checksum(key string, data []byte) []byte {
	h := sha256.New()
	h.Write([]byte(key))
	h.Write(data)
	return h.Sum(nil)
}
