package page

import (
	"io"
	"strings"

	"golang.org/x/net/html"
)

// tokens cuts markup into the tokens that html.Tokenizer would. Nearly all of a page is
// text, and tags in the one form that Kastro writes. Those are read in place, which is
// several times as quick, and the tokenizer gets the rest.
type tokens struct {
	markup     string
	start, end int  // of the current token
	plain      bool // it was read in place

	spans   []span // the attributes of a plain start tag
	scratch []byte

	z       *html.Tokenizer // made when first needed
	fed     int             // how much of the markup it has had, or has been spared
	rawNext bool            // it takes what comes next for raw text
}

// A span is an attribute, by its offsets in the tag.
type span struct{ name, nameEnd, value, valueEnd int }

func (t *tokens) raw() string { return t.markup[t.start:t.end] }

func (t *tokens) advance(allowCDATA bool) (kind html.TokenType) {
	t.start = t.end
	if t.fed == t.start && !t.rawNext {
		var size int
		kind, size, t.plain = t.readPlain(t.markup[t.start:])
		if t.plain {
			t.end += size
			t.fed = t.end
			return kind
		}
	}
	if t.z == nil {
		t.z = html.NewTokenizer(t)
	}
	t.z.AllowCDATA(allowCDATA)
	kind = t.z.Next()
	t.end += len(t.z.Raw())
	t.rawNext = (kind == html.StartTagToken || kind == html.SelfClosingTagToken) && startsRawText(readTag(t.raw()[1:]).name)
	return kind
}

// Read feeds the tokenizer up to the next ">", so that after most tags it has nothing
// in hand, and plain reading can go on. A long token gets ever longer pieces.
func (t *tokens) Read(p []byte) (int, error) {
	rest := t.markup[t.fed:min(len(t.markup), t.fed+len(p))]
	if t.fed == len(t.markup) {
		return 0, io.EOF
	}
	least := min(len(rest), (t.fed-t.start)/256)
	if i := strings.IndexByte(rest[least:], '>'); i >= 0 {
		rest = rest[:least+i+1]
	}
	t.fed += len(rest)
	return copy(p, rest), nil
}

// attributes calls visit with each decoded attribute. It works once per tag.
func (t *tokens) attributes(visit func(name, value []byte)) {
	if t.plain && len(t.spans) > 0 {
		tag := append(t.scratch[:0], t.raw()...)
		t.scratch = tag
		for _, a := range t.spans {
			visit(tag[a.name:a.nameEnd:a.nameEnd], tag[a.value:a.valueEnd:a.valueEnd])
		}
	}
	for more := !t.plain; more; {
		var name, value []byte
		name, value, more = t.z.TagAttr()
		if name != nil {
			visit(name, value)
		}
	}
}

// decodedText returns what a text token stands for. It works once per token.
func (t *tokens) decodedText() []byte {
	z := t.z
	if t.plain {
		z = html.NewTokenizer(strings.NewReader(t.raw()))
		z.Next()
	}
	return z.Text()
}

// notRawText has the content of the current start tag read as markup.
func (t *tokens) notRawText() {
	if !t.plain {
		t.z.NextIsNotRawText()
	}
}

// readPlain reads the token that rest starts with, if it is text, or a tag such as
// <a href="/" hidden> or </a>: in lower case, with single spaces and no entities.
func (t *tokens) readPlain(rest string) (kind html.TokenType, size int, ok bool) {
	const doctype = "<!doctype html>"
	t.spans = t.spans[:0]
	switch size := textSize(rest); {
	case rest == "":
		return html.ErrorToken, 0, true
	case size > 0:
		return html.TextToken, size, true
	case rest[1] == '/':
		end := nameEnd(rest, len("</"))
		return html.EndTagToken, end + 1, end > len("</") && strings.HasPrefix(rest[end:], ">")
	case rest[1] == '!':
		return html.DoctypeToken, len(doctype), strings.HasPrefix(rest, doctype)
	}
	end := nameEnd(rest, len("<"))
	name := rest[1:end]
	ok = name != ""
	for ok && strings.HasPrefix(rest[end:], " ") {
		end, ok = t.readAttribute(rest, end+1)
	}
	ok = ok && strings.HasPrefix(rest[end:], ">") && (!startsRawText(name) || isPlainRawText(rest[end+1:], name))
	return html.StartTagToken, end + 1, ok
}

func (t *tokens) readAttribute(tag string, start int) (end int, ok bool) {
	end = nameEnd(tag, start)
	a := span{start, end, end, end}
	if value, found := strings.CutPrefix(tag[end:], `="`); found {
		size := strings.IndexByte(value, '"')
		if size < 0 || needsDecoding(value[:size]) {
			return end, false
		}
		a.value, a.valueEnd = end+len(`="`), end+len(`="`)+size
		end = a.valueEnd + 1
	}
	for _, other := range t.spans {
		if tag[other.name:other.nameEnd] == tag[a.name:a.nameEnd] {
			return end, false
		}
	}
	t.spans = append(t.spans, a)
	return end, a.nameEnd > start && len(t.spans) < 32 // or looking for a repeat would be slow
}

// textSize returns how much of some markup comes before its first tag or comment.
func textSize(markup string) int {
	for size := 0; ; size++ {
		i := strings.IndexByte(markup[size:], '<')
		size += i
		if i < 0 || size+1 == len(markup) {
			return len(markup)
		}
		if c := markup[size+1]; c == '/' || c == '!' || c == '?' || 'a' <= c|0x20 && c|0x20 <= 'z' {
			return size
		}
	}
}

func nameEnd(text string, start int) int {
	for i := start; i < len(text); i++ {
		if c := text[i]; (c < 'a' || c > 'z') && (i == start || c != '-' && (c < '0' || c > '9')) {
			return i
		}
	}
	return len(text)
}

func needsDecoding(text string) bool {
	return strings.IndexByte(text, '&') >= 0 || strings.IndexByte(text, '\r') >= 0 || strings.IndexByte(text, 0) >= 0
}

func startsRawText(name string) bool {
	switch name {
	case "iframe", "noembed", "noframes", "noscript", "plaintext", "script", "style", "textarea", "title", "xmp":
		return true
	}
	return false
}

// isPlainRawText reports whether an element's raw text reads the same as other text.
func isPlainRawText(content, name string) bool {
	text, end, _ := strings.Cut(content, "<")
	return name != "plaintext" && strings.HasPrefix(end, "/"+name+">") && !needsDecoding(text)
}
