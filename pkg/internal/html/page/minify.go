package page

import (
	"bytes"
	"errors"
	"io"
	"strings"

	lexer "github.com/tdewolff/parse/v2/html"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// Minify shortens a document and keeps its DOM, but for comments, white space
// before the body, and white space in inline scripts and styles. It drops quotes,
// needless entities and the end tags that the next tag implies.
//
// The tags are written here because tdewolff's HTML minifier has no setting that
// keeps a DOM: it always collapses white space, trims and drops attributes, and
// rewrites the content of meta elements.
func (m *Minifier) Minify(doc []byte) ([]byte, error) {
	w := writer{scanner: newScanner(string(doc)), inline: m, out: make([]byte, 0, len(doc))}
	// What is safe to drop depends on the open elements, so markup that a browser
	// has to repair is left as it is from that point on.
	for w.next() && !w.repaired {
		w.token()
	}
	if w.z != nil && w.z.Err() != nil && !errors.Is(w.z.Err(), io.EOF) {
		return nil, w.z.Err()
	}
	w.settle(false)
	return append(w.out, doc[w.start:]...), nil
}

type writer struct {
	*scanner
	inline *Minifier
	out    []byte

	pending    element  // an end tag held back until the next token shows whether it is needed
	joins      bool     // what was written last could read differently with text right after it
	language   language // of the open script or style
	hashedCode bool     // a policy names inline code by its hash
	noscript   bool     // one was passed; where scripts are off, its tags may have closed others
	quoting    []byte
}

func (w *writer) token() {
	raw, a := w.raw(), w.tag.atom
	if w.parent.namespace != 0 || w.foreign > 0 || w.tag.namespace != 0 {
		w.settle(false)
		w.out, w.joins = append(w.out, raw...), false
		return
	}
	switch w.kind {
	case html.CommentToken:
		if w.inline.Verbatim || isMark(raw) {
			w.settle(false)
			w.out, w.joins = append(w.out, raw...), false
		} else if w.joins {
			w.out, w.joins = append(w.out, "<!---->"...), false
		}
	case html.TextToken:
		w.settle(false)
		w.text(raw)
	case html.StartTagToken:
		w.settle(impliedByStart(w.pending.atom, a))
		w.writeTag(raw)
		// A line break right after these tags is not text.
		w.joins = a == atom.Pre || a == atom.Listing
	case html.EndTagToken:
		w.settle(impliedByEnd(w.pending.atom, a))
		w.pending, w.joins = w.tag, false
	default:
		w.settle(false)
		w.out, w.joins = append(w.out, raw...), false
	}
}

// settle writes the pending end tag, unless the current token implies it.
func (w *writer) settle(implied bool) {
	if w.pending.name != "" && (!implied || w.noscript) {
		w.out = append(append(append(w.out, "</"...), w.pending.name...), '>')
	}
	w.pending = element{}
}

func (w *writer) text(raw string) {
	switch parent := w.parent.atom; {
	case !w.inBody && len(w.open) == 0:
		// White space between the elements of the head.
	case parent == atom.Script || parent == atom.Style:
		if !w.hashedCode && !w.inline.Verbatim {
			raw = w.inline.shorten(w.language, raw)
		}
		w.out = append(w.out, raw...)
	case holdsRawText(parent), parent == atom.Textarea, parent == atom.Title:
		w.noscript = w.noscript || parent == atom.Noscript
		w.out = append(w.out, raw...)
	default:
		w.out = appendText(w.out, raw)
		// The comments in "&<!---->lt;", "<<!---->b" and "\r<!---->\n" matter. In a
		// table, so does one that parts white space from text that is moved out.
		last := raw[len(raw)-1]
		w.joins = endsInEntity(raw) || last == '<' || last == '\r' || expelsText(parent)
	}
}

// endsInEntity reports whether more text could make an entity of the end of some.
func endsInEntity(text string) bool {
	end := len(text) - 1
	for end > 0 && (text[end] == '#' || isAlphanumeric(text[end])) {
		end--
	}
	return text[end] == '&'
}

// appendText appends text without the entities that it does not need.
func appendText(out []byte, text string) []byte {
	for {
		i := strings.IndexByte(text, '&')
		if i < 0 {
			return append(out, text...)
		}
		out, text = append(out, text[:i]...), text[i:]
		c, n := plainEntity(text)
		// These two stay unless a space shows that they start nothing.
		if n == 0 || (c == '&' || c == '<') && !strings.HasPrefix(text[n:], " ") {
			c, n = '&', 1
		}
		out, text = append(out, c), text[n:]
	}
}

// plainEntity decodes the entity that text starts with, if it is one of those that
// escaping produces. Others are left to the browser; n is then 0.
func plainEntity(text string) (c byte, n int) {
	n = strings.IndexByte(text[:min(len(text), len("&quot;"))], ';') + 1
	switch text[:n] {
	case "&amp;":
		return '&', n
	case "&lt;":
		return '<', n
	case "&gt;":
		return '>', n
	case "&quot;", "&#34;":
		return '"', n
	case "&apos;", "&#39;", "&#x27;":
		return '\'', n
	}
	return 0, 0
}

func (w *writer) writeTag(raw string) {
	a, mark := w.tag.atom, len(w.out)
	w.language = languageOf(a, "")
	w.out = append(append(w.out, '<'), w.tag.name...)
	asWritten := !hasOnlyPlainEntities(raw)
	w.attributes(func(name, value []byte) {
		switch {
		case string(name) == "type":
			w.language = languageOf(a, string(value))
		case string(name) == "language": // the old way to give a script a type
			asWritten = asWritten || a == atom.Script
		case a == atom.Meta && string(name) == "content":
			w.hashedCode = w.hashedCode || bytes.Contains(value, []byte("'sha"))
		}
		// After an attribute with no value, "=a" would become that value.
		asWritten = asWritten || name[0] == '='
		w.out = append(append(w.out, ' '), name...)
		// Crawlers and site verifiers often match meta elements as text.
		quoted := a == atom.Meta && string(name) != "charset"
		if len(value) > 0 || quoted {
			w.out = append(append(w.out, '='), lexer.EscapeAttrVal(&w.quoting, escapeAmpersands(value), '"', quoted)...)
		}
	})
	w.out = append(w.out, '>')
	if asWritten {
		w.out, w.language = append(w.out[:mark], raw...), other
	}
}

func hasOnlyPlainEntities(tag string) bool {
	for {
		i := strings.IndexByte(tag, '&')
		if i < 0 {
			return true
		}
		_, n := plainEntity(tag[i:])
		if n == 0 {
			return false
		}
		tag = tag[i+n:]
	}
}

// escapeAmpersands escapes each & in an attribute's value that could start an
// entity. That of a query, as in &copy=1, cannot.
func escapeAmpersands(value []byte) []byte {
	if bytes.IndexByte(value, '&') < 0 {
		return value
	}
	out := make([]byte, 0, len(value)+8)
	for i, c := range value {
		out = append(out, c)
		if c != '&' {
			continue
		}
		end := i + 1
		for end < len(value) && isAlphanumeric(value[end]) {
			end++
		}
		if end == len(value) || value[end] != '=' && (end > i+1 || value[end] != ' ') {
			out = append(out, "amp;"...)
		}
	}
	return out
}

func isAlphanumeric(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
}
