package plan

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
func (p *Plan) claimEntries() {
	claimed := make(map[collection.EntryIn]bool, len(p.Outputs))
	claim := func(o *Output, e *collection.Entry) {
		if key := (collection.EntryIn{Entry: e, Lang: o.Lang}); !claimed[key] {
			claimed[key] = true
			p.Addresses.Entries[key] = o.URL
			o.Entry = e
		}
	}
	var byID map[string][]*collection.Entry
	for rule := range 3 {
		for _, o := range p.Outputs {
			switch {
			case o.Path == nil && o.Entry != nil:
				claim(o, o.Entry)
			case o.Path == nil || o.Entry != nil && claimed[collection.EntryIn{Entry: o.Entry, Lang: o.Lang}] || o.IsEndpoint():
			case rule == 0:
				for _, index := range o.Path.Entries {
					if e := p.Library.Entry(index); strings.HasSuffix("/"+o.RoutePath, "/"+e.ID) {
						claim(o, e)
					}
				}
			case rule == 1 && len(o.Path.Entries) == 1:
				claim(o, p.Library.Entry(o.Path.Entries[0]))
			case rule == 2 && len(o.Path.Entries) == 0:
				if byID == nil {
					byID = p.documentsByID()
				}
				params := o.Route.Pattern.Params()
				found := byID[o.Lang+" "+o.Path.Params[params[len(params)-1]]]
				if len(found) > 1 {
					found = slices.DeleteFunc(slices.Clone(found), func(e *collection.Entry) bool { return !strings.Contains(o.Source, "/"+e.Collection+"/") })
				}
				if len(found) == 1 {
					claim(o, found[0])
				}
			}
		}
	}
}

// claimRoutes gives the routes without parameters their URLs, for Markdown that links their files.
func (p *Plan) claimRoutes() {
	for _, o := range p.Outputs {
		if o.Route == nil || o.Path != nil {
			continue
		}
		if file := norm.NFC.String(o.Route.File); p.Library.Routes[file] {
			p.Addresses.Routes[collection.FileIn{File: file, Lang: o.Lang}] = o.URL
		}
	}
}

func (p *Plan) documentsByID() map[string][]*collection.Entry {
	byID := map[string][]*collection.Entry{}
	for _, name := range p.Library.Names() {
		for _, lang := range p.Config.AllLanguages() {
			for _, e := range p.Library.In(name, lang) {
				byID[lang+" "+e.ID] = append(byID[lang+" "+e.ID], e)
			}
		}
	}
	return byID
}
