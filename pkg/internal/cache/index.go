package cache

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// The index is the version, the records, and a checksum of both. A record is its key,
// the fields below, and its small value.
const fieldsSize = 8 + 4 + 4 + 4 + 4

var order = binary.LittleEndian

func (s *Store) readIndex() {
	data, _ := os.ReadFile(filepath.Join(s.dir, indexName)) // without one, the store is empty
	body, ok := bytes.CutPrefix(data, s.version[:])
	if !ok || len(body) < 4 || checksum(data[:len(data)-4]) != order.Uint32(data[len(data)-4:]) {
		return
	}
	// A record with its small value has about this many bytes.
	s.records = make(map[Key]*record, len(body)/128)
	for body = body[:len(body)-4]; len(body) >= len(Key{})+fieldsSize; {
		key, fields, rest := Key(body), body[len(Key{}):], body[len(Key{})+fieldsSize:]
		small := min(int(order.Uint32(fields[20:])), len(rest))
		r := &record{offset: int64(order.Uint64(fields)), size: order.Uint32(fields[8:]), sum: order.Uint32(fields[12:]), age: order.Uint32(fields[16:]), small: rest[:small]}
		s.records[key], s.end, body = r, max(s.end, r.offset+int64(r.size)), rest[small:]
	}
}

// replace writes a file under another name, and then renames it.
func (s *Store) replace(name string, write func(io.Writer) error) bool {
	temporary := filepath.Join(s.dir, name+".new")
	f, err := os.Create(temporary)
	if err != nil {
		return false
	}
	w := bufio.NewWriterSize(f, tailSize)
	err = cmp.Or(write(w), w.Flush(), f.Close())
	if name == packName {
		_ = s.pack.Close() // Windows cannot replace a file that is open
	}
	if err != nil || os.Rename(temporary, filepath.Join(s.dir, name)) != nil {
		_ = os.Remove(temporary)
		return false
	}
	return true
}

func (s *Store) writeIndex() {
	s.replace(indexName, func(file io.Writer) error {
		sum := crc32.New(castagnoli())
		w := io.MultiWriter(file, sum)
		_, err := w.Write(s.version[:])
		var buffer []byte
		for key, r := range s.records {
			buffer = order.AppendUint64(append(buffer[:0], key[:]...), uint64(r.offset))
			for _, field := range [...]uint32{r.size, r.sum, r.age, uint32(len(r.small))} {
				buffer = order.AppendUint32(buffer, field)
			}
			if buffer = append(buffer, r.small...); err == nil {
				_, err = w.Write(buffer)
			}
		}
		return cmp.Or(err, binary.Write(file, order, sum.Sum32()))
	})
}

// slack is how much that is of no present use a small cache may hold.
const slack = 16 << 20

func (r *record) weight() int64 { return int64(len(r.small)) + int64(r.size) + fieldsSize }

// evict drops the oldest of the unused records, until they weigh no more than the
// used ones. Some are of use even so: a page that was not rendered did not ask for
// its highlighted code.
func (s *Store) evict() {
	var unused []Key
	var room int64
	for key, r := range s.records {
		if r.used {
			r.age, room = 0, room+r.weight()
		} else {
			r.age, unused = r.age+1, append(unused, key)
		}
	}
	room = max(room, slack)
	slices.SortFunc(unused, func(a, b Key) int { return cmp.Compare(s.records[a].age, s.records[b].age) })
	for _, key := range unused {
		if room -= s.records[key].weight(); room < 0 {
			delete(s.records, key)
		}
	}
}

// compact rewrites the pack once most of it belongs to no record. If the process
// dies before the index follows, the checksums turn the old offsets into misses.
func (s *Store) compact() {
	var live int64
	for _, r := range s.records {
		live += int64(r.size)
	}
	if s.end <= 2*live+slack {
		return
	}
	records := slices.SortedFunc(maps.Values(s.records), func(a, b *record) int { return cmp.Compare(a.offset, b.offset) })
	moved := s.replace(packName, func(w io.Writer) error {
		for _, r := range records {
			if _, err := io.CopyN(w, io.NewSectionReader(s.pack, r.offset, int64(r.size)), int64(r.size)); err != nil {
				return err
			}
		}
		return nil
	})
	if !moved {
		clear(s.records) // the next build starts afresh, which frees the space too
	}
	var end int64
	for _, r := range records {
		r.offset, end = end, end+int64(r.size)
	}
}

// Trim removes the oldest files under dir until they weigh at most limit bytes.
func Trim(dir string, limit int64) {
	type file struct {
		path string
		fs.FileInfo
	}
	var files []file
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			if info, err := entry.Info(); err == nil {
				files = append(files, file{path, info})
			}
		}
		return nil // what cannot be read cannot be trimmed
	})
	slices.SortFunc(files, func(a, b file) int { return b.ModTime().Compare(a.ModTime()) })
	for _, f := range files {
		if limit -= f.Size(); limit < 0 {
			_ = os.Remove(f.path)
		}
	}
}
