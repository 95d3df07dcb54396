package page

import (
	"cmp"
	"slices"
	"testing"
)

func TestLinksFindsEveryURL(t *testing.T) {
	// A URL gets ! in front if it should be checked, and ? if not.
	mark := func(r Reference) string { return map[bool]string{true: "!", false: "?"}[r.Checkable] + r.URL }
	for _, c := range [][2]string{
		{`<A Class='x'  HREF=/a?b&amp;c title="href=/t">`, `<A Class='x'  HREF="!/a?b&amp;c" title="href=/t">`},
		{`<video src=a poster='b'>`, `<video src="!a" poster="!b">`},
		{`<img srcset="a,b.png 1x,/c 2x, d, e">`, `<img srcset="!a,b.png 1x,!/c 2x, !d, !e">`},
		{`<form action=/a><q cite=/b><base href=/c>`, `<form action="?/a"><q cite="?/b"><base href="?/c">`},
		{`<object data=/a></object><p data=/b>`, `<object data="!/a"></object><p data=/b>`},
		{`<svg><use xlink:href="/s.svg#a"/></svg>`, `<svg><use xlink:href="!/s.svg#a"/></svg>`},
		{`<p style="a:url( /a ),url(b)">`, `<p style="a:url( !/a ),url(b)">`},
		{`<style>/* url(/x) */a{b:url("/a (1).png");c:'url(/y)';d:url('/d')}</style>`, `<style>/* url(/x) */a{b:url("!/a (1).png");c:'url(/y)';d:url('!/d')}</style>`},
		{`<meta http-equiv=Refresh content="0; URL='/a'">`, `<meta http-equiv=Refresh content="0; URL=&#39;!/a&#39;">`},
		{`<meta property=og:image content=/a><meta name=description content=/b>`, `<meta property=og:image content="!/a"><meta name=description content=/b>`},
		{`<a rel="me external" href=/a:b><a rel=external href=x:y>`, `<a rel="me external" href=/a:b><a rel=external href="?x:y">`},
		{`<!--<a href=/a>--><script>"<a href=/b>"</script><textarea><a href=/c></textarea>url(/d)`},
	} {
		if got, _ := Links(c[0], mark); got != cmp.Or(c[1], c[0]) {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, cmp.Or(c[1], c[0]))
		}
	}
}

func TestLinksSurvey(t *testing.T) {
	same := func(r Reference) string { return r.URL }
	const markup = `<base href=/x><h1 id='a&amp;b'></h1><a name=old href = "/y"></a><input name=field>`
	got, survey := Links(markup, same)
	if got != markup || !slices.Equal(survey.Anchors, []string{"a&b", "old"}) || !survey.HasBase || survey.NoIndex {
		t.Errorf("got %s, %+v", got, survey)
	}
	for rules, want := range map[string]bool{"nofollow,NOINDEX": true, "none": true, "index, max-image-preview:none": false} {
		if _, survey := Links(`<meta name=Robots content="`+rules+`">`, same); survey.NoIndex != want {
			t.Errorf("%q: NoIndex is %v", rules, survey.NoIndex)
		}
	}
}
