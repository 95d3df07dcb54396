package sites

import (
	"fmt"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

func TestGallery(t *testing.T) {
	browsertest.Require(t)
	url, _ := sitetest.Serve(t, sitetest.Copy(t, "gallery"))
	page := browsertest.Open(t, url)
	is := func(js, want string) {
		t.Helper()
		if got := fmt.Sprint(page.Eval(js)); got != want {
			t.Errorf("%s is %s, want %s", js, got, want)
		}
	}
	const (
		loaded = `Promise.all([...document.querySelectorAll("img[src]")].map((i) => i.decode())).then(() => document.fonts.ready).then(() => true)`
		chosen = `(async (i) => i.currentSrc.split(".").pop() + " " + (await createImageBitmap(await (await fetch(i.currentSrc)).blob())).width)(document.images[0])`
		fits   = `document.documentElement.scrollWidth <= innerWidth`
	)
	page.Wait(loaded)
	is(chosen, "avif 372")
	is(`[...document.fonts].map((font) => font.family + " " + font.status)`, "[Go Smallcaps loaded]")
	is(`fetch(document.querySelector("link[rel=icon]").href).then((r) => r.headers.get("content-type").split(";")[0])`, "image/svg+xml")

	// The worker finds red in the dunes, and blue in the night.
	const redder = `[...swatches.children].filter(({ title }) => title.slice(1, 3) > title.slice(5)).length`
	page.Click("li:nth-child(3) a")
	is("caption.textContent", "Dunes")
	page.Wait(redder + " === 5 && large.naturalWidth === 960")
	page.Press("ArrowRight")
	is("caption.textContent", "Moonrise")
	page.Wait(redder + " === 0")
	page.Click("[aria-label=Previous]")
	is("caption.textContent", "Dunes")
	page.Press("Escape")
	page.Wait("!lightbox.open")

	page.Resize(600, 800)
	page.Goto(url)
	page.Wait(`document.images[0].decode().then(() => true)`)
	is(chosen, "avif 744")

	page.Resize(360, 720)
	is(fits, "true")
	page.Goto(url + "about/")
	page.Wait(loaded)
	is(fits, "true")
	is(`document.images[0].naturalWidth + "x" + document.images[0].naturalHeight`, "672x288")
}
