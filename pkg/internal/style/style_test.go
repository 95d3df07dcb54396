package style

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/names"
)

// site is a set of files by path.
type site map[string]string

func (s site) loader() Loader {
	read := func(file string) (string, error) {
		if text, ok := s[file]; ok {
			return text, nil
		}
		return "", fs.ErrNotExist
	}
	resolve := func(spec, _ string) (string, bool) {
		_, ok := s["node_modules/"+spec]
		return "node_modules/" + spec, ok
	}
	return Loader{
		Read: read, Resolve: resolve, ResolveSheet: resolve,
		Asset: func(file string) (string, error) {
			content, err := read(file)
			return "/docs/_k/" + content, err
		},
		Base: "/docs/",
	}
}

func assets() site {
	return site{
		"src/font.woff2": "font.1.woff2", "src/a b.png": "ab.2.png", "img/c.png": "c.3.png",
		"node_modules/pkg/d.png":   "d.4.png",
		"node_modules/pkg/pkg.css": "i{background:url(d.png);*zoom:1;junk}",
		"src/sub/b.css":            "\ufeff@charset 'latin1';.x{background:url(../a%20b.png)}",
		"src/loop.css":             "\n@import 'a.css';",
		"src/broken.css":           "\n\n.a{",
		"public/p.css":             "p{top:0}",
	}
}

func file(name, text string) Source {
	return Source{File: name, Text: text, End: len(text), Scope: strings.TrimSuffix(name, ".css")}
}

func named(t *testing.T, s site, sources ...Source) []*Sheet {
	t.Helper()
	var sheets []*Sheet
	for _, src := range sources {
		sheet, err := Parse(src, s.loader())
		if err != nil {
			t.Fatal(err)
		}
		sheets = append(sheets, sheet)
	}
	if err := Name(sheets, names.NewTable()); err != nil {
		t.Fatal(err)
	}
	return sheets
}

func wantBundle(t *testing.T, s site, sheets []*Sheet, want string, values ...string) {
	t.Helper()
	var uses []Use
	for _, sheet := range sheets {
		uses = append(uses, Use{Sheet: sheet, Values: values})
	}
	if got, err := Bundle(uses, s.loader()); err != nil || string(got) != want {
		t.Errorf("\n got %s\nwant %s\nerror: %v", got, want, err)
	}
}

func TestOneSheet(t *testing.T) {
	// An empty want means that the text must come through unchanged.
	for _, c := range []struct{ name, css, want string }{
		{"class and id", "#a, .a > p.b { color: #abc }", "#A,.A>p.B{color:#abc}"},
		{"pseudo-classes", ":is(.a,#b):not(.a):has(>.b):where(.a):nth-child(2n of .b){top:0}", ":is(.A,#B):not(.A):has(>.B):where(.A):nth-child(2n of.B){top:0}"},
		{"strings", `a[href$=".a"][href="#a"]{content:".a #a"}`, ""},
		{"layers", "@layer a.b,c;@layer a.b{.b{top:0}}", "@layer a.b,c;@layer a.b{.A{top:0}}"},
		{"container", "@container a style(--x: #abc){.a{top:0}}", "@container a style(--x: #abc){.A{top:0}}"},
		{"supports", "@supports (color:#abc) and (not selector(.a)){.a{top:0}}", "@supports (color:#abc) and (not selector(.A)){.A{top:0}}"},
		{"scope", "@scope (.a) to (#b){& .c{top:0}}", "@scope(.A)to (#B){& .C{top:0}}"},
		{"starting style", "@media print{.a{@starting-style{top:0}}}", "@media print{@starting-style{.A{top:0}}}"},
		{"view transitions", "::view-transition-group(.card){top:0}", ""},
		{"escapes", `.sm\:a,.sm\3a a,.\31 0 .--x,.u+a{top:0}`, ".C,.C,.B .A,.D+a{top:0}"},
		{"nesting", ".a{top:0;&:hover{top:1px}a:hover .b{width:clamp(1rem, 1rem + 2vw, 3rem)}}", ".A{top:0}.A:hover{top:1px}.A a:hover .B{width:clamp(1rem,1rem + 2vw,3rem)}"},
		{"declarations after a nested rule", ".a{@media print{top:1px}top:2px;left:0;.b{top:3px}top:4px}", "@media print{.A{top:1px}}@media all{.A{top:2px;left:0}}.A .B{top:3px}@media all{.A{top:4px}}"},
		{"units", "p{margin:var(--x,0px);flex:1 1 0px;z-index:calc(3/2);--y: ;--z:{a:#abc}}", ""},
		{"order", "p{top:0;inset-inline-start:4px;left:0;right:0;bottom:0}", ""},
		{"prefixes", "p{user-select:none}", "p{-webkit-user-select:none;user-select:none}"},
		{"empty rules", "#Root {} .a{/* */.b{}} ;p{top:0};", "p{top:0}"},
		{"global", ":global(.A) .a:global( .b ):global(p) :global(.c,#d){top:0}", ".A .B.b:is(p) :is(.c,#d){top:0}"},
		{"bare global", ".a :global .b :local .c,.d:global.e,:not(:global .f) .a{top:0}", ".A .b .B,.C.e,:not(.f) .A{top:0}"},
		{"global blocks", ":global{.a{top:0}}.b{:global{.c{top:0}}}", ".a{top:0}.A .c{top:0}"},
		{"preserve", ".x{top:0}/** @preserve */ .x #A{top:0}.y{top:0}", ".x{top:0}.x #A{top:0}.B{top:0}"},
		{"preserve in a block's end", ".a{top:0;/* @preserve */}.b{top:0}", ".A{top:0}.B{top:0}"},
		{"licence", "/*! MIT @preserve */.a{top:0}", "/*! MIT @preserve */.A{top:0}"},
		{"keyframes", "p{animation:1s fade,spin 2s;-webkit-animation-name:'fade';grid-area:fade}@keyframes fade{50.5%{top:0}}", `p{animation:1s A,spin 2s;-webkit-animation-name:"A";grid-area:fade}@keyframes A{50.5%{top:0}}`},
		{"a class is not keyframes", ".spin{animation:spin 1s,A 1s}", ".B{animation:spin 1s,A 1s}"},
		{"keyframes named like a keyword", "@keyframes reverse{}p{animation:reverse 1s,normal reverse 1s;animation-name:reverse}", "@keyframes A{}p{animation:reverse 1s,normal A 1s;animation-name:A}"},
		{"keyframes through variables", "@keyframes f{}p{--a:f 1s;--b:var(--a);--c:f;animation:var(--b,f)}", "@keyframes A{}p{--a:A 1s;--b:var(--a);--c:f;animation:var(--b,A)}"},
		{"global keyframes", "@keyframes :global(f){}p{animation:f}", "@keyframes f{}p{animation:f}"},
		{"scroll ranges", "@keyframes f{entry 0%{top:0}}", "@keyframes A{entry 0%{top:0}}"},
		{"relative URLs", `p{src:url(font.woff2?v=3#x),URL( "./a b.png" ),url(../img/c.png),url(pkg/d.png)}`, "p{src:url(/docs/_k/font.1.woff2?v=3#x),url(/docs/_k/ab.2.png),url(/docs/_k/c.3.png),url(/docs/_k/d.4.png)}"},
		{"rooted URLs", "p{src:url(/in-public.png),url(/docs/a.png),url(/docs.png)}", "p{src:url(/docs/in-public.png),url(/docs/a.png),url(/docs/docs.png)}"},
		{"other URLs", `p{src:url(#id),url(data:image/png;base64,AA==),url(//example.com/a),url(https://example.com/a),url("data:image/svg+xml,<svg a='b c'/>"),url()}`, ""},
		{"image-set", `p{background:image-set("a b.png" type("image/png"),"/b.png" 2x)}`, `p{background:image-set(url(/docs/_k/ab.2.png) type("image/png"),url(/docs/b.png) 2x)}`},
		{"imports", "@import './sub/b.css' layer(l) print;@import url(/p.css);.x{top:0}", "@media print{@layer l{.A{background:url(/docs/_k/ab.2.png)}}}p{top:0}.A{top:0}"},
		{"a package's faults", "@import 'pkg/pkg.css';", "i{background:url(/docs/_k/d.4.png);*zoom:1;junk}"},
		{"charset", "\ufeff@charset \"utf-8\";p{content:'é'}", `p{content:"\e9"}`},
	} {
		t.Run(c.name, func(t *testing.T) {
			sheets := named(t, assets(), file("src/a.css", c.css))
			wantBundle(t, assets(), sheets, cmp.Or(c.want, c.css))
			if w := sheets[0].Warnings(); len(w) > 0 {
				t.Errorf("warnings: %v", w)
			}
		})
	}
}

func TestSeveralSheets(t *testing.T) {
	global := file("g.css", ".A,:global(#B){animation:C}")
	global.Global = true
	sources := []Source{file("z.css", ".x{top:0}"), file("a.css", "@import url(https://example.com/f.css);.x{top:1px}"), global}
	wantBundle(t, nil, named(t, nil, sources...), `@import"https://example.com/f.css";.E{top:0}.D{top:1px}.A,#B{animation:C}`)

	slices.Reverse(sources)
	sheets := named(t, nil, sources...)
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			wantBundle(t, nil, sheets, `@import"https://example.com/f.css";.A,#B{animation:C}.D{top:1px}.E{top:0}`)
		})
	}
	wg.Wait()
	wantBundle(t, nil, nil, "")
}

func TestKeys(t *testing.T) {
	for _, c := range []struct {
		css, sibling string
		want         map[string]string
		warning      string
	}{
		{css: ".blue-button{} /** @export */ #Root{} :global(.g){}", sibling: "@keyframes fadeIn{}",
			want: map[string]string{"Root": "A", "blue-button": "B", "BlueButton": "B", "fadeIn": "C", "FadeIn": "C"}},
		{css: "/** @preserve */ .kept{}", want: map[string]string{"kept": "kept", "Kept": "kept"}},
		{css: ".a-b{}\n.a_b{} .a_b{}", want: map[string]string{"a-b": "A", "a_b": "B"}, warning: `[a.css:2:2: "a-b" and "a_b" both give the key AB]`},
		{css: ".a-b{} /** @export {Other} */ .a_b{}", want: map[string]string{"a-b": "A", "AB": "A", "a_b": "B", "Other": "B"}},
		{css: ".root{}", sibling: "#Root{}", want: map[string]string{"Root": "A", "root": "B"}, warning: `[a.css:1:2: "Root" and "root" both give the key Root]`},
	} {
		sheet := named(t, nil, file("a.css", c.css), Source{File: "a.jsx", Text: c.sibling, Scope: "a"})[0]
		if got := sheet.Keys(); !maps.Equal(got, c.want) {
			t.Errorf("%s: keys are %v, want %v", c.css, got, c.want)
		}
		if got := fmt.Sprint(sheet.Warnings()); got != cmp.Or(c.warning, "[]") {
			t.Errorf("%s: warnings are %s, want %s", c.css, got, c.warning)
		}
	}
}

func TestFiles(t *testing.T) {
	got := named(t, assets(), file("src/a.css", "@import 'sub/b.css';p{src:url(pkg/d.png),url(/x.png)}"))[0].Files()
	if want := []string{"node_modules/pkg/d.png", "src/a b.png", "src/a.css", "src/sub/b.css"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// template returns the source of a css template whose substitutions are ${v}.
func template(raw string) Source {
	const before = "// a.jsx\nconst Css = css`"
	cooked := strings.NewReplacer(`\\`, `\`, "\r\n", "\n").Replace(raw)
	for i := 0; strings.Contains(cooked, "${v}"); i++ {
		cooked = strings.Replace(cooked, "${v}", Placeholder(i), 1)
	}
	return Source{File: "a.jsx", Text: before + raw + "`;", Start: len(before), End: len(before) + len(raw), CSS: cooked, Scope: "a"}
}

func TestTemplate(t *testing.T) {
	sheets := named(t, nil, template(`.a{top:-${v}px;color:#${v};content:'${v}';src:url(${v});${v};}@media (width>${v}px){.a:nth-child(${v}){top:0}}`))
	wantBundle(t, nil, sheets, `.A{top:-4px;color:#abc;content:'"a"\\';src:url(/docs/a\ b.png);left:0}@media(width>9px){.A:nth-child(2){top:0}}`,
		"4", "abc", `"a"\`, "/docs/a b.png", "left:0", "9", "2")
	if w := sheets[0].Warnings(); len(w) > 0 {
		t.Errorf("warnings: %v", w)
	}
}

func TestErrors(t *testing.T) {
	sheet := func(css string) Source { return file("src/a.css", css) }
	for _, c := range []struct {
		src    Source
		values []string
		want   string
	}{
		{src: sheet("p{}\n.a { color: red"), want: `src/a.css:2:4: this "{" is never closed`},
		{src: sheet("p{color:rgb(0,0,0}"), want: `src/a.css:1:9: this "rgb(" is never closed`},
		{src: sheet("p{}}"), want: `src/a.css:1:4: unexpected "}"`},
		{src: sheet("p{content:'é"), want: "src/a.css:1:11: this string is never closed"},
		{src: sheet("p{} /* x"), want: "src/a.css:1:5: this comment is never closed"},
		{src: sheet("p{src:url(a b)}"), want: "src/a.css:1:7: this url() is malformed"},
		{src: sheet("p{color red}"), want: "src/a.css:1:3: expected a declaration"},
		{src: sheet("p{color:red\n  top:0}"), want: `src/a.css:2:3: expected ";"`},
		{src: sheet("color:red;"), want: "src/a.css:1:1: expected a rule"},
		{src: sheet("// x\np{top:0}"), want: "src/a.css:1:1: CSS has no // comments"},
		{src: sheet(":global() .a{}"), want: "src/a.css:1:1: :global() needs a selector"},
		{src: sheet("/** @export {K} */ .a .b{}"), want: "src/a.css:1:20: @export {K} needs one name"},
		{src: sheet("p{}@import 'sub/b.css';"), want: "src/a.css:1:4: browsers ignore an @import"},
		{src: sheet("@import 'no.css';"), want: `src/a.css:1:9: cannot import "no.css"`},
		{src: sheet("@import 'broken.css';"), want: "src/broken.css:3:3: "},
		{src: sheet("@import 'loop.css';"), want: "src/loop.css:2:9: stylesheets import each other: src/a.css → src/loop.css → src/a.css"},
		{src: sheet("p{\nsrc:url(no.png)}"), want: `src/a.css:2:5: cannot use "no.png"`},
		{src: sheet(strings.Repeat("p{", 501)), want: "src/a.css:1:1002: brackets are nested more than 500"},
		{src: template("p{top:${v};content:'\\\\a'}\r\np{top:${v}} .b-${v}{}"), want: "a.jsx:3:14: the name of a class"},
		{src: template("#a-${v}{}"), want: "a.jsx:2:18: the name of a class"},
		{src: template("p{src:url(./${v}.png)}"), want: "a.jsx:2:23: a relative url() cannot"},
		{src: template("p{top:${v}}"), want: "a.jsx:2:23: this substitution has no value"},
		{src: template("p{top:${v}}"), values: []string{"calc(1"}, want: "a.jsx:2:17: with its substitutions"},
	} {
		s := assets()
		s[c.src.File] = c.src.Text
		parsed, err := Parse(c.src, s.loader())
		if err == nil {
			_ = Name([]*Sheet{parsed}, names.NewTable())
			_, err = Bundle([]Use{{parsed, c.values}}, s.loader())
		}
		if all := diag.From(err); len(all) != 1 || !strings.HasPrefix(all[0].Error(), c.want) || all[0].Hint == "" {
			t.Errorf("%.60q:\n got %v\nwant %s", c.src.Text, err, c.want)
		}
	}
}

func TestWarnings(t *testing.T) {
	got := named(t, nil, file("a.css", "p{top:0}\r\né{colr:red}\n..a{top:0}"))[0].Warnings()
	if len(got) != 2 || got[0].String() != "a.css:2:3" || !strings.Contains(got[0].Hint, `"color"`) || got[1].Line != 3 {
		t.Errorf("got %v", got)
	}
}

func TestImportsThatDouble(t *testing.T) {
	s := site{"40.css": ""}
	for i := range 40 {
		s[fmt.Sprint(i, ".css")] = strings.Repeat(fmt.Sprintf("@import '%d.css';", i+1), 2)
	}
	if _, err := Parse(file("0.css", s["0.css"]), s.loader()); err == nil || !strings.Contains(err.Error(), "more than 10000 imports") {
		t.Errorf("got %v", err)
	}
}

// Whatever the text, the result is CSS that parses again, or an error with a place.
func TestRandomText(t *testing.T) {
	pieces := strings.Fields(`.a #b p { } {} {top:0} {top:0} ( ) [ ] : ; , :global( :global(.c) @keyframes @import @scope @media @charset
		"s" url(/x) animation: var( --x --x: \ & /**@preserve*/ /**@export{K}*/ u+a ! é`)
	pieces = append(pieces, " ", "\n", "\x00", "\xff")
	random, built := rand.New(rand.NewPCG(1, 2)), 0
	for range 3000 {
		var text string
		for range 1 + random.IntN(7) {
			text += pieces[random.IntN(len(pieces))]
		}
		if random.IntN(2) == 0 {
			text = "p{" + text + "}"
		}
		sheet, err := Parse(file("a.css", text), site{}.loader())
		if err != nil {
			if d := diag.From(err)[0]; d.Line == 0 || d.Hint == "" {
				t.Errorf("%q: %v lacks a line or a hint", text, err)
			}
			continue
		}
		_ = Name([]*Sheet{sheet}, names.NewTable())
		out, err := Bundle([]Use{{Sheet: sheet}}, site{}.loader())
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		if _, _, err := css.Parse(string(out), css.Options{}); err != nil {
			t.Errorf("%q gives %q: %v", text, out, err)
		}
		built++
	}
	if built < 100 {
		t.Errorf("only %d texts were valid", built)
	}
}
