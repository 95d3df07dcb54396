package collection

import (
	"bytes"
	"fmt"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
)

// Memory keeps entries as they were read, from one library to the next. Its owner
// must tell it of each file that changes. The zero value is ready.
type Memory struct {
	mu    sync.Mutex
	files map[string]remembered
}

type remembered struct {
	source   Source
	settings string // what else the entries follow from
	entries  []Entry
}

// Forget drops the entries of some files, and of all within those that are folders.
func (m *Memory) Forget(names []string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	gone := map[string]bool{}
	for _, name := range names {
		gone[name] = true
	}
	for file := range m.files {
		within := gone["."]
		for end := len(file); end > 0 && !within; end = strings.LastIndexByte(file[:end], '/') {
			within = gone[file[:end]]
		}
		if within {
			delete(m.files, file)
		}
	}
}

func (m *Memory) find(file string) (remembered, bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	r, ok := m.files[file]
	return r, ok
}

func (m *Memory) keep(r remembered, entries []*Entry) {
	r.entries = make([]Entry, len(entries))
	for i, e := range entries {
		e.parsed = nil // pages are made a few at a time, and a body may be edited in between
		r.entries[i] = *e
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.files == nil {
		m.files = map[string]remembered{}
	}
	m.files[r.source.File] = r
}

// recall is read, from memory if it can.
func (l *Library) recall(s Source) ([]*Entry, error) {
	if l.Memory == nil {
		return l.read(s)
	}
	settings := fmt.Sprintf("%v %v %q %T %s %v", l.Languages, l.Config.TimeZone, l.Config.Theme, l.Rules, l.Config.Markdown.Math, l.Processor != nil)
	if r, ok := l.Memory.find(s.File); ok && r.source == s && r.settings == settings {
		entries := make([]*Entry, len(r.entries))
		for i, e := range r.entries {
			entries[i] = &e
		}
		return entries, nil
	}
	entries, err := l.read(s)
	if err == nil {
		l.Memory.keep(remembered{source: s, settings: settings}, entries)
	}
	return entries, err
}

// RefreshBody takes in an edit to a Markdown entry, and reports whether it could: the
// front matter must be as it was. The library must have a Memory, and no other user.
func (l *Library) RefreshBody(file string) bool {
	e := l.Find(file)
	r, ok := l.Memory.find(file)
	if e == nil || !ok || e.Format != Markdown {
		return false
	}
	entries, err := l.read(r.source)
	if err != nil || !bytes.Equal(entries[0].Data, r.entries[0].Data) ||
		entries[0].Layout != e.Layout || entries[0].Slug != e.Slug || entries[0].Draft != e.Draft || entries[0].warning != nil {
		return false
	}
	l.Memory.keep(r, entries)
	e.Sum, e.outline = entries[0].Sum, sync.OnceValues(func() (content.Outline, error) { return l.readOutline(e) })
	return true
}
