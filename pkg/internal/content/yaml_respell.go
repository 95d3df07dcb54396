package content

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"

	"go.yaml.in/yaml/v4"
)

// The library refuses or misreads a few things that YAML 1.2 allows. They are spelled
// another way before it reads the text, and get their own spelling back in the nodes.

// A stand-in is a character in hex after this mark: plain ASCII, which has no meaning in YAML.
const standInMark = "Zq0kZ"

var (
	standIn = regexp.MustCompile(standInMark + `([[:xdigit:]]+)_`)
	// A JSON encoder writes 🎉 as "\ud83c\udf89". An even run of backslashes before that is text.
	surrogatePair = regexp.MustCompile(`\\\\|\\u[dD][89abAB][[:xdigit:]]{2}\\u[dD][c-fC-F][[:xdigit:]]{2}`)
	escapedPair   = regexp.MustCompile(standInMark + `5c_u([[:xdigit:]]{4})` + standInMark + `5c_u([[:xdigit:]]{4})`)
	// The library knows only %YAML 1.1 and %TAG. Others are to be ignored.
	yamlDirective = regexp.MustCompile(`^%(?:YAML[ \t]+1\.\d+(?:\s|$)|\S+)`)
	anchorName    = regexp.MustCompile(`(?m)(?:^[ \t]*|[-:?][ \t]+|[\[{,][ \t]*)[&*]([^\s\[\]{},]+)`)
)

func standInFor(r rune) string { return fmt.Sprintf("%s%x_", standInMark, r) }

// replaceRunes gives the characters that match stand-ins.
func replaceRunes(text string, match func(rune) bool) string {
	if !strings.ContainsFunc(text, match) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		if match(r) {
			out.WriteString(standInFor(r))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// respell returns a text that the library reads as YAML 1.2 reads the given one. Its lines stay where they were.
func respell(text string) string {
	text = hideDirectives(text)
	if strings.Contains(text, `\u`) {
		text = surrogatePair.ReplaceAllStringFunc(text, func(escape string) string {
			return replaceRunes(escape, func(r rune) bool { return r == '\\' && escape != `\\` })
		})
	}
	// In YAML 1.1, these three break a line.
	return replaceRunes(text, func(r rune) bool { return r == '\u0085' || r == '\u2028' || r == '\u2029' })
}

// hideDirectives makes comments of those at the top that the library would refuse.
func hideDirectives(text string) string {
	if !strings.HasPrefix(text, "%") && !strings.Contains(text, "\n%") {
		return text
	}
	out, offset := []byte(text), 0
	for line := range strings.Lines(text) {
		switch name, trimmed := yamlDirective.FindString(line), strings.TrimSpace(line); {
		case name == "%TAG" || name == "%YAML" || trimmed == "" || trimmed[0] == '#':
		case name != "":
			out[offset] = '#'
		case strings.HasPrefix(line, "---"):
			return string(out)
		default:
			return text
		}
		offset += len(line)
	}
	return text
}

// respellAnchors is for a text that the library has refused. It takes no colon and no
// letter outside ASCII in the name of an anchor.
func respellAnchors(text string) string {
	var out strings.Builder
	done := 0
	for _, m := range anchorName.FindAllStringSubmatchIndex(text, -1) {
		out.WriteString(text[done:m[2]] + replaceRunes(text[m[2]:m[3]], func(r rune) bool { return r == ':' || r >= 0xa0 }))
		done = m[3]
	}
	return out.String() + text[done:]
}

var lapse = regexp.MustCompile(`^(?:\S#|[\[{,\s]-[,\]}])`)

// respellLapses is for such a text too. It allows two things that YAML does not and that
// most of its readers do: a comment with no space before it, and a lone dash in [-].
func respellLapses(text string) string {
	const tries = 20
	for range tries {
		_, err := decodeYAML(text)
		fault, ok := errors.AsType[*yaml.LoadError](err)
		if !ok {
			break
		}
		start := source{text: text}.lineStart(fault.Mark.Line)
		before := []rune(text[start:])
		at := start + len(string(before[:min(len(before), max(0, fault.Mark.Column-1))]))
		switch {
		case at == 0 || !lapse.MatchString(text[at-1:]):
			return text
		case text[at] == '#':
			text = text[:at] + " " + text[at:]
		default:
			text = text[:at] + standInFor('-') + text[at+1:]
		}
	}
	return text
}

// restore takes the stand-ins out of a node.
func restore(n *yaml.Node) {
	hex := func(digits string) rune {
		code, _ := strconv.ParseInt(digits, 16, 32) // the patterns have checked them
		return rune(code)
	}
	if n.Style&yaml.DoubleQuotedStyle != 0 {
		n.Value = escapedPair.ReplaceAllStringFunc(n.Value, func(pair string) string {
			m := escapedPair.FindStringSubmatch(pair)
			return string(utf16.DecodeRune(hex(m[1]), hex(m[2])))
		})
	}
	n.Value = standIn.ReplaceAllStringFunc(n.Value, func(s string) string { return string(hex(s[len(standInMark) : len(s)-1])) })
	for _, child := range n.Content {
		restore(child)
	}
}
