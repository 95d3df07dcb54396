package feed

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"html"
	"strings"
	"testing"
	"time"
)

func sample(t *testing.T) (f Feed) {
	t.Helper()
	if err := json.Unmarshal([]byte(`{
		"title": "Q&A", "link": "https://example.com/docs/", "self": "feed.xml", "language": "en_GB",
		"items": [
			{"title": "One", "link": "a b&c/", "description": "1 < 2", "content": "<p><img src=x.png></p>", "author": "Editor",
			 "pubDate": "2024-03-01T01:00:00+01:00", "updated": "2024-03-02T00:00:00Z", "categories": ["C#", ""]},
			{"description": "Undated", "link": "https://example.com/%C3%A9/"}
		]}`), &f); err != nil {
		t.Fatal(err)
	}
	return f
}

func TestRSS(t *testing.T) {
	const want = declaration + `<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom" xmlns:content="http://purl.org/rss/1.0/modules/content/" xmlns:dc="http://purl.org/dc/elements/1.1/">
<channel>
<title>Q&amp;A</title>
<link>https://example.com/docs/</link>
<description>Q&amp;A</description>
<language>en-GB</language>
<lastBuildDate>Sat, 02 Mar 2024 00:00:00 +0000</lastBuildDate>
<atom:link href="https://example.com/docs/feed.xml" rel="self" type="application/rss+xml"/>
<item>
<title>One</title>
<link>https://example.com/docs/a%20b&amp;c/</link>
<guid>https://example.com/docs/a%20b&amp;c/</guid>
<pubDate>Fri, 01 Mar 2024 00:00:00 +0000</pubDate>
<dc:creator>Editor</dc:creator>
<category>C#</category>
<description>1 &amp;lt; 2</description>
<content:encoded>&lt;p&gt;&lt;img src="https://example.com/docs/a%20b&amp;amp;c/x.png"&gt;&lt;/p&gt;</content:encoded>
</item>
<item>
<link>https://example.com/%C3%A9/</link>
<guid>https://example.com/%C3%A9/</guid>
<description>Undated</description>
</item>
</channel>
</rss>
`
	if got, err := RSS(sample(t)); string(got) != want {
		t.Errorf("got %v\n%s", err, got)
	}
}

func TestAtom(t *testing.T) {
	const want = declaration + `<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en-GB">
<title>Q&amp;A</title>
<id>https://example.com/docs/feed.xml</id>
<link href="https://example.com/docs/"/>
<link href="https://example.com/docs/feed.xml" rel="self" type="application/atom+xml"/>
<updated>2024-03-02T00:00:00Z</updated>
<author>
<name>Q&amp;A</name>
</author>
<entry>
<title>One</title>
<id>https://example.com/docs/a%20b&amp;c/</id>
<link href="https://example.com/docs/a%20b&amp;c/"/>
<published>2024-03-01T00:00:00Z</published>
<updated>2024-03-02T00:00:00Z</updated>
<author>
<name>Editor</name>
</author>
<category term="C#"/>
<summary>1 &lt; 2</summary>
<content type="html">&lt;p&gt;&lt;img src="https://example.com/docs/a%20b&amp;amp;c/x.png"&gt;&lt;/p&gt;</content>
</entry>
<entry>
<title/>
<id>https://example.com/%C3%A9/</id>
<link href="https://example.com/%C3%A9/"/>
<updated>1970-01-01T00:00:00Z</updated>
<summary>Undated</summary>
</entry>
</feed>
`
	if got, err := Atom(sample(t)); string(got) != want {
		t.Errorf("got %v\n%s", err, got)
	}
}

func TestTextStaysText(t *testing.T) {
	const typed, want = "a\x00\x08\x1b]]> <b>&amp; \"q\"\vz\uffff\xff", "a]]> <b>&amp; \"q\" z\ufffd"
	f := Feed{Title: typed, Link: "https://example.com", Items: []Item{{Title: typed, Link: "/a", Description: typed, Categories: []string{typed}}}}
	var read struct {
		Title       string `xml:"channel>item>title"`
		Description string `xml:"channel>item>description"`
		Summary     string `xml:"entry>summary"`
		Category    struct {
			Term string `xml:"term,attr"`
		} `xml:"entry>category"`
	}
	for _, write := range []func(Feed) ([]byte, error){RSS, Atom} {
		data, err := write(f)
		if err == nil {
			err = xml.Unmarshal(data, &read)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, got := range []string{read.Title, html.UnescapeString(read.Description), read.Summary, read.Category.Term} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestContentLinks(t *testing.T) {
	base, _ := parseURL("https://example.com/blog/post/")
	for content, want := range map[string]string{
		`<a href=../b/>x</a>`:                        `<a href="https://example.com/blog/b/">x</a>`,
		`<a href="#fn:1">`:                           `<a href="https://example.com/blog/post/#fn:1">`,
		`<a href="/100%">`:                           `<a href="https://example.com/100%25">`,
		`<img src="//cdn.example/é.png">`:            `<img src="https://cdn.example/%C3%A9.png">`,
		`<img srcset="a.png 1x, /b,c.png 2x">`:       `<img srcset="https://example.com/blog/post/a.png 1x, https://example.com/b,c.png 2x">`,
		`<a HREF='mailto:a@example.com'>`:            "",
		`<svg viewBox="0 0 1 1"><use href="#A"/>`:    "",
		`<code>href="x"</code><!-- <a href=x> --><a`: "",
	} {
		if want == "" {
			want = content
		}
		if got := absoluteHTML(base, content); got != want {
			t.Errorf("%s\n got %s\nwant %s", content, got, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for want, change := range map[string]func(*Feed){
		"the feed has no title":                          func(f *Feed) { f.Title = " " },
		`the feed's link, "/", is not an absolute URL`:   func(f *Feed) { f.Link = "/" },
		"item 1 of the feed has no link":                 func(f *Feed) { f.Items[0].Link = "" },
		`"http://[", is not a URL`:                       func(f *Feed) { f.Items[0].Link = "http://[" },
		"item 2 of the feed has neither a title nor":     func(f *Feed) { f.Items[1].Description = "" },
		"item 2 of the feed has the same link as item 1": func(f *Feed) { f.Items[0].Link = "/é/" },
	} {
		f := sample(t)
		change(&f)
		if _, err := RSS(f); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func urlOf(file string) string { return "https://example.com/" + file }

func TestSitemap(t *testing.T) {
	files := Sitemaps([]SitemapEntry{
		{URL: "https://example.com/b c&d%20e/", Updated: time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)},
		{URL: "https://example.com/", Alternates: map[string]string{"tr": "https://example.com/tr/", "en": "https://example.com/"}},
	}, urlOf)
	const want = declaration + `<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9" xmlns:xhtml="http://www.w3.org/1999/xhtml">
<url>
<loc>https://example.com/</loc>
<xhtml:link rel="alternate" hreflang="en" href="https://example.com/"/>
<xhtml:link rel="alternate" hreflang="tr" href="https://example.com/tr/"/>
</url>
<url>
<loc>https://example.com/b%20c&amp;d%20e/</loc>
<lastmod>2024-03-01T00:00:00Z</lastmod>
</url>
</urlset>
`
	if got := string(files["sitemap.xml"]); len(files) != 1 || got != want {
		t.Errorf("got %d files\n%s", len(files), got)
	}
	if files := Sitemaps(nil, urlOf); len(files) != 0 {
		t.Errorf("got %d files for no pages", len(files))
	}
}

func TestSitemapSplits(t *testing.T) {
	for _, c := range []struct{ urls, length, files int }{{maxURLs, 1, 1}, {maxURLs + 1, 1, 3}, {26_000, 1900, 3}} {
		entries := make([]SitemapEntry, c.urls)
		for i := range entries {
			entries[i].URL = fmt.Sprintf("https://example.com/%d/%s", i, strings.Repeat("x", c.length))
		}
		files, total := Sitemaps(entries, urlOf), 0
		for name, data := range files {
			count := strings.Count(string(data), "<url>")
			if total += count; count > maxURLs || len(data) > maxBytes {
				t.Errorf("%v: %s has %d URLs in %d bytes", c, name, count, len(data))
			}
		}
		indexed := strings.Contains(string(files["sitemap.xml"]), "<sitemap>\n<loc>https://example.com/sitemap-2.xml</loc>")
		if len(files) != c.files || total != c.urls || indexed != (c.files > 1) {
			t.Errorf("%v: got %d URLs in %d files, index: %v", c, total, len(files), indexed)
		}
	}
}
