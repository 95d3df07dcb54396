package site

import (
	"errors"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// assignment is one NAME=value of a .env file.
type assignment struct {
	at          diag.Position // without its source line, which may be a secret
	name, value string
	final       bool // no reference in the value is left to expand
}

var (
	assignmentStart = regexp.MustCompile(`^(?:export[\pZ\t]+)?([\w.-]+)[\pZ\t]*(?:=|:[ \t])`)
	trailingComment = regexp.MustCompile(`[\pZ\t]#.*`)
)

// parseDotenv returns the assignments of a .env file, and all its syntax errors.
//
// godotenv does not serve here: its errors have no line and print the rest of
// the file, it drops "$" words and backslashes from values, and it takes the
// comment in `A= # none` for the value.
func parseDotenv(file, text string) ([]assignment, error) {
	var all []assignment
	var faults []error
	for line := 1; text != ""; {
		a, rest, err := parseAssignment(diag.Position{File: file, Line: line}, text)
		if err != nil {
			faults = append(faults, err)
		} else if a.name != "" {
			all = append(all, a)
		}
		line += strings.Count(text[:len(text)-len(rest)], "\n")
		text = rest
	}
	return all, errors.Join(faults...)
}

// parseAssignment reads the first statement of text. A blank line or a comment
// gives an assignment with no name.
func parseAssignment(at diag.Position, text string) (a assignment, rest string, err error) {
	text = strings.TrimLeftFunc(text, isBlank)
	line, rest, _ := strings.Cut(text, "\n")
	if line == "" || line[0] == '#' {
		return a, rest, nil
	}
	m := assignmentStart.FindStringSubmatch(line)
	if m == nil {
		return a, rest, diag.Errorf(at, "this line is not of the form NAME=value").
			WithHint("A name is made of A-Z, digits and _. A comment starts with #. A value of several lines needs quotes.")
	}
	a = assignment{at: at, name: m[1]}
	raw := line[len(m[0]):]
	value := strings.TrimLeftFunc(raw, isBlank)
	switch first, _ := utf8.DecodeRuneInString(value); first {
	case '"', '\'', '`':
		return parseQuoted(a, text[len(line)-len(value):])
	case '“', '‘', '„':
		return a, rest, diag.Errorf(at, "the value of %s starts with a curly quote", a.name).
			WithHint(`Use straight quotes ("), around the curly ones if those belong to the value.`)
	case '#':
		if value != raw && len(value) > 1 && !isBlank(rune(value[1])) {
			return a, rest, diag.Errorf(at, "what follows %s= may be a value or a comment", a.name).
				WithHint("Put a value that starts with # in quotes, or put a space after the # of a comment.")
		}
	}
	a.value = strings.TrimFunc(trailingComment.ReplaceAllString(raw, ""), isBlank)
	return a, rest, nil
}

// parseQuoted reads the value of a from text, which starts with its quote.
func parseQuoted(a assignment, text string) (_ assignment, rest string, err error) {
	quote := text[0]
	a.final = quote == '\''
	var value strings.Builder
	for i := 1; i < len(text); i++ {
		c := text[i]
		if c == quote {
			a.value = value.String()
			after, rest, _ := strings.Cut(text[i+1:], "\n")
			if after = strings.TrimFunc(after, isBlank); after != "" && after[0] != '#' {
				return a, rest, diag.Errorf(a.at, "the value of %s goes on after its closing quote", a.name).
					WithHint("Check that the quote is closed where the value ends. To have a quote in a value, put the other kind around it.")
			}
			return a, rest, nil
		}
		// Any other backslash stays, as in "C:\Users".
		if c == '\\' && quote == '"' && i+1 < len(text) {
			if n := strings.IndexByte(`nr"\`, text[i+1]); n >= 0 {
				c = "\n\r\"\\"[n]
				i++
			}
		}
		value.WriteByte(c)
	}
	// The lines that follow are parts of this value, so they are not reported.
	return a, "", diag.Errorf(a.at, "the quote around the value of %s is never closed", a.name).
		WithHint("End the value with %c.", quote)
}

// isBlank matches white space within a line, and the byte-order mark that is
// left in mid-file when two files are joined.
func isBlank(r rune) bool {
	return r != '\n' && unicode.IsSpace(r) || r == '\uFEFF'
}
