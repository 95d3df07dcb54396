package font

import (
	"bytes"
	"maps"
	"slices"

	"github.com/andybalholm/brotli"
)

// knownTags are the tables that WOFF2 names by their place in this list.
const knownTags = "cmapheadhheahmtxmaxpnameOS/2postcvt fpgmglyflocaprepCFF VORGEBDTEBLCgasphdmxkernLTSHPCLTVDMXvheavmtxBASEGDEFGPOSGSUB"

// Browsers refuse a file that unpacks to 100 times its size, as a few glyphs of
// a huge font can.
const maxRatio = 99

// woff2 writes the font. The writer in tdewolff/font files the hints of composite
// glyphs in the wrong stream, and compresses at a low level.
func (f *font) woff2() ([]byte, error) {
	tags := slices.Sorted(maps.Keys(f.tables))
	if glyf := slices.Index(tags, "glyf"); glyf >= 0 { // loca has to follow it
		tags = slices.Insert(slices.DeleteFunc(tags, func(tag string) bool { return tag == "loca" }), glyf+1, "loca")
	}
	var directory, body table
	unpacked := 12 + 16*len(tags)
	for _, tag := range tags {
		t := f.tables[tag]
		size := len(t)
		switch tag {
		case "head":
			t = slices.Clone(t)
			t.set32(8, 0)                // the checksum, which the browser works out
			t.set16(16, t.u16(16)|1<<11) // it has been converted
			if f.glyphs != nil {
				t.set16(50, 1) // long offsets, as rebuilt outlines may be larger
			}
		case "glyf":
			t, size = transformGlyphs(f.glyphs), 0
			for _, glyph := range f.glyphs {
				size += aligned(len(glyph))
			}
		case "loca":
			t, size = nil, 4*(len(f.glyphs)+1)
		}
		directory.addTag(tag)
		if directory.addBase128(size); tag == "glyf" || tag == "loca" {
			directory.addBase128(len(t))
		}
		body = append(body, t...)
		unpacked += aligned(size)
	}

	var packed bytes.Buffer
	w := brotli.NewWriterLevel(&packed, brotli.BestCompression)
	if _, err := w.Write(body); err != nil {
		return nil, err
	}
	if err := w.Close(); err != nil {
		return nil, err
	}
	end := aligned(48 + len(directory) + packed.Len())
	total := max(end, aligned(unpacked/maxRatio+1))
	out := table("wOF2" + f.flavour)
	out.add32(total, len(tags)<<16, unpacked, packed.Len(), 1<<16, 0, 0, 0, 0, 0)
	if total > end { // the padding is declared as private data
		out.set32(40, end)
		out.set32(44, total-end)
	}
	out = slices.Concat(out, directory, packed.Bytes())
	return append(out, make(table, total-len(out))...), nil
}

func aligned(size int) int { return (size + 3) &^ 3 }

func (t *table) addTag(tag string) {
	for i := 0; i < len(knownTags); i += 4 {
		if knownTags[i:i+4] == tag {
			*t = append(*t, byte(i/4))
			return
		}
	}
	*t = append(append(*t, 63), tag...)
}

func (t *table) addBase128(n int) {
	for shift := 28; shift > 0; shift -= 7 {
		if n>>shift > 0 {
			*t = append(*t, 0x80|byte(n>>shift))
		}
	}
	*t = append(*t, byte(n&0x7f))
}
