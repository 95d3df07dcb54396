package build

import (
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/font"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// rangeName matches what is meant as the name of a Unicode range, and not as characters.
var rangeName = regexp.MustCompile(`^([a-z]{4,}(-[a-z]+)*|[Uu]\+[\dA-Fa-f?-]+)$`)

// placeFonts returns the rules of a page's fonts, and the links that preload them.
func (b *build) placeFonts(j *job) (rules, preloads string, err error) {
	for _, use := range j.draft.Fonts {
		rule, url, err := b.placeFont(j, use)
		if err != nil {
			return "", "", err
		}
		link := `<link rel="preload" as="font" type="font/woff2" crossorigin href="` + html.EscapeString(url) + `">`
		if rules += rule; use.Preload && !strings.Contains(preloads, link) {
			preloads += link
		}
	}
	return rules, preloads, nil
}

func (b *build) placeFont(j *job, use render.FontUse) (rule, url string, err error) {
	subset := font.Subset{Text: use.Text}
	for _, given := range use.Subset {
		names := strings.FieldsFunc(given, func(r rune) bool { return r == ',' || r == ' ' })
		if len(given) < 26 && !slices.ContainsFunc(names, func(name string) bool { return !rangeName.MatchString(name) }) || len(names) > 1 && strings.Contains(given, ",") && rangeName.MatchString(names[0]) {
			subset.Ranges = append(subset.Ranges, names...)
		} else {
			subset.Text += given
		}
	}
	made, err := b.media.Font(use.File, subset)
	if err != nil {
		d := *diag.From(err)[0]
		if _, unreadable := b.media.Face(use.File); unreadable == nil && len(subset.Ranges) > 0 {
			d.Position, d.Hint = use.Position, d.Hint+" For these very characters, use text={…}."
		}
		return "", "", &d
	}
	if made.Whole != "" {
		b.log.Add(diag.Warningf(use.Position, "%s ships whole: %s", use.File, made.Whole).WithHint("Remove the subset, or use a font file that is cut down already."), j.URL)
	}
	rule = fmt.Sprintf(`@font-face{font-family:%s;src:url(%s) format("woff2")`, cssString(use.Family), cssString(made.URL))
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

func cssString(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\a `, "<", `\3c `).Replace(text) + `"`
}
