package cache

import (
	"cmp"
	"encoding/hex"
	"os"
	"path/filepath"
	"sync"
)

// programLimit is room for a few versions of Kastro.
const programLimit = 16 << 20

// Program keeps what follows from this build of Kastro alone, such as its compiled runtime,
// for all of a user's sites. Each value is a file that is replaced by a rename, so any
// number of processes may share the folder. A nil one holds nothing.
type Program struct {
	dir     string
	version Key
	trimmed sync.Once
}

// OpenProgram returns the one in the user's cache folder, or nil if there is no such folder.
func OpenProgram() *Program {
	dir, dirErr := os.UserCacheDir()
	version, err := programVersion()
	if cmp.Or(dirErr, err) != nil {
		return nil
	}
	return &Program{dir: filepath.Join(dir, "kastro", "compiled"), version: version}
}

// Folder returns one beside the store, for a library that keeps files of its own, after
// trimming it to a size. It returns "" for a nil store.
func (p *Program) Folder(name string, limit int64) string {
	if p == nil {
		return ""
	}
	dir := filepath.Join(filepath.Dir(p.dir), name)
	Trim(dir, limit)
	return dir
}

func (p *Program) file(name string) string {
	key := KeyOf(string(p.version[:]), name)
	return filepath.Join(p.dir, hex.EncodeToString(key[:]))
}

// Get returns the value with a name, unless it is missing or damaged.
func (p *Program) Get(name string) (value string, ok bool) {
	if p == nil {
		return "", false
	}
	data, _ := os.ReadFile(p.file(name))
	end := len(data) - 4
	if end <= 0 || checksum(data[:end]) != order.Uint32(data[end:]) {
		return "", false
	}
	return string(data[:end]), true
}

// Put stores a value, if it can.
func (p *Program) Put(name, value string) {
	if p == nil || os.MkdirAll(p.dir, 0o700) != nil {
		return
	}
	p.trimmed.Do(func() { Trim(p.dir, programLimit) })
	f, err := os.CreateTemp(p.dir, "new")
	if err != nil {
		return
	}
	data := append(make([]byte, 0, len(value)+4), value...)
	_, err = f.Write(order.AppendUint32(data, checksum(data)))
	if cmp.Or(err, f.Close()) != nil || os.Rename(f.Name(), p.file(name)) != nil {
		_ = os.Remove(f.Name())
	}
}
