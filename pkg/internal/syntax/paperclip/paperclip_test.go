package paperclip

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"path"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

const library = `<import src="./a.pc" as="a" />
<style>
@export { @mixin ink { color:  teal } @mixin back { @include a.forth } .wide { top: 0 } @keyframes spin { to { top: 0 } } }
@mixin secret {} .narrow { top: 0 }
</style>
<p export component as="Text" {class?}>{children?}</p>
<p export component as="Rigid" /><p component as="Inner" />`

// project has a.pc with some text, and lib.pc.
func project(text string) *Project {
	files := map[string]string{"a.pc": text, "lib.pc": library, "lib.css": "b, .tiny { top: 0 }"}
	return &Project{
		Read: func(file string) (string, error) {
			if text, ok := files[file]; ok {
				return text, nil
			}
			return "", fs.ErrNotExist
		},
		Resolve: func(specifier, _ string) (string, bool) {
			_, ok := files[path.Clean(specifier)]
			return path.Clean(specifier), ok
		},
	}
}

var expansions = [][2]string{
	{`.a, .b { &-x, & + & { top: 0 } }`, `.a-x,.b-x,.a+.a,.a+.b,.b+.a,.b+.b{top: 0;}.a,.b{}`},
	{`.a { top: 0; .b & { top: 1px } top: 2px }`, `.a{top: 0;}.b .a{top: 1px;}.a{top: 2px;}`},
	{`.a .b { top: 0; p& { top: 0 } &-2xl { top: 0 } :not(&) > .c { top: 0 } }`,
		`.a .b{top: 0;}.a p.b{top: 0;}.a .b-2xl{top: 0;}:not(.a .b):where(.own  any )>.c{top: 0;}`},
	{`u+a::before, :is(.a, .b), :root, #x { top: 0 }`, `u:where(.own  u)+a:where(.own  a)::before,:is(.a,.b),:root,:global(#x):where(.own  any ){top: 0;}`},
	{`.a:global(p), :global(ul > li.b):hover, :global(a, b) { top: 0 }`, `p.a,ul>li:global(.b):hover,:is(a,b){top: 0;}`},
	{`.a:nth-child(2n + 1 of .b):within(.c, main) { top: 0 }`, `.a:nth-child(2n + 1 of .b):is(.c *,main *){top: 0;}`},
	{".a { // don't\n--b: { c: url(//d) }; top: // here\n 0 }", `.a{--b: { c: url(//d) };top:         0;}`},
	{`.a { top: 0 } @import "https://example.com/a.css"; @layer b; @font-face { src: url(a) }`,
		`@import "https://example.com/a.css";.a{top: 0;}@layer b;@font-face{src: url(a);}`},
	{`@scope (.a) to (.b) { .c { top: 0 } }`, `@scope (.a) to (.b) {.c{top: 0;}}`},
	{`@mixin in { .b { @content } } @mixin out { .a { @include in { @content } } } @include out { top: 0 }`, `.a .b{top: 0;}.a{}`},
	{`@mixin m { top: 0 } @keyframes k { 50.5% { @include m } }`, `@keyframes k{50.5%{top: 0;}}`},
	{`.a { animation: 1s var(--b, lib.spin), other; --c: lib.spin; --d: no.spin }`,
		`.a{animation: 1s var(--b, spin from lib.pc), other;--c: spin from lib.pc;--d: no.spin;}@keyframes spin from lib.pc{to{top: 0;}}`},
}

const importLib = `<import src="./lib.pc" as="lib" />` + "\n"

// forth is the mixin that lib.pc takes from a.pc.
const forth = "<style>@export { @mixin forth {} }</style>"

func TestExpansion(t *testing.T) {
	for _, c := range expansions {
		sheet, err := project(importLib+forth+"<style>"+c[0]+"</style>").Sheet("a.pc", false)
		if got := strings.NewReplacer("\n", "", `\`, "").Replace(sheet.Text); err != nil || got != c[1] {
			t.Errorf("%s\ngot  %s\nwant %s\n%v", c[0], got, c[1], err)
		}
	}
}

func TestValuesLeadBackToWhereTheyWereWritten(t *testing.T) {
	sheet, err := project(importLib+`<p export component as="A"><style>b { @include lib.ink; top: calc(1px + /* é */ 2px) }</style></p>`).Sheet("a.pc", false)
	if err != nil {
		t.Fatal(err)
	}
	for value, file := range map[string]string{"teal": "lib.pc", "calc(1px + /* é */ 2px)": "a.pc"} {
		at := strings.Index(sheet.Text, value)
		start, end := sheet.Locate(at), sheet.Locate(at+len(value))
		if start.File != file || end.File != file || start.Text[start.Offset:end.Offset] != value {
			t.Errorf("%s leads to %s and %s", value, start.Position(), end.Position())
		}
	}
}

func TestElementsLeadBackToTheirTags(t *testing.T) {
	m, err := project("<div export component as=\"A\">\n  text <b title={<i />} />\n</div>").Module("a.pc", false)
	if err != nil {
		t.Fatal(err)
	}
	for tag, want := range map[string]string{"<div": "a.pc:1:1", "<b": "a.pc:2:8", "<i": "a.pc:2:18"} {
		if got := m.Origin(strings.Index(m.Source, tag)).String(); got != want {
			t.Errorf("%s leads to %s, want %s", tag, got, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	for markup, want := range map[string]string{
		"<p>\n  a &lt; b < c &#123;\n  <!-- no -->\n  d  e\n</p>": `{"a < b < c { d  e"}`,
		"<pre>\n a\n  b\n</pre>":                                  `{" a\n  b\n"}`,
		`<a href="?a=1&copy=2&amp;b=&notit;" />`:                  `href={"?a=1&copy=2&b=&notit;"}`,
		`<a data-a='{"b": 1}' @click=go/>`:                        `data-a={"{\"b\": 1}"} {...{"@click": "go"}}`,
		`<script>if (a<b) { c() }</script>`:                       `{"if (a<b) { c() }"}`,
		`<lib.Text title="$5" />`:                                 `title={"$5"}`,
	} {
		m, err := project(importLib+forth+markup).Module("a.pc", true)
		if err != nil || !strings.Contains(m.Source, want) {
			t.Errorf("%s has no %s: %v %v", markup, want, m, err)
		}
	}
}

func TestFrames(t *testing.T) {
	frames, err := Frames("a.pc", `<!-- A note.
  @frame { title: "It's \"wide\"", width:800, height: 60.5, x: 0, y: -20, } -->
<p />
<!-- @frame { visible: false } --><p />
<p component as="Plain" />
<!-- @frame {} --><p component as="Shown" />
Some text`)
	got, _ := json.Marshal(frames)
	if want := `[{"title":"It's \"wide\"","width":800,"height":60.5,"x":0,"y":-20,"line":3},{"line":6},{"line":7}]`; err != nil || string(got) != want {
		t.Errorf("got  %s\nwant %s\n%v", got, want, err)
	}
}

// doubling is mixins of which each includes the next twice.
func doubling(last string) string {
	text := "<style>"
	for i := range 60 {
		text += fmt.Sprintf("@mixin m%d { @include m%d; @include m%[2]d }", i, i+1)
	}
	return text + "@mixin m60 {" + last + "} .a { ‸@include m0 }</style>"
}

// Each is a file in which ‸ marks the fault, its message, and a part of its hint.
var faulty = [][3]string{
	{`<style>@mixin inset {} .a { @include ‸insets }</style>`, "no mixin is named insets", "Did you mean inset?"},
	{`<style>@mixin unused { @include ‸gone }</style>`, "no mixin is named gone", "@mixin gone"},
	{`<style>.a { @include ‸lib.inc }</style>`, "lib.pc has no mixin named inc", "Did you mean ink?"},
	{`<style>.a { @include ‸lib.secret }</style>`, "lib.pc does not export the mixin secret", "@export"},
	{`<style>.a { @include ‸lid.ink }</style>`, "no import is named lid", "Did you mean lib?"},
	{`<style>.a { @include ‸lib.ink { top: 0 } }</style>`, "the mixin ink has no place for a block", "@content"},
	{`<style>.a { @include lib.ink top‸: 0 }</style>`, `unexpected ":" in an @include`, "@include name;"},
	{`<style>.a { animation: ‸lib.spun 1s }</style>`, "lib.pc has no keyframes named spun", "Did you mean spin?"},
	{`<style>@mixin m { .a { @include ‸m } }</style>`, "the mixin m includes itself: m → m", "Remove"},
	{`<style>@mixin m { @include n } @mixin n { @include ‸m } .a { @include n }</style>`, "the mixin m includes itself: m → n → m", "Remove"},
	{`<style>@mixin m {} ‸@mixin m {}</style>`, "the mixin m is already defined on line 2", "Rename"},
	{`<style>‸@mixin m($a) {}</style>`, "a mixin has a name, a block and no parameters", "custom property"},
	{doubling("top: 0"), "this expands to too much CSS", "more than once"},
	{doubling(""), "this expands to too much CSS", "more than once"},
	{`<style>.a { ‸@content }</style>`, "@content cannot stand here", "@mixin"},
	{`<style>‸top: 0</style>`, "this declaration is for no element", "Put it in a rule"},
	{`<style>‸:self { top: 0 }</style>`, ":self has no element to stand for here", "inside an element"},
	{`<style>‸&-a { top: 0 }</style>`, "& has no enclosing rule to stand for", "inside another"},
	{`<style>‸@import "./lib.css";</style>`, "@import works for a URL only, and outside all rules", "inject-styles"},
	{`<style>.a ‸{ top: 0</style>`, `this "{" is never closed`, "}"},
	{`<style>.a { top‸: 0 b { top: 0 } }</style>`, `unexpected ":" in a selector`, "semicolon"},
	{`<p><style>‸&-a { top: 0 }</style></p>`, "&-a has no name to add to", "&.name"},
	{`<p><style>‸@export {}</style></p>`, "@export cannot stand here", "in no element"},
	{`<style>.card {}</style><p class="a ‸$cart" />`, "no class is named cart", "Did you mean card?"},
	{`<p class="‸$lib.wid" />`, "lib.pc has no class named wid", "Did you mean wide?"},
	{`<p class="‸$lib.narrow" />`, "lib.pc does not export the class narrow", "@export"},
	{`<lib.Text class="‸$colours.red" />`, "no import is named colours", `as="colours"`},
	{`<p component as="A" class="‸$lib.size-{size}" />`, "lib.pc has no class named size-…", "Add a rule"},
	{`<‸colours.Text />`, "no import is named colours", "<import"},
	{`<‸lib.Test />`, "lib.pc has no component named Test", "Did you mean Text?"},
	{`<‸lib.Inner />`, "lib.pc does not export its component Inner", "export"},
	{`<p component as="Card" /><‸Cart />`, "no component is named Cart", "Did you mean Card?"},
	{`<lib.Rigid>‸<style>top: 0</style></lib.Rigid>`, "<Rigid> takes no class, so this style cannot reach it", "{class?}"},
	{`<fragment ‸id="a" />`, "a <fragment> is no element, so it has no attributes", "on an element"},
	{`<import src="‸./gone.pc" />`, `cannot find "./gone.pc"`, "Check the path"},
	{`<import src="./lib.css" ‸inject-style />`, "an <import> has src, as and inject-styles, and no other attribute", "Did you mean inject-styles?"},
	{`<p ‸component />`, "this component has no name", `as="Name"`},
	{`<p component ‸as="lib" />`, "this file already has an import or a component named lib", "Rename"},
	{`<p><b ‸component as="B" /></p>`, "a component cannot be defined inside an element", "top level"},
	{`<p>{‸name}</p>`, "a preview has no props, so name has no value", "component"},
	{`<p>{a ‸+ 1}</p>`, "expected } to end the binding", "&#123;"},
	{`<p class="a" ‸className="b" />`, "<p> has class twice", "Join"},
	{"<p>\n<b>‸</p>", "expected </b>, for the tag on line 3", "Close"},
	{`‸<p>`, "<p> is never closed", "</p>"},
	{`<!-- @frame { ‸widht: 1 } --><p />`, "@frame has no key widht", "width"},
	{`<!-- @frame { width: ‸"1" } --><p />`, "the width of a frame must be a number", "width"},
	{strings.Repeat("<p>", maxDepth) + "‸<p>", "the markup nests more than 500 levels deep", "Split"},
}

func TestFaults(t *testing.T) {
	for _, c := range faulty {
		marked := importLib + c[0] + forth
		text := strings.Replace(marked, "‸", "", 1)
		_, err := project(text).Module("a.pc", true)
		found, at := diag.From(err), diag.At("a.pc", text, strings.Index(marked, "‸"))
		if len(found) != 1 || found[0].Position != at || found[0].Message != c[1] || !strings.Contains(found[0].Hint, c[2]) {
			t.Errorf("%.100s\ngot  %v\nwant %s: %s (%s)", c[0], err, at, c[1], c[2])
		}
	}
}

func TestCycleThroughAnotherFile(t *testing.T) {
	_, err := project(importLib+"<style>@export { @mixin forth { @include lib.back } }</style>").Sheet("a.pc", false)
	if want := "lib.pc:3:62: the mixin forth includes itself: forth (a.pc) → back → forth (a.pc)"; err == nil || err.Error() != want {
		t.Errorf("got  %v\nwant %s", err, want)
	}
}

func TestNestingCannotExplode(t *testing.T) {
	for _, selector := range []string{".a, .b", "& &", "&&", ":not(&, &)", ":is(&, &)"} {
		_, err := project("<style>p {"+strings.Repeat(selector+"{", 60)+"top: 0"+strings.Repeat("}", 61)+"</style>").Sheet("a.pc", false)
		if err == nil || !strings.Contains(err.Error(), "too much CSS") {
			t.Errorf("%s: %v", selector, err)
		}
	}
}
