package paperclip

import (
	"regexp"
	"slices"
	"strings"
)

// Frame is a preview. What its @frame does not say is empty or nil.
type Frame struct {
	Title  string   `json:"title,omitempty"`
	Width  *float64 `json:"width,omitempty"`
	Height *float64 `json:"height,omitempty"`
	X      *float64 `json:"x,omitempty"`
	Y      *float64 `json:"y,omitempty"`
	Line   int      `json:"line"` // where its markup starts
	Markup string   `json:"-"`    // its tags, attributes and text, to know it by when it has moved
}

// Frames lists the visible frames of a .pc file, in the order in which the module of
// its previews has them. It reads no other file.
func Frames(file, text string) ([]Frame, error) {
	d := parse(file, text)
	if d.err != nil {
		return nil, d.err
	}
	var frames []Frame
	for _, root := range d.frames() {
		frame := root.described()
		frame.Line, frame.Markup = d.place(root.at).Position().Line, root.outline()
		frames = append(frames, frame)
	}
	return frames, nil
}

// outline spells out a node's markup, less its styles and bindings.
func (n *node) outline() string {
	var words []string
	n.walk(func(n *node) {
		words = append(words, n.tag, strings.TrimSpace(n.text))
		for _, a := range n.attributes {
			words = append(words, a.name, a.variant)
			for _, p := range a.parts {
				words = append(words, p.text)
			}
		}
	})
	return strings.Join(words, " ")
}

// frames returns the roots that are shown: previews, and components that have a @frame.
func (d *document) frames() []*node {
	return slices.DeleteFunc(slices.Clone(d.roots), func(root *node) bool {
		if root.kind == styleNode || root.frame == nil {
			return root.kind == styleNode || root.owner != nil
		}
		return root.frame.hidden
	})
}

func (n *node) described() Frame {
	if n.frame == nil {
		return Frame{}
	}
	return n.frame.Frame
}

// annotation is a @frame in the comment before a root.
type annotation struct {
	Frame
	hidden bool
}

var (
	frameStart = regexp.MustCompile(`(^|\s)@frame\s*\{`)
	frameKey   = regexp.MustCompile(`^("\w+"|\w+)`)
)

const frameHint = `Write @frame { title: "Name", width: 400, height: 300, x: 0, y: 0, visible: true }, with any of those keys.`

// annotation reads the @frame in the comment that goes on to end, if there is one.
func (p *parser) annotation(end int) *annotation {
	found := frameStart.FindStringIndex(p.text[p.pos:end])
	if found == nil {
		return nil
	}
	a := &annotation{}
	p.pos += found[1]
	for p.skipSpace(); p.more() && !p.sees("}"); p.skipSpace() {
		start := p.pos
		key := p.match(frameKey)
		p.skipSpace()
		if key == "" || !p.eat(":") {
			p.stop(start, frameHint, "expected a key of @frame, or }")
			break
		}
		if key[0] == '"' {
			key = key[1 : len(key)-1]
		}
		p.skipSpace()
		value := &expr{at: p.pos}
		p.atom(value)
		if p.pos > end {
			p.stop(value.at, "Close the quote before the comment ends.", "this text is never closed")
		} else if !slices.Contains([]string{"title", "visible", "width", "height", "x", "y"}, key) {
			p.stop(start, frameHint, "@frame has no key %s", key)
		} else if wanted := a.set(key, value.value); wanted != "" {
			p.stop(value.at, frameHint, "the %s of a frame must be %s", key, wanted)
		}
		p.skipSpace()
		p.eat(",")
	}
	return a
}

// set takes a value. If it cannot, it says what the value must be.
func (a *annotation) set(key string, value any) (wanted string) {
	size, isNumber := value.(float64)
	switch key {
	case "title":
		title, ok := value.(string)
		a.Title = title
		if !ok {
			return "text in quotes"
		}
	case "visible":
		visible, ok := value.(bool)
		a.hidden = !visible
		if !ok {
			return "true or false"
		}
	default:
		*map[string]**float64{"width": &a.Width, "height": &a.Height, "x": &a.X, "y": &a.Y}[key] = &size
		if !isNumber {
			return "a number"
		} else if len(key) > 1 && size <= 0 {
			return "more than 0"
		}
	}
	return ""
}
