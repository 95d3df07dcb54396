package page

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// An image needs both width and height for the browser to reserve its space. But if its
// style sets one side, the attribute of the other would squash it. So that side follows:
//
//	<img style="height:20px">
//	<img width="120" height="80" data-kastro-size="width:fit-content" style="height:20px">
//	<style>@layer{[data-kastro-size="width:fit-content"]{width:fit-content}}</style>
//
// The page's first layer ranks just above the attributes, so any rule of the site still wins,
// as it would not over a declaration in the style attribute. And unlike auto, fit-content
// does not stretch in a flex or grid container.
const sizeAttribute = "data-kastro-size"

// Dimensions returns the attributes that the element lacks for a picture of some size.
func (img Image) Dimensions(width, height float64) (attributes string) {
	ratio := width / height
	addsWidth, addsHeight := !img.HasWidth, !img.HasHeight
	switch {
	case addsWidth && addsHeight:
	case addsHeight && img.Width > 0:
		width, height = img.Width, img.Width*height/width
	case addsWidth && img.Height > 0:
		width, height = img.Height*width/height, img.Height
	default:
		return ""
	}
	style := readSizes(img.Style)
	var follows []string
	if addsWidth {
		attributes += fmt.Sprintf(` width="%g"`, math.Round(width))
		follows = append(follows, style.width(math.Round(width), ratio)...)
	}
	if addsHeight {
		attributes += fmt.Sprintf(` height="%g"`, math.Round(height))
		follows = append(follows, style.height()...)
	}
	// With an object-fit, a box of another shape distorts nothing, and may be meant.
	if len(follows) > 0 && (style["object-fit"] == "" || style["aspect-ratio"] != "") {
		attributes += " " + sizeAttribute + `="` + strings.Join(follows, ";") + `"`
	}
	return attributes
}

// sizes has the values in a style attribute by property, in lower case.
type sizes map[string]string

var toPhysical = strings.NewReplacer("inline-size", "width", "block-size", "height")

func readSizes(style string) sizes {
	found := sizes{}
	if style == "" {
		return found
	}
	tokens, _, _ := css.Parse(style, css.Options{}) // a broken style gives no sizes
	for _, s := range css.Statements(tokens) {
		if d, ok := s.Declaration(); ok {
			found[toPhysical.Replace(d.Property.Keyword())] = strings.ToLower(style[d.Value[0].Start:d.Value[len(d.Value)-1].End])
		}
	}
	return found
}

var (
	cssKeyword = regexp.MustCompile(`^[a-z-]+$`)
	// plainCSS cannot end an attribute, a string, a rule or a <style>.
	plainCSS = regexp.MustCompile(`^[\w .,:;()*/+-]+$`)
)

// isSize reports whether a property has a value other than a keyword such as auto.
func (s sizes) isSize(property string) bool {
	return s[property] != "" && !cssKeyword.MatchString(s[property])
}

// isLength reports whether a property has a size that does not depend on the container's.
func (s sizes) isLength(property string) bool {
	return s.isSize(property) && plainCSS.MatchString(s[property]) && !strings.Contains(s[property], "var(")
}

// width returns the declaration, if any, that makes the width follow the style's height.
func (s sizes) width(pixels, ratio float64) []string {
	switch {
	case s["width"] != "":
		return nil
	case strings.Contains(s["height"], "%"): // it may count as auto, and then no side would reserve space
		return nil
	case s.isSize("height"):
		return []string{"width:fit-content"}
	case !s.isLength("min-height") && !s.isLength("max-height"):
		return nil
	}
	// Many stylesheets give images height: auto, so the width must stay a length.
	width := fmt.Sprintf("%gpx", pixels)
	if s.isLength("max-height") {
		width = fmt.Sprintf("min(%s,%s*%.5g)", width, s["max-height"], ratio)
	}
	if s.isLength("min-height") {
		width = fmt.Sprintf("max(%s,%s*%.5g)", width, s["min-height"], ratio)
	}
	return []string{"width:" + width}
}

// height returns the declaration, if any, that makes the height follow the style's width.
func (s sizes) height() []string {
	hasWidth := s["width"] == "" || s.isSize("width")
	if s["height"] == "" && hasWidth && slices.ContainsFunc([]string{"width", "min-width", "max-width", "aspect-ratio"}, s.isSize) {
		return []string{"height:fit-content"}
	}
	return nil
}

// sizeStyle returns the <style> for the images in some markup that Dimensions has marked, or "".
func sizeStyle(markup string) string {
	if !strings.Contains(markup, sizeAttribute) {
		return ""
	}
	var rules []string
	for s := newScanner(markup); s.next(); {
		if s.kind != html.StartTagToken || s.tag.atom != atom.Img {
			continue
		}
		s.attributes(func(name, value []byte) {
			if string(name) == sizeAttribute && plainCSS.Match(value) {
				rules = append(rules, fmt.Sprintf(`[%s="%s"]{%[2]s}`, name, value))
			}
		})
	}
	if len(rules) == 0 {
		return ""
	}
	slices.Sort(rules)
	return "<style>@layer{" + strings.Join(slices.Compact(rules), "") + "}</style>"
}
