package feed

import (
	"cmp"
	"time"
)

const atomNamespace = "http://www.w3.org/2005/Atom"

// Atom returns the feed as Atom 1.0. That requires a date and an author for every
// item. One without a date gets the start of 1970, which unlike the time of the
// build does not make it new again; a feed without an author gets its title.
func Atom(f Feed) ([]byte, error) {
	f, err := f.checked()
	if err != nil {
		return nil, err
	}
	undated := new(time.Unix(0, 0))
	var d document
	author := func(name string) {
		if name != "" {
			d.open("author")
			d.text("name", name)
			d.close("author")
		}
	}
	d.WriteString(declaration)
	d.open("feed", "xmlns", atomNamespace, "xml:lang", f.Language)
	d.text("title", f.Title)
	d.text("subtitle", f.Description)
	d.text("id", cmp.Or(f.Self, f.Link))
	d.empty("link", "href", f.Link)
	if f.Self != "" {
		d.empty("link", "href", f.Self, "rel", "self", "type", "application/atom+xml")
	}
	d.text("updated", format(cmp.Or(f.changed(), undated), time.RFC3339))
	author(cmp.Or(f.Author, f.Title))
	for _, item := range f.Items {
		d.open("entry")
		if d.text("title", item.Title); item.Title == "" {
			d.empty("title")
		}
		d.text("id", item.Link)
		d.empty("link", "href", item.Link)
		d.text("published", format(item.PubDate, time.RFC3339))
		d.text("updated", format(cmp.Or(item.changed(), undated), time.RFC3339))
		author(item.Author)
		for _, category := range item.Categories {
			if category != "" {
				d.empty("category", "term", category)
			}
		}
		d.text("summary", item.Description)
		d.text("content", item.Content, "type", "html")
		d.close("entry")
	}
	d.close("feed")
	return d.Bytes(), nil
}
