package paperclip

import (
	"fmt"

	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// frameList writes the default export of the previews.
func (l *lowerer) frameList() {
	l.out.Write("export default [\n")
	for _, root := range l.frames() {
		f, title := root.described(), "undefined"
		if f.Title != "" {
			title = syntax.Quote(f.Title)
		}
		l.out.Copy(root.at, "")
		l.out.Write("{ title: ", title, ", width: ", size(f.Width), ", height: ", size(f.Height), ", x: ", size(f.X), ", y: ", size(f.Y))
		l.out.Write(", component: function $$preview() {\n", l.helper("previewing"), ");\n")
		if root.owner == nil {
			l.body(root)
		} else {
			l.sample(root.owner)
		}
		l.out.Write(" },\n")
	}
	l.out.Write("];\n")
}

func size(value *float64) string {
	if value == nil {
		return "undefined"
	}
	return fmt.Sprint(*value)
}

// sample shows a component that is a frame itself, with each child's name in its place.
func (l *lowerer) sample(c *component) {
	l.out.Write("return <", l.functions[c], " {...{")
	for _, p := range c.props().list {
		if c.usesAs(p.name, func(u use) bool { return u.kind == asChild }) {
			l.out.Write(key(p.name), ": ", syntax.Quote(p.name), ", ")
		} else if p.required {
			l.out.Write(key(p.name), ": null, ")
		}
	}
	l.out.Write("}} />;\n}")
}
