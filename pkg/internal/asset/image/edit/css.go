package edit

import (
	"encoding/hex"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/image/colornames"
)

var colourFunction = regexp.MustCompile(`^(rgb|hsl)a?\(\s*([\d.]+%?)(?:deg)?[\s,]+([\d.]+%?)[\s,]+([\d.]+%?)(?:[\s,/]+([\d.]+%?))?\s*\)$`)

// UnmarshalText reads a colour of CSS: a name, hex digits, rgb() or hsl().
func (c *Colour) UnmarshalText(text []byte) error {
	name := strings.ToLower(strings.TrimSpace(string(text)))
	digits, isHex := strings.CutPrefix(strings.NewReplacer("transparent", "#0000", "rebeccapurple", "#639").Replace(name), "#")
	if len(digits) <= 4 {
		digits = regexp.MustCompile(".").ReplaceAllString(digits, "$0$0")
	}
	if samples, err := hex.DecodeString(digits); isHex && err == nil && (len(samples) == 3 || len(samples) == 4) {
		*c = Colour(append(samples, 255))
	} else if named, ok := colornames.Map[name]; ok {
		*c = Colour{named.R, named.G, named.B, 255}
	} else if parts := colourFunction.FindStringSubmatch(name); parts != nil {
		*c = fromFunction(parts[1], [4]string(parts[2:]))
	} else {
		return fmt.Errorf("%q is no colour", text)
	}
	return nil
}

func fromFunction(name string, arguments [4]string) (c Colour) {
	// share reads a percentage, or a number out of a whole.
	share := func(i int, whole float64) float64 {
		number, isPercent := strings.CutSuffix(arguments[i], "%")
		v, err := strconv.ParseFloat(number, 64)
		if isPercent {
			whole = 100
		} else if err != nil {
			return 1
		}
		return v / whole
	}
	shares := [4]float64{share(0, 255), share(1, 255), share(2, 255), share(3, 1)}
	if hue, saturation, lightness := share(0, 30), share(1, 100), share(2, 100); name == "hsl" {
		for i, offset := range []float64{0, 8, 4} {
			k := math.Mod(offset+hue, 12)
			shares[i] = lightness - saturation*min(lightness, 1-lightness)*max(min(k-3, 9-k, 1), -1)
		}
	}
	for i, v := range shares {
		c[i] = byte(math.Round(255 * min(max(v, 0), 1)))
	}
	return c
}
