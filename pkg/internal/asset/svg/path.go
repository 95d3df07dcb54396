package svg

import (
	"bytes"
	"strings"

	"github.com/tdewolff/minify/v2"
	"github.com/tdewolff/parse/v2"
)

// shortenPath respells the numbers of a path or a list of points, and drops
// needless separators. The commands stay, since markers, line caps and animations
// depend on each. A browser draws up to a fault, so a path with one stays as it is.
func shortenPath(path string) string {
	var out, previous []byte // previous is the number that out ends in
	var command byte
	count, comma := 0, false
	for rest := []byte(path); len(rest) > 0; {
		c, size := rest[0], 1
		switch {
		case c == ' ':
		case c == ',' && previous != nil && !comma:
			comma = true
		case strings.IndexByte("MmZzLlHhVvCcSsQqTtAa", c) >= 0 && !comma:
			out, previous, command, count = append(out, c), nil, c|0x20, 0
		default:
			number := rest[:1]
			if command == 'a' && (count%7 == 3 || count%7 == 4) {
				// A flag is one digit, even with more right after it.
				if c != '0' && c != '1' {
					return path
				}
			} else if size = parse.Number(rest); size > 0 {
				number = minify.Number(rest[:size], 0)
			} else {
				return path
			}
			if previous != nil && number[0] != '-' && (number[0] != '.' || !bytes.Contains(previous, []byte("."))) {
				out = append(out, ' ')
			}
			out, previous, comma = append(out, number...), number, false
			count++
		}
		rest = rest[size:]
	}
	if len(out) > len(path) {
		return path
	}
	return string(out)
}
