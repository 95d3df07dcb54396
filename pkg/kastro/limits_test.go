package kastro_test

import (
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// TestNestingLimits holds the figures in docs/limits.md.
func TestNestingLimits(t *testing.T) {
	nest := func(open, end string, n int) string { return strings.Repeat(open, n) + strings.Repeat(end, n) }
	const withJSON = "import data from '../a.json'; export default () => data.length\n-- src/a.json --\n"
	for _, c := range []struct{ page, want string }{
		{"export default () => " + nest("<b>", "</b>", 600), ""},
		{"export default () => " + nest("<b>", "</b>", 100_001), "more than 100000 levels"},
		{"export default () => " + nest(`<b key="a">`, "</b>", 501), "more than 500 levels"},
		{withJSON + nest("[", "]", 8000), ""},
		{withJSON + nest("[", "]", 10_001), "exceeded max depth"},
	} {
		result, err := archive{Archive: txtar.Parse([]byte("-- src/pages/index.jsx --\n" + c.page))}.build(t)
		if got := describe(result.Diagnostics); (err == nil) != (c.want == "") || !strings.Contains(got, c.want) {
			t.Errorf("%.40s…: got %v %s, want %q", c.page, err, got, c.want)
		}
	}
}
