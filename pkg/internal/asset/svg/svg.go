// Package svg prepares an SVG picture for a site. Its text comes in, and out
// goes either a minified file, or markup for a page in which every name that
// could meet the page's own has been replaced.
//
// It rounds nothing and reshapes nothing. tdewolff's SVG minifier has no setting
// that keeps a picture: it trims the spaces between runs of text, drops
// xml:space and dots drawn as empty lines, and treats an id like 1.0 as a number.
package svg

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tdewolff/parse/v2"
)

const (
	nsSVG    = "http://www.w3.org/2000/svg"
	nsHTML   = "http://www.w3.org/1999/xhtml"
	nsMathML = "http://www.w3.org/1998/Math/MathML"
	nsXLink  = "http://www.w3.org/1999/xlink"

	maxDepth = 500
	spaces   = " \t\r\n"
)

// SVG is a parsed picture. It is safe for concurrent use.
type SVG struct {
	root   *node
	prolog string // what must stay ahead of the root: licences and stylesheet links
	xlink  bool   // some attribute is in that namespace
	// A selector counts siblings, so elements that are left out keep their place.
	positional bool
}

// node is an element or, without a name, text.
type node struct {
	space, name string
	attributes  [][2]string // with no prefix but xlink: and xml:
	children    []*node
	text        string
}

func (n *node) get(name string) string {
	for _, a := range n.attributes {
		if a[0] == name {
			return a[1]
		}
	}
	return ""
}

// content returns the text directly in n.
func (n *node) content() string {
	var b strings.Builder
	for _, child := range n.children {
		b.WriteString(child.text)
	}
	return b.String()
}

func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, child := range n.children {
		child.walk(visit)
	}
}

// Size returns the size in CSS pixels that the root's width, height and viewBox
// give, or zeros if they leave it open.
func (s *SVG) Size() (width, height float64) {
	width, height = pixels(s.root.get("width")), pixels(s.root.get("height"))
	if width > 0 && height > 0 {
		return width, height
	}
	box := strings.Fields(strings.ReplaceAll(s.root.get("viewBox"), ",", " "))
	if len(box) != 4 {
		return 0, 0
	}
	switch w, h := pixels(box[2]), pixels(box[3]); {
	case w == 0 || h == 0:
		return 0, 0
	case width > 0:
		return width, width * h / w
	case height > 0:
		return height * w / h, height
	default:
		return w, h
	}
}

// pixels returns a positive, absolute length, or 0.
func pixels(length string) float64 {
	length = strings.ToLower(strings.TrimSpace(length))
	end := parse.Number([]byte(length))
	n, err := strconv.ParseFloat(length[:end], 32)
	if err != nil || n < 0 {
		return 0
	}
	n, _ = strconv.ParseFloat(length[:end], 64) // in range, as it was for 32 bits
	return n * map[string]float64{
		"": 1, "px": 1, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "pt": 96.0 / 72, "pc": 16, "em": 16, "rem": 16, "ex": 8,
	}[length[end:]]
}

// Names returns, sorted, every name that Inline passes to rename: the ids, and
// the classes, keyframes and font families that the picture's own styles define.
// It has "svg" too if a selector must be scoped to the picture.
func (s *SVG) Names() []string {
	var names []string
	s.Inline(func(name string) string {
		names = append(names, name)
		return name
	})
	slices.Sort(names)
	return slices.Compact(names)
}
