package kastro_test

import (
	"fmt"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// TestImagesKeepTheirShapeAndSpace measures a picture of 120x80 in a box 200 wide, before it
// loads and after, on a bare page and under the usual rule for images.
func TestImagesKeepTheirShapeAndSpace(t *testing.T) {
	browsertest.Require(t)
	cases := []struct{ box, attributes, want string }{
		{"", `style="height:20px"`, "30x20"},
		{"", `style="width:60px"`, "60x40"},
		{"", `style="BLOCK-SIZE: 2.5rem !important"`, "60x40"},
		{"", `style="width:75%"`, "150x100"},
		{"", `style="max-width:30%"`, "60x40"},
		{"", `style="max-height:20px"`, "30x20"},
		{"", `style="min-height:100px"`, "150x100"},
		{"", `style="max-width:100%;max-height:calc(1rem + 4px)"`, "30x20"},
		{"", `style="width:60px;aspect-ratio:1;object-fit:cover"`, "60x60"},
		{"", `width="90" style="max-width:60px"`, "60x40"},
		// The attributes alone draw these as meant.
		{"", `class="round"`, "120x80"},
		{"", `style="max-width:100%;max-height:90vh"`, "120x80"},
		{"", `style="height:100%"`, "120x80"},
		{"", `style="width:60px;height:auto"`, "60x40"},
		{"", `style="width:60px;height:10px"`, "60x10"},
		{"", `style="height:20px;object-fit:cover"`, "120x20"},
		{"", `class="banner" style="height:20px"`, "200x20"},
		{"", `class="short" style="width:60px"`, "60x10"},
		{"display:flex;flex-direction:column", `style="height:80px"`, "120x80"},
		{"display:flex;height:300px", `class="bare" style="max-width:100%"`, "120x80"},
	}
	body, want := "", ""
	for _, c := range cases {
		body += fmt.Sprintf("<div style=\"width:200px;%s\"><img src=\"./a.png\" alt=\"\" %s></div>\n\n", c.box, c.attributes)
		want += c.want + " "
	}
	const rules = "@layer own { .round { border-radius: 4px } .banner { width: 100% } .short { height: 10px } }"
	const usual = "@layer base { img:not(.bare) { max-width: 100%; height: auto } }"
	// The images are far below, so that they load only when they are told to.
	const spacer = "<div style=\"height:20000px\"></div>\n\n"
	url, _ := sitetest.Serve(t, sitetest.Write(t, []txtar.File{
		{Name: "src/pages/a.png", Data: sitetest.Media(t, ".png", " 120x80")},
		{Name: "src/pages/bare.md", Data: []byte("<style>" + rules + "</style>\n\n" + spacer + body)},
		{Name: "src/pages/usual.md", Data: []byte("<style>" + usual + rules + "</style>\n\n" + spacer + body)},
	}))
	const measure = `[...document.images].map((img) => img.offsetWidth + "x" + img.offsetHeight + " ").join("")`
	for _, name := range []string{"bare", "usual"} {
		page := browsertest.Open(t, url+name+"/")
		if page.Eval(`[...document.images].some((img) => img.complete)`) != false {
			t.Fatal("an image has loaded too soon")
		}
		reserved := page.Eval(measure)
		page.Eval(`Promise.all([...document.images].map((img) => ((img.loading = "eager"), img.decode())))`)
		if drawn := page.Eval(measure); reserved != want || drawn != want {
			t.Errorf("%s:\nreserved %s\n   drawn %s\n    want %s", name, reserved, drawn, want)
		}
	}
}
