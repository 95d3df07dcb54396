package minify

import (
	"bytes"
	"regexp"

	htmlmin "github.com/tdewolff/minify/v2/html"

	"github.com/kastro-ssg/kastro/pkg/internal/html/page"
)

// HTML collapses the white space in a page's text, drops that between paragraphs and the
// like, and minifies the JSON in its scripts. The tags are left to page.Minifier, which
// knows when an end tag can go.
func HTML(doc []byte) []byte {
	if bytes.Contains(doc, []byte(markCharacter)) {
		return doc
	}
	m := mask{mark: markCharacter}
	for kind, part := range page.Parts(doc) {
		switch {
		case kind == page.Gap:
		case kind == page.JSON:
			m.hide(minifyJSON(part))
		case kind == page.Prose && !hasDelicateText(part):
			m.show(part)
		default:
			m.hide(part)
		}
	}
	return m.run(&htmlmin.Minifier{KeepWhitespace: true}, doc)
}

// delicateText matches what the minifier may turn into other text: a bare "<", an entity with
// no semicolon, one that spells the start of another (&#38;lt;), and a control character.
var delicateText = regexp.MustCompile(`<|&(?:#?\w+(?:[^\w;]|$)|[&#]&)|(?i:&(?:#0*38|#x0*26|amp);[#&\w])|&#(?:0*(?:[12]?\d|3[01]|1[2-5]\d)|[xX]0*[189]?[[:xdigit:]]);`)

func hasDelicateText(text []byte) bool {
	return bytes.ContainsAny(text, "&<") && delicateText.Match(text)
}
