package collection

import (
	"cmp"
	"encoding/json"
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
)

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
	Rest       json.RawMessage // what else the site's code has stored
	Layout     string
	Slug       string
	Draft      bool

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

// IsDocument reports whether a file is Markdown or MDX.
func IsDocument(file string) bool {
	format, _ := FormatOf(file)
	return format != Data
}
