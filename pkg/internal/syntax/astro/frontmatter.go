package astro

import (
	"slices"
	"strings"
)

const fence = "---"

// frontMatter reads the code between the fences. It returns the imports and exports,
// and the stretches around them.
func (p *parser) frontMatter() (hoisted, body []span) {
	if p.skipSpace(); !p.has(fence) {
		p.at = 0
		return nil, nil
	}
	opening := p.at
	p.at += len(fence)
	from, open := p.at, 0
	statement := "" // the keyword of the one being hoisted
	cut := func(at int, next string) {
		if statement != "" {
			hoisted = append(hoisted, span{from, at})
		} else if strings.TrimSpace(p.Text[from:at]) != "" {
			body = append(body, span{from, at})
		}
		from, statement = at, next
	}
	var last token
	for s := (scanner{parser: p}); ; {
		dotted := s.dotted
		t := s.next()
		text := p.text(t.span)
		switch {
		case t.kind == endOfFile:
			p.stop(opening, "End it with a line that has --- alone, and close every string and comment before that.", "the front matter is never closed")
			return nil, nil
		case p.closesFence(t):
			cut(t.start, "")
			p.at = t.start + len(fence)
			_ = p.take("\r\n") || p.take("\n")
			return hoisted, body
		case open > 0 && t.kind != punctuation:
		case (text == "export" || text == "import") && !dotted && p.declares():
			cut(t.start, text)
		case statement != "" && open == 0 && t.newLine && p.startsStatement(last, t, statement):
			cut(t.start, "")
		}
		switch last = t; {
		case t.kind != punctuation:
		case strings.Contains("([{", text):
			open++
		case strings.Contains(")]}", text):
			open = max(0, open-1)
		case text == ";" && open == 0 && statement != "":
			cut(t.end, "")
		}
	}
}

func (p *parser) closesFence(t token) bool {
	rest, ok := strings.CutPrefix(p.Text[t.start:], fence)
	if !ok || t.kind != punctuation {
		return false
	}
	rest = strings.TrimLeft(rest, " \t\r")
	return t.newLine || rest == "" || rest[0] == '\n'
}

// declares reports whether the `import` or `export` just read starts a declaration, and
// is not import() or import.meta.
func (p *parser) declares() bool {
	rest := strings.TrimLeft(p.Text[p.at:], " \t\r\n")
	return rest != "" && rest[0] != '(' && rest[0] != '.'
}

// startsStatement reports whether a token on a new line starts a statement, where the
// one before it has no semicolon.
func (p *parser) startsStatement(last, t token, statement string) bool {
	continues := []string{"in", "instanceof", "as", "satisfies", "extends", "implements", "from", "with"}
	if slices.Contains(continues, p.text(t.span)) {
		return false
	}
	if statement == "import" {
		return last.kind == literal || p.text(last.span) == "}"
	}
	// A type may end with >, and `as const` with a keyword.
	return t.kind == word && (t.follows || p.text(last.span) == ">" || p.text(last.span) == "const" || p.text(last.span) == "void")
}
