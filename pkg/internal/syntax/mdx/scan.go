package mdx

import (
	"bytes"
	"fmt"
	"regexp"
	"unicode"
	"unicode/utf8"
)

type pieceKind uint8

const (
	expression pieceKind = iota
	startTag
	endTag
	wholeTag   // <br />
	rawElement // a whole <script> or <style>, whose content is neither Markdown nor JSX
)

// piece is one tag or one expression.
type piece struct {
	span
	kind pieceKind
	name string // a tag's; "" for a fragment
	more bool   // it is {/* more */}

	attributes []attribute
	content    span // of a raw element
}

var (
	moreComment = regexp.MustCompile(`(?i)^\{\s*/\*\s*more\s*\*/\s*\}$`)
	autolink    = regexp.MustCompile(`^<(?:[a-zA-Z][\w+.-]+:[^\s<>]*|[^\s<>@="'{]+@[\w.-]+)>`)
)

// pieceAt returns the piece that starts at an offset, if one does. A line is
// tried as a block before it is text, so answers are kept.
func (f *file) pieceAt(start int) (piece, bool) {
	p, ok := f.pieces[start]
	if ok || f.err != nil {
		return p, f.err == nil
	}
	p.start = start
	switch f.code[start] {
	case '{':
		p.end, ok = f.expressionEnd(start)
		p.more = ok && moreComment.Match(f.code[start:p.end])
	case '<':
		if p, ok = f.tagAt(start); ok && p.kind == startTag && (p.name == "script" || p.name == "style") {
			p = f.withRawContent(p)
		}
	}
	if ok {
		f.pieces[start] = p
	}
	return p, ok
}

const literalHint = `To show the character itself, write \< or put the text in backticks.`

func (f *file) tagAt(start int) (piece, bool) {
	p := piece{span: span{start: start}, kind: startTag}
	s := scanner{f.code, start + 1}
	switch {
	case bytes.HasPrefix(f.code[start:], []byte("<!--")):
		f.fail(start, "MDX has no HTML comments", "Write {/* a comment */}.")
		return p, false
	case autolink.Match(f.code[start:min(len(f.code), start+2048)]):
		return p, false
	case s.eat('/'):
		p.kind = endTag
	}
	// As in "a < b" and "<3", anything else is text.
	if p.name = s.name(); p.name == "" && s.peek() != '>' {
		return p, false
	}
	for s.skipSpace(); f.err == nil; s.skipSpace() {
		switch at := s.at; {
		case s.eat('>'):
			p.end = s.at
			return p, true
		case s.at == len(f.code):
			f.fail(start, "this tag has no > to end it", "End the tag. "+literalHint)
		case p.kind != startTag:
			f.fail(at, fmt.Sprintf("expected > to end the tag <%s>", p.name), literalHint)
		case s.eat('/'):
			p.kind = wholeTag
		case s.peek() == '{':
			s.at, _ = f.expressionEnd(at)
			p.attributes = append(p.attributes, attribute{value: span{at, s.at}})
		case s.name() == "":
			f.fail(at, fmt.Sprintf("expected an attribute or > in the tag <%s>", p.name), literalHint)
		default:
			name := string(f.code[at:s.at])
			p.attributes = append(p.attributes, attribute{name, f.attributeValue(&s)})
		}
		if f.err != nil {
			break
		}
	}
	return p, false
}

var jsonStart = regexp.MustCompile(`^\{\s*"[^"]*"\s*:`)

// withRawContent makes one piece of a <script> or a <style> that is written as in HTML.
// One that is written as in JSX stays tags and expressions: <style>{`p { color: red }`}</style>.
func (f *file) withRawContent(p piece) piece {
	endTag := "</" + p.name + ">"
	content, _, found := bytes.Cut(f.code[p.end:], []byte(endTag))
	f.spend(len(content), p.start)
	code := bytes.TrimSpace(content)
	isJSX := bytes.HasPrefix(code, []byte("{"))
	if !bytes.HasPrefix(bytes.TrimLeft(content, " \t"), []byte("\n")) { // within a line, it may be text with escapes and expressions
		isJSX = isJSX || bytes.Contains(code, []byte(`\{`)) || p.name == "script" && interpolation.Match(code)
	}
	if found && len(code) > 0 && (!isJSX || jsonStart.Match(code)) {
		p.kind, p.content = rawElement, span{p.end, p.end + len(content)}
		p.end = p.content.end + len(endTag)
	}
	return p
}

// interpolation matches what a script of one line has from the document: {frontmatter.id}, {JSON.stringify(x)}.
var interpolation = regexp.MustCompile(`(?:^|[^)>\s])\s*\{\s*[\w$.]+\s*[}(\[]`)

// attributeValue reads on after an attribute's name, and returns its value, if it has one.
func (f *file) attributeValue(s *scanner) (value span) {
	s.skipSpace()
	if !s.eat('=') {
		return value
	}
	s.skipSpace()
	start := s.at
	switch c := s.peek(); c {
	case '{':
		s.at, _ = f.expressionEnd(s.at)
	case '"', '\'':
		length := bytes.IndexByte(f.code[s.at+1:], c)
		if length < 0 {
			f.fail(s.at, "this quote is never closed", "End the attribute's value with the same quote.")
			return value
		}
		s.at += length + 2
	default:
		f.fail(s.at, "an attribute's value needs quotes or braces", `Write name="text" or name={expression}.`)
	}
	return span{start, s.at}
}

// scanner reads the parts of a tag that are not JavaScript.
type scanner struct {
	code []byte
	at   int
}

func (s *scanner) peek() byte {
	if s.at < len(s.code) {
		return s.code[s.at]
	}
	return 0
}

func (s *scanner) eat(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *scanner) skipSpace() {
	s.at = len(s.code) - len(bytes.TrimLeftFunc(s.code[s.at:], unicode.IsSpace))
}

func (s *scanner) name() string {
	start := s.at
	for s.at < len(s.code) {
		r, size := utf8.DecodeRune(s.code[s.at:])
		inside := s.at > start && (r == '-' || r == '.' || r == ':' || unicode.In(r, unicode.Nd, unicode.M))
		if !inside && r != '_' && r != '$' && !unicode.IsLetter(r) {
			break
		}
		s.at += size
	}
	return string(s.code[start:s.at])
}
