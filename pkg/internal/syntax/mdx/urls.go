package mdx

import (
	"html"
	"regexp"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/html/reference"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// attribute is one of a tag's. Its value, if it has one, is with its quotes or braces. A spread has no name.
type attribute struct {
	name  string
	value span
}

// stringLiteral matches a string that has no escape and no substitution.
var stringLiteral = regexp.MustCompile("\"[^\"\\\\\\n]*\"|'[^'\\\\\\n]*'|`[^`\\\\$]*`")

// piece writes a tag or an expression as it was typed, but for the URLs of files in an
// element. A component's props stay: only it knows what they mean.
func (w *writer) piece(p piece) {
	if p.kind == rawElement {
		w.rawElement(p)
	} else {
		w.tag(p)
	}
}

func (w *writer) tag(p piece) {
	done := p.start
	for _, a := range p.attributes {
		if w.files == nil || !isElement(p.name) {
			break
		}
		if a.name == "" || a.value == (span{}) {
			continue
		}
		typed := string(w.code[a.value.start:a.value.end])
		if now := w.attributeValue(p, a, typed); now != typed {
			w.copy(span{done, a.value.start})
			w.write(now)
			done = a.value.end
		}
	}
	w.copy(span{done, p.end})
}

// isElement reports whether JSX takes a tag's name for HTML's.
func isElement(name string) bool {
	return name != "" && 'a' <= name[0] && name[0] <= 'z' && !strings.Contains(name, ".")
}

// attributeValue returns the JSX for a value with its URLs resolved.
func (w *writer) attributeValue(p piece, a attribute, typed string) string {
	rewrite := func(value string) string {
		tag := reference.Tag{Name: p.name, Text: string(w.code[p.start:p.end])}
		return reference.InAttribute(tag, a.name, value, w.files.From(w.origin(a.value.start)))
	}
	inner := typed[1 : len(typed)-1]
	if typed[0] != '{' {
		old := html.UnescapeString(inner)
		if now := rewrite(old); now != old {
			return "{" + syntax.Quote(now) + "}"
		}
		return typed
	}
	// A style is an object of strings. In any other expression, a string may be only part of a URL.
	if inner = strings.TrimSpace(inner); a.name != "style" && stringLiteral.FindString(inner) != inner {
		return typed
	}
	return stringLiteral.ReplaceAllStringFunc(typed, func(literal string) string {
		old := literal[1 : len(literal)-1]
		if now := rewrite(old); now != old {
			return syntax.Quote(now)
		}
		return literal
	})
}

// rawElement writes a <script> or a <style> with its content as a string.
func (w *writer) rawElement(p piece) {
	start := p
	start.end = p.content.start
	w.tag(start)
	text := string(w.code[p.content.start:p.content.end])
	if p.name == "style" && w.files != nil {
		text = reference.InCSS(text, w.files.From(w.doc.BodyOffset+p.content.start))
	}
	w.Text(text)
	w.copy(span{p.content.end, p.end})
}
