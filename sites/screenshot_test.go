package sites

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"github.com/gen2brain/webp"
	"golang.org/x/image/draw"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

const screenshotFile = "../docs/themes.webp"

// It is apart from -update, since the bytes depend on the machine's fonts.
var screenshot = flag.Bool("screenshot", false, "take "+screenshotFile+" again")

func TestScreenshotIsSmall(t *testing.T) {
	if *screenshot {
		takeScreenshot(t)
	}
	if size := len(read(t, screenshotFile)); size > 100_000 {
		t.Errorf("%s has %d bytes", screenshotFile, size)
	}
}

// takeScreenshot puts the example blog beside the manual.
func takeScreenshot(t *testing.T) {
	const width, height, gap = 880, 550, 16
	window := image.Rect(0, 0, 1280, 800)
	both := image.NewNRGBA(image.Rect(0, 0, 2*width+gap, height))
	for i, shot := range []struct{ site, path, scheme string }{{"blog", "", "light"}, {"../docs", "components/", "dark"}} {
		base, _ := sitetest.Serve(t, sitetest.Copy(t, shot.site))
		page := browsertest.Open(t, base+shot.path)
		page.Eval(fmt.Sprintf("document.documentElement.dataset.theme = %q", shot.scheme))
		page.Wait("document.getAnimations().length === 0")
		file := filepath.Join(t.TempDir(), "page.png")
		page.Screenshot(file)
		picture, err := png.Decode(bytes.NewReader(read(t, file)))
		if err != nil {
			t.Fatal(err)
		}
		draw.CatmullRom.Scale(both, image.Rect(0, 0, width, height).Add(image.Pt(i*(width+gap), 0)), picture, window, draw.Src, nil)
	}
	var encoded bytes.Buffer
	if err := webp.Encode(&encoded, both, webp.Options{Quality: 85, Method: 6}); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(screenshotFile, encoded.Bytes(), 0o644); err != nil {
		t.Fatal(err)
	}
}
