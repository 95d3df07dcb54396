package highlight

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/styles"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

const (
	defaultLight = "github"
	defaultDark  = "github-dark"
)

func styleNamed(name string) (*chroma.Style, error) {
	if style, ok := styles.Registry[strings.ToLower(name)]; ok {
		return style, nil
	}
	return nil, diag.Errorf(diag.Position{}, "there is no highlighting style named %q", name).
		WithHint("The nearest are %s.", strings.Join(diag.Nearest(name, styles.Names(), 3), ", "))
}

var properties = [...]string{"color", "background", "font-weight", "font-style", "text-decoration"}

// look is a value for each of the properties. "" is that of the code around it.
type look [len(properties)]string

// palette is two styles as classes. Tokens that look alike in both share a
// class, and those that look like plain code have none.
type palette struct {
	classes map[chroma.TokenType]string
	css     string
}

func newPalette(light, dark *chroma.Style) *palette {
	p := &palette{classes: map[chroma.TokenType]string{}}
	var rules, lightValues, darkValues strings.Builder
	variables := map[[2]string]string{}
	// A value that differs between the two is a variable, so that only the
	// variables are said again for each way to ask for dark.
	rule := func(selector string, l, d look) {
		var declarations []string
		for i, property := range properties {
			pair := [2]string{l[i], d[i]}
			value := pair[0]
			if pair[0] != pair[1] {
				if variables[pair] == "" {
					variables[pair] = "--h" + strconv.FormatInt(int64(len(variables)), 36)
					fmt.Fprintf(&lightValues, "%s:%s;", variables[pair], orUnset(pair[0]))
					fmt.Fprintf(&darkValues, "%s:%s;", variables[pair], orUnset(pair[1]))
				}
				value = "var(" + variables[pair] + ")"
			}
			if value != "" {
				declarations = append(declarations, property+":"+value)
			}
		}
		fmt.Fprintf(&rules, "%s{%s}\n", selector, strings.Join(declarations, ";"))
	}
	l, d := newScheme(light), newScheme(dark)
	rule("."+Class, look{l.text.String(), l.background.String()}, look{d.text.String(), d.background.String()})
	classOf := map[[2]look]string{{}: ""}
	for _, token := range slices.Sorted(maps.Keys(chroma.StandardTypes)) {
		// Below Keyword are the parts of chroma's own formatter, and Error, which
		// mostly marks a sample that is not a whole program.
		if token < chroma.Keyword || token.InCategory(chroma.Text) {
			continue
		}
		looks := [2]look{l.look(token), d.look(token)}
		if _, ok := classOf[looks]; !ok {
			classOf[looks] = chroma.StandardTypes[token]
			rule("."+Class+" ."+classOf[looks], looks[0], looks[1])
		}
		p.classes[token] = classOf[looks]
	}
	p.css = fmt.Sprintf(".%[1]s{%[2]soverflow-x:auto}\n", Class, &lightValues)
	if darkValues.Len() > 0 {
		p.css += fmt.Sprintf("@media (prefers-color-scheme:dark){:root:not([data-theme=light]) .%[1]s{%[2]s}}\n[data-theme=dark] .%[1]s{%[2]s}\n",
			Class, strings.TrimSuffix(darkValues.String(), ";"))
	}
	p.css += rules.String()
	return p
}

// orUnset spells "no value". A variable that is initial leaves its property unset.
func orUnset(value string) string {
	if value == "" {
		return "initial"
	}
	return value
}

// scheme is a style with the colours of its plain code settled.
type scheme struct {
	style            *chroma.Style
	text, background chroma.Colour
}

func newScheme(style *chroma.Style) scheme {
	base := style.Get(chroma.Background)
	s := scheme{style, base.Colour, base.Background}
	if !s.background.IsSet() {
		s.background = chroma.NewColour(255, 255, 255)
	}
	if !s.text.IsSet() {
		s.text = style.Get(chroma.Punctuation).Colour
	}
	if !s.text.IsSet() || !base.Colour.IsSet() && contrast(s.text, s.background) < 7 {
		s.text = chroma.NewColour(0, 0, 0)
		if luminance(s.background) < 0.18 {
			s.text = chroma.NewColour(255, 255, 255)
		}
	}
	return s
}

func (s scheme) look(token chroma.TokenType) (l look) {
	entry := s.style.Get(token)
	background := s.background
	if entry.Background.IsSet() && entry.Background != background {
		background = entry.Background
		l[1] = background.String()
	}
	if colour := entry.Colour; colour.IsSet() && colour != s.text {
		// A style that the site chose is shown as it is; the defaults meet WCAG AA.
		for (s.style.Name == defaultLight || s.style.Name == defaultDark) && contrast(colour, background) < 4.55 {
			colour = colour.Brighten(math.Copysign(0.03, 0.18-luminance(background)))
		}
		l[0] = colour.String()
	}
	if entry.Bold == chroma.Yes {
		l[2] = "700"
	}
	if entry.Italic == chroma.Yes {
		l[3] = "italic"
	}
	if entry.Underline == chroma.Yes {
		l[4] = "underline"
	}
	return l
}

// contrast and luminance are as WCAG 2 defines them.
func contrast(a, b chroma.Colour) float64 {
	x, y := luminance(a)+0.05, luminance(b)+0.05
	return max(x, y) / min(x, y)
}

func luminance(c chroma.Colour) float64 {
	linear := func(channel uint8) float64 {
		v := float64(channel) / 255
		if v <= 0.04045 {
			return v / 12.92
		}
		return math.Pow((v+0.055)/1.055, 2.4)
	}
	return 0.2126*linear(c.Red()) + 0.7152*linear(c.Green()) + 0.0722*linear(c.Blue())
}
