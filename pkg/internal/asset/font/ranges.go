package font

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// namedRanges follows Unicode's blocks. Latin has the punctuation, digits and
// signs that text in any of the others needs as well.
func namedRanges() map[string]string {
	return map[string]string{
		"ascii":        "20-7E",
		"latin":        "0-FF 131 152-153 2BB-2BC 2C6 2DA 2DC 300-304 308 30A 327 2000-206F 20AC 2122 2190-2193 2212 2215 FEFF FFFD",
		"latin-ext":    "100-36F 1D00-1DBF 1E00-1E9F 1EF2-1EFF 20A0-20CF 2113 2C60-2C7F A720-A7FF",
		"vietnamese":   "102-103 110-111 128-129 168-169 1A0-1A1 1AF-1B0 300-303 306 309 31B 323 1EA0-1EF9 20AB",
		"cyrillic":     "301 400-45F 490-491 4B0-4B1 2116",
		"cyrillic-ext": "460-52F 1C80-1C8F 20B4 2DE0-2DFF A640-A69F FE2E-FE2F",
		"greek":        "370-3FF",
		"greek-ext":    "1F00-1FFF",
		"armenian":     "530-58F FB13-FB17",
		"georgian":     "10A0-10FF 1C90-1CBF 2D00-2D2F",
		"hebrew":       "590-5FF 200C-2010 20AA 25CC FB1D-FB4F",
		"arabic":       "600-6FF 750-77F 870-8FF 200C-2011 25CC FB50-FDFF FE70-FEFC",
		"devanagari":   "900-97F 1CD0-1CFF 200C-200D 20B9 25CC A830-A839 A8E0-A8FF",
		"bengali":      "951-952 964-965 980-9FF 200C-200D 20B9 25CC",
		"tamil":        "964-965 B80-BFF 200C-200D 20B9 25CC",
		"thai":         "E00-E7F 200C-200D 25CC",
	}
}

// RangeNames returns the names that a Subset's Ranges can have, sorted.
func RangeNames() []string { return slices.Sorted(maps.Keys(namedRanges())) }

// characters is a set, as first and last members of runs that are in order.
type characters [][2]rune

func (s Subset) characters(file string) (characters, error) {
	var set characters
	named := namedRanges()
	for _, list := range s.Ranges {
		for _, name := range strings.Fields(strings.ReplaceAll(list, ",", " ")) {
			for _, text := range strings.Fields(named[name]) {
				run, _ := parseRun("U+" + text)
				set = append(set, run)
			}
			if run, ok := parseRun(name); ok {
				set = append(set, run)
			} else if named[name] == "" {
				return nil, unknownRange(file, name, RangeNames())
			}
		}
	}
	// A browser may set an accented letter whole or in parts, and turns brackets
	// round in text that runs from the right.
	const mirrored = "()[]{}<>«»‹›"
	pairs := []rune(mirrored)
	for _, r := range s.Text + norm.NFC.String(s.Text) + norm.NFD.String(s.Text) {
		set = append(set, [2]rune{r, r})
		if i := slices.Index(pairs, r); i >= 0 {
			set = append(set, [2]rune{pairs[i^1], pairs[i^1]})
		}
	}
	if len(set) == 0 {
		return nil, nil
	}
	// Lines take their height from the first font that has a space.
	return append(set, [2]rune{' ', ' '}).merged(), nil
}

func unknownRange(file, name string, known []string) error {
	d := diag.Errorf(diag.Position{File: file}, "%q is not a range of characters", name)
	if near, ok := diag.Suggest(name, known); ok {
		return d.WithHint("Did you mean %q?", near)
	}
	return d.WithHint("Write one like U+20-7E, or one of %s.", strings.Join(known, ", "))
}

var runSyntax = regexp.MustCompile(`^(?i)U\+(?:([0-9A-F]+)-([0-9A-F]+)|([0-9A-F]*\?*))$`)

// parseRun reads the forms that CSS has: U+41, U+41-5A and U+4??.
func parseRun(text string) ([2]rune, bool) {
	m := runSyntax.FindStringSubmatch(text)
	if m == nil {
		return [2]rune{}, false
	}
	first, err1 := strconv.ParseInt(m[1]+strings.ReplaceAll(m[3], "?", "0"), 16, 32)
	last, err2 := strconv.ParseInt(m[2]+strings.ReplaceAll(m[3], "?", "F"), 16, 32)
	return [2]rune{rune(first), rune(last)}, err1 == nil && err2 == nil && first <= last && last <= unicode.MaxRune
}

func (c characters) merged() (out characters) {
	slices.SortFunc(c, func(a, b [2]rune) int { return cmp.Compare(a[0], b[0]) })
	for _, run := range c {
		if last := len(out) - 1; last >= 0 && run[0] <= out[last][1]+1 {
			out[last][1] = max(out[last][1], run[1])
		} else {
			out = append(out, run)
		}
	}
	return out
}

func (c characters) has(r rune) bool {
	i, _ := slices.BinarySearchFunc(c, r, func(run [2]rune, r rune) int { return cmp.Compare(run[1], r) })
	return i < len(c) && c[i][0] <= r
}

// String returns the set as a unicode-range.
func (c characters) String() string {
	runs := make([]string, len(c))
	for i, run := range c {
		if runs[i] = fmt.Sprintf("U+%X", run[0]); run[1] > run[0] {
			runs[i] += fmt.Sprintf("-%X", run[1])
		}
	}
	return strings.Join(runs, ",")
}
