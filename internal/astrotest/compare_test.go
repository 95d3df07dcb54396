package astrotest

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
)

func plainPicture(t *testing.T, side int, grey uint8) []byte {
	m := image.NewGray(image.Rect(0, 0, side, side))
	draw.Draw(m, m.Rect, image.NewUniform(color.Gray{grey}), image.Point{}, draw.Src)
	var out bytes.Buffer
	if err := png.Encode(&out, m); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// TestCompareFindsSwaps has a page load another hashed file than it should, in each way that it can.
func TestCompareFindsSwaps(t *testing.T) {
	astro := sitetest.Write(t, append(txtar.Parse([]byte(`
-- index.html --
<style>p{background:url(/_astro/Day.A_1.png)}</style><script type="module">console.log("one")</script>
<img src="/_astro/Day.A_1.png"><a href="/_astro/fonts/f00d.woff2"></a>
-- _astro/fonts/f00d.woff2 --
regular
`)).Files, txtar.File{Name: "_astro/Day.A_1.png", Data: plainPicture(t, 20, 200)}))

	const page = `<link rel=stylesheet href=/_k/style.a.css><script type=module src=/_k/script.a.js></script>
<img src=/_k/day.a.png><a href=/_k/font.a.woff2></a>`
	files := append(txtar.Parse([]byte(`
-- _k/style.a.css --
p { background: url("/_k/day.a.png") }
-- _k/style.b.css --
b { background: url("/_k/day.a.png") }
-- _k/style.c.css --
p { background: url("/_k/night.a.png") }
-- _k/script.a.js --
import { word } from "./chunk.a.js"; console.log(word)
-- _k/script.b.js --
import { word } from "./chunk.b.js"; console.log(word)
-- _k/chunk.a.js --
export const word = 'one'
-- _k/chunk.b.js --
export const word = 'two'
-- _k/font.a.woff2 --
regular
-- _k/font.b.woff2 --
bold
`)).Files,
		txtar.File{Name: "_k/day.a.png", Data: plainPicture(t, 20, 203)},
		txtar.File{Name: "_k/day.small.png", Data: plainPicture(t, 10, 200)},
		txtar.File{Name: "_k/day.dark.png", Data: plainPicture(t, 20, 150)},
		txtar.File{Name: "_k/night.a.png", Data: plainPicture(t, 20, 200)})

	for _, c := range []struct{ from, to, want string }{
		{"", "", ""},
		{"day.a", "night.a", `+    <img src="/[night 20x20 png]">`},
		{"day.a", "day.small", `+    <img src="/[day 10x10 png]">`},
		{"day.a", "day.dark", "picture 1, /[day 20x20 png], differs"},
		{"day.a", "day.missing", "day.missing.png"},
		{"style.a", "style.b", "+style b {"},
		{"style.a", "style.c", "+style p { background:url(/[night"},
		{"script.a", "script.b", "+script two"},
		{"<script type=module src=/_k/script.a.js></script>", "", "-script one"},
		{"font.a", "font.b", `+    <a href="/[`},
	} {
		ours := sitetest.Write(t, append(files, txtar.File{Name: "index.html", Data: []byte(strings.Replace(page, c.from, c.to, 1))}))
		err := Compare(astro, ours, "index.html")
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %q for %q: got %v, want %q", c.to, c.from, err, c.want)
		}
	}
}
