package mdx

import (
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/content/directive"
	"github.com/kastro-ssg/kastro/pkg/internal/content/mdast"
	"github.com/kastro-ssg/kastro/pkg/internal/content/tex"
)

// Any text, as Markdown and as MDX, gives a tree whose positions lie in it, or else an error.
func TestMdastOfRandomText(t *testing.T) {
	pieces := strings.Split("\n,\n,\n\n, ,  ,\t,    ,a,é,*,**,_,~~,`,```,$,$$,:,::,:::,:a,:a[,:::tip,!!! note,[,],](b),![,[^a],[^a]:,[a]: b,{,},{#a},<,>,> ,- ,1. ,- [x] ,#,# ,|,|-|,---,===,\\,\",--,<b>,</b>,<b/>,http://a.b,a@b.c,www.a.b,&amp;", ",")
	m, err := content.NewMarkdown(content.Options{Smartypants: true})
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	var text string
	defer func() {
		if cause := recover(); cause != nil {
			t.Errorf("for %q", text)
			panic(cause)
		}
	}()
	var check func(n *mdast.Node)
	check = func(n *mdast.Node) {
		if n.Start < 0 || n.Start > n.End || n.End > len(text) {
			t.Fatalf("in %q, a %s is from %d to %d", text, n.Type, n.Start, n.End)
		}
		for _, child := range n.Children {
			check(child)
		}
	}
	for i := range 3000 {
		text = ""
		for range 1 + random.IntN(16) {
			text += pieces[random.IntN(len(pieces))]
		}
		d := &content.Document{File: "a", Text: text, Body: text}
		e := content.Extensions{GFM: true, Typographer: true, Math: []tex.Rule{tex.Any, tex.Prose}[i%2], Directives: []directive.Rule{"", directive.AnyNames, directive.ASCIINames}[i%3]}
		_ = m.FindGarbledMath(d, i%2 == 0)
		root, err := m.Mdast(d, e, nil)
		if i%5 == 0 {
			root, err = Mdast(d, m, e)
		}
		if err != nil {
			continue
		}
		check(root)
		if encoded := mdast.Encode(root, text); !json.Valid(encoded) {
			t.Fatalf("%q gives %s", text, encoded)
		}
	}
}
