package plan

import (
	"cmp"
	"encoding/json"
	"net/url"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// pairTranslations finds the pages that are one page in several languages: those of
// one entry, or else those of one route with the same parameters.
func (p *Plan) pairTranslations() {
	sets := map[string]map[string]string{}
	for _, o := range p.Outputs {
		if len(p.Config.AllLanguages()) == 1 {
			o.Translations = map[string]string{o.Lang: o.URL}
			continue
		}
		key := o.Source
		if o.Entry != nil {
			key = o.Entry.Key()
		} else if o.Path != nil {
			params, _ := json.Marshal(o.Path.Params) // a map of strings; its keys come out sorted
			key += string(params)
		}
		if sets[key] == nil || sets[key][o.Lang] != "" {
			sets[key] = map[string]string{}
		}
		o.Translations = sets[key]
		o.Translations[o.Lang] = cmp.Or(o.Translations[o.Lang], o.URL)
	}
}

// publishPaths lets the site's code find the outputs that there are now by their paths.
func (p *Plan) publishPaths() {
	p.byPath = sync.OnceValue(p.indexPaths)
	p.Addresses.Translate = p.Translate
}

// indexPaths returns the pages by the paths that name them: that of the first language,
// and else the one that the file's name gives, which no language need have.
func (p *Plan) indexPaths() map[string]*Output {
	byPath := map[string]*Output{}
	for _, o := range p.Outputs {
		if o.Route != nil && o.Lang == p.Config.AllLanguages()[0] {
			byPath[o.RoutePath] = o
		}
	}
	for _, o := range p.Outputs {
		if o.Route == nil {
			continue
		}
		named := o.Route.Pattern.String()
		if o.Path != nil {
			named, _ = o.Route.Pattern.Fill(o.Path.Params) // they have filled the translated pattern
		}
		byPath[named] = cmp.Or(byPath[named], o)
	}
	return byPath
}

// Translate returns a link for a language. One that names no page is left as it is, for the
// link checks to judge.
func (p *Plan) Translate(link, lang string) string {
	if o := p.PageAt(link); o != nil {
		return cmp.Or(o.Translations[lang], o.URL) + link[strings.IndexAny(link+"#", "?#"):]
	}
	return link
}

// PageAt returns the page that a link names, as indexPaths has it, or nil.
func (p *Plan) PageAt(link string) *Output {
	typed, err := url.PathUnescape(link[:strings.IndexAny(link+"#", "?#")])
	if err != nil || !strings.HasPrefix(typed, "/") || strings.HasPrefix(typed, "//") {
		return nil
	}
	typed = norm.NFC.String(typed)
	base, _ := url.PathUnescape(p.Config.Base) // the config has encoded it
	return cmp.Or(p.byPath()[strings.Trim(strings.TrimPrefix(typed, base), "/")], p.byPath()[strings.Trim(typed, "/")])
}
