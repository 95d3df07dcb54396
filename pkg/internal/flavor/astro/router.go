package astro

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

const (
	pageLoad = "astro:page-load"
	// routerMark starts a comment from <ClientRouter />, which holds a script that sends pageLoad.
	routerMark = "<!--kastro:router "
)

var routerEvent = regexp.MustCompile(`\bastro:(before|after)-(preparation|swap)\b`)

// A router stands in for <ClientRouter />. It has the components' scripts that listen for pageLoad.
type router map[string]bool

// findRouter returns nil for a site that does not ask for one.
func findRouter(g *graph.Graph) router {
	if g.Find(format.Ref{File: routerModule, Variant: format.Own}) == nil {
		return nil
	}
	listens := router{}
	for name, b := range g.Bundles {
		listens[name] = slices.ContainsFunc(b.Code, func(code []byte) bool { return bytes.Contains(code, []byte(pageLoad)) })
	}
	return listens
}

// checkRouter warns of the events that only Astro's router sends.
func checkRouter(p *project.Project) error {
	var files []string
	for _, m := range p.Graph.Modules {
		files = append(files, m.Inputs...)
		if m.Code != nil && strings.HasSuffix(m.File, ".astro") {
			files = append(files, m.File)
		}
	}
	slices.Sort(files)
	var errs []error
	for _, file := range slices.Compact(files) {
		if strings.Contains("/"+file, "/node_modules/") {
			continue
		}
		text, _ := p.Tree.Text(file) // a part of a file cannot be read, and has been as that file
		for _, match := range routerEvent.FindAllStringIndex(text, -1) {
			errs = append(errs, diag.Warningf(diag.At(file, text, match[0]), "%s is never sent, since each page loads afresh", text[match[0]:match[1]]).
				WithHint("Scripts run on every page, so the listener can mostly go. The browser has pageswap and pagereveal."))
		}
	}
	return errors.Join(errs...)
}

// settle keeps the script of <ClientRouter /> only on a page that listens for its event.
func (listens router) settle(r *render.Result) {
	before, rest, found := strings.Cut(r.Markup, routerMark)
	if !found {
		return
	}
	script, after, _ := strings.Cut(rest, "-->")
	after = strings.ReplaceAll(after, routerMark+script+"-->", "")
	if !strings.Contains(before, pageLoad) && !strings.Contains(after, pageLoad) &&
		!slices.ContainsFunc(r.Inlines, func(name string) bool { return listens[name] }) {
		script = ""
	}
	r.Markup = before + script + after
}
