package cardtest

import (
	"bytes"
	"compress/gzip"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gen2brain/webp"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/gosmallcaps"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// packages returns the node_modules folder. Without one it skips the test, or fails it if CI is set.
func packages(t *testing.T) string {
	t.Helper()
	if _, err := os.Stat("node_modules/satori"); err != nil && os.Getenv("CI") != "" {
		t.Fatalf("CI must install the packages: %v", err)
	} else if err != nil {
		t.Skip("this needs npm packages: run npm ci in internal/cardtest")
	}
	return must(filepath.EvalSymlinks(must(filepath.Abs("node_modules"))))
}

func write(dir, name string, data []byte) {
	check(os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
	check(os.WriteFile(filepath.Join(dir, name), data, 0o666))
}

// addFiles gives a site two fonts, a photo with no symmetry, and a logo that is partly transparent.
func addFiles(dir string) {
	photo, logo := image.NewRGBA(image.Rect(0, 0, 320, 213)), image.NewNRGBA(image.Rect(0, 0, 80, 60))
	for i := range 320 * 213 {
		x, y := float64(i%320), float64(i/320)
		photo.Set(i%320, i/320, color.RGBA{uint8(128 + 110*math.Sin(x*x/4000+y/30)), uint8(20 + y), uint8(128 + 100*math.Cos(math.Hypot(x-90, y-60)/12)), 255})
		logo.Set(i%320, i/320, color.NRGBA{250, uint8(min(x, 40) * 4), 30, uint8(min(max(900-30*math.Hypot(x-45, y-28), 0), 255))})
	}
	var asJPEG, asPNG bytes.Buffer
	check(jpeg.Encode(&asJPEG, photo, &jpeg.Options{Quality: 95}))
	check(png.Encode(&asPNG, logo))
	const turned = "\xff\xe1\x00\x22Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00"
	write(dir, "files/photo.jpg", asJPEG.Bytes())
	write(dir, "files/turned.jpg", slices.Insert(slices.Clone(asJPEG.Bytes()), 2, []byte(turned)...))
	write(dir, "files/logo.png", asPNG.Bytes())
	write(dir, "files/medium.ttf", gomedium.TTF)
	write(dir, "files/smallcaps.ttf", gosmallcaps.TTF)
}

func build(t *testing.T, dir string) *kastro.Result {
	t.Helper()
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Env: []string{}, Strict: true, Compress: "off"})
	if err != nil {
		t.Fatalf("%v\n%+v", err, result.Diagnostics)
	}
	return result
}

func pixelsOf(t *testing.T, file string) (m *image.RGBA, format string) {
	t.Helper()
	data := must(os.ReadFile(file))
	decoded, format, err := image.Decode(bytes.NewReader(data))
	if format == "webp" {
		decoded = must(webp.DecodeAll(bytes.NewReader(data))).Image[0]
	} else if err != nil {
		t.Fatalf("%s: %v", file, err)
	}
	m = image.NewRGBA(decoded.Bounds())
	draw.Draw(m, m.Rect, decoded, image.Point{}, draw.Src)
	return m, format
}

// compare fails if the channels of two pictures differ by more than a limit, on average.
func compare(t *testing.T, ours, theirs string, limit float64) {
	t.Helper()
	got, gotFormat := pixelsOf(t, ours)
	want, wantFormat := pixelsOf(t, theirs)
	if got.Rect != want.Rect || gotFormat != wantFormat {
		t.Fatalf("got a %s of %v, want a %s of %v", gotFormat, got.Rect.Max, wantFormat, want.Rect.Max)
	}
	mean := 0.0
	for i := range got.Pix {
		mean += math.Abs(float64(got.Pix[i])-float64(want.Pix[i])) / float64(len(got.Pix))
	}
	if t.Logf("a channel differs by %.3f", mean); mean > limit {
		t.Errorf("the limit is %v", limit)
	}
}

func TestAgreesWithTheRealPackages(t *testing.T) {
	installed, dir := packages(t), sitetest.Copy(t, "testdata/site")
	check(os.Symlink(installed, filepath.Join(dir, "node_modules")))
	addFiles(dir)
	node := exec.CommandContext(t.Context(), "node", "node.mjs")
	node.Dir = dir
	if printed, err := node.CombinedOutput(); err != nil {
		t.Fatalf("node: %v\n%s", err, printed)
	}
	t.Setenv("PATH", "")
	out := build(t, dir).Out
	files := must(filepath.Glob(filepath.Join(dir, "real", "*.bin")))
	if len(files) < 40 {
		t.Fatalf("Node wrote %d files", len(files))
	}
	for _, theirs := range files {
		ours := filepath.Join(out, filepath.Base(theirs))
		name, limit, isPicture := strings.Cut(strings.TrimSuffix(filepath.Base(theirs), ".bin"), "@")
		t.Run(name, func(t *testing.T) {
			if isPicture {
				compare(t, ours, theirs, must(strconv.ParseFloat(limit, 64)))
			} else if got, want := must(os.ReadFile(ours)), must(os.ReadFile(theirs)); !bytes.Equal(got, want) {
				t.Errorf("got\n%.900s, want\n%.900s", got, want)
			}
		})
	}
}

func TestResvgIsThePublishedOne(t *testing.T) {
	published := must(os.ReadFile(filepath.Join(packages(t), "@resvg", "resvg-wasm", "index_bg.wasm")))
	carried := must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(must(os.ReadFile("../../pkg/internal/asset/resvg/resvg.wasm.gz")))))))
	if !bytes.Equal(carried, published) {
		t.Error("resvg.wasm.gz is not that package's index_bg.wasm")
	}
}
