package paperclip

import (
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

var jsxName = regexp.MustCompile(`^[A-Za-z][\w-]*(:[A-Za-z][\w-]*)?$`)

func (l *lowerer) attributes(n *node, t target) {
	if t.fragment {
		l.refuseOnFragment(n)
		return
	}
	for _, a := range n.attributes {
		if a.name == "class" || a.name == "tagName" && !t.isInstance() {
			continue
		}
		l.out.Write(" ")
		l.out.Copy(a.at, "")
		opening, closing := a.name+"={", "}"
		if a.name == "" {
			opening = "{..."
		} else if !jsxName.MatchString(a.name) {
			opening, closing = "{...{"+key(a.name)+": ", "}}"
		}
		l.out.Write(opening)
		l.attribute(n, t, a)
		l.out.Write(closing)
	}
	l.classAttribute(n, t)
}

func (l *lowerer) refuseOnFragment(n *node) {
	const hint = "Put it on an element, inside the fragment or around it."
	if len(n.attributes) > 0 {
		l.fail(l.place(n.attributes[0].at), hint, "a <fragment> is no element, so it has no attributes")
	}
	if n.styleAt != 0 {
		l.fail(l.place(n.styleAt), hint, "a <fragment> is no element, so it has no style")
	}
}

// attribute writes a value. What text means to a component depends on where that puts
// it: "$5" is text in a title, and a reference in a class.
func (l *lowerer) attribute(n *node, t target, a *attribute) {
	text, isStatic := a.static()
	switch {
	case a.bare && (t.isInstance() || a.name == "nodisplay" || a.name == "noshow"):
		l.out.Write("true")
	case t.isInstance() && holdsClasses(t, a):
		l.out.Write(l.helper("classes"), "[")
		l.classes(n, a.parts, classProp.MatchString(a.name))
		l.out.Write("])")
	case isStatic && relativeURL.MatchString(text) && (!t.isInstance() && loadsFile(n.tag, a.name) || t.component.usesAs(a.name, isFileUse)):
		l.fileURL(text, a.parts[0].at)
	default:
		l.value(n, a)
	}
}

func holdsClasses(t target, a *attribute) bool {
	if t.component == nil {
		return classProp.MatchString(a.name) && a.sole() == nil
	}
	mayRefer := slices.ContainsFunc(a.parts, func(p part) bool { return strings.Contains(p.text, "$") })
	return (mayRefer || classProp.MatchString(a.name)) && t.component.usesAs(a.name, isClassUse)
}

func isClassUse(u use) bool { return u.kind == asClass }

func isFileUse(u use) bool { return u.kind == asAttribute && loadsFile(u.tag, u.attribute) }

func loadsFile(tag, attribute string) bool {
	return attribute == "poster" && tag == "video" ||
		attribute == "src" && slices.Contains([]string{"img", "source", "video", "audio", "track", "input", "embed"}, tag)
}

// relativeURL matches a URL with no scheme, that starts neither at the root nor at the page.
var relativeURL = regexp.MustCompile(`^[^/#?:\s][^/#?:]*([/#?]|$)`)

// fileURL imports the file that a relative URL names, and writes its address.
func (l *lowerer) fileURL(written string, at int) {
	file, suffix := written, ""
	if i := strings.IndexAny(written, "?#"); i >= 0 {
		file, suffix = written[:i], written[i:]
	}
	if decoded, err := url.PathUnescape(file); err == nil {
		file = decoded
	}
	if !strings.HasPrefix(file, "./") && !strings.HasPrefix(file, "../") {
		file = "./" + file
	}
	variable, property := l.variable("f"), ".src"
	if !slices.Contains([]string{".png", ".jpg", ".jpeg", ".webp", ".avif", ".gif", ".svg"}, strings.ToLower(path.Ext(file))) {
		file, property = file+"?url", ""
	}
	l.files = append(l.files, imported{file, variable, at})
	l.out.Write(variable, property)
	if suffix != "" {
		l.out.Write(" + ", syntax.Quote(suffix))
	}
}

// value writes an attribute's value as it is written.
func (l *lowerer) value(n *node, a *attribute) {
	if text, isStatic := a.static(); isStatic || a.bare {
		l.out.Write(syntax.Quote(text))
	} else if e := a.sole(); e != nil {
		l.expr(n, e)
	} else {
		l.joinParts(n, a.name, a.parts)
	}
}

func (l *lowerer) joinParts(n *node, name string, parts []part) {
	l.out.Write(l.helper("text"), syntax.Quote(name), ", [")
	for _, p := range parts {
		if p.expr != nil {
			l.expr(n, p.expr)
		} else {
			l.out.Write(syntax.Quote(p.text))
		}
		l.out.Write(", ")
	}
	l.out.Write("])")
}
