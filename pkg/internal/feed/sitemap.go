package feed

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// The protocol's limits for one file.
const (
	maxURLs  = 50_000
	maxBytes = 50_000_000
)

const sitemapNamespace = "http://www.sitemaps.org/schemas/sitemap/0.9"

// SitemapEntry is one page.
type SitemapEntry struct {
	URL        string            // absolute
	Updated    time.Time         // zero if unknown
	Alternates map[string]string // a language to the page's URL in it, its own too
}

// Sitemaps returns files by name: sitemap.xml, which past the protocol's limits
// is an index of sitemap-1.xml and so on. urlOf gives the absolute URL of such a
// file. The order of the entries does not matter. With none there is no file,
// since an empty sitemap is invalid.
func Sitemaps(entries []SitemapEntry, urlOf func(file string) string) map[string][]byte {
	entries = slices.Clone(entries)
	slices.SortStableFunc(entries, func(a, b SitemapEntry) int { return strings.Compare(a.URL, b.URL) })
	entries = slices.CompactFunc(entries, func(a, b SitemapEntry) bool { return a.URL == b.URL })
	files := map[string][]byte{}
	var index document
	index.WriteString(declaration)
	index.open("sitemapindex", "xmlns", sitemapNamespace)
	for len(entries) > 0 {
		data, count := urlSet(entries)
		if entries = entries[count:]; len(entries) == 0 && len(files) == 0 {
			return map[string][]byte{"sitemap.xml": data}
		}
		name := fmt.Sprintf("sitemap-%d.xml", len(files)+1)
		files[name] = data
		index.open("sitemap")
		index.text("loc", encodeURL(urlOf(name)))
		index.close("sitemap")
	}
	if len(files) > 0 {
		index.close("sitemapindex")
		files["sitemap.xml"] = index.Bytes()
	}
	return files
}

// urlSet writes as many of the entries as one file may hold, and says how many.
func urlSet(entries []SitemapEntry) (data []byte, count int) {
	const end = "</urlset>\n"
	var d document
	d.WriteString(declaration)
	d.open("urlset", "xmlns", sitemapNamespace, "xmlns:xhtml", "http://www.w3.org/1999/xhtml")
	for _, e := range entries[:min(len(entries), maxURLs)] {
		before := d.Len()
		d.open("url")
		d.text("loc", encodeURL(e.URL))
		if !e.Updated.IsZero() {
			d.text("lastmod", format(&e.Updated, time.RFC3339))
		}
		for _, language := range slices.Sorted(maps.Keys(e.Alternates)) {
			d.empty("xhtml:link", "rel", "alternate", "hreflang", language, "href", encodeURL(e.Alternates[language]))
		}
		if d.close("url"); count > 0 && d.Len()+len(end) > maxBytes {
			d.Truncate(before)
			break
		}
		count++
	}
	d.WriteString(end)
	return d.Bytes(), count
}
