// Package font prepares a font for the web. The bytes of a TrueType, OpenType,
// WOFF or WOFF2 file come in, and out go its @font-face descriptors and a WOFF2
// file, whole or cut down to some characters.
//
// A subset keeps every glyph's number and empties those that it cannot reach, so
// the tables for kerning, ligatures, marks and variations stay valid as they are.
package font

import (
	"bytes"
	"errors"
	"fmt"
	"path"
	"strings"

	webfont "github.com/tdewolff/font"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Subset names the characters to keep. The zero value keeps all.
type Subset struct {
	Ranges []string // each a name such as "latin", or a range such as "U+0-7F"
	Text   string
}

// Output is a converted font.
type Output struct {
	Data         []byte // WOFF2
	UnicodeRange string // the characters that were asked for; "" for all
	Whole        string // if not empty, why the font could not be subset safely
}

// Convert returns a font as WOFF2. The same input gives the same bytes.
func Convert(file string, data []byte, s Subset) (Output, error) {
	wanted, err := s.characters(file)
	if err != nil {
		return Output{}, err
	}
	f, err := load(file, data)
	if err != nil {
		return Output{}, err
	}
	out := Output{UnicodeRange: wanted.String()}
	if len(wanted) > 0 {
		var cut *font
		switch err := guard(func() (err error) { cut, err = f.subset(wanted); return err }); {
		case errors.Is(err, errNoCharacters):
			return Output{}, diag.Errorf(diag.Position{File: file}, "this font has none of the characters in its subset").
				WithHint("Choose a subset that it covers, or another font.")
		case err != nil:
			out.Whole = err.Error()
		default:
			f, data = cut, nil
		}
	}
	if formatOf(data) == "woff2" {
		out.Data = data
	} else if err := guard(func() (err error) { out.Data, err = f.woff2(); return err }); err != nil {
		return Output{}, damaged(file, err)
	}
	return out, nil
}

// Unpack returns a font as TrueType or OpenType, which is what renderers read. A collection stays one.
func Unpack(file string, data []byte) (plain []byte, err error) {
	switch format := formatOf(data); {
	case format == "ttf" || format == "otf" || bytes.HasPrefix(data, []byte("ttcf")):
		return data, nil
	case format == "":
		_, err = load(file, data)
		return nil, err
	}
	if err := guard(func() (err error) { plain, err = webfont.ToSFNT(bytes.Clone(data)); return err }); err != nil {
		return nil, damaged(file, err)
	}
	return plain, nil
}

// font is the tables of one face.
type font struct {
	flavour string
	tables  map[string]table
	glyphs  []table // the TrueType outlines, which stand for glyf and loca
}

func (f *font) glyphCount() int { return f.tables["maxp"].u16(4) }

func formatOf(data []byte) string {
	switch string(data[:min(4, len(data))]) {
	case "\x00\x01\x00\x00", "true":
		return "ttf"
	case "OTTO":
		return "otf"
	case "wOFF":
		return "woff"
	case "wOF2":
		return "woff2"
	}
	return ""
}

func load(file string, data []byte) (*font, error) {
	at := diag.Position{File: file}
	format, ext := formatOf(data), strings.ToLower(path.Ext(file))
	// Either of .ttf and .otf may hold either kind of outline.
	container := map[string]string{".ttf": "plain", ".otf": "plain", ".woff": "woff", ".woff2": "woff2"}
	switch {
	case bytes.HasPrefix(data, []byte("ttcf")):
		return nil, diag.Errorf(at, "this is a collection of fonts").WithHint("Export the face that you need as a file of its own.")
	case format == "":
		return nil, diag.Errorf(at, "this is not a TrueType, OpenType, WOFF or WOFF2 font").
			WithHint("Download it again; if it is kept in Git LFS, run `git lfs pull`.")
	case container[ext] != "" && container[ext] != container["."+format]:
		return nil, diag.Errorf(at, "this file is named %s, but holds a %s font", ext, strings.ToUpper(format)).
			WithHint("Rename it to end in .%s.", format)
	}
	f := &font{tables: map[string]table{}}
	if err := guard(func() error { return f.read(data) }); err != nil {
		return nil, damaged(file, err)
	}
	return f, nil
}

func (f *font) read(data []byte) error {
	// The library writes into a WOFF file as it reads it.
	plain, err := webfont.ToSFNT(bytes.Clone(data))
	if err != nil {
		return err
	}
	file := table(plain)
	for i := range file.u16(4) {
		record := file.part(12+16*i, 16)
		f.tables[string(record[:4])] = file.part(record.u32(8), record.u32(12))
	}
	required := []string{"cmap", "head", "hhea", "hmtx", "maxp", "name", "OS/2", "post"}
	if f.flavour = "OTTO"; f.tables["CFF "] == nil && f.tables["CFF2"] == nil {
		f.flavour = "\x00\x01\x00\x00"
		if f.tables["CBDT"] == nil {
			required = append(required, "glyf", "loca")
		}
	}
	for _, tag := range required {
		if f.tables[tag] == nil {
			return fmt.Errorf("it has no %s table, which browsers require", tag)
		}
	}
	if f.tables["glyf"] != nil {
		f.glyphs = split(f.tables["glyf"], f.tables["loca"], f.glyphCount(), f.tables["head"].u16(50) != 0)
	}
	delete(f.tables, "DSIG") // no signature survives conversion
	return nil
}

func damaged(file string, cause error) error {
	return diag.Errorf(diag.Position{File: file}, "cannot read this font: %v", cause).WithHint("Copy or download it again.")
}
