package card

import (
	"cmp"
	goimage "image"
	"math"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/edit"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/resvg"
)

// editRequest is a chain of sharp's calls, with its steps in the order in which sharp does them.
type editRequest struct {
	Inputs  []editInput // the picture, and then its layers
	Steps   []edit.Step
	Want    string `ts:"\"metadata\" | \"stats\" | \"raw\" | \"png\" | \"jpeg\" | \"webp\" | \"avif\""`
	Quality int
}

// editInput is a file. With a size it is bare samples instead, or with Fill one colour.
type editInput struct {
	Data                    []byte
	Width, Height, Channels int
	Premultiplied           bool
	Fill                    *edit.Colour
	Density                 float64 // of an SVG, in dots for each inch. Its own size is that at 72
	AutoOrient              bool

	vector *vector
}

type edited struct {
	Data        []byte      `json:"data,omitempty"`
	Format      string      `json:"format"` // that of the input
	Width       int         `json:"width"`
	Height      int         `json:"height"`
	Channels    int         `json:"channels"`
	Orientation int         `json:"orientation,omitempty"`
	HasProfile  bool        `json:"hasProfile"`
	Stats       *edit.Stats `json:"stats,omitempty"`
}

// An editor works on one request.
type editor struct {
	*call
	editRequest
	closers []func()
}

func (c *call) edit(r editRequest) (out edited, err error) {
	vectors := make([]*vector, len(r.Inputs))
	for i := range r.Inputs {
		if in := &r.Inputs[i]; in.Width == 0 && isSVG(in.Data) {
			if vectors[i], err = c.gather(string(in.Data), nil, nil, map[string]any{"dpi": 72}); err != nil {
				return out, err
			}
			in.Data, in.vector = nil, vectors[i]
		}
	}
	return remember(c, []any{r, vectors}, func() (edited, error) {
		e := editor{call: c, editRequest: r}
		defer func() {
			for _, closer := range e.closers {
				closer()
			}
		}()
		return e.run()
	})
}

func (e *editor) run() (out edited, err error) {
	p, out, err := e.open(0)
	if err != nil || e.Want == "metadata" {
		return out, err
	}
	layer := func(input int) (*edit.Picture, error) {
		top, _, err := e.open(input)
		return top, err
	}
	for _, step := range e.Steps {
		if err := p.Apply(step, layer); err != nil {
			return out, err
		}
	}
	out.Width, out.Height, out.Channels = p.Width, p.Height, p.Channels()
	switch e.Want {
	case "stats":
		stats, err := p.Stats()
		out.Stats = &stats
		return out, err
	case "raw":
		out.Data, err = p.Raw(slices.ContainsFunc(e.Steps, func(s edit.Step) bool { return s.Greyscale }))
		out.Channels = len(out.Data) / (p.Width * p.Height)
		return out, err
	case "jpeg":
		out.Channels = 3
	}
	m, err := p.Pixels()
	if err == nil {
		out.Data, err = image.Write(e.ctx, m, e.Want, e.Quality)
	}
	return out, err
}

// open returns an input, and what it says of itself.
func (e *editor) open(input int) (p *edit.Picture, about edited, err error) {
	in := e.Inputs[min(max(input, 0), len(e.Inputs)-1)]
	switch about.Format = "raw"; {
	case in.Fill != nil:
		p, err = edit.Filled(in.Width, in.Height, *in.Fill, in.Channels == 4)
	case in.Width != 0:
		p, err = edit.FromRaw(in.Data, in.Width, in.Height, in.Channels, in.Premultiplied)
	case in.vector != nil:
		about.Format = "svg"
		p, err = e.openVector(in.vector, cmp.Or(in.Density, 72)/72)
	default:
		return openFile(in)
	}
	if err == nil {
		about.Width, about.Height, about.Channels = p.Width, p.Height, cmp.Or(in.Channels, 4)
	}
	return p, about, err
}

func openFile(in editInput) (*edit.Picture, edited, error) {
	file, err := image.Open("", in.Data)
	if err != nil {
		return nil, edited{}, err
	}
	h := file.Header()
	p := &edit.Picture{Width: h.Stored.X, Height: h.Stored.Y, Alpha: h.Alpha}
	// In AVIF, turning is no mere note, and transparency is a picture of its own.
	turn := in.AutoOrient || h.Format == "avif"
	if turn {
		p.Width, p.Height = h.Width, h.Height
	}
	p.Load = func(width, height int) (*goimage.RGBA, error) {
		m, err := file.Pixels(width, height, turn)
		p.Alpha = p.Alpha || err == nil && h.Format == "avif" && !m.Opaque()
		return m, err
	}
	about := edited{Format: h.Format, Width: p.Width, Height: p.Height, Channels: p.Channels(), HasProfile: h.HasProfile}
	if h.Grey {
		about.Channels -= 2
	}
	if h.Orientation > 1 && !turn {
		about.Orientation = h.Orientation
	}
	return p, about, nil
}

// zoomFor returns the zoom at which an SVG comes out at a size, if one does. Otherwise one side is yet to be squeezed.
func zoomFor(w, h float64, width, height int) float64 {
	across, down := float64(width)/w, float64(height)/h
	if math.Round(h*min(across, down)) == float64(height) && math.Round(w*min(across, down)) == float64(width) {
		return min(across, down)
	}
	return max(across, down)
}

func (e *editor) openVector(v *vector, zoom float64) (*edit.Picture, error) {
	parse := func(zoom float64) (*resvg.Document, error) {
		d, err := e.parse(v, map[string]any{"fitTo": fit{"zoom", zoom}})
		if err == nil {
			e.closers = append(e.closers, d.Close)
		}
		return d, err
	}
	d, err := parse(zoom)
	if err != nil {
		return nil, err
	}
	w, h := d.Size()
	if err := checkSize(math.Round(w*zoom), math.Round(h*zoom)); err != nil {
		return nil, err
	}
	p := &edit.Picture{Width: int(math.Round(w * zoom)), Height: int(math.Round(h * zoom)), Alpha: true}
	p.Load = func(width, height int) (_ *goimage.RGBA, err error) {
		if width != p.Width || height != p.Height {
			zoom = zoomFor(w, h, width, height)
			if d, err = parse(zoom); err != nil {
				return nil, err
			}
		}
		return e.render(v, d, zoom)
	}
	return p, nil
}
