package collection

import (
	"cmp"
	"encoding/json"
	"slices"
)

// Read returns the entry of a document that is in no collection. It is not yet the
// library's, so that documents can be read in any order and adopted in one.
func (l *Library) Read(file string) (*Entry, error) {
	if e := l.Find(file); e != nil {
		return e, nil
	}
	entries, err := l.recall(Source{File: file, Name: file})
	if err != nil {
		return nil, err
	}
	return entries[0], nil
}

// Stored is an entry that the site's code has made.
type Stored struct {
	ID, File   string
	Data, Rest json.RawMessage
}

// Declare adds a collection of such entries.
func (l *Library) Declare(name string, stored []Stored) {
	entries := make([]*Entry, len(stored))
	for i, s := range stored {
		entries[i] = &Entry{Collection: name, ID: s.ID, Lang: l.Languages[0], File: s.File, Record: -1, Data: s.Data, Rest: s.Rest, name: name + "\x00" + s.ID}
		l.number(entries[i])
	}
	l.collections[name] = entries
	// Whether the loaders ran or the cache had their result, modules get the same numbers.
	slices.SortFunc(l.entries, func(a, b *Entry) int { return cmp.Compare(a.File, b.File) })
}
