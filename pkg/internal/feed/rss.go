package feed

import (
	"cmp"
	"html"
	"time"
)

// RSS returns the feed as RSS 2.0.
func RSS(f Feed) ([]byte, error) {
	f, err := f.checked()
	if err != nil {
		return nil, err
	}
	var d document
	d.WriteString(declaration)
	d.open("rss", "version", "2.0", "xmlns:atom", atomNamespace,
		"xmlns:content", "http://purl.org/rss/1.0/modules/content/", "xmlns:dc", "http://purl.org/dc/elements/1.1/")
	d.open("channel")
	d.text("title", f.Title)
	d.text("link", f.Link)
	d.text("description", cmp.Or(f.Description, f.Title))
	d.text("language", f.Language)
	d.text("lastBuildDate", format(f.changed(), time.RFC1123Z))
	if f.Self != "" {
		d.empty("atom:link", "href", f.Self, "rel", "self", "type", "application/rss+xml")
	}
	for _, item := range f.Items {
		d.open("item")
		d.text("title", item.Title)
		d.text("link", item.Link)
		d.text("guid", item.Link)
		d.text("pubDate", format(cmp.Or(item.PubDate, item.Updated), time.RFC1123Z))
		// RSS's own author must be an e-mail address.
		d.text("dc:creator", cmp.Or(item.Author, f.Author))
		for _, category := range item.Categories {
			d.text("category", category)
		}
		// Readers take an item's description for HTML, so text is escaped twice.
		if item.Description != "" {
			d.text("description", html.EscapeString(item.Description))
			d.text("content:encoded", item.Content)
		} else {
			d.text("description", item.Content)
		}
		d.close("item")
	}
	d.close("channel")
	d.close("rss")
	return d.Bytes(), nil
}

// format writes a time in UTC, so that the machine's zone cannot show. nil is "".
func format(t *time.Time, layout string) string {
	if t == nil {
		return ""
	}
	return t.UTC().Format(layout)
}
