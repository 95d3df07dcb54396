package card

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"
	"html"
	"maps"
	"path"
	"regexp"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/image"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/image/edit"
	"github.com/kastro-ssg/kastro/pkg/internal/asset/resvg"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// A vector is an SVG that has all its images and fonts with it. resvg can read nothing else.
type vector struct {
	Text    string
	Fonts   []*typeface
	Options map[string]any // resvg's
}

// imageLink matches up to the end of the address of an <image> or an <feImage>.
var imageLink = regexp.MustCompile(`(<(?:\w+:)?(?:image|feImage)\s(?:[^>]*?\s)?(?:xlink:)?href\s*=\s*)("[^"]*"|'[^']*')`)

// eachImage replaces the address of each image in an SVG.
func eachImage(text string, replace func(address string) string) string {
	var out strings.Builder
	for {
		// The pattern is slow, and satori's paths are long.
		start := strings.Index(text, "mage")
		if start < 0 {
			return out.String() + text
		}
		start = max(strings.LastIndexByte(text[:start], '<'), 0)
		end := len(text)
		if next := strings.IndexByte(text[start+1:], '<'); next >= 0 {
			end = start + 1 + next
		}
		out.WriteString(text[:start])
		out.WriteString(imageLink.ReplaceAllStringFunc(text[start:end], func(tag string) string {
			quoted := strings.LastIndexByte(tag[:len(tag)-1], tag[len(tag)-1])
			return tag[:quoted] + `"` + html.EscapeString(replace(html.UnescapeString(tag[quoted+1:len(tag)-1]))) + `"`
		}))
		text = text[end:]
	}
}

func isRemote(address string) bool {
	return strings.HasPrefix(address, "https://") || strings.HasPrefix(address, "http://")
}

// gather puts into an SVG the images that it names, of which some may be given, and finds its fonts.
func (c *call) gather(text string, images map[string][]byte, fonts [][]byte, options map[string]any) (*vector, error) {
	text, err := c.EmbedImages(text)
	v := &vector{Options: options}
	v.Text = eachImage(c.mend(text), func(address string) string {
		embedded, failure := c.embed(address, images[address])
		err = errors.Join(err, failure)
		return embedded
	})
	if err != nil {
		return nil, err
	}
	return v, c.findFonts(v, fonts)
}

// embed returns an image as a data: URL that resvg can read.
func (c *call) embed(address string, data []byte) (_ string, err error) {
	kind, encoded, _ := strings.Cut(address, ";base64,")
	switch {
	case data != nil:
	case kind == "data:image/webp" || kind == "data:image/avif":
		data, _ = base64.StdEncoding.DecodeString(strings.Join(strings.Fields(encoded), "")) // reading it will fail
	case strings.HasPrefix(address, "data:") || strings.HasPrefix(address, "#") || address == "":
		return address, nil
	case isRemote(address):
		c.warn("Fetch it, and give it as a data: URL.", "the image at %s is left out of this picture, since an SVG cannot load one", address)
		return address, nil
	default:
		if data = c.readLinked(address); data == nil {
			c.warn("A path starts at the site's root, or with / in public.", "the image %s is left out of this picture, since there is no such file", address)
			return address, nil
		}
	}
	kind = "svg+xml"
	if !isSVG(data) {
		kind, data, err = c.forResvg(data)
	}
	return "data:image/" + kind + ";base64," + base64.StdEncoding.EncodeToString(data), err
}

// readLinked returns the site's file at a path, or nil.
func (c *call) readLinked(address string) []byte {
	file := path.Clean(address)
	if rest, ok := strings.CutPrefix(strings.TrimPrefix(address, "file://"), engine.VirtualRoot+"/"); ok {
		file = path.Clean(rest)
	} else if strings.HasPrefix(address, "/") {
		file = path.Join("public", strings.TrimPrefix(file, c.Config.Base))
	}
	if media.IsPrivate(file) || path.IsAbs(file) {
		return nil
	}
	c.Depend(render.File.On(file))
	data, _ := c.Library.Tree.Read(file) // the caller warns
	return data
}

// forResvg converts the formats that are newer than it.
func (c *call) forResvg(data []byte) (format string, _ []byte, err error) {
	file, err := image.Open("", data)
	if err != nil {
		return "", nil, err
	}
	header := file.Header()
	if header.Format != "webp" && header.Format != "avif" {
		return header.Format, data, nil
	}
	data, err = remember(c, data, func() ([]byte, error) {
		m, err := file.Pixels(header.Width, header.Height, true)
		if err != nil {
			return nil, err
		}
		return image.Write(c.ctx, m, "png", 0)
	})
	return "png", data, err
}

func isSVG(data []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(data, "\ufeff \t\r\n"), []byte("<")) && bytes.Contains(data, []byte("svg"))
}

// parse reads an SVG, with some more options. The document must be closed.
func (c *call) parse(v *vector, more map[string]any) (*resvg.Document, error) {
	options := map[string]any{}
	maps.Copy(options, v.Options)
	maps.Copy(options, more)
	source := resvg.Source{SVG: []byte(v.Text)}
	for _, font := range v.Fonts {
		source.Fonts = append(source.Fonts, font.data)
	}
	var err error
	if source.Options, err = json.Marshal(options); err != nil {
		return nil, err
	}
	d, err := c.renderer.Parse(c.ctx, source, c.MachineCode)
	return d, c.explain(err)
}

// checkSize refuses a document that would be too large, before resvg runs out of memory.
func checkSize(w, h float64) error { return edit.CheckSize(int(min(w, 1<<30)), int(min(h, 1<<30))) }

func (c *call) explain(err error) error {
	switch {
	case err == nil || c.ctx.Err() != nil:
		return err
	case errors.Is(err, resvg.ErrCrashed):
		return diag.Errorf(diag.Position{}, "cannot draw this SVG: %v", err).
			WithHint("resvg does that when a picture or a filter's area is huge, and for some clips and filters that lie far outside the picture.")
	}
	message := strings.Replace(err.Error(), "SVG data parsing failed cause ", "", 1)
	return diag.Errorf(diag.Position{}, "cannot draw this SVG: %s", message).
		WithHint(`It must be well-formed XML, with one <svg> that has a size. In text, write & as &amp; and < as &lt;.`)
}
