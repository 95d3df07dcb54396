package assets

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/font"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
)

// Family is what Astro's <Font> puts into a page. Its JSON is the runtime's Family.
type Family struct {
	CSS   string       `json:"css"`
	Faces []FamilyFace `json:"faces" ts:"nonnull"`
}

// FamilyFace is one of Astro's fontData.
type FamilyFace struct {
	Weight string     `json:"weight"`
	Style  string     `json:"style"`
	Src    []FontFile `json:"src" ts:"nonnull"`
}

// FontFile is a staged font.
type FontFile struct {
	URL    string `json:"url"`
	Format string `json:"format"`
	Tech   string `json:"tech,omitempty"`
}

// StageFamily stages the files of the families that have a CSS variable, as they are. Their
// sources must have been resolved.
func StageFamily(l *media.Library, all []config.FontFamily, variable string) (Family, error) {
	return media.Once(l, "family "+variable, func() (Family, error) {
		families := slices.DeleteFunc(slices.Clone(all), func(f config.FontFamily) bool { return f.CSSVariable != variable })
		if len(families) == 0 {
			return Family{}, diag.Errorf(diag.Position{}, "no font has the cssVariable %q", variable).WithHint("Name one of the `fonts` in Astro's config.")
		}
		return newFamily(l, families)
	})
}

func newFamily(l *media.Library, families []config.FontFamily) (made Family, err error) {
	last := families[len(families)-1]
	name := strings.Trim(last.Name, `"'`) + last.CSSVariable
	var regular string // the file that the fallback is fitted to
	for _, family := range families {
		for _, variant := range family.Options.Variants {
			face, rule, err := newFace(l, name, family, variant)
			if err != nil {
				return made, err
			}
			made.CSS, made.Faces = made.CSS+rule, append(made.Faces, face)
			if regular == "" || face.Weight == "400" && face.Style == "normal" {
				regular = variant.Src[0].URL
			}
		}
	}
	stack, fallbacks := []string{media.CSSString(name)}, last.Fallbacks
	if fallbacks == nil {
		fallbacks = []string{"sans-serif"}
	}
	if len(fallbacks) > 0 && (last.OptimizedFallbacks == nil || *last.OptimizedFallbacks) {
		rule, err := fallbackRule(l, name+" fallback", regular, fallbacks[len(fallbacks)-1])
		if err != nil {
			return made, err
		}
		made.CSS += rule
		if rule != "" {
			stack = append(stack, media.CSSString(name+" fallback"))
		}
	}
	for _, fallback := range fallbacks {
		if !identifier.MatchString(fallback) {
			fallback = media.CSSString(strings.Trim(fallback, `"'`))
		}
		stack = append(stack, fallback)
	}
	made.CSS += ":root{" + last.CSSVariable + ":" + strings.Join(stack, ",") + "}"
	return made, nil
}

var identifier = regexp.MustCompile(`^-?[A-Za-z][\w-]*$`)

func newFace(l *media.Library, name string, family config.FontFamily, v config.FontVariant) (face FamilyFace, rule string, err error) {
	own, err := l.Face(v.Src[0].URL)
	if err != nil {
		return face, "", err
	}
	face.Weight, face.Style = own.Weight, cmp.Or(v.Style, own.Style)
	if v.Weight != nil {
		face.Weight = fmt.Sprint(v.Weight)
	}
	var sources []string
	for _, source := range v.Src {
		ext := strings.ToLower(strings.TrimPrefix(path.Ext(source.URL), "."))
		file := FontFile{Format: cmp.Or(map[string]string{"ttf": "truetype", "otf": "opentype"}[ext], ext), Tech: source.Tech}
		if file.URL, err = l.Copy(source.URL); err != nil {
			return face, "", err
		}
		text := "url(" + media.CSSString(file.URL) + ") format(" + media.CSSString(file.Format) + ")"
		if file.Tech != "" {
			text += " tech(" + file.Tech + ")"
		}
		face.Src, sources = append(face.Src, file), append(sources, text)
	}
	rule = "@font-face{font-family:" + media.CSSString(name) + ";src:" + strings.Join(sources, ",")
	for _, d := range [][2]string{
		{"font-weight", face.Weight}, {"font-style", face.Style}, {"font-display", cmp.Or(v.Display, family.Display, "swap")},
		{"font-stretch", cmp.Or(v.Stretch, family.Stretch)}, {"unicode-range", cmp.Or(strings.Join(v.UnicodeRange, ","), strings.Join(family.UnicodeRange, ","))},
		{"font-feature-settings", cmp.Or(v.FeatureSettings, family.FeatureSettings)}, {"font-variation-settings", cmp.Or(v.VariationSettings, family.VariationSettings)},
	} {
		if strings.ContainsAny(d[1], ";{}<\\") {
			return face, "", diag.Errorf(diag.Position{}, "%q is no value for %s", d[1], d[0]).WithHint("Write it as in CSS.")
		} else if d[1] != "" {
			rule += ";" + d[0] + ":" + d[1]
		}
	}
	return face, rule + "}", nil
}

// systemFont is one that most devices have.
type systemFont struct {
	name    string
	advance float64 // by font.Measure, of the Liberation font that has its widths
}

func systemFontFor(generic string) (systemFont, bool) {
	sans := systemFont{"Arial", 0.4425}
	f, ok := map[string]systemFont{"sans-serif": sans, "system-ui": sans, "serif": {"Times New Roman", 0.4016}, "monospace": {"Courier New", 0.6001}}[strings.TrimPrefix(generic, "ui-")]
	return f, ok
}

// fallbackRule returns a rule that gives a system font the size of a file's, so that text
// does not move when that has loaded.
func fallbackRule(l *media.Library, name, file, generic string) (string, error) {
	system, ok := systemFontFor(generic)
	if !ok {
		return "", nil
	}
	data, err := l.Tree.Read(file)
	if err != nil {
		return "", err
	}
	m, err := font.Measure(file, data)
	if err != nil || m.Advance == 0 {
		return "", err
	}
	scale := m.Advance / system.advance
	percent := func(x float64) string { return strconv.FormatFloat(max(0, 100*x), 'f', 1, 64) + "%" }
	return "@font-face{font-family:" + media.CSSString(name) + ";src:local(" + media.CSSString(system.name) + ");size-adjust:" + percent(scale) + ";ascent-override:" +
		percent(m.Ascent/scale) + ";descent-override:" + percent(m.Descent/scale) + ";line-gap-override:" + percent(m.LineGap/scale) + "}", nil
}
