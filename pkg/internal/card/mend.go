package card

import (
	"errors"
	"fmt"
	"image"
	"math"
	"regexp"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/plane"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/resvg"
)

// An SVG that was written for a browser, or for sharp's librsvg, may have things that this resvg
// would draw black or refuse. They are mended here.

var (
	rootTag     = regexp.MustCompile(`<svg\b[^>]*`)
	backdrop    = regexp.MustCompile(`(<fe\w+\s[^>]*?)"Background(?:Image|Alpha)"`)
	newerColour = strings.NewReplacer(`="rebeccapurple"`, `="#639"`, `:rebeccapurple`, `:#639`)
)

func (c *call) mend(text string) string {
	if strings.Contains(text, `="Background`) && backdrop.MatchString(text) {
		c.warn("Blur a copy of what is behind, with filter.", "this picture is drawn without its backdrop filter, which resvg lacks")
		text = backdrop.ReplaceAllString(text, `<feFlood flood-opacity="0" result="nothing"/>$1"nothing"`)
	}
	return withNamespaces(newerColour.Replace(text))
}

// withNamespaces declares those that an SVG takes for granted, as HTML and sharp let it.
func withNamespaces(text string) string {
	at := rootTag.FindStringIndex(text)
	if at == nil {
		return text
	}
	var more string
	for _, space := range [][2]string{{"xmlns", "2000/svg"}, {"xmlns:xlink", "1999/xlink"}} {
		if !regexp.MustCompile(`\s` + space[0] + `\s*=`).MatchString(text[at[0]:at[1]]) {
			more += " " + space[0] + `="http://www.w3.org/` + space[1] + `"`
		}
	}
	return text[:at[0]+len("<svg")] + more + text[at[0]+len("<svg"):]
}

// render draws a document that was parsed with a zoom. resvg gives up on a clip or a filter that lies
// far outside the picture, as text that overflows can. It then gets a larger canvas, which is cut back.
func (c *call) render(v *vector, d *resvg.Document, zoom float64) (*image.RGBA, error) {
	const larger = 5
	w, h := d.Size()
	width, height := int(math.Round(w*zoom)), int(math.Round(h*zoom))
	m, err := d.Render()
	root := rootTag.FindStringIndex(v.Text)
	if !errors.Is(err, resvg.ErrCrashed) || root == nil || v.Options["crop"] != nil || checkSize(larger*w*zoom, larger*h*zoom) != nil {
		return m, c.explain(err)
	}
	roomy := *v
	roomy.Text = fmt.Sprintf(`%s<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g"><svg width="%g" height="%g" overflow="visible">%s</svg></svg>`,
		v.Text[:root[0]], larger*w, larger*h, w, h, v.Text[root[0]:])
	if d, err = c.parse(&roomy, map[string]any{"fitTo": fit{"zoom", zoom}}); err != nil {
		return nil, err
	}
	defer d.Close()
	if m, err = d.Render(); err != nil {
		return nil, c.explain(err)
	}
	return plane.Of(m).Part(image.Rect(0, 0, width, height)).Copy().RGBA(), nil
}
