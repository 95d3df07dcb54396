package dev

import "sync"

// assetStore holds hashed files. A nil one is empty.
type assetStore struct {
	mu    sync.Mutex
	files map[string][]byte
	size  int
}

func (s *assetStore) add(file string, data []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.files == nil {
		s.files = map[string][]byte{}
	}
	s.size += len(data) - len(s.files[file])
	s.files[file] = data
}

func (s *assetStore) find(file string) ([]byte, bool) {
	if s == nil {
		return nil, false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	data, ok := s.files[file]
	return data, ok
}

func (r *reading) asset(file string) ([]byte, bool) {
	if data, ok := r.assets.find(file); ok {
		return data, true
	}
	return r.earlier.find(file)
}

func (r *reading) isAsset(file string) bool {
	_, ok := r.asset(file)
	return ok
}
