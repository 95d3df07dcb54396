package page

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/net/html"
)

func TestTokensAreTheTokenizers(t *testing.T) {
	pieces := strings.Split(`<a|<p>|</p>|<A|<h1|<x-y|</|</a|<|>|>|>|/>| | href="/x"| href="/y"| id=""| hidden| a='b'| c=d| t="a>b"| u="&amp;"|="|"|=|`+
		`text|&lt;|&|<!--|-->|<!doctype html>|<!DOC|<?|<![CDATA[|]]>|<title>|</title>|<script>|</script>|<style|</style>|<textarea>|</textarea>|`+
		"<plaintext>|\n|\r|\x00| v=\"\r\"|é|"+strings.Repeat("a>", 3000), "|")
	random, plain := rand.New(rand.NewPCG(1, 2)), 0
	for seed := range uint64(6000) {
		var markup string
		for range random.IntN(14) {
			markup += pieces[random.IntN(len(pieces))]
		}
		if seed%50 == 0 {
			markup = randomMarkup(seed)
		}
		ours, theirs := &tokens{markup: markup}, html.NewTokenizer(strings.NewReader(markup))
		theirs.AllowCDATA(seed%2 == 0)
		for kind := html.TextToken; kind != html.ErrorToken; {
			kind = theirs.Next()
			got, want := fmt.Sprint(ours.advance(seed%2 == 0), ours.raw()), fmt.Sprint(kind, string(theirs.Raw()))
			if kind == html.TextToken {
				got, want = got+string(ours.decodedText()), want+string(theirs.Text())
			}
			ours.attributes(func(name, value []byte) { got += fmt.Sprintf("%q=%q", name, value) })
			for name, value, _ := theirs.TagAttr(); name != nil; name, value, _ = theirs.TagAttr() {
				want += fmt.Sprintf("%q=%q", name, value)
			}
			if got != want {
				t.Fatalf("in %q:\ngot  %q\nwant %q", markup, got, want)
			}
			if ours.plain && len(ours.spans) > 0 {
				plain++
			}
		}
	}
	if plain == 0 {
		t.Error("no tag with attributes was read in place")
	}
}
