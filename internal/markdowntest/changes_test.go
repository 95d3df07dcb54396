package markdowntest

import (
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// signed has a plugin that reads a file for its first document, and keeps that for the others.
const signed = `
-- kastro.config.js --
import sign from "./sign.js";
export default { markdown: { remarkPlugins: [sign] } };
-- sign.js --
import { readFileSync } from "node:fs";
let name;
export default function sign() {
  return (tree, file) => {
    console.log("ran", file.stem);
    name ??= readFileSync("name.txt", "utf8").trim();
    tree.children.push({ type: "text", value: "By " + name });
  };
}
-- name.txt --
Ann
-- src/pages/a.md --
A
-- src/pages/b.md --
B
-- src/pages/c.md --
C
`

func TestResultsAreCachedByWhatThePluginsRead(t *testing.T) {
	t.Parallel()
	dir := sitetest.Write(t, files(signed))
	step := func(file, text, wantRuns, wantInC string) {
		t.Helper()
		if file != "" {
			write(t, dir, file, text)
		}
		if runs := runsOf(t, dir); runs != wantRuns {
			t.Errorf("after %q, the plugin ran for %q, not %q", file, runs, wantRuns)
		}
		checkLines(t, "c", read(t, dir, "dist/c/index.html"), wantInC)
	}
	step("", "", "abc", "By Ann")
	step("", "", "", "By Ann")
	step("src/pages/b.md", "B again", "b", "By Ann")
	step("src/pages/d.jsx", "export default () => <p>D</p>", "", "By Ann")
	step("name.txt", "Bob", "abc", "By Bob") // c's own run has not read it
	step("sign.js", strings.Replace(read(t, dir, "sign.js"), "By ", "From ", 1), "abc", "From Bob")
	step("sign.js", strings.Replace(read(t, dir, "sign.js"), `"From "`, `(file.stem === "a" ? Date.now() : "Of ")`, 1), "abc", "Of Bob")
	step("", "", "a", "Of Bob")
	step("sign.js", strings.Replace(read(t, dir, "sign.js"), "Date.now()", "new Date().getFullYear()", 1), "abc", "Of Bob")
	step("", "", "a", "Of Bob")
}

func TestServerFollowsSaves(t *testing.T) {
	t.Parallel()
	dir := sitetest.Write(t, files(signed))
	url := sitetest.Develop(t, dir)
	plugin := read(t, dir, "sign.js")
	for _, c := range [][3]string{
		{"src/pages/a.md", "A", "By Ann"},
		{"src/pages/c.md", "Edited", "Edited</p>"},
		{"name.txt", "Bob", "By Bob"},
		{"sign.js", strings.Replace(plugin, "tree.children", "tree.missing", 1), "sign (in remarkPlugins) failed"},
		{"sign.js", strings.Replace(plugin, "By ", "From ", 1), "From Bob"},
		{"src/pages/c.md", "Again", "Again</p>\nFrom Bob"},
	} {
		write(t, dir, c[0], c[1])
		for deadline := time.Now().Add(time.Minute); ; time.Sleep(50 * time.Millisecond) {
			page := get(t, url+"a/") + get(t, url+"c/")
			if strings.Contains(page, c[2]) {
				break
			}
			if time.Now().After(deadline) {
				t.Fatalf("after a change to %s, the pages never got %q:\n%s", c[0], c[2], page)
			}
		}
	}
}

func get(t *testing.T, url string) string {
	t.Helper()
	request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	body, _ := io.ReadAll(response.Body)
	return string(body)
}
