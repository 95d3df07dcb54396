package font

import (
	"fmt"
	"math"
	"path"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Face holds the values of a font's @font-face descriptors.
type Face struct {
	Family  string // not quoted; the file's name if the font gives none
	Weight  string // "400", or "100 900" for a variable font
	Style   string // "normal", "italic", "oblique", or "oblique 0deg 10deg"
	Stretch string // "normal", "75%", or "75% 125%"
}

// Describe reads what a font says about itself.
func Describe(file string, data []byte) (Face, error) {
	f, err := load(file, data)
	if err != nil {
		return Face{}, err
	}
	var face Face
	if err := guard(func() error { face = f.face(); return nil }); err != nil {
		return Face{}, damaged(file, err)
	}
	if face.Family == "" {
		face.Family = strings.TrimSuffix(path.Base(file), path.Ext(file))
	}
	return face, nil
}

func (f *font) face() Face {
	os2 := f.tables["OS/2"]
	face := Face{Family: f.family(), Weight: "400", Style: "normal", Stretch: "normal"}
	if weight := os2.u16(4); weight >= 1 && weight <= 9 {
		face.Weight = strconv.Itoa(100 * weight) // an old scale
	} else if weight > 0 {
		face.Weight = strconv.Itoa(min(weight, 1000))
	}
	if width := os2.u16(6); width >= 1 && width <= 9 {
		face.Stretch = []string{"50%", "62.5%", "75%", "87.5%", "normal", "112.5%", "125%", "150%", "200%"}[width-1]
	}
	if selection := os2.u16(62); selection&1 != 0 {
		face.Style = "italic"
	} else if selection&(1<<9) != 0 {
		face.Style = "oblique"
	}
	fvar := f.tables["fvar"]
	if fvar == nil {
		return face
	}
	for i := range fvar.u16(8) {
		axis := fvar.follow(4)[i*fvar.u16(10):]
		fixed := func(at int) float64 { return math.Round(float64(int32(axis.u32(at)))/0x10000*100) / 100 }
		switch low, high := fixed(4), fixed(12); string(axis.part(0, 4)) {
		case "wght":
			face.Weight = fmt.Sprintf("%g %g", max(low, 1), min(high, 1000))
		case "wdth":
			face.Stretch = fmt.Sprintf("%g%% %g%%", low, high)
		case "slnt": // CSS counts the angle the other way
			if face.Style != "italic" {
				face.Style = fmt.Sprintf("oblique %gdeg %gdeg", 0-high, 0-low)
			}
		}
	}
	return face
}

// family prefers the name that all weights share, and then English.
func (f *font) family() (family string) {
	const legacyName, sharedName, macintosh, english = 1, 16, 1, 0x409
	names, best := f.tables["name"], -1
	for i := range names.u16(2) {
		record := names.part(6+12*i, 12)
		platform, id := record.u16(0), record.u16(6)
		if id != legacyName && id != sharedName || platform == macintosh && record.u16(2) != 0 {
			continue
		}
		rank, decoder := 2*id, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
		if platform == macintosh {
			decoder = charmap.Macintosh.NewDecoder()
		} else if record.u16(4) == english {
			rank++
		}
		if rank <= best {
			continue
		}
		text, err := decoder.Bytes(names.follow(4).part(record.u16(10), record.u16(8)))
		if name := strings.Trim(string(text), " \x00"); err == nil && name != "" {
			family, best = name, rank
		}
	}
	return family
}
