package pipeline

import (
	"errors"
	"fmt"
	"html"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// placeFonts returns the rules of a page's fonts, and the links that preload them.
func (p *Pipeline) placeFonts(pg *Page) (rules, preloads string, err error) {
	var errs []error
	for _, use := range pg.draft.Fonts {
		rule, url, err := p.placeFont(pg, use)
		errs = append(errs, err)
		link := `<link rel="preload" as="font" type="font/woff2" crossorigin href="` + html.EscapeString(url) + `">`
		rules += rule
		if use.Preload && !strings.Contains(preloads, link) {
			preloads += link
		}
	}
	return rules, preloads, errors.Join(errs...)
}

func (p *Pipeline) placeFont(pg *Page, use render.FontUse) (rule, url string, err error) {
	subset, err := media.ParseSubset(use.Position, use.Subset, use.Text)
	if err != nil {
		return "", "", err
	}
	made, err := p.Media.Font(use.File, subset)
	if err != nil {
		// Its header was read when it was imported, so this use is as likely the cause.
		d := diag.From(err)[0]
		return "", "", diag.Errorf(use.Position, "%s: %s", use.File, d.Message).WithHint("%s", d.Hint)
	}
	if made.Whole != "" {
		p.Log.Add(diag.Warningf(use.Position, "%s ships whole: %s", use.File, made.Whole).WithHint("Remove the subset, or use a font file that is cut down already."), pg.URL)
	}
	rule = fmt.Sprintf(`@font-face{font-family:%s;src:url(%s) format("woff2")`, media.CSSString(use.Family), media.CSSString(made.URL))
	for _, d := range [][3]string{
		{"font-weight", use.Weight, "400"}, {"font-style", use.Style, "normal"}, {"font-stretch", use.Stretch, "normal"},
		{"font-display", use.Display, "auto"}, {"unicode-range", made.UnicodeRange, ""},
	} {
		if strings.ContainsAny(d[1], ";{}\"'\\") {
			return "", "", diag.Errorf(use.Position, "%q is no value for %s", d[1], d[0]).WithHint("Write it as in CSS.")
		} else if d[1] != "" && d[1] != d[2] {
			rule += ";" + d[0] + ":" + d[1]
		}
	}
	return rule + "}", made.URL, nil
}
