package render

import (
	"cmp"
	"encoding/json"
	"html"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/feed"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/links"
	"github.com/kastro-ssg/kastro/pkg/internal/page"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

// feed writes the feed that kastro/feed describes, with whole URLs throughout.
func (t *task) feed(description string) (object, error) {
	var request struct {
		feed.Feed
		Format string
		Items  []struct {
			feed.Item
			Entry *int // whose body is the content
		} `json:"items"`
	}
	if err := json.Unmarshal([]byte(description), &request); err != nil {
		return nil, err
	}
	origin, lang := t.Config.Site, t.request.Lang
	if origin == "" {
		return object{"fault": "a feed needs the site's address, since its links are absolute", "hint": `Set site: "https://example.com" in the config, or pass --site.`}, nil
	}
	f := request.Feed
	f.Title, f.Link, f.Self, f.Language = cmp.Or(f.Title, t.Config.Title), origin+route.Locate(t.Config, "", lang).URL, t.request.URL, lang
	resolver := links.NewChecker(t.Config, nil)
	resolve := func(href string) string {
		if collection.IsEntryLink(href) {
			t.Facts = append(t.Facts, graph.NewFact(graph.EntryLink, href))
		}
		href, _ = t.Library.Link(t.request.Addresses.URLs, href, lang) // the entry's own page reports a broken link
		href, _, _ = resolver.Resolve(href, t.Config.Base)
		return href
	}
	for _, given := range request.Items {
		item := given.Item
		if given.Entry != nil {
			var err error
			if item.Content, err = t.feedContent(t.Library.Entry(*given.Entry)); err != nil {
				return nil, err
			}
		}
		if item.Link = resolve(item.Link); strings.HasPrefix(item.Link, "/") {
			item.Link = origin + item.Link
		} else if item.Link != "" && !strings.Contains(item.Link, ":") {
			item.Link = f.Link + item.Link
		}
		item.Content, _ = page.Links(item.Content, func(r page.Reference) string { return resolve(r.URL) })
		f.Items = append(f.Items, item)
	}
	write := map[string]func(feed.Feed) ([]byte, error){"rss": feed.RSS, "atom": feed.Atom}[request.Format]
	xml, err := write(f)
	if err != nil {
		return object{"fault": err.Error(), "hint": "Give the feed a title, and each item a title, a link and a pubDate."}, nil //nolint:nilerr // the runtime throws it at the caller's line
	}
	return object{"xml": string(xml)}, nil
}

// feedContent returns an entry's body. MDX has none outside a page, so its excerpt stands in.
func (t *task) feedContent(e *collection.Entry) (string, error) {
	if e.Format != collection.Markdown {
		t.Facts = append(t.Facts, graph.EntryFact(graph.EntryBody, e.Index))
		outline, err := e.Outline()
		return html.EscapeString(outline.Excerpt), err
	}
	content, _, err := t.html(e)
	return content, err
}
