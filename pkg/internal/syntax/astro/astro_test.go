package astro

import (
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

func lower(text string, whitespace site.Whitespace) (*syntax.Module, error) {
	return Lower(syntax.File{Name: "a.astro", Text: text, Config: &site.Config{Whitespace: whitespace}})
}

// Astro 7 refuses the first four, which its earlier versions took.
func TestMarkupIsCopied(t *testing.T) {
	for _, markup := range []string{
		"<ul><li>a<li>b</ul>",
		"<html><body><p>a<p>b",
		"<table><tr><td>a<td>b<tr><td>c</table>",
		"<p>a } b</p>",
		"<ul>" + strings.Repeat("<li>a", 2*maxDepth) + "</ul>",
	} {
		if m, err := lower(markup, site.Kept); err != nil || !strings.Contains(m.Source, "[`"+markup+"`]") {
			t.Errorf("%.40s: %v", markup, err)
		}
	}
}

func TestHoisting(t *testing.T) {
	for _, c := range [][2]string{ // the statement, and the one after it
		{`import a from "a"`, `(x)`},
		{"import {\n  a,\n  b\n}\nfrom 'a'\nwith { type: 'json' };", `x`},
		{`export const a = 1`, `x()`},
		{"export const a = b\n  .c()\n  + d", `let x`},
		{"export const a = () =>\n  b", `x()`},
		{"export type A = B<C>", `x()`},
		{"export type A =\n  | B\n  | C", `x()`},
		{"export type F = () => void", `x()`},
		{"export interface A\n  extends B {\n  c: 1\n}", `x()`},
		{"export async function f() {\n  import('a')\n}", `import.meta.x`},
		{"export { a }\nfrom 'a'", `x.export`},
	} {
		p := &parser{file: &file{File: syntax.File{Text: "---\n" + c[0] + "\n" + c[1] + "\n---"}}}
		hoisted, body := p.frontMatter()
		if len(hoisted) != 1 || len(body) != 1 || strings.TrimSpace(p.text(hoisted[0])) != c[0] || strings.TrimSpace(p.text(body[0])) != c[1] {
			t.Errorf("%q is cut into %v and %v", c, hoisted, body)
		}
	}
}

func TestDepthIsLimited(t *testing.T) {
	for _, opening := range []string{"<b>", "{<b>", "{`${", "<b a={"} {
		if _, err := lower(strings.Repeat(opening, 100_000), site.AsJSX); err == nil || !strings.Contains(err.Error(), "levels deep") {
			t.Errorf("%s: %v", opening, err)
		}
	}
}

func FuzzLower(f *testing.F) {
	for _, seed := range []string{
		"---\nimport A from 'a'\nexport const b = `${1}`;\nconst c = /[/]/\n---\n<!doctype html><A {b} {...c} d=`e` f=g h='i' j={<k/>} />",
		"<A>{a ? <p slot=x>1</p> : <B slot={y} />} {(v) => <><i>{v}</i></>}<Fragment slot='z' set:html={h} /><!-- c --></A>",
		"<style define:vars={{ a }}>p{}</style><script src='./a'></script><script define:vars={v}>x</script><my-el style='a' class:list={[]} />",
		"<ul><li>a<li>{/* b */}</ul><pre is:raw>{</pre><math>{</math><slot name={n}> </slot><p transition:name=a set:text='<' />",
	} {
		f.Add(seed, uint8(len(seed)))
	}
	f.Fuzz(func(t *testing.T, text string, whitespace uint8) {
		m, err := lower(text, site.Whitespace(whitespace%3))
		for _, d := range diag.From(err) {
			if d.Line == 0 || d.Hint == "" {
				t.Errorf("%v lacks a line or a hint", d)
			}
		}
		if err != nil {
			return
		}
		if len(m.Source) > 200*len(text)+1000 {
			t.Errorf("%d bytes became %d", len(text), len(m.Source))
		}
		for _, c := range m.Map {
			if got, want := m.Source[c.Module:][:c.Length], text[c.File:][:c.Length]; got != want {
				t.Errorf("%q maps to %q", got, want)
			}
		}
	})
}
