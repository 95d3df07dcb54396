package styletest

import (
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

const changing = `
-- src/site.css --
@import "tailwindcss";
@import "./theme.css";
@plugin "../plugin.js";
-- src/theme.css --
@theme { --color-brand: #111111 }
-- plugin.js --
import { top } from "./top.js";
console.log("the plugin has run");
export default ({ addBase }) => addBase({ hr: { top } });
-- top.js --
export const top = "11px";
-- src/a.scss --
@use "size";
p { left: size.$size }
-- src/_size.scss --
$size: 21px;
-- src/pages/post.md --
Some words.
-- src/pages/index.jsx --
import "../site.css";
import "../a.scss";
export default () => <p class="bg-brand z-1">a</p>;
`

// changes are made in turn. Each is a replacement in a file, or a new file.
var changes = []struct{ file, old, text, want string }{
	{"src/pages/index.jsx", "z-1", "z-2", ".z-2{"},
	{"src/pages/post.md", "words.", `<b class="z-3">words</b>.`, ".z-3{"},
	{"src/parts/new.js", "", `export default "z-4"`, ".z-4{"},
	{"src/latin1.html", "", "<p class='z-5'>caf\xe9</p>", ".z-5{"},
	{"src/theme.css", "#111111", "#222222", "#222222"},
	{"top.js", "11px", "12px", "top:12px"},
	{"src/_size.scss", "21px", "22px", "left:22px"},
}

func change(t *testing.T, dir, file, old, text string) {
	file = filepath.Join(dir, file)
	before, _ := os.ReadFile(file)
	_ = os.MkdirAll(filepath.Dir(file), 0o777)
	if err := os.WriteFile(file, []byte(strings.Replace(string(before), old, text, 1)), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestBuildsFollowChanges(t *testing.T) {
	t.Parallel()
	s := write(t, txtar.Parse([]byte(changing)))
	build(t, s.dir)

	change(t, s.dir, "src/pages/post.md", "Some", "Various harmless")
	var console strings.Builder
	if _, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: s.dir, Env: []string{}, Console: &console}); err != nil || console.Len() > 0 {
		t.Errorf("an edit to prose ran Tailwind again: %v %s", err, &console)
	}
	var css string
	for _, c := range changes {
		change(t, s.dir, c.file, c.old, c.text)
		if _, css, _ = build(t, s.dir); !strings.Contains(css, c.want) {
			t.Errorf("after a change to %s, the CSS lacks %s", c.file, c.want)
		}
	}
	if strings.Contains(css, ".z-1{") {
		t.Error("a class that is gone still has its rule")
	}
}

func get(t *testing.T, url string) string {
	request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	body, _ := io.ReadAll(response.Body)
	return string(body)
}

// await asks for the home page until its CSS has a text.
func await(t *testing.T, url, want string) {
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(50 * time.Millisecond) {
		page := get(t, url)
		if link := sheetLink.FindStringSubmatch(page); link != nil && strings.Contains(get(t, url+link[1]), want) {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("the CSS never got %s\n%s", want, page)
		}
	}
}

func TestServerFollowsSaves(t *testing.T) {
	t.Parallel()
	s := write(t, txtar.Parse([]byte(changing)))
	url := sitetest.Develop(t, s.dir)
	await(t, url, ".z-1{")
	for _, c := range changes {
		change(t, s.dir, c.file, c.old, c.text)
		await(t, url, c.want)
	}
	// A file that was missing is watched too.
	change(t, s.dir, "src/a.scss", `@use "size";`, `@use "size"; @use "../later";`)
	for deadline := time.Now().Add(time.Minute); !strings.Contains(get(t, url), "find stylesheet to import"); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the page never showed the error")
		}
	}
	change(t, s.dir, "_later.scss", "", "b { top: 31px }")
	await(t, url, "top:31px")
}

func TestServerFollowsSavesWithTailwind3(t *testing.T) {
	t.Parallel()
	s := write(t, txtar.Parse([]byte(`link tailwindcss tailwindcss3
-- tailwind.config.js --
export default { content: ["src/**/*.jsx"], theme: { extend: { zIndex: { top: "7" } } } };
-- src/site.css --
@tailwind utilities;
@import "./part.css";
-- src/part.css --
@layer utilities { .own { top: 1px } }
-- src/pages/index.jsx --
import "../site.css";
export default () => <p class="own z-top z-10">a</p>;
`)))
	url := sitetest.Develop(t, s.dir)
	await(t, url, ".z-10{")
	for _, c := range [][4]string{
		{"src/pages/index.jsx", "z-10", "z-20", ".z-20{"},
		{"src/part.css", "1px", "2px", ".own{top:2px}"},
		{"tailwind.config.js", `"7"`, `"8"`, ".z-top{z-index:8}"},
	} {
		change(t, s.dir, c[0], c[1], c[2])
		await(t, url, c[3])
	}
}

func TestStarter(t *testing.T) {
	t.Parallel()
	s := write(t, &txtar.Archive{})
	if _, err := kastro.New(kastro.NewOptions{Dir: s.dir, Theme: "none", Tailwind: true}); err != nil {
		t.Fatal(err)
	}
	if _, css, faults := build(t, s.dir); len(faults) > 0 || !strings.Contains(css, ".bg-brand{") {
		t.Errorf("%v\n%s", faults, css)
	}
}
