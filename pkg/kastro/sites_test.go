package kastro_test

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// TestWholeSites builds sites that are written as for other tools, allows them no
// warning, and clicks through them.
func TestWholeSites(t *testing.T) {
	archives(t, "sites", func(t *testing.T, a archive) {
		for i, file := range a.Files {
			a.Files[i].Data = asSaved(t, file.Name, file.Data)
		}
		url, _ := sitetest.Serve(t, sitetest.Write(t, a.Files))
		browsertest.Require(t)
		page := browsertest.Open(t, url)
		for step := range strings.SplitSeq(strings.TrimSpace(a.section("browser")), "\n") {
			play(t, page, url, step)
		}
	})
}

// asSaved gives a file the bytes that an archive cannot hold.
func asSaved(t *testing.T, name string, text []byte) []byte {
	switch path.Ext(name) {
	case ".csv":
		return append([]byte("\ufeff"), bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))...)
	case ".jpg":
		var photo bytes.Buffer
		if err := jpeg.Encode(&photo, image.NewGray(image.Rect(0, 0, 64, 48)), nil); err != nil {
			t.Fatal(err)
		}
		return photo.Bytes()
	}
	return text
}

func TestLocalizedLinksFollowAnEditedRoute(t *testing.T) {
	const menu = "export const route = { de: %q };\nexport default () => 1;"
	dir := write(t, `
-- kastro.config.js --
export default { languages: ["de", "en"] };
-- src/pages/index.jsx --
import { localize } from "kastro/i18n";
export default () => localize("/menu");
`)
	for _, address := range []string{"/karte/", "/speisen/"} {
		if err := os.WriteFile(filepath.Join(dir, "src", "pages", "menu.jsx"), fmt.Appendf(nil, menu, address), 0o644); err != nil {
			t.Fatal(err)
		}
		if page := build(t, kastro.BuildOptions{Dir: dir, Compress: "off"})["index.html"]; !strings.HasSuffix(page, address) {
			t.Errorf("the page is %q, and lacks %s", page, address)
		}
	}
}
