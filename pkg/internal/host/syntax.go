package host

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// text is a config file in the making.
type text struct{ strings.Builder }

func (t *text) line(format string, args ...any) { _, _ = fmt.Fprintf(t, format+"\n", args...) }

func isAlphanumeric(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
}

// escape percent-encodes every byte but ASCII letters, digits and those in keep.
func escape(s, keep string) string {
	return replaceBytes(s, "%%%02X", func(c byte) bool { return strings.IndexByte(keep, c) >= 0 })
}

// literal returns a regular expression, for PCRE and RE2 alike, that matches s. It has
// no quote, space, brace or dollar, so no file name can break out of a config's string.
func literal(s string) string {
	return replaceBytes(s, `\x%02x`, func(c byte) bool { return c >= utf8.RuneSelf || strings.IndexByte("/-_", c) >= 0 })
}

func replaceBytes(s, format string, keep func(byte) bool) string {
	var b strings.Builder
	for _, c := range []byte(s) {
		if isAlphanumeric(c) || keep(c) {
			b.WriteByte(c)
		} else {
			_, _ = fmt.Fprintf(&b, format, c)
		}
	}
	return b.String()
}

// shownDotFiles returns regular expressions for the paths, from the base, that are given
// out although a name in them starts with a dot. .well-known is open to files that the
// site does not make, since certificate tools write there.
func (s *Site) shownDotFiles() []string {
	choices := []string{`/\.well-known(?:/[^./][^/]*)+/?`}
	for _, file := range s.where(func(file string) bool {
		return strings.Contains(strings.TrimPrefix("/"+file, "/.well-known/"), "/.") && !IsConfig(file)
	}) {
		if folder, ok := strings.CutSuffix("/"+file, "/index.html"); ok {
			choices = append(choices, literal(folder)+"/?")
		}
		choices = append(choices, literal("/"+file))
	}
	return choices
}

// anyOf joins regular expressions into as few as it can, of about the size at most.
func anyOf(choices []string, size int) (joined []string) {
	for len(choices) > 0 {
		n, total := 1, len(choices[0])
		for ; n < len(choices) && total+1+len(choices[n]) <= size; n++ {
			total += 1 + len(choices[n])
		}
		joined, choices = append(joined, "(?:"+strings.Join(choices[:n], "|")+")"), choices[n:]
	}
	return joined
}
