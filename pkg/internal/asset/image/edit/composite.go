package edit

import (
	"image"
	"maps"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Layer is a picture to lay over another.
type Layer struct {
	Input   int // which picture
	Blend   string
	At      *image.Point // of its corner, or nil for where Gravity says
	Gravity Gravity
	Tile    bool
}

// A blend returns a channel of the result from that channel, and the alpha, of the layer and of what is
// under it. All are from 0 to 255, and the result is 255 times that.
type blend func(top, topAlpha, under, underAlpha int) int

// mixing returns a blend that has a rule of its own where both pictures show, as in CSS.
func mixing(both blend) blend {
	return func(s, sa, d, da int) int { return both(s, sa, d, da) + s*(255-da) + d*(255-sa) }
}

func hardLight(s, sa, d, da int) int {
	if 2*s <= sa {
		return 2 * s * d
	}
	return sa*da - 2*(sa-s)*(da-d)
}

var blends = map[string]blend{
	"clear":      func(_, _, _, _ int) int { return 0 },
	"source":     func(s, _, _, _ int) int { return s * 255 },
	"over":       func(s, sa, d, _ int) int { return s*255 + d*(255-sa) },
	"in":         func(s, _, _, da int) int { return s * da },
	"out":        func(s, _, _, da int) int { return s * (255 - da) },
	"atop":       func(s, sa, d, da int) int { return s*da + d*(255-sa) },
	"dest":       func(_, _, d, _ int) int { return d * 255 },
	"dest-over":  func(s, _, d, da int) int { return d*255 + s*(255-da) },
	"dest-in":    func(_, sa, d, _ int) int { return d * sa },
	"dest-out":   func(_, sa, d, _ int) int { return d * (255 - sa) },
	"dest-atop":  func(s, sa, d, da int) int { return d*sa + s*(255-da) },
	"xor":        func(s, sa, d, da int) int { return s*(255-da) + d*(255-sa) },
	"add":        func(s, _, d, _ int) int { return (s + d) * 255 },
	"multiply":   mixing(func(s, _, d, _ int) int { return s * d }),
	"screen":     mixing(func(s, sa, d, da int) int { return s*da + d*sa - s*d }),
	"darken":     mixing(func(s, sa, d, da int) int { return min(s*da, d*sa) }),
	"lighten":    mixing(func(s, sa, d, da int) int { return max(s*da, d*sa) }),
	"hard-light": mixing(hardLight),
	"overlay":    mixing(func(s, sa, d, da int) int { return hardLight(d, da, s, sa) }),
}

func (p *Picture) composite(top *Picture, l Layer) error {
	mix, ok := blends[l.Blend]
	if !ok {
		return diag.Errorf(diag.Position{}, "Kastro has no blend named %q", l.Blend).WithHint("It has %s.", strings.Join(slices.Sorted(maps.Keys(blends)), ", "))
	}
	if top.Width > p.Width || top.Height > p.Height {
		return diag.Errorf(diag.Position{}, "cannot lay a picture of %d by %d pixels over one of %d by %d", top.Width, top.Height, p.Width, p.Height).
			WithHint("Resize it first, so that it is no larger.")
	}
	if err := top.scale(top.Width, top.Height); err != nil {
		return err
	}
	size := image.Pt(top.Width, top.Height)
	at := l.Gravity.place(image.Pt(p.Width, p.Height).Sub(size), 1)
	if l.At != nil {
		at = *l.At
	}
	if l.Tile && l.At != nil {
		at = image.Point{}.Sub(at)
	}
	p.Alpha = true
	for y := range p.Height {
		row := p.pixels.Row(y)
		for x := range p.Width {
			var s [4]byte // the layer is transparent beyond its edges
			if within := image.Pt(x, y).Sub(at); l.Tile || within.In(image.Rectangle{Max: size}) {
				within = within.Mod(image.Rectangle{Max: size})
				s = [4]byte(top.pixels.Row(within.Y)[4*within.X:])
			}
			if d := (*[4]byte)(row[4*x:]); s[3] > 0 || l.Blend != "over" {
				for i, underAlpha := 0, int(d[3]); i < 4; i++ {
					d[i] = byte(min((mix(int(s[i]), int(s[3]), int(d[i]), underAlpha)+127)/255, 255))
				}
			}
		}
	}
	p.pixels.LimitToAlpha()
	return nil
}
