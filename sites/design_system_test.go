package sites

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

func expectIn(t *testing.T, page *browsertest.Page, js, want string) {
	t.Helper()
	if got := page.Eval("String(" + js + ")"); got != want {
		t.Errorf("%s is %q, want %q", js, got, want)
	}
}

func TestDesignSystem(t *testing.T) {
	browsertest.Require(t)
	url, result := sitetest.Serve(t, sitetest.Copy(t, "design-system"))
	for _, file := range append(glob(t, filepath.Join(result.Out, "_k/*s")), glob(t, filepath.Join(result.Out, "*.html"))...) {
		for _, previewed := range []string{"Sandpiper", "North quay", "font-size:40px"} {
			if bytes.Contains(read(t, file), []byte(previewed)) {
				t.Errorf("%s has %q, which is only in a preview", file, previewed)
			}
		}
	}

	page := browsertest.Open(t, url)
	const more, fewer = `[aria-label="One night more"]`, `[aria-label="One night fewer"]`
	for _, step := range [][2]string{{more, "3 nights €72"}, {fewer, "2 nights €48"}, {fewer, "1 night €24"}, {fewer, "1 night €24"}} {
		page.Click(step[0])
		expectIn(t, page, `nights.textContent + " " + total.textContent`, step[1])
	}
	expectIn(t, page, `[...document.querySelectorAll("section button")].map((button) => getComputedStyle(button).backgroundColor)`,
		"rgb(11, 110, 105),rgb(225, 241, 238),rgba(0, 0, 0, 0)")
	expectIn(t, page, `getComputedStyle(document.querySelector("[aria-invalid]")).borderColor`, "rgb(179, 54, 28)")
	page.Audit()

	page.Click(`main a[href="/guidelines/"]`)
	page.Wait(`location.pathname === "/guidelines/" && document.readyState === "complete"`)
	page.Resize(360, 700)
	page.Click("#words a")
	expectIn(t, page, `[location.hash, document.scripts.length, document.documentElement.scrollWidth <= innerWidth]`, "#words,0,true")
	expectIn(t, page, `[...document.querySelectorAll("[role=note]")].map((note) => note.dataset.advice)`, "do,dont")
	expectIn(t, page, `[document.querySelectorAll(".chip").length, getComputedStyle(document.querySelector(".chip")).backgroundColor]`, "5,rgb(11, 110, 105)")
	page.Audit()
}

func TestDesignSystemOnTheWorkbench(t *testing.T) {
	browsertest.Require(t)
	dir := sitetest.Copy(t, "design-system")
	tokens := filepath.Join(dir, "src/ui/tokens.css")
	before := string(read(t, tokens))
	w := sitetest.OpenWorkbench(t, sitetest.Develop(t, dir))
	expectIn(t, w.Page, `[...document.querySelectorAll(".board-title")].map((title) => title.textContent)`,
		"Weekend,Longest Stay,Palette,Type,Tones,Small and disabled,Cards,Fields,/")

	w.Select("Tones", "button", "src/ui/button.pc:22")
	w.Enter(sitetest.Field("variables", "--colour-brand"), "#5b21b6")
	w.Wait(`Toast.textContent.startsWith("Saved")`)
	if got := string(read(t, tokens)); got == before || got != strings.Replace(before, "#0b6e69", "#5b21b6", 1) {
		t.Errorf("the tokens are now\n%s", got)
	}
	for _, board := range []string{"Weekend", "/,"} {
		w.Wait(sitetest.Style(board, "button", "color") + ` === "rgb(91, 33, 182)"`)
	}
}
