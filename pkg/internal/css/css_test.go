package css

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// outline parts tokens with |, and shows a space before those that had one.
func outline(tokens []Token) string {
	var parts []string
	for _, t := range tokens {
		text := t.Raw
		if t.Spaced {
			text = " " + text
		}
		parts = append(parts, text+outline(t.Inner)+t.Closer())
	}
	return strings.Join(parts, "|")
}

func TestParse(t *testing.T) {
	embedded := Options{Offset: 100, LineComments: true, RefuseBackslash: true}
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{"a > b{top:calc(1px + 2em)}", Options{}, "a| >| b|{top|:|calc(1px| +| 2em)}"},
		{"a/**/b/**/ /**/c", Options{}, "a|b| c"},
		{".u+a U+b", Options{}, ".|u|+|a| U|+|b"},
		{`a{b:"}" url(})}`, Options{}, `a|{b|:|"}"| url(})}`},
		{`a\31`, Options{}, `a\31`},
		{"a // it's {\nb https://c // d", embedded, "a| b| https|:|/|/|c"},
		{"a // b", Options{}, "a| /|/| b"},
		{`a\`, Options{}, `a|\`},
		{`a\`, embedded, "101: this backslash escapes nothing"},
		{"a{b:c(}", Options{}, `4: this "c(" is never closed`},
		{"a{b{}", embedded, `101: this "{" is never closed`},
		{"a]", Options{}, `1: unexpected "]"`},
		{"a /*/", Options{}, "2: this comment is never closed"},
		{"a 'b\nc'", Options{}, "2: this string is never closed"},
		{`a "b\`, Options{}, "2: this string is never closed"},
		{"url(a b)", Options{}, "0: this url() is malformed"},
		{"url(a", Options{}, "0: this url() is malformed"},
		{strings.Repeat("(", 501), Options{}, "500: brackets are nested more than 500 levels deep"},
	} {
		tokens, _, err := Parse(c.text, c.options)
		got := outline(tokens)
		if err != nil {
			got = fmt.Sprintf("%d: %s", err.Offset, err.Message)
		}
		if got != c.want {
			t.Errorf("%.40q: got %s, want %s", c.text, got, c.want)
		}
	}
}

func TestStatements(t *testing.T) {
	tokens, _, _ := Parse("a:b!important;;--c:{d} e;f:hover{g:h}@i j:k;l:m", Options{})
	var got []string
	for _, s := range Statements(tokens) {
		d, ok := s.Declaration()
		got = append(got, fmt.Sprint(Join(s.Head), " ", s.Block != nil, ok, d.Important, " ", Join(d.Value)))
	}
	const want = "a:b!important false true true b, false false false ,--c:{d}e false true false {d}e," +
		"f:hover true false false ,@ij:k false false false ,l:m false true false m"
	if strings.Join(got, ",") != want {
		t.Errorf("got %q", got)
	}
}

func TestURLs(t *testing.T) {
	const text = `@import /**/ "a" supports(content:"no"); @font-face{font-family:"no";src:URL( 'b\20 c' )}
		/* url(no) */ @media print{p{content:"url(no)";top:-webkit-image-set("d" type("no"),url(e))}} url(f`
	var got []string
	for a := range URLs(text) {
		start, end := a.Range()
		got = append(got, fmt.Sprintf("%s=%s %s %t", text[start:end], a.Value(), a.AtRule, a.Imported))
	}
	if want := `a=a import true,b\20 c=b c font-face false,d=d  false,e=e  false,f=f  false`; strings.Join(got, ",") != want {
		t.Errorf("got %q", got)
	}
}

func TestRandomText(t *testing.T) {
	pieces := append(strings.Fields(`a u+ - -- 1 \ \31 " ' ( ) [ ] { } ; : /* */ // url( f( @a # <!-- ç`), " ", "\n", "\r\n", "\x00")
	random := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		text := ""
		for range 1 + random.IntN(8) {
			text += pieces[random.IntN(len(pieces))]
		}
		if tokens, ok := ParseLenient(text); !ok || Join(tokens) != text {
			t.Errorf("%q comes back as %q", text, Join(tokens))
		}
		tokens, _, _ := Parse(text, Options{LineComments: true})
		for _, token := range tokens {
			if written := text[token.Start:token.End]; !strings.HasPrefix(written, token.Raw) || !strings.HasSuffix(written, token.Closer()) {
				t.Errorf("in %q, %q has the range of %q", text, token.Raw, written)
			}
		}
		name := strings.ReplaceAll(text, "\x00", "0")
		for _, escaped := range []string{Identifier(name), Quote(name), HexEscape(name), "url(" + HexEscape(name) + ")"} {
			if tokens, _, _ := Parse(escaped, Options{}); len(tokens) != 1 || tokens[0].Value() != name {
				t.Errorf("%q is written %q, which reads as %q", name, escaped, outline(tokens))
			}
		}
	}
}
