package collection

import (
	"cmp"
	"errors"
	"path"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// maxHeld is how much text is kept from the first reading, which spares the second.
const maxHeld = 64 << 20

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

func (l *Library) read(s Source) ([]*Entry, error) {
	text, err := l.Tree.Text(s.File)
	if err != nil {
		return nil, err
	}
	name, lang := route.CutLanguage(norm.NFC.String(strings.TrimSuffix(asIndex(s.Name), path.Ext(s.Name))), l.Languages)
	name = cmp.Or(route.CutIndex(name, true), "index")
	e := Entry{Collection: s.Collection, ID: Slugify(name), Lang: cmp.Or(lang, l.Languages[0]), File: s.File, Sum: cache.KeyOf(text), Record: -1, name: name}
	e.Format, _ = FormatOf(s.File)
	if e.Format != Data {
		d, err := l.Rules.Parse(l, s.File, text)
		if err != nil {
			return nil, err
		}
		// Copies, since a piece of the text would keep all of it in memory.
		e.Data, e.Layout, e.Slug, e.Draft = d.Data, strings.Clone(d.Layout), strings.Clone(d.Slug), d.Draft
		e.ID = cmp.Or(strings.Trim(e.Slug, "/"), e.ID)
		if e.Format == Markdown {
			e.warning = l.Rules.Lint(l, d)
		}
		if !l.IsProcessed(e.Format) { // or else the Processor knows whether a plugin is for TeX
			e.warning = errors.Join(e.warning, l.Markdown.FindGarbledMath(d, e.Format == MDX))
		}
		if !l.Cached && l.held.Add(int64(len(text))) <= maxHeld {
			e.parsed = d
		}
		return []*Entry{&e}, nil
	}
	records, err := content.Records(s.File, text, l.Config.TimeZone)
	entries := make([]*Entry, len(records))
	for i, record := range records {
		entries[i] = new(e)
		entries[i].Data, entries[i].Draft = record.Data, record.Draft
		if record.ID != "" {
			entries[i].ID, entries[i].name, entries[i].Record = record.ID, name+"\x00"+record.ID, record.Index
		}
	}
	return entries, err
}

// Slugify makes an id of a path.
func Slugify(name string) string {
	segments := strings.Split(name, "/")
	for i, segment := range segments {
		segments[i] = cmp.Or(content.Slugify(segment), segment)
	}
	return strings.Join(segments, "/")
}
