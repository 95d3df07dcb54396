package tailwind

import (
	"path"
	"strings"
)

// This file finds the candidates of Tailwind 4: the runs of a text that have the shape of a
// class, whatever language the text is in. Each function takes the offset at which a part of
// the grammar may start, and returns that of its end, or -1.
//
//	candidate = { variant ":" } utility
//	variant   = ( name [ "-" ] value | name | "[…]" ) [ modifier ]
//	utility   = [ "!" ] ( name "-" value | name | "[property:…]" ) [ modifier ] [ "!" ]
//	value     = "[…]" | "(…)"
//	modifier  = "/" ( value | word )

const (
	mayPrecede = " \t\n\f\r\"'`.}>\x00"
	mayFollow  = " \t\n\f\r\"'`]{=\\<\x00"
	// maxBracket keeps a minified file, which has no white space to stop at, from taking quadratic time.
	maxBracket = 16 << 10
)

// A text reads as zero bytes beyond its ends.
type text string

func (t text) at(i int) byte {
	if i < 0 || i >= len(t) {
		return 0
	}
	return t[i]
}

func (t text) has(i int, set string) bool { return strings.IndexByte(set, t.at(i)) >= 0 }

func isLower(c byte) bool  { return c >= 'a' && c <= 'z' }
func isDigit(c byte) bool  { return c >= '0' && c <= '9' }
func isAlnum(c byte) bool  { return isLower(c|0x20) || isDigit(c) }
func isInName(c byte) bool { return isAlnum(c) || c == '-' || c == '_' }

// extract yields the candidates in a file, and the custom properties that it names: a theme's
// variable is kept only if something uses it.
func extract(file, content string, yield func(string)) {
	ext := path.Ext(file)
	for i := strings.Index(content, "--"); i >= 0; {
		end := i + 2
		for end < len(content) && (isInName(content[end]) || content[end] >= 0x80 || content[end] == '\\') {
			end++
		}
		if end > i+2 && (ext != ".css" || strings.HasSuffix(content[:i], "var(")) {
			yield(content[i:end])
		}
		if i = strings.Index(content[end:], "--"); i >= 0 {
			i += end
		}
	}
	if ext == ".css" {
		return
	}
	t := text(prepare(ext, content))
	for i := 0; i < len(t); i++ {
		if before := t.at(i - 1); isInName(before) || before == ':' || t[i] <= ' ' {
			continue
		}
		// An object's key: { underline: isActive }
		if end := t.utility(i); end >= 0 && t.at(end) == ':' && t.at(end+1) <= ' ' {
			yield(string(t[i:end]))
			i = end
		} else if !t.has(i-1, mayPrecede) {
			continue
		} else if end := t.candidate(i); end >= 0 && t.has(end, mayFollow) {
			yield(string(t[i:end]))
			i = end
		}
	}
}

// prepare puts spaces in place of the syntax that a language has right beside a class.
func prepare(ext, content string) string {
	switch ext {
	case ".svelte": // class:underline={isActive}
		return strings.NewReplacer(" class:", " class ", "\tclass:", " class ", "\nclass:", " class ").Replace(content)
	case ".md", ".mdx": // :span[text]{.underline.flex}
		if !strings.Contains(content, "{") {
			return content
		}
		out, depth := []byte(content), 0
		for i, c := range out {
			switch {
			case depth == 0 && c == '{':
				out[i], depth = ' ', 1
			case depth == 1 && c == '}':
				out[i], depth = ' ', 0
			case depth == 1 && c == '.' && (i+1 == len(out) || !isDigit(out[i+1])):
				out[i] = ' '
			case depth > 0 && strings.IndexByte("([{<", c) >= 0:
				depth++
			case depth > 1 && strings.IndexByte(")]}>", c) >= 0:
				depth--
			}
		}
		return string(out)
	}
	return content
}

func (t text) candidate(i int) int {
	for next := t.variant(i); next >= 0; next = t.variant(i) {
		i = next
	}
	return t.utility(i)
}

// variant takes in the colon.
func (t text) variant(i int) int {
	if c := t.at(i); c != '[' {
		if !isLower(c) && !isDigit(c) && c != '@' && c != '*' {
			return -1
		}
		i = t.name(i + 1)
		for t.at(i) == '*' {
			i++
		}
	}
	if t.at(i) == '[' || t.at(i) == '(' && t.at(i-1) == '-' {
		i = t.bracket(i)
	}
	if i = t.modifier(i); i < 0 || t.at(i) != ':' {
		return -1
	}
	return i + 1
}

func (t text) utility(i int) int {
	leadingMark := t.at(i) == '!'
	if leadingMark {
		i++
	}
	switch c := t.at(i); {
	case c == '[':
		colon := t.name(i + 1)
		if colon == i+1 || t.at(colon) != ':' || t.at(colon+1) == '/' || !isLower(t[i+1]) && t[i+1] != '-' {
			return -1
		}
		i = t.bracket(i)
	case isLower(c) || c == '@' || c == '-' && isLower(t.at(i+1)):
		switch i = t.name(i + 1); {
		case t[i-1] == '-' && t.has(i, "[("):
			i = t.bracket(i)
		case t[i-1] == '-' || t[i-1] == '@':
			return -1
		case t.at(i) == '%' && isDigit(t[i-1]):
			i++
		}
	default:
		return -1
	}
	if i = t.modifier(i); i >= 0 && t.at(i) == '!' && !leadingMark {
		i++
	}
	return i
}

// name may be empty. It has a dot only within a number.
func (t text) name(i int) int {
	for isInName(t.at(i)) || t.at(i) == '.' && isDigit(t.at(i-1)) && isDigit(t.at(i+1)) {
		i++
	}
	return i
}

// modifier may be absent, and passes on a failure before it.
func (t text) modifier(i int) int {
	switch {
	case i < 0 || t.at(i) != '/':
		return i
	case t.has(i+1, "[("):
		return t.bracket(i + 1)
	case !isAlnum(t.at(i + 1)):
		return -1
	}
	i++
	for isInName(t.at(i)) || t.at(i) == '.' {
		i++
	}
	return i
}

// bracket reads balanced brackets with something in them, and no white space.
func (t text) bracket(start int) int {
	closers := make([]byte, 0, 16)
	var quote byte
	for i := start; i < min(len(t), start+maxBracket) && t[i] > ' '; i++ {
		switch c := t[i]; {
		case c == '\\' && t.at(i+1) > ' ':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'' || c == '`':
			quote = c
		case c == '$' && t.at(i+1) == '{', len(closers) > 32:
			return -1
		case c == '(' || c == '[' || c == '{':
			closers = append(closers, ")]}"[strings.IndexByte("([{", c)])
		case c == ')' || c == ']' || c == '}':
			if c != closers[len(closers)-1] || i == start+1 {
				return -1
			}
			if closers = closers[:len(closers)-1]; len(closers) == 0 {
				return i + 1
			}
		}
	}
	return -1
}
