package style

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// unit is one stretch of CSS: a file or a template.
type unit struct {
	Source
	css     string
	edits   []edit // in the order of the text
	index   int    // in Sheet.units
	imports int    // how many it expands to
	module  bool   // it is part of a CSS module

	compositions []composition
	rules        []*rule
	cuts         []edit // what Prune removes
}

// edit is a range of a unit's CSS that Bundle may write differently.
type edit struct {
	kind       editKind
	start, end int
	text       string // the name, URL or string with escapes undone, or the replacement

	global   bool   // a name inside :global()
	preserve bool   // a name under @preserve
	foreign  bool   // such a name that a tool has made, and which gets no other key
	key      string // a name's key from @export {Key}
	property string // the custom property that an editMention is in
	file     string // the file that an editURL names
	target   *unit  // what a local editImport names
}

type editKind int

const (
	editReplace    editKind = iota // by text
	editSelector                   // a class or an id, without its . or #
	editKeyframes                  // the name that @keyframes defines
	editAnimation                  // the name that an animation uses
	editVariable                   // a custom property that an animation reads
	editMention                    // a word in a custom property, which may name keyframes
	editURL                        // a url(), or a string in image-set()
	editImport                     // the path of an @import
	editAttribute                  // the place in a selector for the sheet's attribute
	editString                     // a string that holds a substitution
	editSubstitute                 // a class or an id that is one substitution
)

// sortEdits orders edits by their place. At one offset an insertion comes first, then
// the edit that covers the others.
func sortEdits(edits []edit) {
	slices.SortStableFunc(edits, func(a, b edit) int {
		return cmp.Or(a.start-b.start, min(1, a.end-a.start)-min(1, b.end-b.start), b.end-a.end)
	})
}

func newUnit(src Source) *unit {
	if src.Start == 0 && src.End == 0 {
		src.End = len(src.Text)
	}
	if strings.HasPrefix(src.Text[src.Start:src.End], "\ufeff") {
		src.Start += len("\ufeff")
	}
	u := &unit{Source: src, css: src.CSS}
	if u.css == "" {
		u.css = src.Text[src.Start:src.End]
	}
	return u
}

func isInstalled(file string) bool { return strings.Contains("/"+file, "/node_modules/") }

// isAuthored reports whether the site's author wrote a range of the CSS, and neither a package
// nor a tool. What browsers skip over is reported only there, where it can be mended.
func (u *unit) isAuthored(start, end int) bool {
	if u.Compiled == nil || isInstalled(u.File) {
		return !isInstalled(u.File)
	}
	// A tool may choose other quotes.
	unquoted := strings.NewReplacer(`"`, "", "'", "").Replace
	written := unquoted(u.css[min(start, len(u.css)):min(end, len(u.css))])
	has := func(text string) bool { return strings.Contains(unquoted(text), written) }
	if !slices.ContainsFunc(u.Compiled.Own, has) {
		return false // which spares the tool a second run, for its source map
	}
	at := u.at(start)
	return !isInstalled(at.File) && has(at.LineText)
}

// at returns the place in the user's file of an offset in the unit's CSS.
func (u *unit) at(offset int) diag.Position { return u.Locate(offset).Position() }

// rawOffset maps an offset in a template's cooked text to its source. A long JS
// escape can put the column off until the end of its line.
func rawOffset(raw, cooked string, offset int) int {
	r := 0
	for c := 0; c < min(offset, len(cooked)) && r < len(raw); {
		switch {
		case strings.HasPrefix(raw[r:], "${") && strings.HasPrefix(cooked[c:], placeholderPrefix):
			r += substitutionLength(raw[r:])
			c += max(1, len(placeholder.FindString(cooked[c:])))
		case raw[r] == cooked[c]:
			r, c = r+1, c+1
		case raw[r] == '\\' && cooked[c] == '\n':
			r, c = r+2, c+1
		case raw[r] == '\\' || raw[r] == '\r' || cooked[c] == '\n':
			r++
		case raw[r] == '\n':
			c++
		default:
			r, c = r+1, c+1
		}
	}
	return r
}

// substitutionLength returns the length of the ${…} that text starts with.
func substitutionLength(text string) int {
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case '{':
			depth++
		case '}':
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
	return len(text)
}

const placeholderPrefix = "__kastro_"

var placeholder = regexp.MustCompile(placeholderPrefix + `[0-9]+__`)

// Placeholder returns the identifier that stands in Source.CSS for a template's
// substitution i.
func Placeholder(i int) string {
	return placeholderPrefix + strconv.Itoa(i) + "__"
}

func hasPlaceholder(text string) bool {
	return strings.Contains(text, placeholderPrefix)
}
