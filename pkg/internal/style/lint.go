package style

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// esbuild does not know the "entry 0%" keyframes of scroll-driven animations. It
// passes them on unharmed.
var timelineRange = regexp.MustCompile(`(?i)\b(cover|contain|entry|exit|scroll)(-crossing)?\s+[-+.0-9]+%`)

// maxLinted bounds the work on a package's sheet, none of whose warnings are reported.
const maxLinted = 500

// lint asks esbuild what browsers will ignore in the unit. It reads the text as
// written, so that its positions are the user's.
func (u *unit) lint() (warnings []*diag.Diagnostic, errs []error) {
	// esbuild also ends a line at these; it must count lines as we do.
	text := strings.NewReplacer("\r", " ", "\u2028", "___", "\u2029", "___").Replace(u.css)
	result := api.Transform(text, api.TransformOptions{
		Loader:      api.LoaderCSS,
		Engines:     browsers(),
		LogOverride: map[string]api.LogLevel{"invalid-@charset": api.LogLevelSilent, "unsupported-@charset": api.LogLevelSilent},
	})
	for _, m := range result.Errors {
		errs = append(errs, u.diagnose(m, diag.Errorf, "Correct or simplify the CSS here."))
	}
	for _, m := range result.Warnings[:min(len(result.Warnings), maxLinted)] {
		if m.Location == nil || len(warnings) == maxErrors {
			continue
		}
		line, column := m.Location.LineText, m.Location.Column
		near := line[max(0, min(column-24, len(line))):min(column+24, len(line))]
		// What a substitution will be is not known yet, and :global() is ours to judge.
		ours := hasPlaceholder(line) || strings.Contains(m.Text, ":global(") || strings.Contains(m.Text, ":local(") || u.replaces(u.offsetOf(m))
		if !ours && !timelineRange.MatchString(near) && u.isAuthored(u.offsetOf(m), u.offsetOf(m)+max(m.Location.Length, 3)) {
			warnings = append(warnings, u.diagnose(m, diag.Warningf, "Browsers ignore what they cannot read: correct it or remove it."))
		}
	}
	return warnings, errs
}

func (u *unit) diagnose(m api.Message, report func(diag.Position, string, ...any) *diag.Diagnostic, defaultHint string) *diag.Diagnostic {
	hint := ""
	if len(m.Notes) > 0 && m.Notes[0].Location == nil {
		hint = m.Notes[0].Text
	}
	return report(u.at(u.offsetOf(m)), "%s", m.Text).WithHint("%s", cmp.Or(hint, defaultHint))
}

func (u *unit) offsetOf(m api.Message) int {
	if m.Location == nil {
		return 0
	}
	offset := 0
	for range m.Location.Line - 1 {
		offset += strings.IndexByte(u.css[offset:], '\n') + 1
	}
	return offset + m.Location.Column
}

// replaces reports whether the text at an offset never reaches the output.
func (u *unit) replaces(offset int) bool {
	return slices.ContainsFunc(u.edits, func(e edit) bool {
		return e.kind == editReplace && e.start <= offset && offset < e.end
	})
}
