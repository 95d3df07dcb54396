package page

import (
	"bytes"
	"iter"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// PartKind says what may change in a part of a document.
type PartKind int

// The kinds of part.
const (
	Exact PartKind = iota // a tag, a comment, or text whose white space counts
	Prose                 // text in which a browser collapses white space, unless a stylesheet says otherwise
	Gap                   // white space between two blocks, which a browser does not show
	JSON                  // the content of a script that holds data
)

// keepsSpaces reports whether a tag's style or class says so, or its text is a diagram's source.
func keepsSpaces(tag string) bool {
	return slices.ContainsFunc([]string{"white-space", "whitespace-", "pre-wrap", "pre-line", "contenteditable", "mermaid"}, func(word string) bool {
		return len(tag) > len(word) && strings.Contains(tag, word)
	})
}

// Parts cuts a document into its tokens.
func Parts(doc []byte) iter.Seq2[PartKind, []byte] {
	return func(yield func(PartKind, []byte) bool) {
		s := newScanner(string(doc))
		hashed := bytes.Contains(doc, []byte("'sha")) // a policy may name a script by its hash
		isJSON, exactFrom := false, 0                 // the depth of the outermost element whose text is exact
		for last := ""; s.next() && !s.repaired; {
			if len(s.open) < exactFrom {
				exactFrom = 0
			}
			kind := Exact
			switch {
			case s.kind == html.StartTagToken:
				if exactFrom == 0 && s.opened && (holdsExactText(s.tag) || keepsSpaces(s.raw())) {
					exactFrom = len(s.open)
				} else if isDocumentPart(s.tag.atom) && keepsSpaces(s.raw()) {
					exactFrom = -1 // to the end
				}
				isJSON = s.tag.atom == atom.Script && !hashed && hasJSONType(s)
			case s.kind == html.TextToken && s.parent.atom == atom.Script && isJSON:
				kind = JSON
			case s.kind == html.TextToken && exactFrom == 0 && isGap(last, s.raw(), s.markup[s.end:]):
				kind = Gap
			case s.kind == html.TextToken && exactFrom == 0:
				kind = Prose
			}
			last = s.raw()
			if !yield(kind, doc[s.start:s.end]) {
				return
			}
		}
		yield(Exact, doc[s.start:])
	}
}

// isGap reports whether a text is white space between the tags of two blocks. Stylesheets
// often put list items and <div>s side by side, so one of the two must be a block of prose.
func isGap(before, text, after string) bool {
	if !isBlank(text) {
		return false
	}
	first, second := blockOf(before), blockOf(after)
	return min(first, second) >= anyBlock && max(first, second) == proseBlock
}

const (
	noBlock = iota
	anyBlock
	proseBlock
)

// blockOf judges the tag that some markup starts with.
func blockOf(markup string) int {
	tag, _, isWhole := strings.Cut(markup, ">")
	name, isTag := strings.CutPrefix(tag, "<")
	if !isWhole || !isTag {
		return noBlock
	}
	switch a := readTag(strings.TrimPrefix(name, "/") + ">").atom; {
	case strings.Contains(tag, "style=") || a != atom.Pre && strings.Contains(tag, "class="):
		return noBlock
	case a == atom.P, a == atom.Pre, a == atom.Blockquote, a == atom.Ul, a == atom.Ol, a == atom.Hr, isHeading(a), expelsText(a):
		return proseBlock
	case a == atom.Li, a == atom.Td, a == atom.Th, a == atom.Body, closesParagraph(a):
		return anyBlock
	}
	return noBlock
}

func holdsExactText(e element) bool {
	switch e.atom {
	case atom.Pre, atom.Listing, atom.Textarea, atom.Code, atom.Kbd, atom.Samp, atom.Template, atom.Title:
		return true
	}
	// What a custom element does with its text is not known.
	return holdsRawText(e.atom) || e.namespace != 0 || strings.Contains(e.name, "-")
}

func hasJSONType(s *scanner) (is bool) {
	s.attributes(func(name, value []byte) {
		is = is || string(name) == "type" && (bytes.HasSuffix(value, []byte("json")) || string(value) == "importmap" || string(value) == "speculationrules")
	})
	return is
}
