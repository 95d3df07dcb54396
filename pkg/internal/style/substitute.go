package style

import (
	"fmt"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// substitute returns the name that a selector takes from a substitution, as in .${Card.Title}.
// A key of a CSS module lists the class itself first, and then those that it composes.
func (w *writer) substitute(u *unit, e *edit) string {
	words := strings.Fields(w.fill(u, e.text))
	if len(words) == 0 {
		w.errs = append(w.errs, diag.Errorf(u.at(e.start), "the name that is substituted here is empty").
			WithHint("Substitute a key of a stylesheet, as in .${Other.Name}."))
		return e.text
	}
	return identifier(words[0])
}

// identifier escapes a name for a selector.
func identifier(name string) string {
	var b strings.Builder
	for i, r := range name {
		isLetter := r >= 0x80 || r == '_' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
		leads := i == 0 || i == 1 && name[0] == '-'
		if isLetter || r == '-' && name != "-" || '0' <= r && r <= '9' && !leads {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, `\%x `, r)
		}
	}
	return b.String()
}
