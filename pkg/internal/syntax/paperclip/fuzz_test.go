package paperclip

import (
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/names"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

var ownName = regexp.MustCompile(`\$s\[("([^"\\]|\\.)*")\]`)

// FuzzParse holds that any text gives errors with a place and a hint, or else a module
// that compiles, and a sheet that has each name which the module reads. Run it with
// -fuzzminimizetime 1x, or shrinking inputs takes most of the time.
func FuzzParse(f *testing.F) {
	for _, c := range expansions {
		f.Add(importLib + forth + "<style>" + c[0] + `</style><p export component as="A" class="a b {c}" />`)
	}
	for _, c := range faulty {
		if len(c[0]) < 200 {
			f.Add(importLib + forth + strings.Replace(c[0], "‸", "", 1))
		}
	}
	f.Add(forth + `<import src="./lib.css" inject-styles /><import src="./b.jsx" as="B" /><!-- @frame { title: "a", x: 1 } -->
<a export component as="default" {tagName?} {...rest} class="$tiny t-{a.b}" class:on title="a {b?}" onClick={go}>
<style>:self(.on) { top: 0 } b:within(.c) { top: 0 }</style><B c={!d && <img src="./e.png"> || 'f'} />&amp;{g}</a>`)

	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
			t.Skip("sources are decoded before they get here")
		}
		p := project(text)
		for _, previews := range []bool{false, true} {
			m, err := p.Module("a.pc", previews)
			for _, d := range diag.From(err) {
				if d.Line == 0 || d.Hint == "" {
					t.Fatalf("no place or no hint: %v", d)
				}
			}
			if err == nil {
				checkModule(t, p, m, previews)
			}
		}
		_, _ = p.Declarations("a.pc")
		_, _ = p.Inspect("a.pc")
		_, _ = Frames("a.pc", text)
	})
}

func checkModule(t *testing.T, p *Project, m *Module, previews bool) {
	// What an attribute named instance needs is for the compiler to say.
	if _, err := compile.Compile("a.jsx", m.Source, func(string) string { return "" }, compile.Options{}); err != nil && !strings.Contains(err.Error(), "`instance`") {
		t.Fatalf("%v\n%s", err, m.Source)
	}
	source, err := p.Sheet("a.pc", previews)
	if err != nil {
		t.Fatal(err)
	}
	sheet, err := style.Parse(source, style.Loader{Read: p.Read})
	if err != nil {
		return // declarations are for style to judge
	}
	if err := style.Name([]*style.Sheet{sheet}, names.NewTable()); err != nil {
		t.Fatal(err)
	}
	keys := sheet.Keys()
	for _, match := range ownName.FindAllStringSubmatch(m.Source, -1) {
		if name, err := strconv.Unquote(match[1]); err == nil && keys[name] == "" {
			t.Fatalf("the sheet has no %q:\n%s", name, source.Text)
		}
	}
}
