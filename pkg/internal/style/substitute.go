package style

import (
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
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
	return css.HexEscape(words[0])
}
