package mdx

import (
	"slices"
	"strconv"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
)

// A Dialect is the MDX of another tool. Its JSX is left as typed, and its component has no
// default export unless Open writes one.
type Dialect struct {
	// Image returns the specifier of the file behind a resolved src, if it has one. The nth
	// such picture is written as <$$Image src={$$imagen} />.
	Image func(src string) (specifier string, ok bool)
	// Open returns the start of the component: a function of props that declares $$h, and $$Image if there are any.
	Open func(c Component) string
	// Raw returns the JSX for a child that is finished HTML.
	Raw func(html string) string
	// CheckTag may refuse a start tag as typed, at an offset in it. The message is "" if it does not.
	CheckTag func(tag []byte) (offset int, message, hint string)
}

// Component is what the start of a document's component depends on.
type Component struct {
	Images     []string // their specifiers
	Statements []string // its imports and exports
	Defaults   string   // the properties of $$h for Markdown's elements, each with its comma
}

// image writes a picture of the site as the dialect's component, and reports whether it is one.
func (w *writer) image(attrs []content.Attr) bool {
	specifier, ok := w.dialect.Image(attrs[0].Value)
	if !ok {
		return false
	}
	w.write("<$$Image src={$$image", strconv.Itoa(len(w.images)), "}")
	w.images = append(w.images, specifier)
	w.attributes(slices.DeleteFunc(slices.Clone(attrs), func(a content.Attr) bool {
		return a.Name == "src" || !w.isProcessed && a.Name != "alt" && a.Name != "title"
	}))
	w.write(" />")
	return true
}

func (f *file) component(body *writer) Component {
	c := Component{Images: body.images, Defaults: body.defaults()}
	for _, s := range f.statements {
		c.Statements = append(c.Statements, string(f.code[s.start:s.end]))
	}
	return c
}

func (f *file) checkTags(body *writer) {
	for _, c := range body.copies {
		if c.start == c.end || f.code[c.start] != '<' {
			continue
		}
		if offset, message, hint := f.dialect.CheckTag(f.code[c.start:c.end]); message != "" {
			f.fail(c.start+offset, message, hint)
		}
	}
}
