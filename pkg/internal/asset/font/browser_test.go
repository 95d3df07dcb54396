package font

import (
	"bytes"
	"fmt"
	"html"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/kastro-ssg/kastro/internal/browsertest"
)

func TestMain(m *testing.M) { os.Exit(browsertest.Main(m)) }

const specimen = "The official fjord waffle: AVATAR To. We -> != === 1/2 Ångström é q\u0308 x\u0301 ¼"

// On Linux, Chromium snaps TrueType outlines to heights that it measures on sample
// letters of each script, so a subset without those can differ by part of a pixel.
const unhinted = "text-rendering: geometricPrecision;"

// shoot returns a screenshot of some text in a font, which must load.
func shoot(t *testing.T, data []byte, text, style string) []byte {
	t.Helper()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/font" {
			must(w.Write(data))
			return
		}
		must(fmt.Fprintf(w, `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
			<style>@font-face { font-family: F; src: url(font); font-weight: 100 900 } body { font: 26px F; %s }</style>
			<p>%[2]s<p style="font-size: 11px">%[2]s<p style="font-weight: 830">%[2]s
			<p style="font-feature-settings: 'smcp', 'dlig', 'frac', 'ss01'">%[2]s`, style, html.EscapeString(text)))
	}))
	t.Cleanup(server.Close)
	page := browsertest.Open(t, server.URL)
	if loaded := page.Eval(`document.fonts.load("26px F").then((faces) => faces.length)`); loaded != 1.0 {
		t.Fatalf("%v fonts loaded", loaded)
	}
	file := filepath.Join(t.TempDir(), "shot.png")
	page.Screenshot(file)
	return must(os.ReadFile(file))
}

func TestSubsetLooksTheSame(t *testing.T) {
	browsertest.Require(t)
	for font, feature := range map[string]string{lato: "liga", firaCode: "calt", garamond: "liga", inter: "calt"} {
		t.Run(strings.Fields(font)[0], func(t *testing.T) {
			data := installed(t, font)
			style := ""
			if font == lato || font == firaCode {
				style = unhinted
			}
			want := shoot(t, data, specimen, style)
			if bytes.Equal(want, shoot(t, data, specimen, style+"font-feature-settings: '"+feature+"' 0")) {
				t.Error("the specimen shows no ligature")
			}
			if font != firaCode && bytes.Equal(want, shoot(t, data, specimen, style+"font-kerning: none")) {
				t.Error("the specimen shows no kerning")
			}
			for _, s := range []Subset{{Text: specimen}, {Ranges: []string{"latin"}}} {
				out := must(Convert("a.ttf", data, s))
				if out.Whole != "" || len(out.Data) > len(data)/4 {
					t.Errorf("%v: %d bytes of %d are left: %s", s, len(out.Data), len(data), out.Whole)
				}
				if !bytes.Equal(shoot(t, out.Data, specimen, style), want) {
					t.Errorf("%v looks different", s)
				}
			}
		})
	}
}

func TestWholeLooksTheSame(t *testing.T) {
	browsertest.Require(t)
	const text = specimen + " Жизнь Ωμέγα"
	data := installed(t, dejaVu)
	if !bytes.Equal(shoot(t, must(Convert("a.ttf", data, Subset{})).Data, text, ""), shoot(t, data, text, "")) {
		t.Error("it looks different")
	}
}

func TestSparseFontLoads(t *testing.T) {
	browsertest.Require(t)
	f := must(must(load("a.ttf", goregular.TTF)).subset(characters{{' ', ' '}, {'a', 'a'}}))
	f.tables["zero"] = make(table, 1<<20)
	if !bytes.Equal(shoot(t, must(f.woff2()), "a", unhinted), shoot(t, goregular.TTF, "a", unhinted)) {
		t.Error("it looks different")
	}
}
