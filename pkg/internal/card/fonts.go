package card

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/font"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// Under Node, text gets the fonts of the machine, so a card differs from one machine to the next.
// Here it gets those that are given, those in some folders of the site, and Go's.

var fontFolders = []string{"fonts", "src/fonts", "src/assets/fonts", "public/fonts"}

// fontFolder is which fonts there are under a folder.
var fontFolder = &render.Kind{Name: "card.fonts", Shared: true, Fingerprint: func(s *render.State, folder string) string {
	return render.Fingerprint(fontsIn(s.Media, folder), nil)
}}

func fontsIn(l *media.Library, folder string) []string {
	files, _ := l.Tree.List(folder) // then it has none
	return slices.DeleteFunc(files, func(file string) bool { return media.KindOf(file) != media.Font })
}

// A typeface is a TrueType or OpenType file. Its JSON stands for its content.
type typeface struct {
	Sum  [sha256.Size]byte
	data []byte
}

// typeface unpacks a font. file names it in an error, and may be "".
func (c *call) typeface(file string, data []byte) (*typeface, error) {
	sum := sha256.Sum256(data)
	return media.Once(c.Media, "typeface "+file+string(sum[:]), func() (*typeface, error) {
		plain, err := font.Unpack(file, data)
		return &typeface{sum, plain}, err
	})
}

func (c *call) siteFont(file string) (*typeface, error) {
	return media.Once(c.Media, "site typeface "+file, func() (*typeface, error) {
		data, err := c.Library.Tree.Read(file)
		if err != nil {
			return nil, err
		}
		return c.typeface(file, data)
	})
}

// font returns a file of the site as TrueType or OpenType.
func (c *call) font(file string) ([]byte, error) {
	face, err := c.siteFont(file)
	if err != nil {
		return nil, err
	}
	return face.data, nil
}

var (
	embeddedFont = regexp.MustCompile(`url\(\s*["']?data:(?:font|application)/[^,]*;base64,([^"')]+)`)
	monospace    = regexp.MustCompile(`(font-family\s*(?:=\s*["']|:)[^;=<>{}]*?)\b(?:ui-)?monospace\b`)
)

// findFonts gives an SVG its fonts, if it has text. The first is for each family that none of them is.
func (c *call) findFonts(v *vector, given [][]byte) error {
	if !strings.Contains(v.Text, "text>") {
		return nil
	}
	if strings.Contains(v.Text, "@font-face") {
		for _, match := range embeddedFont.FindAllStringSubmatch(v.Text, -1) {
			data, _ := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(match[1]), "")) // unpacking it will fail
			given = append(given, data)
		}
	}
	if len(given) == 0 && strings.Contains(v.Text, "monospace") { // resvg has one font for all generic families
		v.Text = monospace.ReplaceAllString(v.Text, "${1}Go Mono")
	}
	var errs []error
	add := func(face *typeface, err error) { v.Fonts, errs = append(v.Fonts, face), append(errs, err) }
	for _, data := range append(given, goregular.TTF, gobold.TTF, goitalic.TTF, gomono.TTF) {
		add(c.typeface("", data))
	}
	for _, folder := range fontFolders {
		c.Depend(fontFolder.On(folder))
		for _, file := range fontsIn(c.Media, folder) {
			c.Depend(render.File.On(file))
			add(c.siteFont(file))
		}
	}
	if err := errors.Join(errs...); err != nil {
		return err
	}
	if missing := v.missingCharacters(); len(missing) > 0 {
		c.warn("Put a font that has them into src/fonts.", "no font has these characters of the picture's text: %s", string(missing[:min(len(missing), 20)]))
	}
	return nil
}

func (v *vector) missingCharacters() (missing []rune) {
	decoder, depth := xml.NewDecoder(strings.NewReader(v.Text)), 0
	decoder.Strict = false // resvg reports what is wrong
	for token, err := decoder.RawToken(); err == nil; token, err = decoder.RawToken() {
		switch token := token.(type) {
		case xml.StartElement:
			if depth > 0 || token.Name.Local == "text" {
				depth++
			}
		case xml.EndElement:
			depth = max(depth-1, 0)
		case xml.CharData:
			if depth > 0 {
				missing = append(missing, []rune(string(token))...)
			}
		}
	}
	slices.Sort(missing)
	missing = slices.DeleteFunc(slices.Compact(missing), func(r rune) bool { return unicode.In(r, unicode.White_Space, unicode.C, unicode.Variation_Selector) })
	for _, face := range v.Fonts {
		if parsed, err := sfnt.Parse(face.data); err == nil && len(missing) > 0 {
			missing = slices.DeleteFunc(missing, func(r rune) bool {
				glyph, _ := parsed.GlyphIndex(nil, r) // which is 0 after an error
				return glyph != 0
			})
		}
	}
	return missing
}
