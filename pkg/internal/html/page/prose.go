package page

import (
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// firstNote is the id of a document's first reference to a footnote.
const firstNote = `id="fnref:1"`

// DistinctNotes gives the footnotes of each document on a page ids of their own. The first
// keeps fn:1 and fnref:1; the second gets fn2:1 and fnref2:1.
func DistinctNotes(markup string) string {
	if strings.Count(markup, firstNote) < 2 {
		return markup
	}
	// A document starts at its first reference, and ends with its list. One may hold another.
	type document struct{ number, listDepth int }
	var open []document
	var out strings.Builder
	count, copied := 0, 0
	for s := newScanner(markup); s.next(); {
		if len(open) > 0 && len(s.open) < open[len(open)-1].listDepth {
			open = open[:len(open)-1]
		}
		if s.kind != html.StartTagToken {
			continue
		}
		if strings.Contains(s.raw(), firstNote) {
			count++
			open = append(open, document{number: count})
		}
		if len(open) == 0 {
			continue
		}
		current := &open[len(open)-1]
		if strings.Contains(s.raw(), `role="doc-endnotes"`) {
			current.listDepth = len(s.open)
		}
		if current.number > 1 && strings.Contains(s.raw(), "fn") {
			tag := s.raw()
			for _, start := range [...]string{` id="fn`, ` id="fnref`, ` href="#fn`, ` href="#fnref`} {
				tag = strings.Replace(tag, start+":", start+strconv.Itoa(current.number)+":", 1)
			}
			out.WriteString(markup[copied:s.start] + tag)
			copied = s.end
		}
	}
	return out.String() + markup[copied:]
}

// LeftToRightCode gives dir="ltr" to code, and to a <pre> that holds it, unless they have a
// direction. In text that runs from right to left, a browser would show "f();" as ";()f".
func LeftToRightCode(markup string) string {
	var out strings.Builder
	copied, depth := 0, 0 // that of the element which has settled the direction, or 0
	for s := newScanner(markup); s.next(); {
		if len(s.open) < depth {
			depth = 0
		}
		a := s.tag.atom
		isCode := a == atom.Code || a == atom.Kbd || a == atom.Samp || a == atom.Pre && strings.HasPrefix(markup[s.end:], "<code")
		if s.kind != html.StartTagToken || !isCode || depth > 0 {
			continue
		}
		depth = len(s.open)
		hasDirection := false
		s.attributes(func(name, _ []byte) { hasDirection = hasDirection || string(name) == "dir" })
		if !hasDirection {
			at := s.start + len("<") + len(s.tag.name)
			out.WriteString(markup[copied:at] + ` dir="ltr"`)
			copied = at
		}
	}
	return out.String() + markup[copied:]
}
