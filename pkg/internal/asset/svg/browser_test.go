package svg

import (
	"bytes"
	"fmt"
	"html"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/pkg/internal/html/minify"
)

func TestMain(m *testing.M) { os.Exit(browsertest.Main(m)) }

// copyOf returns the markup for one of several copies on a page.
func copyOf(s *SVG, suffix string) string {
	names := s.Names()
	attributes, inner := s.Inline(func(name string) string { return fmt.Sprint("N", slices.Index(names, name), marker) })
	tag := "<svg"
	for _, a := range attributes {
		tag += " " + a[0] + `="` + html.EscapeString(a[1]) + `"`
	}
	return strings.ReplaceAll(tag+">"+inner+"</svg>", marker, suffix)
}

func TestLooksTheSame(t *testing.T) {
	browsertest.Require(t)
	archive, err := txtar.ParseFile("testdata/pictures.txtar")
	if err != nil {
		t.Fatal(err)
	}
	// The page has the elements and names that the pictures' styles select.
	const page = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
		<style>@keyframes fade { from { color: green } } a > * { display: block; width: 200px; height: 100px }</style>
		<a style="will-change: transform; display: block">%s</a>
		<p id="page" class="b" style="font-family: My Face; animation: fade 1s paused">page</p>
		<svg><rect id="x" width="50" height="50"/><g><circle class="b" cx="90" cy="30" r="20"/></g></svg>`
	files := fstest.MapFS{}
	add := func(name, text string) { files[name] = &fstest.MapFile{Data: []byte(text)} }
	add("empty.html", fmt.Sprintf(page, "<span></span>"))
	for _, f := range archive.Files {
		s := mustParse(t, string(f.Data))
		add(f.Name, string(f.Data))
		add("min-"+f.Name, string(s.File()))
		add("full-"+f.Name, string(minify.File(f.Name, s.File())))
		add(f.Name+"-full.html", fmt.Sprintf(page, `<object data="full-`+f.Name+`"></object>`))
		add(f.Name+".html", fmt.Sprintf(page, `<object data="`+f.Name+`"></object>`))
		add(f.Name+"-file.html", fmt.Sprintf(page, `<object data="min-`+f.Name+`"></object>`))
		// A gradient in a hidden copy paints nothing, so a clash would show.
		add(f.Name+"-inline.html", fmt.Sprintf(page, `<span style="display: none">`+copyOf(s, "a")+"</span>"+copyOf(s, "b")))
	}
	server := httptest.NewServer(http.FileServerFS(files))
	t.Cleanup(server.Close)
	tab := browsertest.Open(t, server.URL+"/empty.html")
	tab.Resize(320, 320)
	dir := t.ArtifactDir()
	shoot := func(name string) []byte {
		tab.Goto(server.URL + "/" + name + ".html")
		file := filepath.Join(dir, name+".png")
		tab.Screenshot(file)
		for _, message := range tab.Errors() {
			if !strings.Contains(message, "<path> attribute d") { // paths.svg has a faulty one
				t.Errorf("%s: %s", name, message)
			}
		}
		shot, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		return shot
	}
	empty := shoot("empty")
	for _, f := range archive.Files {
		want := shoot(f.Name)
		if bytes.Equal(want, empty) {
			t.Errorf("%s shows nothing", f.Name)
		}
		for _, form := range []string{"-file", "-full", "-inline"} {
			if !bytes.Equal(shoot(f.Name+form), want) {
				t.Errorf("%s%s looks different; -artifacts keeps the screenshots", f.Name, form)
			}
		}
	}
}
