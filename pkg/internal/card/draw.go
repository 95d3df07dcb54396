package card

import (
	"cmp"
	goimage "image"
	"math"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/resvg"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/svg"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// drawRequest asks for an SVG's pixels, or for something else that resvg knows of it.
type drawRequest struct {
	SVG     string
	IsHTML  bool // it is markup that a page could have, and not XML
	Images  map[string][]byte
	Fonts   [][]byte
	Options map[string]any // resvg's, but for fitTo
	FitTo   fit
	Crop    *resvg.Box
	Want    string `ts:"\"png\" | \"pixels\" | \"size\" | \"bounds\" | \"innerBounds\" | \"simplified\" | \"remoteImages\""`
}

// fit is resvg's way to ask for a size.
type fit struct {
	Mode  string  `json:"mode"` // original, width, height or zoom
	Value float64 `json:"value,omitempty"`
}

func (f fit) factor(w, h float64) float64 {
	return cmp.Or(map[string]float64{"width": f.Value / w, "height": f.Value / h, "zoom": f.Value}[f.Mode], 1)
}

type drawn struct {
	Width  float64    `json:"width"`
	Height float64    `json:"height"`
	Data   []byte     `json:"data,omitempty"`
	Bounds *resvg.Box `json:"bounds,omitempty"`
	Remote []string   `json:"remote,omitempty"`
}

func (c *call) draw(r drawRequest) (out drawn, err error) {
	if r.Want == "remoteImages" {
		eachImage(r.SVG, func(address string) string {
			if isRemote(address) && r.Images[address] == nil {
				out.Remote = append(out.Remote, address)
			}
			return address
		})
		return out, nil
	}
	if r.IsHTML {
		var ok bool
		if r.SVG, ok = svg.FromHTML(r.SVG, ""); !ok {
			return out, diag.Errorf(diag.Position{}, "this picture is not one <svg>").
				WithHint(`To lay out HTML, install satori, and pass it: png(<div />, { satori, fonts }).`)
		}
	}
	v, err := c.gather(r.SVG, r.Images, r.Fonts, r.Options)
	if err != nil {
		return out, err
	}
	if r.Want != "png" && r.Want != "pixels" { // its images may yet be given
		c.warnings = nil
	}
	return remember(c, []any{v, r.FitTo, r.Crop, r.Want}, func() (drawn, error) {
		d, err := c.parse(v, map[string]any{"fitTo": r.FitTo})
		if err != nil {
			return out, err
		}
		defer d.Close()
		return c.answerFrom(v, d, r)
	})
}

func (c *call) answerFrom(v *vector, d *resvg.Document, r drawRequest) (out drawn, err error) {
	if r.Crop != nil {
		if err := d.Crop(*r.Crop); err != nil {
			return out, c.explain(err)
		}
	}
	switch out.Width, out.Height = d.Size(); r.Want {
	case "size":
		return out, nil
	case "bounds", "innerBounds":
		out.Bounds, err = d.Bounds(r.Want == "innerBounds")
		return out, c.explain(err)
	case "simplified":
		text, err := d.Simplified()
		out.Data = []byte(text)
		return out, c.explain(err)
	}
	factor := r.FitTo.factor(out.Width, out.Height)
	if err := checkSize(math.Round(out.Width*factor), math.Round(out.Height*factor)); err != nil {
		return out, err
	}
	var m *goimage.RGBA
	if r.Crop == nil {
		m, err = c.render(v, d, factor)
	} else if m, err = d.Render(); err != nil {
		err = c.explain(err)
	}
	if err != nil {
		return out, err
	}
	if out = (drawn{Width: float64(m.Rect.Dx()), Height: float64(m.Rect.Dy()), Data: m.Pix}); r.Want == "png" {
		out.Data, err = image.Write(c.ctx, m, "png", 0)
	}
	return out, err
}
