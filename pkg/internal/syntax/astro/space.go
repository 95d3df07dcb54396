package astro

import (
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// White space follows Astro's compressHTML, which has rules of its own for the
// children of a component.

func (f *file) tidyRoot(nodes []*node) []*node {
	isSpace := func(n *node) bool { return n.isBlank() || n.kind == removed }
	for len(nodes) > 0 && isSpace(nodes[0]) {
		nodes = nodes[1:]
	}
	for len(nodes) > 0 && isSpace(nodes[len(nodes)-1]) {
		nodes = nodes[:len(nodes)-1]
	}
	if last := len(nodes) - 1; last >= 0 && nodes[last].kind == text {
		nodes[last].raw = strings.TrimRight(nodes[last].raw, spaces)
	}
	return f.tidy(nodes, context{})
}

func (f *file) tidy(nodes []*node, in context) []*node {
	if in.keepsSpace {
		return nodes
	}
	isContent := func(n *node) bool { return n.kind != comment && !n.isBlank() }
	first, last := slices.IndexFunc(nodes, isContent), len(nodes)-1
	for last >= 0 && !isContent(nodes[last]) {
		last--
	}
	for i, n := range nodes {
		switch {
		case n.kind != text || f.Config.Whitespace == site.Kept:
		case i > last && i+1 < len(nodes) || i > 0 && (i < first || first < 0):
			n.raw = "" // between the content and a comment at its edge
		case f.Config.Whitespace == site.AsJSX:
			n.raw = joinLines(n.raw)
		default:
			n.raw = collapse(n, in.inHead || len(nodes) == 1)
		}
	}
	return nodes
}

// tidySlotted tidies the children of a component. White space alone gives it no slot.
func (f *file) tidySlotted(parent *node, in context) {
	nodes := parent.children
	parent.children = nil
	for i, n := range nodes {
		besideCode := i > 0 && nodes[i-1].kind == expression || i == 0 && len(nodes) > 1 && nodes[1].kind == expression
		switch {
		case n.isBlank() && besideCode && !in.keepsSpace:
			continue
		case n.kind != text || in.keepsSpace:
		case f.Config.Whitespace == site.AsJSX && n.isBlank():
			n.raw = joinLines(n.raw)
		case f.Config.Whitespace == site.Collapsed:
			n.raw = collapse(n, in.inHead || len(nodes) == 1)
		}
		parent.children = append(parent.children, n)
	}
	if !parent.isCustom() {
		parent.children = slices.DeleteFunc(parent.children, func(n *node) bool { return n.kind == comment })
	}
}

// joinLines does what JSX does: white space that has a line break goes, or becomes one
// space between words.
func joinLines(text string) string {
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\t", " ").Replace(text), "\n")
	for i := range lines {
		if i > 0 {
			lines[i] = strings.TrimLeft(lines[i], " ")
		}
		if i < len(lines)-1 {
			lines[i] = strings.TrimRight(lines[i], " ")
		}
	}
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return line == "" }), " ")
}

// collapse leaves one character of the white space at each end of a text.
func collapse(n *node, needless bool) string {
	if n.isBlank() {
		return map[bool]string{false: " "}[needless]
	}
	one := func(space string) string {
		if strings.Contains(space, "\n") {
			return "\n"
		}
		return " "[:min(1, len(space))]
	}
	start, end := len(n.raw)-len(strings.TrimLeft(n.raw, spaces)), len(strings.TrimRight(n.raw, spaces))
	return one(n.raw[:start]) + n.raw[start:end] + one(n.raw[end:])
}
