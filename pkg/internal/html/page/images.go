package page

import (
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// Image is an <img> element.
type Image struct {
	Src, Style                              string
	Width, Height                           float64 // zero unless they are numbers
	HasAlt, HasWidth, HasHeight, HasLoading bool    // a priority counts as loading
}

// Images adds to each <img> the attributes that complete returns.
func Images(markup string, complete func(Image) string) string {
	if !strings.Contains(markup, "<img") {
		return markup
	}
	var out strings.Builder
	copied := 0
	for s, last := newScanner(markup), lastImage(markup); s.end <= last && s.next(); {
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
				img.Style = string(value)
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

// lastImage returns where the last "<img" starts, in any case. Often that is a logo at the top.
func lastImage(markup string) int {
	last := -1
	for at := 0; ; at++ {
		i := strings.IndexByte(markup[at:], '<')
		if i < 0 {
			return last
		}
		at += i
		if name := markup[at+1:]; len(name) >= 3 && name[0]|0x20 == 'i' && strings.EqualFold(name[:3], "img") {
			last = at
		}
	}
}
