// Package collection is the library of a site's content: the entries of its
// collections, and its Markdown pages. A source tree goes in. Entries come out, with
// their data at once and their bodies on demand, so that a large site's text is
// never all in memory.
package collection

import (
	"context"
	"encoding/binary"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Dir holds one folder for each collection.
const Dir = "src/content"

// Library is a site's entries. It is safe for concurrent use.
type Library struct {
	Options
	held        atomic.Int64 // the bytes of text that entries hold, or would
	ahead       sync.Map     // of *Body, by *Entry; see ParseAhead
	mu          sync.RWMutex
	entries     []*Entry
	byIndex     map[int]*Entry
	byFile      map[string]*Entry // by the name in NFC
	indexes     map[string]*Entry // the documents that stand for their folders, by those in NFC
	collections map[string][]*Entry

	processedSums sync.Map // of string, by processedKey
}

// Options is what a library needs.
type Options struct {
	Tree      *site.Tree
	Config    site.Config
	Languages []string
	Markdown  *content.Markdown
	Rules     Rules
	Processor Processor // may be nil
	Drafts    bool
	Bare      bool // the site is a folder of Markdown
	Cached    bool // few bodies will be rendered, so none is kept from the first reading
	Jobs      int
	Log       *diag.Log
	Media     *media.Library
	Resolve   func(specifier, from string) (string, bool)
	Routes    map[string]bool // the other files that make pages, in NFC
	Memory    *Memory         // nil reads every file
}

// Load reads the front matter and the data of some files, and logs their faults.
func Load(ctx context.Context, options Options, sources []Source) (*Library, error) {
	l := &Library{Options: options, byIndex: make(map[int]*Entry, len(sources)), byFile: make(map[string]*Entry, len(sources)), indexes: map[string]*Entry{}, collections: map[string][]*Entry{}}
	read := make([][]*Entry, len(sources))
	var group errgroup.Group
	for worker := range l.Jobs {
		group.Go(func() (err error) {
			for i := worker; i < len(sources) && ctx.Err() == nil; i += l.Jobs {
				read[i], err = l.recall(sources[i])
				l.Log.Add(err)
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	firsts := make(map[[2]string]*Entry, len(sources))
	ids := make(map[[3]string]*Entry, len(sources))
	for i, entries := range read {
		if name := sources[i].Collection; name != "" && l.collections[name] == nil {
			l.collections[name] = []*Entry{}
		}
		for _, e := range entries {
			l.add(e)
			if stem := strings.TrimSuffix(asIndex(path.Base(e.File)), path.Ext(e.File)); e.Format != Data && route.CutIndex(stem, true) == "" {
				l.indexes[norm.NFC.String(path.Dir(e.File))] = e
			}
			if e.Draft && !l.Drafts {
				continue
			}
			l.Log.Add(e.warning)
			relate(firsts, e)
			if id := [3]string{e.Collection, e.Lang, e.ID}; e.Collection != "" && ids[id] != nil {
				l.Log.Add(diag.Errorf(diag.Position{File: e.File}, "%s and %s both have the id %q", ids[id].File, e.File, e.ID).
					WithHint("Rename one, or give it a `slug`."))
			} else if e.Collection != "" {
				ids[id] = e
				l.collections[e.Collection] = append(l.collections[e.Collection], e)
			}
		}
	}
	return l, nil
}

// relate joins an entry to the first one that had its name.
func relate(firsts map[[2]string]*Entry, e *Entry) {
	key := [2]string{e.Collection, e.name}
	first := firsts[key]
	if first == nil {
		firsts[key] = e
		return
	}
	if first.related == nil {
		first.related = map[string]*Entry{first.Lang: first}
	}
	e.related, first.related[e.Lang] = first.related, e
}

func (l *Library) number(e *Entry) {
	// 52 bits, which JavaScript's numbers hold exactly.
	key := cache.KeyOf(e.File, e.name)
	for e.Index = int(binary.LittleEndian.Uint64(key[:]) >> 12); l.byIndex[e.Index] != nil; {
		e.Index++
	}
	l.byIndex[e.Index] = e
}

func (l *Library) add(e *Entry) {
	l.number(e)
	l.entries, l.byFile[norm.NFC.String(e.File)] = append(l.entries, e), e
	e.outline = sync.OnceValues(func() (content.Outline, error) { return l.readOutline(e) })
}

// Entry returns an entry by its index, or nil.
func (l *Library) Entry(index int) *Entry {
	l.mu.RLock()
	defer l.mu.RUnlock()
	return l.byIndex[index]
}

// Find returns the entry of a file, or nil.
func (l *Library) Find(file string) *Entry {
	l.mu.RLock()
	defer l.mu.RUnlock()
	return l.byFile[norm.NFC.String(file)]
}

// Import returns the entry of a file, which need not be in a collection.
func (l *Library) Import(file string) (*Entry, error) {
	if e := l.Find(file); e != nil {
		return e, nil
	}
	entries, err := l.read(Source{File: file, Name: file})
	if err != nil {
		return nil, err
	}
	return l.Adopt(entries[0]), nil
}

// Adopt adds an entry unless its file has one, and returns the file's.
func (l *Library) Adopt(e *Entry) *Entry {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.byFile[norm.NFC.String(e.File)] == nil {
		l.add(e)
		l.Log.Add(e.warning)
	}
	return l.byFile[norm.NFC.String(e.File)]
}

// Documents returns the entries of one format.
func (l *Library) Documents(format Format) []*Entry {
	return slices.DeleteFunc(slices.Clone(l.entries), func(e *Entry) bool { return e.Format != format || e.Draft && !l.Drafts })
}

// HasMarkdown reports whether any entry is Markdown.
func (l *Library) HasMarkdown() bool {
	return slices.ContainsFunc(l.entries, func(e *Entry) bool { return e.Format == Markdown })
}

// Names returns the names of the collections.
func (l *Library) Names() []string { return slices.Sorted(maps.Keys(l.collections)) }

// All returns a collection's entries in every language, and whether it exists.
func (l *Library) All(name string) ([]*Entry, bool) {
	entries, ok := l.collections[name]
	return entries, ok
}

// In returns a collection as a language sees it: with the first language's entry
// where there is no translation.
func (l *Library) In(name, lang string) (entries []*Entry) {
	for _, e := range l.collections[name] {
		if e.Lang == lang || e.Lang == l.Languages[0] && e.related[lang] == nil {
			entries = append(entries, e)
		}
	}
	return entries
}

// Locate returns where a field of an entry is.
func (l *Library) Locate(e *Entry, field []string) diag.Position {
	text, _ := l.Tree.Text(e.File) // without the text, the file alone is named
	return content.Locate(e.File, text, e.Record, field)
}
