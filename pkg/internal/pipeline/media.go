package pipeline

import (
	"context"
	"errors"
	"html"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/script/link"
)

// placeMedia encodes the images of a rendered page, and puts in their URLs.
func (p *Pipeline) placeMedia(ctx context.Context, pg *Page, r *render.Result) error {
	var errs []error
	if !pg.IsEndpoint() {
		errs = append(errs, p.flavor.CompleteMarkup(p, pg, r))
	}
	texts := []*string{&r.Markup}
	for _, use := range r.Sheets {
		for i := range use.Values {
			texts = append(texts, &use.Values[i])
		}
	}
	place := func(text string) string {
		resolved, err := p.Media.Resolve(ctx, text, pg.stepAside)
		errs = append(errs, err)
		for token := range resolved {
			r.Depend(render.ImageURL.On(token))
		}
		text, err = p.placeFiles(pg, r, media.Replace(text, resolved))
		errs = append(errs, err)
		return text
	}
	for _, text := range texts {
		*text = place(*text)
	}
	if r.Program != nil {
		r.Program.MapText(place)
	}
	for _, part := range r.Parts {
		for _, program := range []*link.Program{part.Alone, part.Without} {
			if program != nil {
				program.MapText(place)
			}
		}
	}
	return errors.Join(errs...)
}

// addressStart is what comes before an address that a browser will load: in markup, in CSS, or
// as a whole string of a script.
const addressStart = `\s(?i:src|href|srcset|poster|data)="|url\((?:"|'|&quot;)?|^"`

// fileURL matches a file: URL, or what may be the pathname of one.
var fileURL = regexp.MustCompile(`(` + addressStart + `)?(file:///|` + engine.VirtualRoot + `/)(?:[^\s"<>?#\\\x60]|\\u0026)+`)

// placeFiles stages the files whose file: URLs are in some of a page's output, and puts in
// their addresses. Only a file that the site's code names can be meant, so that content
// cannot publish one.
func (p *Pipeline) placeFiles(pg *Page, r *render.Result, text string) (string, error) {
	if !strings.Contains(text, "file:///") && !strings.Contains(text, engine.VirtualRoot+"/") {
		return text, nil
	}
	var errs []error
	text = fileURL.ReplaceAllStringFunc(text, func(match string) string {
		start := fileURL.FindStringSubmatch(match)[1]
		written, isURL := strings.CutPrefix(match[len(start):], "file://")
		if start == "" && !isURL {
			return match
		}
		// A name may hold the characters that can also end a URL, so the longest is tried first.
		for end := len(written); end > 0; end = strings.LastIndexAny(written[:end], "),'&") {
			path, err := url.PathUnescape(html.UnescapeString(strings.ReplaceAll(written[:end], `\u0026`, "&")))
			named, ok := p.Graph.Named(path)
			// Elsewhere than in an address, the page may just say what it has read or looked for.
			if err != nil || !ok || start == "" && named.URL == "" && (!p.Tree.Has(named.File) || slices.Contains(r.Reads.Files, named.File)) {
				continue
			}
			address, err := p.PublishNamed(path)
			r.Depend(render.FileURL.On(path))
			errs = append(errs, err)
			return start + address + written[end:]
		}
		if start != "" && isURL && strings.HasPrefix(written, engine.VirtualRoot+"/") {
			r.Warnings = append(r.Warnings, diag.Warningf(p.FindInSources(pg, "import.meta.url"), "a browser cannot load file://%s", written).
				WithHint("A file is published if the code spells out its folder, as in new URL(`./photos/${name}.jpg`, import.meta.url)."))
		}
		return match
	})
	return text, errors.Join(errs...)
}
