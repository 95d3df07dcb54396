package main

import (
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func TestJudge(t *testing.T) {
	site := filepath.Join(t.TempDir(), "site")
	pictures, err := writePictures(site, options{photos: 1, screenshots: 1, width: 300})
	if err == nil {
		err = blogCase{inPost: true, thumbnail: "width={100}"}.write(site, pictures)
	}
	ours, idle := tool{name: "Kastro"}, tool{name: "idle"}
	if err == nil {
		_, err = kastro.Build(t.Context(), kastro.BuildOptions{Dir: site, NoCache: true, Compress: "off"})
	}
	if err == nil {
		err = os.Rename(filepath.Join(site, "dist"), ours.out(site))
	}
	if err != nil {
		t.Fatal(err)
	}
	results, err := judge(site, []tool{ours}, pictures)
	if err != nil {
		t.Fatal(err)
	}
	for _, sum := range []total{results[0].photos, results[0].screenshots} {
		if sum.files != 2 || sum.ssim < 2*0.85 || sum.ssim >= 2 {
			t.Errorf("got %d files, and %v", sum.files, sum)
		}
	}
	if _, err := judge(site, []tool{ours, idle}, pictures); err == nil || !strings.Contains(err.Error(), "idle has made 0 files") {
		t.Errorf("a tool that wrote nothing gave %v", err)
	}
}

func TestSSIMFallsWithBlur(t *testing.T) {
	m := screenshot(0, 300, 200).(*image.RGBA)
	blurred := func(w, h int) float64 { return ssim(m, scaled(scaled(m, image.Rect(0, 0, w, h)), m.Rect)) }
	if same, little, much := blurred(300, 200), blurred(240, 160), blurred(60, 40); same < 0.999999 || little >= same || much >= little {
		t.Errorf("got %v, %v and %v", same, little, much)
	}
}
