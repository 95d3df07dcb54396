package render

import (
	"regexp"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

var (
	calledName = regexp.MustCompile(`^([\pL\pN_$]+)\(`)
	receiver   = regexp.MustCompile(`(?:[\pL_$][\pL\pN_$]*\??\.)+$`)
	dateMethod = regexp.MustCompile(`^(to(Locale(Date|Time)|ISO|UTC|Date)String|get(UTC)?(Time|FullYear|Month|Date|Day|Hours|Minutes))$`)
)

// clarify adds what the engine leaves out of an error that code threw. inOwnCode says
// that it was thrown right at its position, and not in something that was called there.
func clarify(d *diag.Diagnostic, inOwnCode bool) {
	if d.Message == "TypeError: not a function" && inOwnCode {
		nameCallee(d)
	}
}

// nameCallee says what is not a function. QuickJS does not, but points at its name.
func nameCallee(d *diag.Diagnostic) {
	line := []rune(d.LineText)
	column := min(max(d.Column-1, 0), len(line))
	called := calledName.FindStringSubmatch(string(line[column:]))
	if called == nil {
		return
	}
	name := called[1]
	d.Message = "TypeError: " + receiver.FindString(string(line[:column])) + name + " is not a function"
	switch {
	case name == "toFixed" || name == "toPrecision":
		d.Hint = "The value is no number. In YAML and CSV, one such as 1.50 or 007 may stay text, to print as typed: convert it with Number(…)."
	case dateMethod.MatchString(name):
		d.Hint = "The value is no Date. In YAML and CSV, write it as 2024-03-01, or give it a key such as `date` or `startDate`."
	}
}
