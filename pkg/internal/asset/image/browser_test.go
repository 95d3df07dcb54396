package image

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
)

func blankPage(t *testing.T) *browsertest.Page {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = fmt.Fprint(w, `<!doctype html><link rel="icon" href="data:,">`)
	}))
	t.Cleanup(server.Close)
	return browsertest.Open(t, server.URL)
}

func dataURL(out Output) string {
	return "data:image/" + out.Format + ";base64," + base64.StdEncoding.EncodeToString(out.Data)
}

// shown returns the shape of a picture, and the colour of each of its quarters.
func shown(page *browsertest.Page, out Output) []any {
	return page.Eval(fmt.Sprintf(`(async () => {
		const image = new Image();
		image.src = %q;
		await image.decode();
		const canvas = new OffscreenCanvas(40, 40).getContext("2d", { colorSpace: "display-p3" });
		canvas.drawImage(image, 0, 0, 40, 40);
		return [100 * image.width / image.height, ...[[10, 10], [30, 10], [10, 30], [30, 30]].flatMap(([x, y]) => [...canvas.getImageData(x, y, 1, 1).data])];
	})()`, dataURL(out))).([]any)
}

func alike(a, b []any) bool {
	for i := range a {
		if math.Abs(a[i].(float64)-b[i].(float64)) > 5 {
			return false
		}
	}
	return true
}

func TestVariantsLookLikeTheirSource(t *testing.T) {
	page := blankPage(t)
	m := quarters(128, 64, 255)
	var p3 source
	p3.setCodePoints(12, 13)
	files := map[string][]byte{
		"plain.png":              asPNG(m),
		"plain.webp":             asWebP(m, 90),
		"plain.avif":             asAVIF(m, 80),
		"translucent.png":        asPNG(quarters(128, 64, 128)),
		"transparent.png":        asPNG(quarters(128, 64, 0)),
		"translucent.webp":       must(picture{Image: quarters(128, 64, 128)}.webp(t.Context(), 100)),
		"translucent-lossy.webp": asWebP(quarters(128, 64, 0), 90),
		"translucent.avif":       must(picture{Image: quarters(128, 64, 128)}.avif(80)),
		"turned.png":             asPNG(m, pngChunk("eXIf", cameraEXIF(6))),
		"turned.avif":            asAVIF(m, 80, box{"irot", []byte{1}}),
		"mirrored.avif":          asAVIF(m, 80, box{"irot", []byte{3}}, box{"imir", []byte{0}}),
		"wide.jpg":               jpegWithProfile(asJPEG(m, 95), p3.profile),
		"wide.png":               pngWithProfile(asPNG(quarters(128, 64, 128)), p3.profile),
		"wide.webp":              webpStill(asWebP(m, 90)[12:], m.Rect.Size(), true, p3.profile),
		"wide.avif":              must(picture{Image: m, profile: p3.profile}.avif(80)),
		"wide-coded.avif":        asAVIF(m, 80, box{"colr", []byte("nclx\x00\x09\x00\x0d\x00\x06\x80")}),
		"wide-coded.png":         asPNG(m, pngChunk("cICP", []byte{12, 13, 0, 1})),
		"wide-linear.png":        asPNG(m, pngChunk("gAMA", be.AppendUint32(nil, 100000))),
	}
	for o := upright; o <= 8; o++ {
		files[fmt.Sprint("turned", o, ".jpg")] = asJPEG(m, 95, exifSegment(o))
	}
	plain := shown(page, Output{files["plain.png"], "png"})
	for file, data := range files {
		want := shown(page, Output{data, formatOf(file)})
		if same := file[:5] == "plain" || file == "turned1.jpg"; alike(want, plain) != same {
			t.Errorf("%s: the browser does not show what this case is about: %v", file, want)
		}
		for _, v := range []Variant{{Width: 48}, {Width: 48, Format: "avif", Quality: 80}, {Width: 48, Format: "jpeg"}, {Format: "png"}} {
			if got := shown(page, encode(t, file, data, v)); !alike(got, want) {
				t.Errorf("%s %v:\n got %v\nwant %v", file, v, got, want)
			}
		}
		if got := shown(page, Output{must(parse(file, data)).bare(), formatOf(file)}); !alike(got, want) {
			t.Errorf("%s without metadata:\n got %v\nwant %v", file, got, want)
		}
	}
}

func TestAnimationsSurvive(t *testing.T) {
	page := blankPage(t)
	for file, data := range map[string][]byte{"a.gif": asGIF(2), "a.webp": animatedWebP(), "a.png": animatedPNG()} {
		v := Variant{Width: 16, Format: "avif"}
		out := encode(t, file, data, v)
		if w, _ := must(Probe(file, data)).Size(v); w != 64 || out.Format != formatOf(file) || bytes.Contains(out.Data, []byte(secret)) {
			t.Errorf("%s: got a %s that is %d wide, or one with metadata", file, out.Format, w)
		}
		width := page.Eval(fmt.Sprintf(`(async () => {
			const decoder = new ImageDecoder({ type: "image/%s", data: Uint8Array.from(atob(%q), (c) => c.charCodeAt(0)) });
			return (await decoder.decode({ frameIndex: 1 })).image.displayWidth;
		})()`, out.Format, base64.StdEncoding.EncodeToString(out.Data)))
		if width != 64.0 {
			t.Errorf("%s: the second frame is %v wide", file, width)
		}
	}
}
