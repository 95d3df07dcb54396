package astro

import (
	"slices"
	"strings"
)

// A token is as much of JavaScript as the parser needs to know.
type token struct {
	span
	kind    tokenKind
	newLine bool // a line break comes before it
	follows bool // what comes before it could end an expression
}

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	word
	literal
	punctuation
	markupStart // a < where an expression starts; the scanner stays before it
)

// scanner reads the tokens of one stretch of code.
type scanner struct {
	*parser
	into   *code // gets the markup; nil where there is none
	ended  bool  // the last token could end an expression
	dotted bool
}

// leading are the words after which an expression or a declaration has still to come.
var leading = strings.Fields(`return typeof instanceof in of new delete void throw case do else yield await
	extends keyof as satisfies const let var function class async import export default`)

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\n' || c == '\r' || c == '\f' }

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func isWordPart(c byte) bool {
	return isLetter(c) || '0' <= c && c <= '9' || c == '_' || c == '$' || c >= 0x80
}

func (s *scanner) skipBlanks() (newLine bool) {
	start := s.at
	for {
		switch s.skipSpace(); {
		case s.has("//"):
			s.skipTo("\n")
		case s.has("/*"):
			s.at += len("/*")
			s.skipTo("*/")
			s.take("*/")
		default:
			return strings.Contains(s.Text[start:s.at], "\n")
		}
	}
}

func (s *scanner) next() token {
	t := token{newLine: s.skipBlanks(), follows: s.ended, kind: literal}
	t.start = s.at
	ended, dotted := true, false
	switch c := s.peek(0); {
	case s.done():
		t.kind = endOfFile
	case isWordPart(c):
		for isWordPart(s.peek(0)) {
			s.at++
		}
		t.kind, ended = word, s.dotted || !slices.Contains(leading, s.Text[t.start:s.at])
	case c == '"' || c == '\'':
		s.quoted(c)
	case c == '`':
		s.template(s.into)
	case c == '/' && !s.ended:
		s.quoted(c)
	case c == '<' && !s.ended && s.into != nil && s.startsMarkup() && !s.startsGenerics():
		t.kind = markupStart
	case s.take("=>"), s.take("<<"):
		t.kind, ended = punctuation, false
	case s.take("++"), s.take("--"), s.take("!"):
		t.kind, ended = punctuation, s.ended && !t.newLine // they may come after their operand
	default:
		s.at++
		t.kind, ended, dotted = punctuation, c == ')' || c == ']' || c == '}', c == '.' && !strings.HasSuffix(s.Text[:s.at], "...")
	}
	t.end, s.ended, s.dotted = s.at, ended, dotted
	return t
}

// quoted passes a string or a regular expression. One that is left open ends with its
// line, and the compiler reports it.
func (s *scanner) quoted(quote byte) {
	inClass := false
	for s.at++; !s.done() && s.peek(0) != '\n'; {
		c := s.peek(0)
		switch s.at++; {
		case c == '\\':
			s.at = min(s.at+1, len(s.Text))
		case c == quote && !inClass:
			return
		case quote == '/' && (c == '[' || c == ']'):
			inClass = c == '['
		}
	}
}

// startsGenerics reports whether a < starts the parameters of <T,>(x) => ….
func (s *scanner) startsGenerics() bool {
	end := 1
	for isWordPart(s.peek(end)) {
		end++
	}
	return s.peek(end) == ',' || strings.HasPrefix(s.Text[s.at+end:], " extends ")
}

// template passes a template literal.
func (p *parser) template(into *code) {
	start := p.at
	for p.at++; !p.take("`"); {
		switch {
		case p.done():
			p.stop(start, "End it with a backtick.", "this template literal is never closed")
			return
		case p.has("${"):
			p.at++
			p.braces(into)
		case p.has(`\`):
			p.at = min(p.at+2, len(p.Text))
		default:
			p.at++
		}
	}
}

// braces passes the code between { and its }, and reports whether it has more than comments.
func (p *parser) braces(into *code) (hasCode bool) {
	start := p.at
	if !p.descend() {
		return false
	}
	defer func() { p.depth-- }()
	p.at++
	s := scanner{parser: p, into: into}
	for open := 0; ; hasCode = true {
		switch t := s.next(); {
		case t.kind == endOfFile:
			p.stop(start, `Close it with }. To show the character itself, write {"{"} or &lbrace;.`, "this { is never closed")
			return false
		case t.kind == markupStart:
			nodes := p.siblings()
			into.markup = append(into.markup, embedded{span{t.start, p.at}, nodes})
		case p.text(t.span) == "{":
			open++
		case p.text(t.span) == "}" && open == 0:
			return hasCode
		case p.text(t.span) == "}":
			open--
		}
	}
}
