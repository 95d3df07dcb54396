package build

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

const (
	pageLoad = "astro:page-load"
	// routerMark starts a comment from <ClientRouter />, which holds a script that sends pageLoad.
	routerMark = "<!--kastro:router "
)

var routerEvent = regexp.MustCompile(`\bastro:(before|after)-(preparation|swap)\b`)

// checkRouter warns of the events that only Astro's router sends, in a site that asks for that.
func (b *build) checkRouter(context.Context) error {
	b.routed = slices.ContainsFunc(b.graph.Modules, func(m *graph.Module) bool { return m.File == modules.Router })
	if !b.routed {
		return nil
	}
	var files []string
	for _, m := range b.graph.Modules {
		if files = append(files, m.Inputs...); m.Code != nil && strings.HasSuffix(m.File, ".astro") {
			files = append(files, m.File)
		}
	}
	slices.Sort(files)
	var errs []error
	for _, file := range slices.Compact(files) {
		if strings.Contains("/"+file, "/node_modules/") {
			continue
		}
		text, _ := b.tree.Text(file) // a part of a file cannot be read, and has been as that file
		for _, match := range routerEvent.FindAllStringIndex(text, -1) {
			errs = append(errs, diag.Warningf(diag.At(file, text, match[0]), "%s is never sent, since each page loads afresh", text[match[0]:match[1]]).
				WithHint("Scripts run on every page, so the listener can mostly go. The browser has pageswap and pagereveal."))
		}
	}
	return errors.Join(errs...)
}

// settleRouter keeps the script of <ClientRouter /> only on a page that listens for its event.
func (b *build) settleRouter(r *render.Result) {
	before, rest, found := strings.Cut(r.Markup, routerMark)
	if !found {
		return
	}
	script, after, _ := strings.Cut(rest, "-->")
	after = strings.ReplaceAll(after, routerMark+script+"-->", "")
	if !strings.Contains(before, pageLoad) && !strings.Contains(after, pageLoad) &&
		!slices.ContainsFunc(r.Inlines, func(name string) bool { return b.inlines[name].listens }) {
		script = ""
	}
	r.Markup = before + script + after
}
