package kastro_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func TestPaperclipInBrowser(t *testing.T) {
	browsertest.Require(t)
	archives(t, "paperclip", func(t *testing.T, a archive) {
		url, _ := sitetest.Serve(t, sitetest.Write(t, a.Files))
		page := browsertest.Open(t, url)
		for line := range strings.Lines(a.section("styles")) {
			fields := strings.SplitN(strings.TrimSpace(line), " ", 3)
			selector, pseudo, _ := strings.Cut(strings.Replace(fields[0], "::", " ::", 1), " ")
			got := page.Eval(fmt.Sprintf("getComputedStyle(document.querySelector(%q), %q).getPropertyValue(%q).replace(/,(?! )/g, ', ')", selector, pseudo, fields[1]))
			if got != fields[2] {
				t.Errorf("%s has %s: %v, want %s", fields[0], fields[1], got, fields[2])
			}
		}
		for step := range strings.Lines(a.section("browser")) {
			play(t, page, url, strings.TrimSpace(step))
		}
	})
}

// The mixin is two imports away from the page, and gives it a class as well as a colour.
const mixinSite = `
-- src/pages/index.jsx --
import { Card } from "../card.pc";
export default () => <Card title="Hello" />;
-- src/card.pc --
<import src="./theme.pc" as="theme" />
<import src="./sample.pc" as="sample" />
<div export component as="Card" {onClick?}><style>@include theme.card;</style><b>{title}</b></div>

<!-- @frame { title: "Narrow", width: 320, y: -10 } -->
<sample.Stage><style>color: rgb(7, 7, 7)</style><Card title="In a preview" /></sample.Stage>
<!-- @frame { visible: false } -->
<Card title="Hidden" />
<Card />
<!-- @frame { title: "Alone" } -->
<button component as="Preview" {onClick} {name}>{label}</button>
-- src/sample.pc --
<div export component as="Stage" {class?}>{children}</div>
-- src/theme.pc --
<import src="../shared/base.pc" as="base" />
<style>@export { @mixin card { @include base.ink; } }</style>
-- shared/base.pc --
<style>@export { @mixin ink { color: rgb(1, 2, 3); } }</style>
`

const oldMixin, newMixin = "color: rgb(1, 2, 3);", "b { color: rgb(4, 5, 6) }"

func TestEditedMixinReachesItsUsersThroughTheCache(t *testing.T) {
	dir := write(t, mixinSite)
	options := kastro.BuildOptions{Dir: dir, Compress: "off", Env: []string{}}
	build(t, options)
	file := filepath.Join(dir, "shared", "base.pc")
	if err := os.WriteFile(file, []byte("<style>@export { @mixin ink { "+newMixin+" } }</style>"), 0o644); err != nil {
		t.Fatal(err)
	}
	cached := build(t, options)
	if all := strings.Join(slices.Collect(maps.Values(cached)), ""); !strings.Contains(all, "rgb(4,5,6)") || !strings.Contains(all, "<b class=") || strings.Contains(all, "rgb(1,2,3)") {
		t.Errorf("the edit did not arrive: %v", cached)
	}
	clean := build(t, kastro.BuildOptions{Dir: write(t, strings.Replace(mixinSite, oldMixin, newMixin, 1)), Compress: "off", Env: []string{}})
	if cached["index.html"] != clean["index.html"] || clean["index.html"] == "" {
		t.Errorf("got  %s\nwant %s", cached["index.html"], clean["index.html"])
	}
}

func TestPaperclipInDevelopment(t *testing.T) {
	s := develop(t, mixinSite+`-- src/pages/frames.jsx --
import frames from "../card.pc?previews";
export default () => frames.map(({ component: Frame, ...rest }) => <section>{Object.values(rest).map(String).join()}<Frame /></section>);
`)
	page := s.shows("/frames/", "Narrow,320,undefined,undefined,-10", "In a preview", "<section>undefined,undefined,", "<button>label</button>")
	if strings.Count(page, "<section>") != 3 || !strings.Contains(s.linked("/frames/", "css"), "rgb(7,7,7)") {
		t.Errorf("want three frames, with their styles:\n%s", page)
	}
	s.until(func() (string, bool) {
		got := s.messages()
		return got, strings.Contains(got, "src/card.pc:9:1: warning: <Card> needs the prop title")
	})
	if css := s.linked("/", "css"); !strings.Contains(css, "rgb(1,2,3)") || strings.Contains(css, "rgb(7,7,7)") {
		t.Errorf("the page has the wrong styles: %s", css)
	}

	s.replace("shared/base.pc", oldMixin, newMixin)
	s.shows("/", "<b class=")
	if css := s.linked("/", "css"); !strings.Contains(css, "rgb(4,5,6)") {
		t.Errorf("the edit did not arrive: %s", css)
	}
}
