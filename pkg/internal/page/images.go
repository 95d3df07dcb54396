package page

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// Image is an <img> element.
type Image struct {
	Src                                     string
	Width, Height                           float64 // zero unless they are numbers
	HasAlt, HasWidth, HasHeight, HasLoading bool    // a priority counts as loading
	Styled                                  bool    // its style or a class may give it a size
}

var sizeProperty = regexp.MustCompile(`(?i)(?:^|[;\s])(?:(?:min-|max-)?(?:width|height|inline-size|block-size)|aspect-ratio)\s*:`)

// Images adds to each <img> the attributes that complete returns.
func Images(markup string, complete func(Image) string) string {
	if !strings.Contains(markup, "<img") {
		return markup
	}
	var out strings.Builder
	copied := 0
	for s := newScanner(markup); s.next(); {
		if s.kind != html.StartTagToken || s.tag.atom != atom.Img {
			continue
		}
		var img Image
		s.attributes(func(name, value []byte) {
			number, _ := strconv.ParseFloat(string(value), 64) // anything else is no size in pixels
			switch string(name) {
			case "src":
				img.Src = string(value)
			case "alt":
				img.HasAlt = true
			case "width":
				img.HasWidth, img.Width = true, number
			case "height":
				img.HasHeight, img.Height = true, number
			case "style":
				img.Styled = img.Styled || sizeProperty.Match(value)
			case "class":
				img.Styled = img.Styled || len(value) > 0
			case "loading", "fetchpriority":
				img.HasLoading = true
			}
		})
		if extra := complete(img); extra != "" {
			at := s.start + len("<img")
			out.WriteString(markup[copied:at] + extra)
			copied = at
		}
	}
	return out.String() + markup[copied:]
}
