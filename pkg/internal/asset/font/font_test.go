package font

import (
	"bytes"
	"compress/zlib"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/gobolditalic"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"

	webfont "github.com/tdewolff/font"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Fonts from Debian, after their packages.
const (
	lato     = "fonts-lato truetype/lato/Lato-Regular.ttf"
	firaCode = "fonts-firacode truetype/firacode/FiraCode-Regular.ttf"
	garamond = "fonts-ebgaramond opentype/ebgaramond/EBGaramond12-Regular.otf"
	inter    = "fonts-inter-variable truetype/inter-vf/Inter.var.ttf"
	interCFF = "fonts-inter opentype/inter/Inter-Regular.otf"
	dejaVu   = "fonts-dejavu-core truetype/dejavu/DejaVuSans.ttf"
)

func installed(t testing.TB, font string) []byte {
	t.Helper()
	pkg, file, _ := strings.Cut(font, " ")
	data, err := os.ReadFile("/usr/share/fonts/" + file)
	if err != nil && os.Getenv("CI") == "" {
		t.Skipf("this needs the Debian package %s", pkg)
	} else if err != nil {
		t.Fatal(err)
	}
	return data
}

func asWOFF(data []byte) []byte {
	tables := must(load("a.ttf", data)).tables
	var directory, body table
	start, unpacked := 44+20*len(tables), 12+16*len(tables)
	for _, tag := range slices.Sorted(maps.Keys(tables)) {
		t, sum := tables[tag], 0
		if tag == "head" {
			t.set32(8, 0)
		}
		for word := range slices.Chunk(t, 4) {
			sum += append(word, 0, 0, 0).u32(0)
		}
		var packed bytes.Buffer
		z := zlib.NewWriter(&packed)
		must(z.Write(t))
		stored := t
		if z.Close() == nil && packed.Len() < len(t) {
			stored = packed.Bytes()
		}
		directory = append(directory, tag...)
		directory.add32(start+len(body), len(stored), len(t), sum)
		body = slices.Concat(body, stored, make(table, aligned(len(stored))-len(stored)))
		unpacked += aligned(len(t))
	}
	header := table("wOFF\x00\x01\x00\x00")
	header.add32(start+len(body), len(tables)<<16, unpacked, 0, 0, 0, 0, 0, 0)
	return slices.Concat(header, directory, body)
}

func TestDescribe(t *testing.T) {
	small := must(Convert("a.ttf", goregular.TTF, Subset{Text: "a"})).Data
	for file, data := range map[string][]byte{"a.ttf": goregular.TTF, "a.otf": goregular.TTF, "a.woff": asWOFF(goregular.TTF), "a.woff2": small} {
		if got := must(Describe(file, data)); got != (Face{"Go", "400", "normal", "normal"}) {
			t.Errorf("%s: got %v", file, got)
		}
	}
	if got := must(Describe("a.ttf", gobolditalic.TTF)); got != (Face{"Go", "600", "italic", "normal"}) {
		t.Errorf("got %v", got)
	}
	if got := must(Describe("a.ttf", installed(t, inter))); got != (Face{"Inter", "100 900", "oblique 0deg 10deg", "normal"}) {
		t.Errorf("got %v", got)
	}
}

func TestFaults(t *testing.T) {
	woff2 := must(Convert("a.ttf", goregular.TTF, Subset{Text: "a"})).Data
	for _, c := range []struct {
		file   string
		data   []byte
		ranges string
		want   string
	}{
		{"a.ttf", nil, "", "not a TrueType"},
		{"a.ttf", []byte("ttcf"), "", "collection"},
		{"a.woff2", goregular.TTF, "", "end in .ttf"},
		{"a.woff", woff2, "", "end in .woff2"},
		{"a.ttf", goregular.TTF[:len(goregular.TTF)-10], "", "cut short"},
		{"a.woff2", woff2[:len(woff2)/2], "", "cannot read"},
		{"a.woff", asWOFF(goregular.TTF)[:999], "", "cannot read"},
		{"a.ttf", bytes.Replace(goregular.TTF, []byte("OS/2"), []byte("OS/3"), 1), "", "no OS/2 table"},
		{"a.ttf", goregular.TTF, "cyrilic", `Did you mean "cyrillic"`},
		{"a.ttf", goregular.TTF, "U+7F-0", "U+20-7E"},
		{"a.ttf", goregular.TTF, "U+110000", "not a range"},
		{"a.ttf", goregular.TTF, "thai", "none of the characters"},
	} {
		_, err := Convert(c.file, c.data, Subset{Ranges: []string{c.ranges}})
		if d := diag.From(err); len(d) != 1 || d[0].File != c.file || !strings.Contains(d[0].Message+d[0].Hint, c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestUnicodeRange(t *testing.T) {
	got := must(Subset{Ranges: []string{"greek", "u+4??, U+30-39"}, Text: "ba(é"}.characters("a.ttf")).String()
	if want := "U+20,U+28-29,U+30-39,U+61-62,U+65,U+E9,U+301,U+370-4FF"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for name, runs := range namedRanges() {
		for _, run := range strings.Fields(runs) {
			if _, ok := parseRun("U+" + run); !ok {
				t.Errorf("%s has the range %s", name, run)
			}
		}
	}
}

// Other people's readers must find the kept outlines unchanged, and no others.
func TestSubsetOutlines(t *testing.T) {
	s := Subset{Ranges: []string{"latin"}}
	out := must(Convert("a.ttf", goregular.TTF, s))
	if again := must(Convert("a.woff", asWOFF(goregular.TTF), s)); !bytes.Equal(again.Data, out.Data) {
		t.Error("the same font gave other bytes")
	}
	if same := must(Convert("a.woff2", out.Data, Subset{})); !bytes.Equal(same.Data, out.Data) || same.UnicodeRange != "" {
		t.Error("a WOFF2 file did not pass through")
	}
	compareOutlines(t, goregular.TTF, out.Data)
	for _, font := range []string{garamond, interCFF} {
		data := installed(t, font)
		compareOutlines(t, data, must(Convert("a.otf", data, Subset{Text: "Ag&é€"})).Data)
	}
}

func compareOutlines(t *testing.T, source, subset []byte) {
	t.Helper()
	whole, cut := must(sfnt.Parse(source)), must(sfnt.Parse(must(webfont.ToSFNT(subset))))
	for _, r := range "Ag&é€ЖΩ" {
		glyph := must(whole.GlyphIndex(nil, r))
		wantGlyph, want := glyph, must(whole.LoadGlyph(nil, glyph, 2048, nil))
		if r == 'Ж' || r == 'Ω' {
			wantGlyph, want = 0, nil
		}
		if must(cut.GlyphIndex(nil, r)) != wantGlyph || !slices.Equal(must(cut.LoadGlyph(nil, glyph, 2048, nil)), want) {
			t.Errorf("%c is wrong in the subset", r)
		}
	}
}

// A screenshot need not show a lost hint.
func TestHintsSurvive(t *testing.T) {
	instructions := func(glyph table) table {
		if len(glyph) == 0 {
			return nil
		}
		at := 10 + 2*glyph.i16(0)
		if isComposite(glyph) {
			_, records, hinted := readComposite(glyph)
			if at = 10 + len(records); !hinted {
				return nil
			}
		}
		return glyph.part(at+2, glyph.u16(at))
	}
	data := installed(t, lato)
	whole, composites := must(load("a.ttf", data)), 0
	for i, glyph := range must(load("a.woff2", must(Convert("a.ttf", data, Subset{Text: "aéÅ¼"})).Data)).glyphs {
		if len(glyph) > 0 && !bytes.Equal(instructions(glyph), instructions(whole.glyphs[i])) {
			t.Errorf("glyph %d has other hints", i)
		}
		if isComposite(glyph) && len(instructions(glyph)) > 0 {
			composites++
		}
	}
	if composites == 0 {
		t.Error("no composite glyph has hints")
	}
}

func TestShipsWhole(t *testing.T) {
	coloured := bytes.Replace(goregular.TTF, []byte("gasp"), []byte("COLR"), 1)
	out := must(Convert("a.ttf", coloured, Subset{Text: "a"}))
	f := must(load("a.woff2", out.Data))
	mapped, _, _ := f.characterMap(characters{{'Ж', 'Ж'}}, new(budget))
	if !strings.Contains(out.Whole, "colour") || len(f.glyphs[mapped['Ж']]) == 0 || mapped['Ж'] == 0 {
		t.Errorf("got the reason %q, or lost a glyph", out.Whole)
	}
}

func TestDamageIsAnErrorOrHarmless(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 12 {
		data := slices.Clone(goregular.TTF)
		for range 4 {
			data[random.IntN(2000)] = byte(random.Uint32())
		}
		_, err := Describe("a.ttf", data)
		if err == nil {
			_, err = Convert("a.ttf", data, Subset{Text: "aé"})
		}
		if err != nil && diag.From(err)[0].File != "a.ttf" {
			t.Errorf("%v does not name the file", err)
		}
	}
}

func BenchmarkConvert(b *testing.B) {
	for _, font := range []string{lato, firaCode, garamond, inter} {
		for name, s := range map[string]Subset{"whole": {}, "latin": {Ranges: []string{"latin"}}} {
			b.Run(strings.Fields(font)[0]+"/"+name, func(b *testing.B) {
				data := installed(b, font)
				var out Output
				for b.Loop() {
					out = must(Convert("a.ttf", data, s))
				}
				b.ReportMetric(float64(len(data)), "bytes-in")
				b.ReportMetric(float64(len(out.Data)), "bytes-out")
			})
		}
	}
}
