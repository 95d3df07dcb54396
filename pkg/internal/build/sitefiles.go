package build

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/feed"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

const (
	sitemapFile = "sitemap.xml"
	robotsFile  = "robots.txt"
)

// planSiteFiles adds the files that a site with an address gets, unless it makes its own.
func (b *build) planSiteFiles() {
	for _, file := range []string{sitemapFile, robotsFile} {
		if b.config.Site != "" && !b.files[file] {
			b.files[file], b.siteFiles = true, append(b.siteFiles, file)
		}
	}
}

// siteFile makes one of those files, and its parts if it has any.
func (b *build) siteFile(name string) map[string][]byte {
	if text, ok := b.sitemaps[name]; ok {
		return map[string][]byte{name: []byte(text)}
	}
	urlOf := func(file string) string { return b.config.Site + route.FileURL(b.config, file) }
	if name == sitemapFile {
		return feed.Sitemaps(b.sitemapEntries(), urlOf)
	}
	return map[string][]byte{robotsFile: []byte("User-agent: *\nAllow: /\n\nSitemap: " + urlOf(sitemapFile) + "\n")}
}

func (b *build) writeSiteFiles(context.Context) error {
	var errs []error
	for _, name := range b.siteFiles {
		for file, data := range b.siteFile(name) {
			_, err := b.stage.Add(file, output.Page, "the setting `site`", b.minifyFile(file, data))
			errs = append(errs, err)
		}
	}
	return errors.Join(errs...)
}

func (b *build) sitemapEntries() (entries []feed.SitemapEntry) {
	for _, j := range b.jobs {
		if j.isEndpoint() || j.noIndex || route.IsNotFound(j.routePath) {
			continue
		}
		entry := feed.SitemapEntry{URL: b.config.Site + j.URL, Updated: j.updated()}
		if len(j.translations) > 1 {
			entry.Alternates = map[string]string{}
			for lang, url := range j.translations {
				entry.Alternates[lang] = b.config.Site + url
			}
		}
		entries = append(entries, entry)
	}
	return entries
}

// updated returns when a page's entry says that it last changed, if it does.
func (j *job) updated() time.Time {
	type date struct {
		Milliseconds *int64 `json:"$date"`
	}
	var data struct{ Updated, UpdatedDate, Lastmod, Date, PubDate date }
	if j.entry != nil {
		_ = json.Unmarshal(j.entry.Data, &data) // a field that is no date stays unset
	}
	for _, field := range []date{data.Updated, data.UpdatedDate, data.Lastmod, data.Date, data.PubDate} {
		if field.Milliseconds != nil {
			return time.UnixMilli(*field.Milliseconds).UTC()
		}
	}
	return time.Time{}
}
