package build

import (
	"errors"
	"html"
	"net/url"
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// planRedirects adds a page for each redirect, which works on any host.
func (b *build) planRedirects() error {
	var errs []error
	pages, taken := b.jobs, map[string]*job{}
	for _, j := range pages {
		taken[j.File] = j
	}
	for _, rule := range b.config.Redirects {
		at := b.config.Position(rule.From)
		expanded, err := expand(rule, pages)
		if err != nil {
			errs = append(errs, diag.Errorf(at, "the redirect from %s: %s", rule.From, err).WithHint(`For example: { "/old/[...slug]": "/blog/[...slug]" }`))
		}
		for _, r := range expanded {
			location := route.Locate(b.config, r.From, "")
			if path.Ext(r.From) == ".html" {
				location = route.LocateFile(b.config, r.From, "")
			}
			if page := taken[location.File]; page != nil {
				if len(expanded) == 1 {
					errs = append(errs, diag.Errorf(at, "%s is redirected, but %s makes a page there", rule.From, page.Source).WithHint("Remove one of them."))
				}
				continue
			}
			to := html.EscapeString(r.To)
			j := &job{
				Page: &graph.Page{URL: location.URL, File: location.File, Source: at.File},
				markup: `<title>Redirecting</title><meta name="robots" content="noindex"><meta http-equiv="refresh" content="0;url=` + to +
					`"><p>This page has moved to <a href="` + to + `">a new address</a>.</p>`,
			}
			taken[j.File], b.jobs = j, append(b.jobs, j)
			b.report.Redirects = append(b.report.Redirects, r)
		}
	}
	return errors.Join(errs...)
}

// expand returns a redirect for each page that a rule with parameters leads to. From
// becomes a route's path.
func expand(rule site.Redirect, pages []*job) (redirects []site.Redirect, err error) {
	decoded, err := url.PathUnescape(rule.From)
	clean, ok := route.Clean(decoded)
	if err != nil || !ok {
		return nil, errors.New("that is no path within the site")
	}
	from, err := route.ParsePattern(clean)
	if err != nil || len(from.Params()) == 0 {
		if rule.From = clean; err == nil && "/"+clean == strings.TrimSuffix(rule.To, "/") {
			return nil, errors.New("it leads to itself")
		}
		return []site.Redirect{rule}, err
	}
	to, err := route.ParsePattern(strings.Trim(rule.To, "/"))
	if err != nil {
		return nil, err
	}
	match := to.Match()
	for _, j := range pages {
		if params, ok := match(strings.TrimSuffix(j.File, "/index.html")); ok {
			path, err := from.Fill(params)
			if err != nil {
				return nil, err
			}
			redirects = append(redirects, site.Redirect{From: path, To: j.URL, Status: rule.Status})
		}
	}
	if len(redirects) == 0 {
		return nil, errors.New("no page matches " + rule.To)
	}
	return redirects, nil
}
