package style

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

func TestTraceFindsRuns(t *testing.T) {
	const text = `@font-face { font-family: x } @keyframes k { from { top: 0 } } @page { margin: 0 }
a,
b { top : /* c */ 1px ! important; --x: { a: b }; &:hover { left: 2px } right: 3px; @media print { bottom: 4px } }
@media screen { i { color: red } u {} }`
	sheet, err := Parse(Source{File: "a.css", Text: text}, Loader{})
	if err != nil {
		t.Fatal(err)
	}
	runs, got := sheet.Trace("r"), ""
	inOrder := func(a, b func() Run) int { return a().Declarations[0].Place.Offset - b().Declarations[0].Place.Offset }
	for _, describe := range slices.SortedFunc(maps.Values(runs), inOrder) {
		run := describe()
		got += fmt.Sprintf("%d %q", run.Place.Position().Line, run.Within)
		for _, d := range run.Declarations {
			got += fmt.Sprintf(" %s=%s %t", d.Property, d.Value, d.Important)
			if !strings.HasPrefix(text[d.Place.Offset:], d.Value) {
				t.Errorf("%s is not at %d", d.Value, d.Place.Offset)
			}
		}
		got += "\n"
	}
	const want = `2 ["a, b"] top=1px true --x={ a: b } false
3 ["a, b" "&:hover"] left=2px false
2 ["a, b"] right=3px false
3 ["a, b" "@media print"] bottom=4px false
4 ["@media screen" "i"] color=red false
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestCheckValue(t *testing.T) {
	check := func(embedded, passes bool, values ...string) {
		t.Helper()
		for _, value := range values {
			for _, property := range []string{"color", "--x"} {
				if err := CheckValue(property, value, embedded); (err == nil) != passes {
					t.Errorf("%s: %q, embedded %t: %v", property, value, embedded, err)
				}
			}
		}
	}
	check(true, true, "red", "1px / 2px", `"a;b}" , 'c'`, "url(data:image/png;base64,AA==)", "url(//example.com/a)",
		"calc((1px + 2px) * 3)", "[a] 1fr\n\t[b]", `"\201C"`, "a /* ; */ b", "größer")
	check(false, true, "\"`${a}</style>\"")
	check(true, false, "\"`\"", `"${a}"`, `"\$"`, `"</STYLE>"`, `"<!--"`, "url(`)")
	check(false, false, "", " ", " red", "red;", "red; top: 0", "red }", "red } a { top: 0", "{}", "a(;)", "rgb(0", "0)", "[", `"a`, "'a\nb'",
		"url(a", "url(a b)", "red /*", "red /**/", "/**/", "red // b", `a\`, "a\\\nb", "red !important", "@import a", "a\x00", "a\rb", "\xff", "\ufeffa", "a <!--", Placeholder(0))
	if CheckValue("color", "red top: 0", false) == nil {
		t.Error("a second declaration with no semicolon passes")
	}
}
