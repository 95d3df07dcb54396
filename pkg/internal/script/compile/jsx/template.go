package jsx

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/kastro-ssg/kastro/pkg/internal/script/compile/js"
)

// A template is the fixed part of some nested elements.
type template struct {
	lowerer
	alone      bool // it is for one element, whose children are all operands
	markup     strings.Builder
	elements   []element
	operations []operation
}

type element struct {
	tag    string
	parent int
}

type operation struct {
	element int
	helper  string
	args    []js.Expr
}

var (
	voidTags = strings.Fields("area base br col embed hr img input link meta source track wbr")
	// textTags have content that a parser reads in a way of its own.
	textTags = strings.Fields("style textarea title pre listing xmp iframe noscript")
	svgTags  = strings.Fields(`animate animateMotion animateTransform circle clipPath defs desc ellipse filter foreignObject g
		image line linearGradient marker mask mpath path pattern polygon polyline radialGradient rect set stop switch symbol
		text textPath tspan use view`)
)

// isInSVG reports whether an element is one that only an svg can hold. A link is, if its content is.
func (l lowerer) isInSVG(el js.Element) bool {
	tag, _ := js.Text(el.Tag)
	if tag == "a" {
		return slices.ContainsFunc(el.Children, func(child js.Expr) bool {
			inner, ok := l.file.Element(child)
			return ok && l.isInSVG(inner)
		})
	}
	return slices.Contains(svgTags, tag) || strings.HasPrefix(tag, "fe") && js.IsCapitalised(tag[2:])
}

func (l lowerer) template(loc js.Loc, el js.Element) js.Expr {
	tag, _ := js.Text(el.Tag)
	svg := l.isInSVG(el)
	// A parser moves or drops what may not be nested, such as a div in a p. Then each element is made apart.
	for _, alone := range []bool{false, true} {
		t := &template{lowerer: l, alone: alone}
		t.add(loc, el, -1)
		if indexes, ok := t.indexes(svg); ok {
			return t.clone(loc, svg, indexes)
		}
	}
	l.Refuse(loc, "the browser cannot make a <"+tag+"> from JSX", "Render it at build time, and bind its attributes and children.")
	return js.String(loc, "")
}

func (t *template) clone(loc js.Loc, svg bool, indexes []int) js.Expr {
	// The parser closes what is still open at the end.
	markup := t.markup.String()
	for strings.HasSuffix(markup, ">") && strings.HasPrefix(markup[strings.LastIndex(markup, "<"):], "</") {
		markup = markup[:strings.LastIndex(markup, "<")]
	}
	args := []js.Expr{js.String(loc, markup)}
	for _, op := range t.operations {
		head := []js.Expr{t.file.Raw(loc, strconv.Itoa(indexes[op.element])), t.Library(loc, op.helper)}
		args = append(args, js.Array(loc, append(head, op.args...)...))
	}
	if svg {
		return t.call(loc, "cloneSVG", args...)
	}
	return t.call(loc, "clone", args...)
}

func (t *template) operate(index int, helper string, args ...js.Expr) {
	t.operations = append(t.operations, operation{index, helper, args})
}

func (t *template) add(loc js.Loc, el js.Element, parent int) {
	tag, _ := js.Text(el.Tag)
	index := len(t.elements)
	t.elements = append(t.elements, element{tag, parent})
	switch isVoid := slices.Contains(voidTags, tag); {
	case tag == "script" || tag == "template":
		t.Refuse(loc, "the browser cannot make a <"+tag+"> from JSX", "Render it at build time, or make it with document.createElement.")
	case isVoid && len(el.Children) > 0:
		t.Refuse(loc, "<"+tag+"> cannot have children", "Put them beside it.")
	}
	t.markup.WriteString("<" + tag)
	last, children := t.attributes(loc, el, index)
	t.markup.WriteString(">")
	t.children(index, t.flatten(children))
	t.operations = append(t.operations, last...)
	if !slices.Contains(voidTags, tag) {
		t.markup.WriteString("</" + tag + ">")
	}
}

func (t *template) flatten(children []js.Expr) (flat []js.Expr) {
	for _, child := range children {
		if inner, ok := t.file.Element(child); ok && inner.Tag.Data == nil {
			flat = append(flat, t.flatten(inner.Children)...)
		} else {
			flat = append(flat, child)
		}
	}
	return flat
}

var textEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", "\r", "&#13;")

// children writes the fixed children. A run of others, with the text that follows them, goes
// before the next fixed element or else at the end, so a template needs no placeholders.
func (t *template) children(parent int, children []js.Expr) {
	var run []js.Expr
	isFixed := !t.alone && !slices.Contains(textTags, t.elements[parent].tag)
	for _, child := range children {
		inner, isJSX := t.file.Element(child)
		_, isPlain := js.Text(inner.Tag)
		text, isText := js.Text(child)
		switch {
		case isFixed && isJSX && isPlain:
			if len(run) > 0 {
				t.operate(len(t.elements), "before", run...)
			}
			run = nil
			t.add(child.Loc, inner, parent)
		case isFixed && isText && len(run) == 0 && !strings.Contains(text, "\x00"):
			t.markup.WriteString(textEscaper.Replace(text))
		default:
			run = append(run, child)
		}
	}
	if len(run) > 0 {
		t.operate(parent, "append", run...)
	}
}

// indexes returns the place of each element among those that a browser makes of the markup.
// It fails if they are not nested as they were written, but for the parts that a table implies.
func (t *template) indexes(svg bool) (indexes []int, ok bool) {
	markup, count := t.markup.String(), 0
	if svg {
		markup = "<svg>" + markup
	}
	roots, err := html.ParseFragment(strings.NewReader(markup), &html.Node{Type: html.ElementNode, Data: "template", DataAtom: atom.Template})
	if err != nil || len(roots) != 1 {
		return nil, false
	}
	var visit func(n *html.Node, parent int) bool
	visit = func(n *html.Node, parent int) bool {
		if n.Type != html.ElementNode {
			return true
		}
		next := len(indexes)
		switch {
		case svg && count == 0:
		case next < len(t.elements) && t.elements[next].parent == parent && strings.EqualFold(t.elements[next].tag, n.Data):
			indexes, parent = append(indexes, count), next
		case n.DataAtom != atom.Tbody && n.DataAtom != atom.Tr && n.DataAtom != atom.Colgroup:
			return false
		}
		count++
		for child := range n.ChildNodes() {
			if !visit(child, parent) {
				return false
			}
		}
		return true
	}
	ok = visit(roots[0], -1)
	return indexes, ok && len(indexes) == len(t.elements)
}
