package page

import (
	"bytes"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// Element describes an element that has an id.
type Element struct {
	Tag string // in lower case
	// StartsWithText is set if its first child in the browser is a text node that
	// is not all white space, whether or not the page is minified.
	StartsWithText bool
	Hidden         bool // it has that attribute
}

// IDs returns the elements that getElementById can find in the markup, which
// leaves out the content of templates.
func IDs(markup string) map[string]Element {
	ids := map[string]Element{}
	awaiting := "" // the id of the element that was just opened
	for s := newScanner(markup); s.next(); {
		if awaiting != "" && s.kind == html.TextToken && len(bytes.Trim(s.decodedText(), spaces+"\x00")) > 0 {
			element := ids[awaiting]
			element.StartsWithText = true
			ids[awaiting] = element
		}
		awaiting = ""
		a, outerTemplates := s.tag.atom, s.templates
		if a == atom.Template {
			outerTemplates--
		}
		if s.kind != html.StartTagToken || outerTemplates > 0 {
			continue
		}
		id, hidden := "", false
		s.attributes(func(name, value []byte) {
			if string(name) == "id" && id == "" {
				id = string(value)
			}
			hidden = hidden || string(name) == "hidden"
		})
		if _, taken := ids[id]; taken || id == "" {
			continue
		}
		ids[id] = Element{Tag: strings.Clone(s.tag.name), Hidden: hidden}
		if a == atom.Body || s.opened && a != atom.Template && !expelsText(a) {
			awaiting = id
		}
	}
	return ids
}
