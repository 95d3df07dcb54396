package highlight

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/chroma/v2"
)

func randomPattern(r *rand.Rand, depth int) string {
	pick := func(choices string) string { all := strings.Split(choices, " "); return all[r.IntN(len(all))] }
	var b strings.Builder
	for range 1 + r.IntN(3) {
		switch kind := r.IntN(8); {
		case kind == 0:
			b.WriteString(pick(`^ $ \b \B \A \Z \z |`))
			continue
		case kind < 4 && depth > 0:
			b.WriteString(pick(`( ( ( (?: (?: (?> (?= (?! (?<=`) + randomPattern(r, depth-1) + pick(`) ) |a) |ab|b) |)`))
		default:
			b.WriteString(pick(`a b ab B é . [^a] [ab] \w \s \n`))
		}
		b.WriteString(pick(`    * + ? *? +? ?? {2} {1,2} {0,2}?`))
	}
	return b.String()
}

func TestMatcherAgreesWithRegexp2(t *testing.T) {
	r, letters, compared := rand.New(rand.NewPCG(1, 2)), []rune("aaabbB é\n"), 0
	for range 4000 {
		source := randomPattern(r, 2)
		p := newPattern(source, &chroma.Config{CaseInsensitive: r.IntN(4) == 0, DotAll: r.IntN(4) == 0, NotMultiline: r.IntN(4) == 0})
		quick := p.matcher()
		if quick == nil {
			continue
		}
		compared++
		for range 20 {
			text := make([]rune, 1+r.IntN(7))
			for i := range text {
				text[i] = letters[r.IntN(len(letters))]
			}
			at, got, want := r.IntN(len(text)), &attempt{text: text}, &attempt{text: text}
			found, _ := p.match(got, at)
			expected, err := p.matchSlowly(want, at)
			if err != nil || found != expected || found && !slices.Equal(got.spans, want.spans) {
				t.Fatalf("%s on %q at %d: got %v %v, want %v %v (%v)", source, string(text), at, found, got.spans, expected, want.spans, err)
			}
		}
	}
	if compared < 1500 {
		t.Errorf("only %d patterns had a matcher", compared)
	}
}

func TestLongMatchesAreLeftToRegexp2(t *testing.T) {
	text := []rune(`"` + strings.Repeat(`\na`, 20_000) + `" `)
	a := &attempt{text: text}
	found, err := newPattern(`"(\\.|[^"])*"`, &chroma.Config{}).match(a, 0)
	if !found || err != nil || a.spans[1] != len(text)-1 || a.group(1) != "a" {
		t.Errorf("got %v, %v, %v", found, err, a.spans)
	}
}
