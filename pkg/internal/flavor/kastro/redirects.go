package kastro

import (
	"errors"
	"html"
	"net/url"
	"path"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// AddRedirects adds a page for each redirect, which works on any host.
func (Flavor) AddRedirects(p *plan.Plan) error {
	var errs []error
	pages, taken := p.Outputs, map[string]*plan.Output{}
	for _, o := range pages {
		taken[o.File] = o
	}
	for _, rule := range p.Config.Redirects {
		at := p.Config.Position(rule.From)
		expanded, err := expand(rule, pages)
		if err != nil {
			errs = append(errs, p.RedirectFault(rule, err))
		}
		for _, r := range expanded {
			o := standIn(p.Config, r, at.File)
			if page := taken[o.File]; page != nil {
				// A rule with parameters gives way to pages, and to other rules.
				if !strings.Contains(rule.From, "[") {
					errs = append(errs, diag.Errorf(at, "%s is redirected, but %s makes a page there", rule.From, page.Source).WithHint("Remove one of them."))
				}
				continue
			}
			taken[o.File] = o
			p.Outputs = append(p.Outputs, o)
			p.Redirects = append(p.Redirects, r)
			p.StandIns = append(p.StandIns, plan.StandIn{Rule: rule.From, File: o.File, To: r.To})
		}
	}
	return errors.Join(append(errs, p.FindLoops())...)
}

func standIn(c site.Config, r site.Redirect, source string) *plan.Output {
	location := route.Locate(c, r.From, "")
	if ext := strings.ToLower(path.Ext(r.From)); ext == ".html" || ext == ".htm" {
		location = route.LocateFile(c, r.From, "")
	}
	to := html.EscapeString(r.To)
	markup := `<title>Redirecting</title><meta name="robots" content="noindex"><meta http-equiv="refresh" content="0;url=` + to +
		`"><p>This page has moved to <a href="` + to + `">a new address</a>.</p>`
	return &plan.Output{Location: location, Source: source, Markup: markup}
}

// expand returns a redirect for each page that a rule with parameters leads to. From
// becomes a route's path.
func expand(rule site.Redirect, pages []*plan.Output) (redirects []site.Redirect, err error) {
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
	for _, o := range pages {
		if params, ok := match(strings.TrimPrefix(strings.TrimSuffix("/"+o.File, "/index.html"), "/")); ok {
			path, err := from.Fill(params)
			if err != nil {
				return nil, err
			}
			redirects = append(redirects, site.Redirect{From: path, To: o.URL + rule.To[end:], Status: rule.Status})
		}
	}
	if len(redirects) == 0 {
		return nil, errors.New("no page matches " + rule.To)
	}
	return redirects, nil
}
