package mdx_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/markdown"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/mdx"
)

// TestAnyMixture joins random parts of the syntax. Whatever is accepted must compile.
func TestAnyMixture(t *testing.T) {
	parts := []string{
		"\n", "\n", "\n\n", " ", "  ", "    ", "\t", "> ", "- ", "1. ", "# ", "a", "é", "*", "`", "```\n", "---\n", "|", "|-|\n", "\\",
		"<A>", "</A>", "<B />", "<B\n", "/>", "<i>x</i>", "<>", "</>", "{1}", "{1 +\n", "2}", "{/* c */}", " {#i}", "[", "](x)", "![",
		"[^1]", "[^1]: ", "[ ] ", "[!NOTE]", "[a]: b", "export const a = 1\n\n", "www.a.bc", `"`, "'", "--", "![a](b)",
	}
	random := rand.New(rand.NewPCG(1, 2))
	astro := markdown.New(markdown.Options{GFM: true, Smartypants: true, Image: func(src string) []content.Attr { return []content.Attr{{Name: "src", Value: src}} }})
	own, err := content.NewMarkdown(content.Options{Highlight: true})
	if err != nil {
		t.Fatal(err)
	}
	for i := range 2000 {
		var text strings.Builder
		for range 1 + random.IntN(12) {
			text.WriteString(parts[random.IntN(len(parts))])
		}
		var m *mdx.Module
		d, err := content.Parse("a.mdx", text.String(), nil)
		if err == nil {
			m, err = mdx.Lower(d, own, func(l content.Link) string { return l.Dest }, nil)
		}
		if d, failure := content.ParsePlain("a.mdx", text.String()); i%2 == 1 && failure == nil {
			m, err = mdx.Lower(d, astro, nil, markdown.MDX(func(src string) (string, bool) { return src, true }))
		}
		if err == nil {
			if _, err := compile.Compile("a.jsx", m.Source, func(string) string { return "" }, compile.Options{}); err != nil {
				t.Errorf("%q: %v", &text, err)
			}
		} else if d := diag.From(err)[0]; d.Line == 0 || d.Hint == "" {
			t.Errorf("%q: no position or no hint: %+v", &text, d)
		}
	}
}
