package edit

import (
	"cmp"
	"image"
	"math"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Turn mirrors a picture, and then turns it clockwise.
type Turn struct {
	Flip, Flop bool // top to bottom, and left to right
	Quarters   int
}

func (p *Picture) turn(t Turn) {
	q := t.Quarters & 3
	p.set(p.pixels.Turn(t.Flop != (q >= 2), t.Flip != (q == 1 || q == 2), q%2 == 1))
}

// Area is a part of a picture.
type Area struct{ Left, Top, Width, Height int }

func (p *Picture) extract(a Area) error {
	area := image.Rect(0, 0, a.Width, a.Height).Add(image.Pt(a.Left, a.Top))
	if area.Empty() || !area.In(image.Rect(0, 0, p.Width, p.Height)) {
		return diag.Errorf(diag.Position{}, "cannot extract %d by %d pixels at %d, %d from a picture of %d by %d", a.Width, a.Height, a.Left, a.Top, p.Width, p.Height).
			WithHint("The area must lie within the picture.")
	}
	p.set(p.pixels.Part(area))
	return nil
}

// Margins go around a picture.
type Margins struct {
	Left, Top, Right, Bottom int
	Background               Colour
}

func (p *Picture) extend(m Margins) error {
	larger, err := Filled(m.Left+p.Width+m.Right, m.Top+p.Height+m.Bottom, m.Background, p.Alpha || m.Background[3] < 255)
	if err != nil {
		return err
	}
	for y := range p.Height {
		copy(larger.pixels.Row(m.Top + y)[4*m.Left:], p.pixels.Row(y))
	}
	*p = *larger
	return nil
}

// Gravity is where a smaller area goes in a larger: -1 is the left or the top, 0 the middle, and 1 the other end.
type Gravity struct{ X, Y int }

// place returns how far in that is, given the room that is left over. With odd room, up says which way the middle goes.
func (g Gravity) place(room image.Point, up int) image.Point {
	along := func(toward, room int) int { return []int{0, (room + up) / 2, room}[min(max(toward, -1), 1)+1] }
	return image.Pt(along(g.X, room.X), along(g.Y, room.Y))
}

// Resize scales a picture to a size, of which a side may be 0.
type Resize struct {
	Width, Height                        int
	Fit                                  string // cover, contain, fill, inside or outside
	Gravity                              Gravity
	Background                           Colour // around what is contained
	WithoutEnlargement, WithoutReduction bool
	Turn                                 *Turn // comes after the scaling, and before the crop
}

func (r Resize) scaled(w, h int) (int, int) {
	across, down := float64(r.Width)/float64(w), float64(r.Height)/float64(h)
	switch {
	case r.Fit == "fill" || r.Width == 0 && r.Height == 0:
	case r.Width == 0 || r.Height == 0 || r.Fit == "cover" || r.Fit == "outside":
		across, down = max(across, down), max(across, down)
	default:
		across, down = min(across, down), min(across, down)
	}
	side := func(length int, factor float64) int {
		if factor == 0 || r.WithoutEnlargement && factor > 1 || r.WithoutReduction && factor < 1 {
			return length
		}
		return max(1, int(min(math.Round(float64(length)*factor), math.MaxInt32)))
	}
	return side(w, across), side(h, down)
}

func (p *Picture) resize(r Resize) error {
	if err := p.scale(r.scaled(p.Width, p.Height)); err != nil {
		return err
	}
	if r.Turn != nil {
		p.turn(*r.Turn)
	}
	w, h := cmp.Or(r.Width, p.Width), cmp.Or(r.Height, p.Height)
	switch r.Fit {
	case "cover":
		w, h = min(w, p.Width), min(h, p.Height)
		at := r.Gravity.place(image.Pt(p.Width-w, p.Height-h), 1)
		return p.extract(Area{at.X, at.Y, w, h})
	case "contain":
		if room := image.Pt(max(w-p.Width, 0), max(h-p.Height, 0)); room != (image.Point{}) {
			at := r.Gravity.place(room, 0)
			return p.extend(Margins{at.X, at.Y, room.X - at.X, room.Y - at.Y, r.Background})
		}
	}
	return nil
}

func (p *Picture) blur(sigma float64) {
	if sigma == 0 {
		p.set(p.pixels.Blur(1, func(float64) float64 { return 1 }))
		return
	}
	// sharp cuts the bell off where it has fallen to a fifth.
	radius := int(sigma * math.Sqrt(2*math.Log(5)))
	p.set(p.pixels.Blur(radius, func(distance float64) float64 { return math.Exp(-distance * distance / (2 * sigma * sigma)) }))
	p.pixels.LimitToAlpha()
}
