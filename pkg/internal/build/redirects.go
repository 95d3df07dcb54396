package build

import (
	"errors"
	"html"
	"net/url"
	"path"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/links"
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
			if ext := strings.ToLower(path.Ext(r.From)); ext == ".html" || ext == ".htm" {
				location = route.LocateFile(b.config, r.From, "")
			}
			if page := taken[location.File]; page != nil {
				// A rule with parameters gives way to pages, and to other rules.
				if !strings.Contains(rule.From, "[") {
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
			b.redirects = append(b.redirects, plannedRedirect{rule.From, j.File, r.To})
		}
	}
	return errors.Join(append(errs, b.findLoops(b.redirects, taken))...)
}

// A plannedRedirect is the page that a rule makes at file.
type plannedRedirect struct{ rule, file, to string }

// findLoops reports the redirects that lead back to themselves, once for each loop.
func (b *build) findLoops(redirects []plannedRedirect, pages map[string]*job) error {
	if len(redirects) == 0 {
		return nil
	}
	files := map[string]bool{}
	for file := range pages {
		files[file] = true
	}
	checker, next := links.NewChecker(b.config, files), map[string]string{}
	for _, r := range redirects {
		_, link, _ := checker.Resolve(r.to, b.config.Base)
		next[r.file] = link.File
	}
	var errs []error
	for _, r := range redirects {
		chain := []string{pages[r.file].URL}
		for file := next[r.file]; next[file] != "" && len(chain) <= len(next); file = next[file] {
			if chain = append(chain, pages[file].URL); file == r.file {
				errs = append(errs, diag.Errorf(b.config.Position(r.rule), "the redirect from %s leads back to itself: %s", r.rule, strings.Join(chain, " → ")).
					WithHint("Send it to a page, or remove it."))
				delete(next, file)
			}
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
		rule.From = clean
		return []site.Redirect{rule}, err
	}
	if !strings.HasPrefix(rule.To, "/") {
		return nil, errors.New("with parameters it must lead to pages of this site, since those say which addresses to redirect")
	}
	end := strings.IndexAny(rule.To+"#", "?#")
	target, _ := url.PathUnescape(rule.To[:end]) // the config has parsed it
	to, err := route.ParsePattern(norm.NFC.String(strings.Trim(target, "/")))
	if err != nil {
		return nil, err
	}
	match := to.Match()
	for _, j := range pages {
		if params, ok := match(strings.TrimPrefix(strings.TrimSuffix("/"+j.File, "/index.html"), "/")); ok {
			path, err := from.Fill(params)
			if err != nil {
				return nil, err
			}
			redirects = append(redirects, site.Redirect{From: path, To: j.URL + rule.To[end:], Status: rule.Status})
		}
	}
	if len(redirects) == 0 {
		return nil, errors.New("no page matches " + rule.To)
	}
	return redirects, nil
}
