package style

import "testing"

func TestPrune(t *testing.T) {
	// Code reads .a alone. An empty want means that nothing is left.
	for _, c := range []struct{ name, css, want string }{
		{"compounds", ".a.x{top:0}.x p{top:0}.a>#x{top:0}p{top:0}", "p{top:0}"},
		{"lists", ".x,.y,.a,.x:hover,p,.y{top:0}.x,.y{top:0}", ".A,p{top:0}"},
		{"not", ".a:not(.x){top:0}:not(.x .y){top:0}.x:not(.a){top:0}", ".A:not(.B){top:0}:not(.B .C){top:0}"},
		{"is", ":is(#x,.a){top:0}:is(.x,.y){top:0}:where(.x) p{top:0}p:has(>.x){top:0}:not(:is(.x)){top:0}", ":is(#B,.A){top:0}:not(:is(.B)){top:0}"},
		{"global", ":global(.x){top:0}:global(.y) .x,.a{top:0}", ".x{top:0}.A{top:0}"},
		{"a hack in a list", ".x::-moz-thing,.a{top:0}", ".B::-moz-thing,.A{top:0}"},
		{"nested", ".x{top:0;.a{top:0}}.a{.x{top:0}top:1px}.a{.x{top:0}}", "@media all{.A{top:1px}}"},
		{"specificity of a parent", "#x,.a{p{top:0}}", ":is(#B,.A) p{top:0}"},
		{"a negated parent", ".x{:not(&){top:0}}", ":not(.B){top:0}"},
		{"conditions", "@media print{@supports (top:0){.x{top:0}}}@layer l{.x{top:0}}@media print{.x{top:0}.a{top:0}}", "@layer l{}@media print{.A{top:0}}"},
		{"keyframes", "@keyframes a{to{top:0}}@keyframes x{to{top:0}}@keyframes y{to{top:0}}.z{animation:x}p{animation:y}.y{top:0}",
			"@keyframes A{to{top:0}}@keyframes C{to{top:0}}p{animation:C}"},
		{"keyframes in a variable", "@keyframes x{}p{--n:x;animation:var(--n)}", "@keyframes B{}p{--n:B;animation:var(--n)}"},
		{"preserve", "/** @preserve */.x{}.x{top:0}.x .y{top:0}", ".x{top:0}"},
		{"imports", "@import 'sub/b.css';", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			sheets := named(t, assets(), file("src/a.css", c.css+".a{}"))
			Prune(sheets, func(*Sheet) ([]string, bool) { return []string{"a"}, true })
			wantBundle(t, assets(), sheets, c.want)
		})
	}
}
