package output

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
)

// UseCache has the stage keep the twins that it makes, so that an output that was
// deleted need not be compressed again. It must be called before anything is added.
func (s *Stage) UseCache(store *cache.Store) { s.cache = store }

func twinsKey(f File) cache.Key { return cache.KeyOf("twins", f.Hash, f.Recipe) }

// forms is a file with its bytes, and with those of its twins once they are made.
type forms struct {
	File
	data, br, gz []byte
	onDisk       bool // the last build left all three, so none is made
}

func (s *Stage) formsOf(path string, kind Kind, content Content, data []byte) *forms {
	// Checking the twins on disk costs far less than making them again.
	if old, ok := s.unchanged(path, content); ok {
		old.Kind = kind
		return &forms{File: old, onDisk: true}
	}
	return &forms{File: File{Path: path, Kind: kind, Content: content, Recipe: s.compressor.Recipe(path)}, data: data}
}

// compress gives files their twins. Each encoder goes through all the files before the next
// starts, which takes a fifth less time, since its tables fill the processor's cache.
func (s *Stage) compress(files ...*forms) {
	files = slices.DeleteFunc(slices.Clone(files), func(f *forms) bool { return f.onDisk || f.Recipe == "" || s.recallTwins(f) })
	for _, f := range files {
		f.br = s.compressor.Brotli(f.Path, f.data)
	}
	for _, f := range files {
		f.gz = s.compressor.Gzip(f.Path, f.data)
	}
	if s.cache == nil {
		return
	}
	for _, f := range files {
		s.cache.Put(twinsKey(f.File), binary.LittleEndian.AppendUint32(nil, uint32(len(f.br))), slices.Concat(f.br, f.gz))
	}
}

func (s *Stage) recallTwins(f *forms) bool {
	key := twinsKey(f.File)
	small, ok := s.cache.Small(key)
	if !ok {
		return false
	}
	both, ok := s.cache.Large(key)
	if ok {
		split := binary.LittleEndian.Uint32(small)
		f.br, f.gz = orNil(both[:split]), orNil(both[split:])
	}
	return ok
}

func orNil(data []byte) []byte {
	if len(data) == 0 {
		return nil
	}
	return data
}

// unchanged returns a file as the last build left it, if that is on disk with this content.
func (s *Stage) unchanged(path string, content Content) (File, bool) {
	old, ok := s.previous.Find(path)
	if !ok || old.Content != content || old.Recipe != s.compressor.Recipe(path) || !s.allOnDisk(old) {
		return File{}, false
	}
	if old.Recipe != "" {
		s.cache.Small(twinsKey(old)) // they are still of use
	}
	return old, true
}

// Keep is Add for a file whose bytes the caller would have to make. It reports false,
// and does nothing, unless the output has them already.
func (s *Stage) Keep(path string, kind Kind, source string, content Content) (Sizes, bool, error) {
	old, ok := s.unchanged(path, content)
	if !ok {
		return Sizes{}, false, nil
	}
	old.Kind = kind
	e := &entry{path: path, source: source, kind: kind, hash: content.Hash, file: old}
	sizes, err := s.add(e, func() error { return s.claimTwins(e) })
	return sizes, true, err
}

// Content returns the content of a file that has been added.
func (s *Stage) Content(path string) Content {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.claims[fold(path)].owner.file.Content
}

// Read returns the bytes of a file that has been added, or nil if they cannot be read.
func (s *Stage) Read(path string) []byte {
	s.mu.Lock()
	e := s.claims[fold(path)].owner
	s.mu.Unlock()
	file := s.out.abs(path)
	if slices.Contains(e.staged, path) {
		file = filepath.Join(s.stageOf(e.kind), filepath.FromSlash(path))
	}
	data, _ := os.ReadFile(file)
	return data
}
