package render

import (
	"cmp"
	"html"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/feed"
	"github.com/kastro-ssg/kastro/pkg/internal/html/links"
	"github.com/kastro-ssg/kastro/pkg/internal/html/page"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

type feedRequest struct {
	feed.Feed
	Format string `ts:"'rss' | 'atom'"`
	Items  []struct {
		feed.Item
		Entry *int // whose body is the content
	} `json:"items"`
}

// feed writes the feed that kastro/feed describes, with whole URLs throughout.
func (t *Task) feed(request feedRequest) (string, error) {
	origin, lang := t.Config.Site, t.Request.Lang
	if origin == "" {
		return "", diag.Errorf(diag.Position{}, "a feed needs the site's address, since its links are absolute").
			WithHint(`Set site: "https://example.com" in the config, or pass --site.`)
	}
	f := request.Feed
	f.Title, f.Link, f.Self, f.Language = cmp.Or(f.Title, t.Config.Title), origin+route.Locate(t.Config, "", lang).URL, t.Request.URL, lang
	resolver := links.NewChecker(t.Config, nil)
	resolve := func(href string) string {
		if collection.IsEntryLink(href) {
			t.Depend(EntryLink.On(href))
		}
		href, _ = t.Library.Link(t.Request.Addresses.URLs, href, lang) // the entry's own page reports a broken link
		href, _, _ = resolver.Resolve(href, t.Config.Base)
		return href
	}
	for _, given := range request.Items {
		item := given.Item
		if given.Entry != nil {
			var err error
			if item.Content, err = t.feedContent(t.Library.Entry(*given.Entry)); err != nil {
				return "", err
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
		return "", diag.Errorf(diag.Position{}, "%s", err).WithHint("Give the feed a title, and each item a title, a link and a pubDate.")
	}
	return string(xml), nil
}

// feedContent returns an entry's body. MDX has none outside a page, so its excerpt stands in.
func (t *Task) feedContent(e *collection.Entry) (string, error) {
	if e.Format != collection.Markdown {
		t.Depend(entryBody.On(strconv.Itoa(e.Index)))
		outline, err := e.Outline()
		return html.EscapeString(outline.Excerpt), err
	}
	content, _, err := t.html(e)
	return content, err
}
