package font

// Metrics is how much room a font's text takes, in ems.
type Metrics struct {
	Ascent, Descent, LineGap float64
	Advance                  float64 // of a character of English prose, on average; 0 if the font has none
}

// prose has each letter, and the space, about as often as English does.
const prose = "                  eeeeeeeeeetttttttaaaaaaaooooooiiiiiinnnnnnssssshhhhhrrrrrdddlllccuummwwffggyyppbvk"

// Measure returns a font's metrics.
func Measure(file string, data []byte) (m Metrics, err error) {
	f, err := load(file, data)
	if err != nil {
		return m, err
	}
	err = guard(func() error {
		hhea, em := f.tables["hhea"], float64(max(f.tables["head"].u16(18), 1))
		m.Ascent, m.Descent, m.LineGap = float64(hhea.i16(4))/em, -float64(hhea.i16(6))/em, float64(hhea.i16(8))/em
		glyphs, _, _ := f.characterMap(characters{{' ', 'z'}}, new(budget)) // a font without a map has no letters
		sum := 0
		for _, c := range prose {
			glyph, ok := glyphs[int(c)]
			if !ok {
				return nil
			}
			sum += f.tables["hmtx"].u16(4 * min(glyph, hhea.u16(34)-1))
		}
		m.Advance = float64(sum) / em / float64(len(prose))
		return nil
	})
	if err != nil {
		return m, damaged(file, err)
	}
	return m, nil
}
