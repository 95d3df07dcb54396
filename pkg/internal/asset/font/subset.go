package font

import (
	"errors"
	"fmt"
	"maps"
	"slices"
)

var errNoCharacters = errors.New("no characters")

// obstacle returns why a font cannot be subset: a table that leads to glyphs
// in ways that we do not follow, or holds pictures that we do not empty.
func (f *font) obstacle() error {
	for _, tag := range slices.Sorted(maps.Keys(f.tables)) {
		var what string
		switch tag {
		case "COLR", "SVG ", "sbix", "CBDT":
			what = "colour glyphs"
		case "morx", "mort", "Silf", "JSTF":
			what = "layout rules other than OpenType's usual ones"
		case "MATH":
			what = "rules for mathematics"
		case "CFF2", "VARC":
			what = "a kind of variable outline that cannot be cut"
		default:
			continue
		}
		return fmt.Errorf("it has %s (the %q table)", what, tag)
	}
	return nil
}

// subset returns a font for the wanted characters, or why there can be none.
func (f *font) subset(wanted characters) (*font, error) {
	if err := f.obstacle(); err != nil {
		return nil, err
	}
	c := &closure{}
	mapped, sequences, err := f.characterMap(wanted, &c.budget)
	if err != nil {
		return nil, err
	}
	onlySpace := slices.Equal(wanted, characters{{' ', ' '}})
	if len(mapped) == 0 || len(mapped) == 1 && mapped[' '] != 0 && !onlySpace {
		return nil, errNoCharacters
	}
	c.add(0) // the box that stands for a missing glyph
	c.add(slices.Collect(maps.Values(mapped))...)
	if sequences != nil {
		c.variants(sequences, mapped)
	}
	if err := c.substitutions(f.tables["GSUB"]); err != nil {
		return nil, err
	}
	c.components(f.glyphs)

	cut := &font{flavour: f.flavour, tables: maps.Clone(f.tables), glyphs: c.kept(f.glyphs, nil)}
	for tag, t := range f.tables {
		switch tag {
		case "cmap":
			t = writeCharacterMap(mapped, sequences)
		case "hmtx":
			t = c.metrics(t, f.tables["hhea"].u16(34))
		case "vmtx":
			t = c.metrics(t, f.tables["vhea"].u16(34))
		case "GPOS":
			t = c.kerning(t)
		case "kern":
			t = c.oldKerning(t)
		case "gvar":
			t = c.variations(t)
		case "post": // version 3 has no glyph names
			t = slices.Concat(table{0, 3, 0, 0}, t.part(4, 28))
		case "CFF ":
			if t, err = c.cff(t); err != nil {
				return nil, err
			}
		}
		if cut.tables[tag] = t; t == nil {
			delete(cut.tables, tag)
		}
	}
	return cut, nil
}

// metrics clears the entries of glyphs that are not kept. The first glyphs have
// an advance and a bearing; the rest have a bearing, and share the last advance.
func (c *closure) metrics(t table, full int) table {
	t = slices.Clone(t)
	for glyph := range full - 1 {
		if !c.keep[glyph] {
			t.set32(4*glyph, 0)
		}
	}
	for glyph, at := full, 4*full; at+2 <= len(t); glyph, at = glyph+1, at+2 {
		if !c.keep[glyph] {
			t.set16(at, 0)
		}
	}
	return t
}

// variations rewrites gvar with the data of the kept glyphs alone.
func (c *closure) variations(gvar table) table {
	count := gvar.u16(12)
	shared := gvar.part(gvar.u32(8), 2*gvar.u16(4)*gvar.u16(6))
	parts := c.kept(split(gvar[gvar.u32(16):], gvar[20:], count, gvar.u16(14)&1 != 0), nil)
	out := slices.Clone(gvar.part(0, 20))
	out.set32(8, 24+4*count)
	out.set16(14, 1) // long offsets
	out.set32(16, 24+4*count+len(shared))
	offset := 0
	for _, part := range parts {
		out.add32(offset)
		offset += len(part)
	}
	out.add32(offset)
	return slices.Concat(out, shared, slices.Concat(parts...))
}
