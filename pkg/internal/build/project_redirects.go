package build

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"maps"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// origin returns what the address of a page starts with, for the page's own code.
func (b *build) origin() string {
	if b.config.Astro && b.config.Site == "" {
		return fmt.Sprint("http://localhost:", b.config.Project.Port)
	}
	return cmp.Or(b.config.Site, "http://localhost")
}

// ownURL returns the path that a page's code takes for its own.
func (b *build) ownURL(j *job) string {
	if !b.config.Astro {
		return j.URL
	}
	if j.original != nil {
		j = j.original
	}
	return route.AstroURL(b.config, j.route, j.routePath)
}

// redirectPage returns a page that sends visitors on, with the elements of Astro's.
func (b *build) redirectPage(from, to string, status int) string {
	canonical, delay, space := to, 0, "\t"
	if site, err := url.Parse(cmp.Or(b.config.Project.Site, b.config.Site)); err == nil && site.Host != "" {
		if absolute, err := site.Parse(to); err == nil {
			canonical = absolute.String()
		}
	}
	if status == http.StatusFound {
		delay = 2 // search engines take no delay to mean that the move is for good
	}
	if b.config.Whitespace == site.Kept {
		space = "\n\t"
	}
	return fmt.Sprintf(`<!doctype html><title>Redirecting to: %[1]s</title><meta http-equiv="refresh" content="%[2]d;url=%[1]s"><meta name="robots" content="noindex">`+
		`<link rel="canonical" href="%[3]s"><body>%[4]s<a href="%[1]s">Redirecting from <code>%[5]s</code> to <code>%[1]s</code></a></body>`,
		html.EscapeString(to), delay, html.EscapeString(canonical), space, html.EscapeString(from))
}

// A mover adds the redirects of an Astro project to its pages.
type mover struct {
	*build
	taken map[string]*job // by file
}

// add makes the page of a redirect, in place of any other at its path.
func (m *mover) add(r site.Redirect, index bool, source string) *job {
	at := route.LocateInAstro(m.config, r.From, index)
	from := route.AstroURL(m.config, &route.Route{Index: index}, r.From)
	j := &job{Page: &graph.Page{URL: at.URL, File: at.File, Source: source}, routePath: r.From, markup: m.redirectPage(from, r.To, r.Status)}
	if page := m.taken[j.File]; page != nil {
		m.dropJobs(func(j *job) bool { return j == page })
	}
	m.taken[j.File], m.jobs = j, append(m.jobs, j)
	return j
}

func (b *build) planAstroRedirects() error {
	m := &mover{build: b, taken: map[string]*job{}}
	byRoute := map[string][]*job{}
	for _, j := range b.jobs {
		m.taken[j.File], byRoute[j.route.Pattern.String()] = j, append(byRoute[j.route.Pattern.String()], j)
	}
	for _, j := range b.displaced {
		byRoute[j.route.Pattern.String()] = append(byRoute[j.route.Pattern.String()], j)
	}
	var errs []error
	for _, rule := range b.config.Redirects {
		if err := m.follow(rule, byRoute); err != nil {
			errs = append(errs, diag.Errorf(b.config.Position(rule.From), "the redirect from %s: %s", rule.From, err).
				WithHint(`For example: { "/old/[...slug]": "/blog/[...slug]" }`))
		}
	}
	if i18n := b.config.Project.I18n; i18n != nil {
		m.planLocales(i18n, byRoute)
	}
	return errors.Join(append(errs, b.findLoops(m.redirects, m.taken))...)
}

// follow plans one of the config's redirects. One with parameters stands for each page
// of the route that it names.
func (m *mover) follow(rule site.Redirect, byRoute map[string][]*job) error {
	clean, ok := route.Clean(rule.From)
	from, err := route.ParsePattern(clean)
	if !ok || err != nil {
		return cmp.Or(err, errors.New("that is no path within the site"))
	}
	at, target := m.config.Position(rule.From), strings.TrimPrefix(rule.To, "/")
	isRoute := slices.ContainsFunc(m.routes, func(r route.Route) bool { return r.Pattern.String() == target })
	add := func(path, to string) {
		r := site.Redirect{From: path, To: route.EncodeURI(to), Status: rule.Status}
		m.report.Redirects = append(m.report.Redirects, r)
		if !isRoute {
			r.Status = http.StatusMovedPermanently // as in Astro; a host's rule has the one that was given
		}
		if !m.config.Project.OmitRedirects {
			m.redirects = append(m.redirects, plannedRedirect{rule.From, m.add(r, false, at.File).File, r.To})
		}
	}
	pageAt := func(path string) *job { return m.taken[route.LocateInAstro(m.config, path, false).File] }
	switch {
	case len(from.Params()) == 0:
		if page := pageAt(clean); page != nil {
			m.log.Add(diag.Warningf(at, "%s is redirected, which takes the place of the page that %s makes", rule.From, page.Source).WithHint("Remove one of them."))
		}
		if address, err := url.Parse(rule.To); isRoute {
			rule.To = route.AstroLink(m.config, target)
		} else if err == nil && address.Host != "" && address.Path == "" {
			address.Path = "/"
			rule.To = address.String()
		}
		add(clean, rule.To)
		return nil
	case !isRoute:
		return fmt.Errorf("with parameters it must lead to a route, and no file in %s is named %s", route.Dir, rule.To)
	}
	for _, j := range byRoute[target] {
		var params map[string]string
		if j.path != nil {
			params = j.path.Params
		}
		path, err := from.Fill(params)
		if err != nil {
			return err
		}
		to := route.AstroLink(m.config, j.routePath)
		if m.config.HasFlatPages() && strings.HasSuffix(clean, "]") && j.File == j.routePath+".html" {
			to = strings.TrimSuffix(to, "/") + ".html" // Astro takes the file's ending for a part of the parameter
		}
		if pageAt(path) == nil {
			add(path, to)
		}
	}
	return nil
}

// planLocales adds what stands in for the pages that a locale lacks, and sends the root
// to the default locale.
func (m *mover) planLocales(i18n *site.I18n, byRoute map[string][]*job) {
	source, pages := m.config.Position("i18n").File, slices.Clone(m.jobs)
	for _, from := range slices.Sorted(maps.Keys(i18n.Fallback)) {
		for _, j := range pages {
			if j.route == nil || j.isEndpoint() {
				continue
			}
			pattern, ok := inLocale(i18n, j.route.Pattern.String(), from)
			routePath, _ := inLocale(i18n, j.routePath, from)
			at := route.LocateInAstro(m.config, routePath, j.route.Index)
			switch {
			case !ok || byRoute[pattern] != nil || m.taken[at.File] != nil:
			case i18n.Routing.FallbackType == "rewrite":
				twin := j.fresh()
				twin.URL, twin.File, twin.routePath, twin.original = at.URL, at.File, routePath, j
				m.taken[at.File], m.jobs, m.report.Pages = twin, append(m.jobs, twin), append(m.report.Pages, twin.Page)
			default:
				m.add(site.Redirect{From: routePath, To: m.ownURL(j), Status: http.StatusFound}, j.route.Index, source).original = j
			}
		}
	}
	if i18n.Routing.PrefixDefaultLocale && i18n.Routing.RedirectToDefaultLocale {
		to := m.config.Base + route.AstroListing(m.config, i18n.DefaultLocale)[1:]
		if home := m.taken["index.html"]; home != nil && home.route != nil {
			m.displaced = append(m.displaced, home)
		}
		m.add(site.Redirect{To: to, Status: http.StatusFound}, true, source)
	}
}

// inLocale moves a path or a pattern into a locale, and reports whether that falls back to where it was.
func inLocale(i18n *site.I18n, given, locale string) (string, bool) {
	to, segments := i18n.Fallback[locale], strings.Split(given, "/")
	if to == i18n.DefaultLocale && !i18n.Routing.PrefixDefaultLocale {
		return path.Join(locale, given), !slices.ContainsFunc(segments, i18n.Has)
	}
	moved := strings.Replace("/"+given+"/", "/"+to+"/", "/"+locale+"/", 1)
	return strings.Trim(moved, "/"), slices.Contains(segments, to)
}
