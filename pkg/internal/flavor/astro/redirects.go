package astro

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
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// redirectPage returns a page that sends visitors on, with the elements of Astro's.
func redirectPage(c *config.Config, from, to string, status int) string {
	canonical, delay, space := to, 0, "\t"
	if site, err := url.Parse(cmp.Or(c.Project.Site, c.Site)); err == nil && site.Host != "" {
		if absolute, err := site.Parse(to); err == nil {
			canonical = absolute.String()
		}
	}
	if status == http.StatusFound {
		delay = 2 // search engines take no delay to mean that the move is for good
	}
	if c.Whitespace == site.Kept {
		space = "\n\t"
	}
	return fmt.Sprintf(`<!doctype html><title>Redirecting to: %[1]s</title><meta http-equiv="refresh" content="%[2]d;url=%[1]s"><meta name="robots" content="noindex">`+
		`<link rel="canonical" href="%[3]s"><body>%[4]s<a href="%[1]s">Redirecting from <code>%[5]s</code> to <code>%[1]s</code></a></body>`,
		html.EscapeString(to), delay, html.EscapeString(canonical), space, html.EscapeString(from))
}

// A mover adds the redirects of an Astro project to its plan.
type mover struct {
	*plan.Plan
	config *config.Config
	taken  map[string]*plan.Output // by file
}

// add makes the page of a redirect, in place of any other at its path.
func (m *mover) add(r site.Redirect, index bool, source string) *plan.Output {
	from := ownPath(m.config, &route.Route{Index: index}, r.From)
	o := &plan.Output{Location: locate(&m.Config, r.From, index), Source: source, RoutePath: r.From, Markup: redirectPage(m.config, from, r.To, r.Status)}
	if page := m.taken[o.File]; page != nil {
		m.Outputs = slices.DeleteFunc(m.Outputs, func(other *plan.Output) bool { return other == page })
	}
	m.put(o)
	return o
}

func (m *mover) put(o *plan.Output) {
	m.taken[o.File] = o
	m.Outputs = append(m.Outputs, o)
}

// AddRedirects adds those of `redirects` and of `i18n`.
func (Flavor) AddRedirects(p *plan.Plan) error {
	m := &mover{Plan: p, config: config.Of(&p.Config), taken: map[string]*plan.Output{}}
	for _, o := range p.Outputs {
		m.taken[o.File] = o
	}
	byRoute := map[string][]*plan.Output{}
	for _, o := range slices.Concat(p.Outputs, p.Displaced) {
		pattern := o.Route.Pattern.String()
		byRoute[pattern] = append(byRoute[pattern], o)
	}
	var errs []error
	for _, rule := range p.Config.Redirects {
		if err := m.follow(rule, byRoute); err != nil {
			errs = append(errs, p.RedirectFault(rule, err))
		}
	}
	if i18n := m.config.Project.I18n; i18n != nil {
		m.planLocales(i18n, byRoute)
	}
	return errors.Join(append(errs, p.FindLoops())...)
}

// follow plans one of the config's redirects. One with parameters stands for each page
// of the route that it names.
func (m *mover) follow(rule site.Redirect, byRoute map[string][]*plan.Output) error {
	clean, ok := route.Clean(rule.From)
	from, err := route.ParsePattern(clean)
	if !ok || err != nil {
		return cmp.Or(err, errors.New("that is no path within the site"))
	}
	at, target := m.Config.Position(rule.From), strings.TrimPrefix(rule.To, "/")
	isRoute := slices.ContainsFunc(m.Routes, func(r route.Route) bool { return r.Pattern.String() == target })
	add := func(path, to string) {
		r := site.Redirect{From: path, To: encodeURI(to), Status: rule.Status}
		m.Redirects = append(m.Redirects, r)
		if !isRoute {
			r.Status = http.StatusMovedPermanently // as in Astro; a host's rule has the one that was given
		}
		if !m.config.Project.OmitRedirects {
			m.StandIns = append(m.StandIns, plan.StandIn{Rule: rule.From, File: m.add(r, false, at.File).File, To: r.To})
		}
	}
	pageAt := func(path string) *plan.Output { return m.taken[locate(&m.Config, path, false).File] }
	switch {
	case len(from.Params()) == 0:
		if page := pageAt(clean); page != nil {
			m.Log.Add(diag.Warningf(at, "%s is redirected, which takes the place of the page that %s makes", rule.From, page.Source).WithHint("Remove one of them."))
		}
		address, err := url.Parse(rule.To)
		if isRoute {
			rule.To = link(m.config, target)
		} else if err == nil && address.Host != "" && address.Path == "" {
			address.Path = "/"
			rule.To = address.String()
		}
		add(clean, rule.To)
		return nil
	case !isRoute:
		return fmt.Errorf("with parameters it must lead to a route, and no file in %s is named %s", route.Dir, rule.To)
	}
	for _, o := range byRoute[target] {
		var params map[string]string
		if o.Path != nil {
			params = o.Path.Params
		}
		path, err := from.Fill(params)
		if err != nil {
			return err
		}
		to := link(m.config, o.RoutePath)
		if m.Config.HasFlatPages() && strings.HasSuffix(clean, "]") && o.File == o.RoutePath+".html" {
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
func (m *mover) planLocales(i18n *config.I18n, byRoute map[string][]*plan.Output) {
	source, pages := m.Config.Position("i18n").File, slices.Clone(m.Outputs)
	for _, from := range slices.Sorted(maps.Keys(i18n.Fallback)) {
		for _, o := range pages {
			if o.Route == nil || o.IsEndpoint() {
				continue
			}
			pattern, ok := inLocale(i18n, o.Route.Pattern.String(), from)
			routePath, _ := inLocale(i18n, o.RoutePath, from)
			at := locate(&m.Config, routePath, o.Route.Index)
			switch {
			case !ok || byRoute[pattern] != nil || m.taken[at.File] != nil:
			case i18n.Routing.FallbackType == "rewrite":
				fallback := *o
				fallback.Location, fallback.RoutePath, fallback.Original = at, routePath, o
				m.put(&fallback)
			default:
				m.add(site.Redirect{From: routePath, To: ownPath(m.config, o.Route, o.RoutePath), Status: http.StatusFound}, o.Route.Index, source).Original = o
			}
		}
	}
	if i18n.Routing.PrefixDefaultLocale && i18n.Routing.RedirectToDefaultLocale {
		to := m.Config.Base + listing(m.config, i18n.DefaultLocale)[1:]
		if home := m.taken["index.html"]; home != nil && home.Route != nil {
			m.Displaced = append(m.Displaced, home)
		}
		m.add(site.Redirect{To: to, Status: http.StatusFound}, true, source)
	}
}

// inLocale moves a path or a pattern into a locale, and reports whether that falls back to where it was.
func inLocale(i18n *config.I18n, given, locale string) (string, bool) {
	to, segments := i18n.Fallback[locale], strings.Split(given, "/")
	if to == i18n.DefaultLocale && !i18n.Routing.PrefixDefaultLocale {
		return path.Join(locale, given), !slices.ContainsFunc(segments, i18n.Has)
	}
	moved := strings.Replace("/"+given+"/", "/"+to+"/", "/"+locale+"/", 1)
	return strings.Trim(moved, "/"), slices.Contains(segments, to)
}
