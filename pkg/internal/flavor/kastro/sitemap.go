package kastro

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/feed"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

const (
	sitemapFile = "sitemap.xml"
	robotsFile  = "robots.txt"
)

// SiteFiles returns the files that a site with an address gets, unless it makes its own.
func (Flavor) SiteFiles(_ context.Context, p *plan.Plan) ([]plan.SiteFile, error) {
	if p.Config.Site == "" {
		return nil, nil
	}
	urlOf := func(file string) string { return p.Config.Site + route.FileURL(p.Config, file) }
	files := []plan.SiteFile{
		{Name: sitemapFile, Make: func(indexed []*plan.Output) map[string][]byte {
			return feed.Sitemaps(sitemapEntries(p.Config.Site, indexed), urlOf)
		}},
		{Name: robotsFile, Make: func([]*plan.Output) map[string][]byte {
			return map[string][]byte{robotsFile: []byte("User-agent: *\nAllow: /\n\nSitemap: " + urlOf(sitemapFile) + "\n")}
		}},
	}
	return slices.DeleteFunc(files, func(file plan.SiteFile) bool { return p.Files[file.Name] }), nil
}

func sitemapEntries(origin string, pages []*plan.Output) (entries []feed.SitemapEntry) {
	for _, o := range pages {
		if route.IsNotFound(o.RoutePath) {
			continue
		}
		entry := feed.SitemapEntry{URL: origin + o.URL, Updated: updated(o)}
		if len(o.Translations) > 1 {
			entry.Alternates = map[string]string{}
			for lang, url := range o.Translations {
				entry.Alternates[lang] = origin + url
			}
		}
		entries = append(entries, entry)
	}
	return entries
}

// updated returns when a page's entry says that it last changed, if it does.
func updated(o *plan.Output) time.Time {
	type date struct {
		Milliseconds *int64 `json:"$date"`
	}
	var data struct{ Updated, UpdatedDate, Lastmod, Date, PubDate date }
	if o.Entry != nil {
		_ = json.Unmarshal(o.Entry.Data, &data) // a field that is no date stays unset
	}
	for _, field := range []date{data.Updated, data.UpdatedDate, data.Lastmod, data.Date, data.PubDate} {
		if field.Milliseconds != nil {
			return time.UnixMilli(*field.Milliseconds).UTC()
		}
	}
	return time.Time{}
}
