package hast

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"
)

func mustParse(t *testing.T, markup string) *Tree {
	t.Helper()
	tree, err := Parse(markup)
	if err != nil {
		t.Fatalf("%q: %v", markup, err)
	}
	return tree
}

// throughJSON returns a tree's markup after the trip that a transform's node takes.
func throughJSON(t *testing.T, tree *Tree) string {
	t.Helper()
	var node Node
	if err := json.Unmarshal(Encode(tree.Root), &node); err != nil {
		t.Fatal(err)
	}
	Replace(tree.Root, node.Build())
	if err := tree.Settle(); err != nil {
		t.Fatal(err)
	}
	markup, err := tree.HTML()
	if err != nil {
		t.Fatal(err)
	}
	return markup
}

func TestMarkupComesBackAsItWas(t *testing.T) {
	for _, markup := range []string{
		`<!doctype html><html><head><noscript><img src="/pixel"></noscript><title>a &lt;b&gt;</title></head><body></body></html>`,
		`<input checked="checked" disabled value size="007" width="50%" tabindex="-1" hidden="until-found" placeholder=" " class>`,
		`<p data-a-1="x" data-1="y" data-a--b data-="z" data="w" classname="v" __proto__="u" @click="t" :x.y="s" aria-braillelabel="r"></p>`,
		`<p aria-hidden="false" draggable="true" title="&amp;copy; &quot; &lt; &#13;">&amp;lt; &#13; ü 😀</p>`,
		`<svg viewBox="0 0 1 1" xmlns:xlink="x"><linearGradient gradientUnits="a"/><use xlink:href="#a" stroke-dasharray="1,2  3"/>` +
			`<style>a&gt;b{}</style><source>a</source><title>b<b>c</b></title><foreignObject><br><style>a>b{}</style></foreignObject></svg>`,
		`<math definitionURL="a"><mi><b>x</b><mglyph/></mi><annotation-xml encoding="text/html"><script>1<2</script></annotation-xml><mspace/></math>`,
		`<template><tr><td><template><svg><g/></svg></template></td></tr></template>`,
		`<svg/><template>after an SVG</template>`,
		"<pre>\n\na</pre><textarea>\n\n&lt;b&gt;</textarea>",
		`<script>if (a<b && "</p>") "<!--<script></script>-->"</script><style>a>b::after{content:"&amp;"}</style><iframe><b>&</iframe>`,
		`<noscript><p>a &amp; b</p></noscript>`,
		`<select><button><selectedcontent></selectedcontent></button><option><img src="a">b</option></select>`,
		`<p a="b" "><x"y></x"y></p><p a="" =b></p>`,
	} {
		if got := throughJSON(t, mustParse(t, markup)); got != markup {
			t.Errorf("\n got %s\nwant %s", got, markup)
		}
	}
}

func TestEachPropertyLeadsBackToItsAttribute(t *testing.T) {
	s := theSchema()
	for attribute, property := range s.properties {
		if got := s.attribute(property); got != attribute {
			t.Errorf("%s is %s, and comes back as %s", attribute, property, got)
		}
	}
	for property, want := range map[string]string{
		"strokeLinecap": "stroke-linecap", "xlinkHref": "xlink:href", "ariaLabelledBy": "aria-labelledby", "ariaBrailleLabel": "aria-braillelabel",
		"dataUserId": "data-user-id", "stroke-width": "stroke-width", "clipPathUnits": "clipPathUnits", "httpEquiv": "http-equiv",
	} {
		if got := s.attribute(property); got != want {
			t.Errorf("%s is %s, want %s", property, got, want)
		}
	}
}

// Whatever a text or a value holds, a parser must find the same elements, or else writing fails.
func TestTextStaysText(t *testing.T) {
	pieces := strings.Fields(`< > </ <!-- --> --!> <script> </script> </SCRIPT </style> </title> </textarea> </noscript> </iframe> </svg> <b> " ' &amp; ]]> <![CDATA[ - !`)
	places := []string{
		"<p>x</p>", "<script>x</script>", "<style>x</style>", "<title>x</title>", "<textarea>x</textarea>", "<noscript>x</noscript>", "<iframe>x</iframe>",
		"<noscript><style>x</style></noscript>", "<noscript><!--x--></noscript>", "<svg><style>x</style></svg>", "<svg><desc><script>x</script></desc></svg>",
		"<math><mi><mglyph><style>x</style></mglyph></mi></math>", "<p><!--x--></p>",
	}
	shape := func(tree *Tree) (names []string) {
		for n := range tree.Root.Descendants() {
			names = append(names, Describe(n)+Attribute(n, "title"))
		}
		return names
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		var text string
		for range 1 + random.IntN(4) {
			text += pieces[random.IntN(len(pieces))] + " "[:random.IntN(2)]
		}
		place := places[random.IntN(len(places))]
		tree := mustParse(t, place+"<hr>")
		for n := range tree.Root.Descendants() {
			if n.Type == html.ElementNode {
				n.Attr = []html.Attribute{{Key: "title", Val: text}}
			} else {
				n.Data = text
			}
		}
		markup, err := tree.HTML()
		if err != nil && !strings.Contains(text, "</iframe") && !strings.Contains(text, "</noscript") {
			t.Fatalf("%q in %s: %v", text, place, err)
		}
		if err == nil && !slices.Equal(shape(mustParse(t, markup)), shape(tree)) {
			t.Fatalf("%q in %s is written as %s", text, place, markup)
		}
	}
}

func TestOnlyMatchesAreInBranches(t *testing.T) {
	tree := mustParse(t, `<p>no</p><div><i></i><div></div></div><svg viewBox="0"><clipPath/></svg><hr>`)
	selector, err := ParseSelector("div, [viewBox] > clipPath")
	if err != nil {
		t.Fatal(err)
	}
	got := Branches(selector.Select(tree.Root))
	if len(got) != 2 || got[0].Node.Data != "div" || !slices.Equal(got[0].Selected, []int{1, 2}) || got[1].Node.Data != "clipPath" || !slices.Equal(got[1].Selected, []int{0}) {
		t.Errorf("got %+v", got)
	}
}
