package render

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
)

// A Kind is a kind of dependency.
type Kind = bridge.Kind[*State]

// State is the site as it is now, which the fingerprints of dependencies are taken from.
type State struct {
	*Inputs
	Context   context.Context
	Addresses Addresses
	Lang      string // of the run
	// Watcher is told of each document whose body a run depends on.
	Watcher interface{ Body(file string) }
	// Publisher stages the file that a file: URL with a path means, and returns its address.
	Publisher interface {
		PublishNamed(path string) (string, error)
	}
}

// Depend adds a dependency.
func (r *Result) Depend(d bridge.Dependency) { r.Dependencies = append(r.Dependencies, d) }

// These have the index of an entry as their subject.
var (
	entryData = entryKind("entry", func(_ *State, e *collection.Entry) string { return fieldsOf(e) })
	entryBody = entryKind("entryBody", func(s *State, e *collection.Entry) string {
		s.Watcher.Body(e.File)
		module := s.Graph.Sum(s.Graph.Entry(e.File))
		return s.Library.BodySum(e) + string(module[:])
	})
	// EntryURL is the address of an entry's own page.
	EntryURL = entryKind("entryURL", func(s *State, e *collection.Entry) string { return s.Addresses.Of(e, s.Lang) })
)

func entryKind(name string, fingerprint func(*State, *collection.Entry) string) *Kind {
	return &Kind{Name: name, Fingerprint: func(s *State, subject string) string {
		index, _ := strconv.Atoi(subject) // anything else is no entry either
		if e := s.Library.Entry(index); e != nil {
			return fingerprint(s, e)
		}
		return "gone"
	}}
}

func fieldsOf(e *collection.Entry) string {
	return e.Collection + "\x00" + e.ID + "\x00" + e.Lang + "\x00" + e.File + "\x00" + string(e.Data) + string(e.Rest)
}

// collectionEntries is the entries of a collection and their fields, in any language.
var collectionEntries = &Kind{Name: "collection", Shared: true, Fingerprint: func(s *State, name string) string {
	entries, ok := s.Library.All(name)
	if !ok {
		return digest(s.Library.Names()) // the warning suggests one of them
	}
	var parts []string
	for _, e := range entries {
		parts = append(parts, fieldsOf(e))
	}
	return digest(append(parts, ""))
}}

// variable is a variable of the environment.
var variable = &Kind{Name: "variable", Fingerprint: func(s *State, name string) string {
	value, ok := s.Env[name]
	return fmt.Sprint(value, ok)
}}

// variableNames has no subject.
var variableNames = &Kind{Name: "variableNames", Shared: true, Fingerprint: func(s *State, _ string) string {
	return digest(slices.Sorted(maps.Keys(s.Env)))
}}

// File is a file's contents, or a folder's listing.
var File = &Kind{Name: "file", Shared: true, Fingerprint: func(s *State, file string) string {
	listing, err := os.ReadDir(s.Library.Tree.Abs(file))
	if err != nil {
		data, err := s.Library.Tree.Read(file)
		return digest([]string{string(data), fmt.Sprint(err)})
	}
	var parts []string
	for _, entry := range listing {
		parts = append(parts, entry.Name(), entry.Type().String())
	}
	return digest(append(parts, ""))
}}

// FileLink is what a link in a document leads to; see collection.Body. That tells the size
// of an image, and so its variants.
var FileLink = &Kind{Name: "fileLink", Phase: bridge.Resolving, Fingerprint: func(s *State, link string) string {
	resolved, err := s.Library.ResolveAgain(link)
	if v, ok := media.ParseToken(resolved); ok { // its size may be in what was rendered
		return resolved + Fingerprint(s.Media.Picture(v.File))
	}
	return fmt.Sprint(resolved, err)
}}

// EntryLink is the URL that a link to an entry gets.
var EntryLink = &Kind{Name: "entryLink", Fingerprint: func(s *State, link string) string {
	url, fault := s.Library.Link(s.Addresses.URLs, link, s.Lang)
	return fmt.Sprint(url, fault)
}}

// Localized is a page's URL in a language. Its subject is the language, a space and the path.
var Localized = &Kind{Name: "localized", Fingerprint: func(s *State, subject string) string { return s.Addresses.Localize(subject) }}

// ImageURL is the address that an image's token gets, once that is in a page.
var ImageURL = &Kind{Name: "imageURL", Phase: bridge.Staging, Fingerprint: func(s *State, token string) string {
	return fmt.Sprint(s.Media.Resolve(s.Context, token, nil))
}}

// FileURL is the address that a file: URL gets. Its subject is the URL's path.
var FileURL = &Kind{Name: "fileURL", Phase: bridge.Staging, Fingerprint: func(s *State, path string) string {
	return fmt.Sprint(s.Publisher.PublishNamed(path))
}}

// drawingURL is the address of an SVG that a component drew. Its subject is the file, a NUL and the text.
var drawingURL = &Kind{Name: "drawingURL", Phase: bridge.Staging, Fingerprint: func(s *State, subject string) string {
	file, text, _ := strings.Cut(subject, "\x00")
	return fmt.Sprint(s.Media.Draw(file, text))
}}

// Fingerprint returns the fingerprint of an answer, for a kind that is checked by repeating its call.
func Fingerprint(answer any, err error) string {
	text, _ := json.Marshal(answer) // it has been sent to the runtime
	return string(text) + fmt.Sprint(err)
}

func digest(parts []string) string {
	sum := cache.KeyOf(parts...)
	return string(sum[:])
}
