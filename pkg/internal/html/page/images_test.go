package page

import "testing"

func TestImagesReachesTheLastOne(t *testing.T) {
	for markup, want := range map[string]string{
		`<img src="a">`:                       `<img a src="a">`,
		`<img src="a"><p>text</p><IMG src=b>`: `<img a src="a"><p>text</p><IMG b src=b>`,
		`<img src="a"><!-- <img src=b> --><i`: `<img a src="a"><!-- <img src=b> --><i`,
	} {
		if got := Images(markup, func(img Image) string { return " " + img.Src }); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
