// Package cache keeps results from one build for the next, in two files: an index
// that is read whole and replaced by a rename, and a pack of large values that is
// only appended to. Whatever is missing, damaged or from another version of Kastro
// is a miss, and never an error.
package cache

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash/crc32"
	"os"
	"path/filepath"
	"sync"

	"github.com/gofrs/flock"
)

// Key names a record.
type Key [16]byte

// KeyOf returns the key for some texts.
func KeyOf[T ~string | ~[]byte](parts ...T) Key {
	// One small buffer, since hashing a string would copy it whole.
	h, buffer := sha256.New(), make([]byte, 0, 512)
	for _, part := range parts {
		if cap(buffer)-len(buffer) < 8 {
			h.Write(buffer)
			buffer = buffer[:0]
		}
		buffer = binary.LittleEndian.AppendUint64(buffer, uint64(len(part)))
		for room := cap(buffer) - len(buffer); len(part) > room; room = cap(buffer) {
			h.Write(append(buffer, part[:room]...))
			buffer, part = buffer[:0], part[room:]
		}
		buffer = append(buffer, part...)
	}
	h.Write(buffer)
	return Key(h.Sum(buffer[:0]))
}

// MarshalText implements encoding.TextMarshaler.
func (k Key) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, k[:]), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (k *Key) UnmarshalText(text []byte) error {
	_, err := hex.AppendDecode(k[:0], text)
	return err
}

// record is a small value, which lives in the index, and a large one in the pack.
type record struct {
	small  []byte
	offset int64
	size   uint32
	sum    uint32
	age    uint32 // builds that changed the cache since one used it
	used   bool
	large  []byte // in a store that has no pack
}

// Store is a cache. It is safe for concurrent use, and a nil one holds nothing.
type Store struct {
	dir     string
	version Key
	lock    *flock.Flock
	pack    *os.File

	mu      sync.Mutex
	records map[Key]*record
	end     int64  // of the pack
	tail    []byte // the last of the pack, which is not yet in its file
	changed bool
}

const (
	indexName = "index"
	packName  = "pack"
)

// InMemory returns a store that is never saved.
func InMemory() *Store { return &Store{records: map[Key]*record{}} }

// Open returns the store in dir, or nil if it cannot be written or another build has it.
func Open(dir string) *Store {
	s := &Store{dir: dir, lock: flock.New(filepath.Join(dir, "lock")), records: map[Key]*record{}}
	var err error
	if s.version, err = programVersion(); err != nil || os.MkdirAll(dir, 0o777) != nil {
		return nil
	}
	if locked, _ := s.lock.TryLock(); !locked {
		return nil
	}
	if s.pack, err = os.OpenFile(filepath.Join(dir, packName), os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		_ = s.lock.Unlock()
		return nil
	}
	s.readIndex()
	// A build that was killed leaves values that no index knows.
	_ = s.pack.Truncate(s.end)
	return s
}

// IsEmpty reports whether the store holds nothing.
func (s *Store) IsEmpty() bool {
	if s == nil {
		return true
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.records) == 0
}

func (s *Store) find(key Key) (record, bool) {
	if s == nil {
		return record{}, false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.records[key]
	if r == nil {
		return record{}, false
	}
	r.used = true
	return *r, true
}

// Small returns a record's small value, and keeps the record from being dropped.
func (s *Store) Small(key Key) ([]byte, bool) {
	r, ok := s.find(key)
	return r.small, ok
}

// Large returns a record's large value.
func (s *Store) Large(key Key) ([]byte, bool) {
	r, ok := s.find(key)
	if !ok || s.pack == nil {
		return r.large, ok
	}
	data := make([]byte, r.size)
	if s.readTail(data, r.offset) {
		return data, true
	}
	_, err := s.pack.ReadAt(data, r.offset)
	return data, err == nil && checksum(data) == r.sum
}

func (s *Store) readTail(data []byte, offset int64) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	at := offset - (s.end - int64(len(s.tail)))
	return at >= 0 && copy(data, s.tail[at:]) == len(data)
}

// tailSize is how much is written at once. A write for each page costs several times as much.
const tailSize = 256 << 10

// flush writes the tail, and reports whether it could.
func (s *Store) flush() bool {
	_, err := s.pack.WriteAt(s.tail, s.end-int64(len(s.tail)))
	if err == nil {
		s.tail = s.tail[:0]
	}
	return err == nil
}

var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

func checksum(data []byte) uint32 { return crc32.Checksum(data, castagnoli()) }

// Put stores a record, and reports whether it could. It keeps small.
func (s *Store) Put(key Key, small, large []byte) bool {
	if s == nil {
		return false
	}
	r := &record{small: small, size: uint32(len(large)), used: true, large: large}
	if s.pack != nil {
		r.sum, r.large = checksum(large), nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.records == nil {
		return false
	}
	if s.pack != nil {
		if len(s.tail) >= tailSize && !s.flush() {
			return false
		}
		r.offset, s.end, s.tail = s.end, s.end+int64(len(large)), append(s.tail, large...)
	}
	s.records[key], s.changed = r, true
	return true
}

// Close saves the store, which holds nothing from then on. After a whole build, which has
// used all that it has use for, the rest is cut down to a bound.
func (s *Store) Close(whole bool) {
	if s == nil || s.pack == nil {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.records == nil {
		return
	}
	if s.changed && s.flush() {
		if whole {
			s.evict()
		}
		s.compact()
		s.writeIndex()
	}
	s.records, s.tail = nil, nil
	_ = s.pack.Close()
	_ = s.lock.Unlock()
}
