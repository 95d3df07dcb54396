// Package collection is the library of a site's content: the entries of its
// collections, and its Markdown pages. A source tree goes in. Entries come out, with
// their data at once and their bodies on demand, so that a large site's text is
// never all in memory.
package collection

import (
	"cmp"
	"context"
	"encoding/binary"
	"encoding/json"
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

// maxHeld is how much text is kept from the first reading, which spares the second.
const maxHeld = 64 << 20

// Format is what an entry's file is.
type Format int

// The formats.
const (
	Data Format = iota
	Markdown
	MDX
)

// FormatOf returns the format of a file, if it is content.
func FormatOf(file string) (Format, bool) {
	switch strings.ToLower(path.Ext(file)) {
	case ".md", ".markdown":
		return Markdown, true
	case ".mdx":
		return MDX, true
	case ".json", ".yaml", ".yml", ".toml", ".csv":
		return Data, true
	}
	return Data, false
}

// Entry is a document, or a record of a data file.
type Entry struct {
	Index      int       // a number that follows from its name, and so lasts from build to build
	Sum        cache.Key // of its file
	Collection string    // "" for a page or an imported file
	ID         string
	Lang       string
	File       string
	Record     int // its place in a data file, or -1
	Format     Format
	Data       json.RawMessage
	Rest       json.RawMessage // what else a loader of an Astro project has stored
	Layout     string
	Slug       string
	Draft      bool

	// Pages has the URL of the entry's own page in each language. The build sets it.
	Pages map[string]string

	name    string            // the same for an entry and its translations
	related map[string]*Entry // those, by language; nil if it has none
	outline func() (content.Outline, error)
	warning error             // found in its text
	parsed  *content.Document // unless the library holds too much text already
}

// In returns the entry's translation, or else the entry itself.
func (e *Entry) In(lang string) *Entry { return cmp.Or(e.related[lang], e) }

// Key returns a text that an entry shares with its translations alone.
func (e *Entry) Key() string { return e.Collection + "\x00" + e.name }

// Library is a site's entries. It is safe for concurrent use.
type Library struct {
	Options
	held        atomic.Int64 // the bytes of text that entries hold, or would
	mu          sync.RWMutex
	entries     []*Entry
	byIndex     map[int]*Entry
	byFile      map[string]*Entry // by the name in NFC
	indexes     map[string]*Entry // the documents that stand for their folders, by those in NFC
	collections map[string][]*Entry
}

// Options is what a library needs.
type Options struct {
	Tree      *site.Tree
	Config    site.Config
	Languages []string
	Markdown  *content.Markdown
	Drafts    bool
	Bare      bool // the site is a folder of nothing but Markdown
	Jobs      int
	Log       *diag.Log
	Media     *media.Library
	Resolve   func(specifier, from string) (string, bool)
	// Routes has the other files that make pages, in NFC, with their URLs by language once those are known.
	Routes map[string]map[string]string
	Memory *Memory // nil reads every file
}

// Source is a content file. Name is its path within its collection.
type Source struct{ File, Collection, Name string }

// Sources returns the content among the files under a folder. With no collection
// given, each folder in it is one.
func Sources(files []string, dir, collection string) (sources []Source) {
	for _, file := range files {
		s := Source{File: file, Collection: collection, Name: strings.TrimPrefix(file, dir+"/")}
		if _, ok := FormatOf(file); !ok || route.IsHidden(asIndex(s.Name)) {
			continue
		}
		if collection == "" {
			var nested bool
			// A file beside the folders, such as authors.csv, is a collection by itself.
			if s.Collection, s.Name, nested = strings.Cut(s.Name, "/"); !nested {
				s.Collection, s.Name = strings.TrimSuffix(s.Collection, path.Ext(file)), s.Collection
			}
		}
		sources = append(sources, s)
	}
	return sources
}

// asIndex takes the underscore off a name that ends in _index.md, which is Hugo's for
// the page of a folder.
func asIndex(name string) string {
	if dir, base := path.Split(name); strings.HasPrefix(base, "_index.") {
		if format, _ := FormatOf(base); format != Data {
			return dir + base[1:]
		}
	}
	return name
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
			} else if ids[id] = e; e.Collection != "" {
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
	l.byIndex[e.Index], e.Pages = e, map[string]string{}
}

func (l *Library) add(e *Entry) {
	l.number(e)
	l.entries, l.byFile[norm.NFC.String(e.File)] = append(l.entries, e), e
	e.outline = sync.OnceValues(func() (content.Outline, error) { return l.readOutline(e) })
}

func (l *Library) read(s Source) ([]*Entry, error) {
	text, err := l.Tree.Text(s.File)
	if err != nil {
		return nil, err
	}
	name, lang := route.CutLanguage(norm.NFC.String(strings.TrimSuffix(asIndex(s.Name), path.Ext(s.Name))), l.Languages)
	name = cmp.Or(route.CutIndex(name, true), "index")
	e := Entry{Collection: s.Collection, ID: slugify(name), Lang: cmp.Or(lang, l.Languages[0]), File: s.File, Sum: cache.KeyOf(text), Record: -1, name: name}
	if e.Format, _ = FormatOf(s.File); e.Format != Data {
		d, err := l.parse(s.File, text)
		if err != nil {
			return nil, err
		}
		// Copies, since a piece of the text would keep all of it in memory.
		e.Data, e.Layout, e.Slug, e.Draft = d.Data, strings.Clone(d.Layout), strings.Clone(d.Slug), d.Draft
		e.ID = cmp.Or(strings.Trim(e.Slug, "/"), e.ID)
		if e.Format == Markdown && !l.Config.Astro {
			e.warning = l.Markdown.FindShortcode(d)
		}
		if l.held.Add(int64(len(text))) <= maxHeld {
			e.parsed = d
		}
		return []*Entry{&e}, nil
	}
	records, err := content.Records(s.File, text, l.Config.TimeZone)
	entries := make([]*Entry, len(records))
	for i, record := range records {
		entries[i] = new(e)
		if entries[i].Data, entries[i].Draft = record.Data, record.Draft; record.ID != "" {
			entries[i].ID, entries[i].name, entries[i].Record = record.ID, name+"\x00"+record.ID, record.Index
		}
	}
	return entries, err
}

func slugify(name string) string {
	segments := strings.Split(name, "/")
	for i, segment := range segments {
		segments[i] = cmp.Or(content.Slugify(segment), segment)
	}
	return strings.Join(segments, "/")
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
	return l.adopt(entries[0]), nil
}

// adopt adds an entry unless its file has one, and returns the file's.
func (l *Library) adopt(e *Entry) *Entry {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.byFile[norm.NFC.String(e.File)] == nil {
		l.add(e)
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
