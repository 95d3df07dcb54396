package highlight

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/lexers"
	"github.com/alecthomas/chroma/v2/styles"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

const goSample = `// Total adds up an order.
func Total(items []Item, tax float64) (float64, error) {
	sum := 0.0
	for i, item := range items {
		if item.Price < 0 {
			return 0, fmt.Errorf("item %d: bad price %v", i, item.Price)
		}
		sum += item.Price * float64(item.Count)
	}
	return sum * (1 + tax), nil
}
`

const mixedSample = goSample + `import { a as b } from "./c.js"; /* é */ const r = /x+/g, t = ` + "`a${1e3}`" + `;
<div class='x' onclick={() => 0x1F}>&amp; 日本</div>
SELECT * FROM t WHERE a <> 'b'; -- note
def f(self, *args): # done
    @x $HOME ${y:-z} "open
key: [1, true]
.a > #b:hover { color: #fff }
`

func defaults(t testing.TB) *Highlighter {
	h, err := New("", "")
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func TestHTML(t *testing.T) {
	h := defaults(t)
	got, ok := h.HTML("go", "var x = \"<b>\" // hi\n")
	const want = `<span class="k">var</span> x = <span class="s">"&lt;b&gt;"</span> <span class="c">// hi</span>` + "\n"
	if !ok || got != want {
		t.Errorf("got %q, %v\nwant %q", got, ok, want)
	}
	if _, ok := h.HTML("no-such-language", "x\n"); ok {
		t.Error("an unknown language was highlighted")
	}
	if _, ok := h.HTML("go", strings.Repeat("x\n", maxSize)); ok {
		t.Error("a block past the limit was highlighted")
	}
}

func TestTextAndClasses(t *testing.T) {
	h := defaults(t)
	span := regexp.MustCompile(`<span class="([a-z][a-z0-9]{0,2})">|</span>`)
	for _, language := range strings.Fields("go js ts jsx py sh html css json yaml toml sql rust c java diff md php") {
		got, ok := h.HTML(language, mixedSample)
		if !ok || html.UnescapeString(span.ReplaceAllString(got, "")) != mixedSample {
			t.Errorf("%s: the text changed, or stayed plain (%v):\n%s", language, ok, got)
		}
		for _, m := range span.FindAllStringSubmatch(got, -1) {
			if m[1] != "" && !strings.Contains(h.CSS(), ".hl ."+m[1]+"{") {
				t.Errorf("%s: no rule for the class %s", language, m[1])
			}
		}
	}
}

func TestSameTokensAsChroma(t *testing.T) {
	for _, base := range lexers.GlobalLexerRegistry.Lexers {
		var got []chroma.Token
		keep := func(token chroma.Token) bool { return token.Value != "" && token.Type != chroma.Ignore }
		finished := newLexer(base).run(mixedSample, func(token chroma.Token) {
			if keep(token) {
				got = append(got, token)
			}
		})
		// These two have rules that go round for ever on the sample, without moving.
		if name := base.Config().Name; !finished {
			if name != "JSONata" && name != "Jungle" {
				t.Errorf("%s did not finish", name)
			}
			continue
		}
		want, err := chroma.Tokenise(base, nil, mixedSample)
		if want = slices.DeleteFunc(want, func(token chroma.Token) bool { return !keep(token) }); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: the tokens differ (%v)", base.Config().Name, err)
		}
	}
}

func TestDefaultContrast(t *testing.T) {
	for _, name := range []string{defaultLight, defaultDark} {
		s := newScheme(styles.Get(name))
		for token := range defaults(t).palette().classes {
			l, text, background := s.look(token), s.text, s.background
			if l[0] != "" {
				text = chroma.ParseColour(l[0])
			}
			if l[1] != "" {
				background = chroma.ParseColour(l[1])
			}
			if ratio := contrast(text, background); ratio < 4.5 {
				t.Errorf("%s: %s has a contrast of %.2f", name, token, ratio)
			}
		}
	}
	// The lightest grey that WCAG AA allows on white.
	if ratio := contrast(chroma.ParseColour("#767676"), chroma.ParseColour("#ffffff")); ratio < 4.54 || ratio > 4.55 {
		t.Errorf("the contrast of #767676 is %f", ratio)
	}
}

func TestCSS(t *testing.T) {
	css := defaults(t).CSS()
	for _, want := range []string{
		".hl{--h0:#1f2328;--h1:#f7f7f7;",
		"@media (prefers-color-scheme:dark){:root:not([data-theme=light]) .hl{--h0:#e6edf3;--h1:#0d1117;",
		"\n[data-theme=dark] .hl{--h0:#e6edf3;",
		"\n.hl{color:var(--h0);background:var(--h1)}",
	} {
		if !strings.Contains(css, want) {
			t.Errorf("no %q in\n%s", want, css)
		}
	}
	if h, err := New("Dracula", "dracula"); err != nil || strings.Contains(h.CSS(), "--h") {
		t.Errorf("one style for both needs no variables (%v)", err)
	}
}

func TestUnknownStyle(t *testing.T) {
	_, err := New("", "draculla")
	if d := diag.From(err); len(d) != 1 || !strings.HasPrefix(d[0].Hint, "The nearest are dracula,") {
		t.Errorf("got %+v", d)
	}
}

func BenchmarkHighlight(b *testing.B) {
	for _, language := range []string{"go", "js", "python"} {
		b.Run(language, func(b *testing.B) {
			h := defaults(b)
			h.HTML(language, goSample)
			b.SetBytes(int64(len(goSample)))
			for b.Loop() {
				h.HTML(language, goSample)
			}
		})
		// For comparison: chroma's own loop, which here writes no HTML.
		b.Run(language+"-chroma", func(b *testing.B) {
			base := lexers.Get(language)
			b.SetBytes(int64(len(goSample)))
			for b.Loop() {
				if _, err := chroma.Tokenise(base, nil, goSample); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
