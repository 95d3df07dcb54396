// Package feed writes the XML that other programs read a site by: RSS, Atom and
// sitemaps. Values come in and bytes go out, and those depend on nothing else.
package feed

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Feed is a list of a site's latest pages. All of its text is plain text.
type Feed struct {
	Title       string `json:"title"`
	Description string `json:"description"`
	Link        string `json:"link"` // the absolute URL of the site's home
	Self        string `json:"self"` // the absolute URL of the feed
	Language    string `json:"language"`
	Author      string `json:"author"`
	Items       []Item `json:"items"`
}

// Item is one page in a feed.
type Item struct {
	Title       string     `json:"title"`
	Link        string     `json:"link"`        // absolute, or relative to the feed's Link
	Description string     `json:"description"` // plain text
	Content     string     `json:"content"`     // HTML
	Author      string     `json:"author"`
	PubDate     *time.Time `json:"pubDate"`
	Updated     *time.Time `json:"updated"`
	Categories  []string   `json:"categories"`
}

// checked returns the feed with every URL absolute and encoded, or its faults.
func (f Feed) checked() (Feed, error) {
	var errs []error
	fail := func(hint, format string, args ...any) {
		errs = append(errs, diag.Errorf(diag.Position{}, format, args...).WithHint("%s", hint))
	}
	if strings.TrimSpace(f.Title) == "" {
		fail("Give it a title.", "the feed has no title")
	}
	home, err := parseURL(f.Link)
	if err != nil || !home.IsAbs() || home.Host == "" {
		fail("Set `site` in the config, as in https://example.com.", "the feed's link, %q, is not an absolute URL", f.Link)
		return f, errors.Join(errs...)
	}
	f.Link = home.String()
	if f.Self != "" {
		f.Self = absolute(home, f.Self)
	}
	// Readers expect en-GB, and a locale is often written en_GB.
	f.Language = strings.ReplaceAll(f.Language, "_", "-")
	items, seen := make([]Item, len(f.Items)), map[string]int{}
	for i, item := range f.Items {
		name := fmt.Sprintf("item %d of the feed", i+1)
		link, err := parseURL(item.Link)
		switch {
		case strings.TrimSpace(item.Link) == "":
			fail("Give it the URL of its page: readers know an item by its link.", "%s has no link", name)
		case err != nil:
			fail("Give it the URL of its page.", "the link of %s, %q, is not a URL", name, item.Link)
		case strings.TrimSpace(item.Title+item.Description) == "":
			fail("Give it at least one of them.", "%s has neither a title nor a description", name)
		default:
			link = home.ResolveReference(link)
			item.Link, item.Content = link.String(), absoluteHTML(link, item.Content)
			if first := seen[item.Link]; first > 0 {
				fail("Readers would show only one of them. Give each its own link, if only by a #fragment.", "%s has the same link as item %d: %s", name, first, item.Link)
			}
			seen[item.Link] = i + 1
		}
		items[i] = item
	}
	f.Items = items
	return f, errors.Join(errs...)
}

// changed returns when the item last changed, or nil.
func (item Item) changed() *time.Time { return cmp.Or(item.Updated, item.PubDate) }

// changed returns when any item last changed, or nil.
func (f Feed) changed() (latest *time.Time) {
	for _, item := range f.Items {
		for _, t := range [...]*time.Time{item.Updated, item.PubDate} {
			if t != nil && (latest == nil || t.After(*latest)) {
				latest = t
			}
		}
	}
	return latest
}

// parseURL is url.Parse for URLs as people type them.
func parseURL(s string) (*url.URL, error) { return url.Parse(encodeURL(s)) }

// encodeURL encodes what a URL cannot hold, and leaves what is encoded already.
func encodeURL(s string) string {
	const hex = "0123456789ABCDEFabcdef"
	s = strings.TrimSpace(s)
	var out strings.Builder
	for i := range len(s) {
		c := s[i]
		stray := c == '%' && (i+2 >= len(s) || strings.IndexByte(hex, s[i+1]) < 0 || strings.IndexByte(hex, s[i+2]) < 0)
		if stray || c <= ' ' || c >= 0x7f || strings.IndexByte("\"<>\\^`{|}", c) >= 0 {
			out.Write([]byte{'%', hex[c>>4], hex[c&15]})
		} else {
			out.WriteByte(c)
		}
	}
	return out.String()
}
