package build

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
)

// claimEntries decides which page is each entry's own. That is its URL in lists, in
// feeds, and in links to its file. From the best claim to the worst, a page has:
//
//   - the entry as a prop, and its id at the end of its path;
//   - the entry as its only such prop;
//   - no entry as a prop, and the id of just one entry as its last parameter.
func (b *build) claimEntries() {
	type inLanguage struct {
		entry *collection.Entry
		lang  string
	}
	claimed := make(map[inLanguage]bool, len(b.jobs))
	claim := func(j *job, e *collection.Entry) {
		if key := (inLanguage{e, j.Lang}); !claimed[key] {
			claimed[key], e.Pages[j.Lang], j.entry = true, j.URL, e
		}
	}
	var byID map[string][]*collection.Entry
	for rule := range 3 {
		for _, j := range b.jobs {
			switch {
			case j.path == nil && j.entry != nil:
				claim(j, j.entry)
			case j.path == nil || j.entry != nil && claimed[inLanguage{j.entry, j.Lang}] || j.isEndpoint():
			case rule == 0:
				for _, index := range j.path.Entries {
					if e := b.library.Entry(index); strings.HasSuffix("/"+j.routePath, "/"+e.ID) {
						claim(j, e)
					}
				}
			case rule == 1 && len(j.path.Entries) == 1:
				claim(j, b.library.Entry(j.path.Entries[0]))
			case rule == 2 && len(j.path.Entries) == 0:
				if byID == nil {
					byID = b.documentsByID()
				}
				params := j.route.Pattern.Params()
				found := byID[j.Lang+" "+j.path.Params[params[len(params)-1]]]
				if len(found) > 1 {
					found = slices.DeleteFunc(slices.Clone(found), func(e *collection.Entry) bool { return !strings.Contains(j.Source, "/"+e.Collection+"/") })
				}
				if len(found) == 1 {
					claim(j, found[0])
				}
			}
		}
	}
}

// claimRoutes gives the routes without parameters their URLs, for Markdown that links their files.
func (b *build) claimRoutes() {
	for _, j := range b.jobs {
		if j.route == nil || j.path != nil {
			continue
		}
		if pages := b.library.Routes[norm.NFC.String(j.route.File)]; pages != nil {
			pages[j.Lang] = j.URL
		}
	}
}

func (b *build) documentsByID() map[string][]*collection.Entry {
	byID := map[string][]*collection.Entry{}
	for _, name := range b.library.Names() {
		for _, lang := range b.languages() {
			for _, e := range b.library.In(name, lang) {
				byID[lang+" "+e.ID] = append(byID[lang+" "+e.ID], e)
			}
		}
	}
	return byID
}
