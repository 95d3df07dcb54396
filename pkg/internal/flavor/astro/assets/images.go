// Package assets chooses the variants of an image, and writes the rules of a font, as
// astro:assets does.
package assets

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
)

// webpQuality is what Astro has by default, for photos and drawings alike.
const webpQuality = 80

// Wanted is what Astro's getImage is asked for, once it has been checked.
type Wanted struct {
	File, URL             string // one of them
	Width, Height         int
	Format                string
	Strict                bool // the format was asked for, and is not just the default
	Quality               int
	Layout, Fit, Position string
	Widths                []int
	Densities             []float64
}

// Shown is an image as Astro lays it out.
type Shown struct {
	Src        string      `json:"src"`
	Width      int         `json:"width"`
	Height     int         `json:"height"`
	Candidates [][2]string `json:"candidates"` // each a URL and its descriptor
	// Layout has the attributes that make it responsive.
	Layout [][2]string `json:"layout"`
}

// Show chooses the variants of an image by Astro's rules.
func Show(l *media.Library, w Wanted, settings config.Images) (s Shown, err error) {
	var p media.Picture
	if w.File != "" {
		if p, err = l.Picture(w.File); err != nil {
			return s, err
		}
	}
	round := func(x float64) int { return max(1, int(math.Round(x))) }
	s.Width, s.Height = w.Width, w.Height
	switch {
	case p.Width == 0 || p.Height == 0 || w.Width > 0 && w.Height > 0:
	case w.Width > 0:
		s.Height = round(float64(w.Width) * p.Height / p.Width)
	case w.Height > 0:
		s.Width = round(float64(w.Height) * p.Width / p.Height)
	default:
		s.Width, s.Height = round(p.Width), round(p.Height)
	}
	variant := func(width int) media.Variant {
		return w.variant(p, settings, width, round(float64(width)*float64(s.Height)/float64(max(s.Width, 1))))
	}
	address := func(width int) string {
		if w.File == "" {
			return w.URL
		}
		return l.URL(variant(width))
	}
	s.Src = address(s.Width)
	natural := cmp.Or(int(math.Round(p.Width)), math.MaxInt)
	if layout := cmp.Or(w.Layout, settings.Layout, "none"); layout != "none" {
		s.Layout, w.Densities = w.attributes(layout, s.Width), nil
		if w.Widths == nil {
			w.Widths = widthsFor(layout, s.Width, natural, settings.Breakpoints)
		}
	}
	for i, width := range w.Widths {
		w.Widths[i] = min(width, natural)
		// A crop that is higher than its source shrinks, and must not claim to be wider than it is.
		if v := variant(w.Widths[i]); v.Width > 0 && v.Height > int(p.Height) && p.Format != "svg" && w.File != "" {
			actual, _, _ := l.Size(v) // the picture has been read
			w.Widths[i] = min(w.Widths[i], int(actual))
		}
	}
	for _, width := range slices.Compact(slices.Sorted(slices.Values(w.Widths))) {
		s.Candidates = append(s.Candidates, [2]string{address(width), fmt.Sprint(width, "w")})
	}
	for _, density := range slices.Compact(slices.Sorted(slices.Values(w.Densities))) {
		s.Candidates = append(s.Candidates, [2]string{address(round(float64(s.Width) * density)), fmt.Sprint(density, "x")})
	}
	return s, nil
}

func widthsFor(layout string, width, natural int, breakpoints []int) []int {
	if len(breakpoints) == 0 {
		breakpoints = []int{640, 750, 828, 1080, 1280, 1668, 2048, 2560}
	}
	switch {
	case layout == "full-width":
		return slices.DeleteFunc(slices.Clone(breakpoints), func(w int) bool { return w > natural })
	case width == 0:
		return nil
	case layout == "fixed":
		return []int{width, 2 * width}
	}
	return slices.DeleteFunc(append([]int{width, 2 * width}, breakpoints...), func(w int) bool { return w > min(2*width, natural) })
}

func (w Wanted) attributes(layout string, width int) [][2]string {
	sizes := map[string]string{"constrained": "(min-width: #px) #px, 100vw", "fixed": "#px", "full-width": "100vw"}[layout]
	all := [][2]string{
		{"sizes", strings.ReplaceAll(sizes, "#", fmt.Sprint(width))},
		{"data-astro-image", layout},
		{"data-astro-image-pos", strings.Join(strings.Fields(cmp.Or(w.Position, "center")), "-")},
	}
	if slices.Contains([]string{"fill", "contain", "cover", "scale-down"}, w.Fit) {
		all = append(all, [2]string{"data-astro-image-fit", w.Fit})
	}
	return all
}

func (w Wanted) variant(p media.Picture, settings config.Images, width, height int) media.Variant {
	v := media.Variant{File: p.File}
	if settings.Untouched || w.Format == "gif" && p.Format == "gif" {
		v.Format = media.Original
	}
	if v.Format == media.Original || p.Format == "svg" {
		return v
	}
	v.Variant = image.Variant{Width: width, Height: height, Format: cmp.Or(w.Format, "webp"), Quality: w.Quality, Strict: w.Strict}
	if v.Format == "webp" {
		v.Quality = cmp.Or(v.Quality, webpQuality)
	}
	switch isWider := p.Width*float64(height) > p.Height*float64(width); w.Fit {
	case "", "none", "cover":
		for _, word := range strings.Fields(w.Position) {
			toward := map[string][2]int{"left": {-1, 0}, "right": {1, 0}, "top": {0, -1}, "bottom": {0, 1}}[word]
			v.Crop.X, v.Crop.Y = cmp.Or(toward[0], v.Crop.X), cmp.Or(toward[1], v.Crop.Y)
		}
	case "fill":
		v.Crop.None = true
	default: // all of it, within the size or around it
		if isWider == (w.Fit == "outside") {
			v.Width = 0
		} else {
			v.Height = 0
		}
	}
	return v
}

// ResponsiveCSS is the stylesheet that image.responsiveStyles asks for.
func ResponsiveCSS() string {
	css := `:where([data-astro-image]){height:auto}:where([data-astro-image=full-width]){width:100%}:where([data-astro-image=constrained]){max-width:100%}`
	for _, fit := range []string{"fill", "contain", "cover", "scale-down"} {
		css += "[data-astro-image-fit=" + fit + "]{object-fit:" + fit + "}"
	}
	for _, position := range []string{"top", "bottom", "left", "right", "top left", "top right", "bottom left", "bottom right"} {
		selector := ""
		for word := range strings.FieldsSeq(position) {
			selector += "[data-astro-image-pos*=" + word + "]"
		}
		css += selector + "{object-position:" + position + "}"
	}
	return "@layer astro.images{" + css + "}"
}

// ImageAttributes returns the function that gives an image in Markdown its attributes.
func ImageAttributes(library *media.Library, settings config.Images) func(string) []content.Attr {
	return func(src string) []content.Attr {
		v, ok := media.ParseToken(src)
		if !ok {
			return []content.Attr{{Name: "src", Value: src}}
		}
		shown, _ := Show(library, Wanted{File: v.File}, settings) // resolving the link has reported it
		attrs := []content.Attr{{Name: "src", Value: shown.Src}, {Name: "loading", Value: "lazy"}, {Name: "decoding", Value: "async"}}
		var srcset []string
		for _, candidate := range shown.Candidates {
			srcset = append(srcset, candidate[0]+" "+candidate[1])
		}
		for _, a := range append(shown.Layout, [2]string{"srcset", strings.Join(srcset, ", ")}, [2]string{"width", fmt.Sprint(shown.Width)}, [2]string{"height", fmt.Sprint(shown.Height)}) {
			if a[1] != "" && a[1] != "0" {
				attrs = append(attrs, content.Attr{Name: a[0], Value: a[1]})
			}
		}
		return attrs
	}
}
