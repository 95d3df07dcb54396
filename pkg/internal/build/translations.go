package build

import (
	"cmp"
	"encoding/json"
	"net/url"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// pairTranslations finds the pages that are one page in several languages: those of
// one entry, or else those of one route with the same parameters.
func (b *build) pairTranslations() {
	sets := map[string]map[string]string{}
	for _, j := range b.jobs {
		if len(b.languages()) == 1 {
			j.translations = map[string]string{j.Lang: j.URL}
			continue
		}
		key := j.Source
		if j.entry != nil {
			key = j.entry.Key()
		} else if j.path != nil {
			params, _ := json.Marshal(j.path.Params) // a map of strings; its keys come out sorted
			key += string(params)
		}
		if sets[key] == nil || sets[key][j.Lang] != "" {
			sets[key] = map[string]string{}
		}
		j.translations = sets[key]
		j.translations[j.Lang] = cmp.Or(j.translations[j.Lang], j.URL)
	}
}

// indexPaths returns the pages by the paths that name them: that of the first language,
// and else the one that the file's name gives, which no language need have.
func (b *build) indexPaths() map[string]*job {
	byPath := map[string]*job{}
	for _, j := range b.jobs {
		if j.route != nil && j.Lang == b.languages()[0] {
			byPath[j.routePath] = j
		}
	}
	for _, j := range b.jobs {
		if j.route == nil {
			continue
		}
		named := j.route.Pattern.String()
		if j.path != nil {
			named, _ = j.route.Pattern.Fill(j.path.Params) // they have filled the translated pattern
		}
		byPath[named] = cmp.Or(byPath[named], j)
	}
	return byPath
}

// localize takes a language, a space and a link, and returns the link for that language.
// One that names no page is left as it is, for the link checks to judge.
func (b *build) localize(subject string) string {
	lang, link, _ := strings.Cut(subject, " ")
	if j := b.pageAt(link); j != nil {
		return cmp.Or(j.translations[lang], j.URL) + link[strings.IndexAny(link+"#", "?#"):]
	}
	return link
}

// pageAt returns the page that a link names, as indexPaths has it, or nil.
func (b *build) pageAt(link string) *job {
	typed, err := url.PathUnescape(link[:strings.IndexAny(link+"#", "?#")])
	if err != nil || b.byPath == nil || !strings.HasPrefix(typed, "/") || strings.HasPrefix(typed, "//") {
		return nil
	}
	typed = norm.NFC.String(typed)
	base, _ := url.PathUnescape(b.config.Base) // the config has encoded it
	return cmp.Or(b.byPath()[strings.Trim(strings.TrimPrefix(typed, base), "/")], b.byPath()[strings.Trim(typed, "/")])
}
