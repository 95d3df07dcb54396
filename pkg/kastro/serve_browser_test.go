package kastro_test

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// tab opens a page, and marks it so that a reload can be told.
func (s *devSite) tab(path string) *browsertest.Page {
	page := browsertest.Open(s.t, s.url+path)
	page.Eval("window.marked = true")
	return page
}

func expectKept(t *testing.T, page *browsertest.Page) {
	t.Helper()
	if page.Eval("window.marked") != true {
		t.Errorf("%s was reloaded", page.Eval("location.pathname"))
	}
}

func TestSaveReloadsAffectedTabs(t *testing.T) {
	browsertest.Require(t)
	s := develop(t, devBlog+`
-- public/note.css --
p { order: 1 }
-- src/pages/noted.html --
<meta http-equiv="Content-Security-Policy" content="script-src 'none'; connect-src 'none'"><link rel="stylesheet" href="/note.css"><p>noted
`)
	s.replace("src/layout.css", "color:", "height: 9000px; color:")
	s.until(func() (string, bool) {
		css := s.linked("/blog/one/", "css")
		return css, strings.Contains(css, "9000px")
	})
	one, two, noted := s.tab("/blog/one/"), s.tab("/blog/two/"), s.tab("/noted/")
	one.Eval(`history.scrollRestoration = "manual"; scrollTo(0, 1234)`)

	s.replace("src/content/blog/one.md", "First", "Edited")
	one.Wait(`!window.marked && document.body.textContent.includes("Edited") && scrollY === 1234`)
	one.Eval("window.marked = true")

	s.save("public/note.css", "p { order: 2 }")
	noted.Wait(`!window.marked && getComputedStyle(document.querySelector("p")).order === "2"`)

	// A tab that shows this has seen all that came before.
	for _, colour := range [][2]string{{"1, 2, 3", "4, 5, 6"}, {"4, 5, 6", "7, 8, 9"}} {
		s.replace("src/layout.css", colour[0]+")", colour[1]+") } .added"+colour[1][:1]+" { order: 1")
		for _, page := range []*browsertest.Page{one, two} {
			page.Wait(`getComputedStyle(document.querySelector("main")).color === "rgb(` + colour[1] + `)" && document.styleSheets.length === 1`)
			expectKept(t, page)
		}
	}
}

// Frames share their connections as tabs do.
func TestSaveReachesMoreTabsThanConnections(t *testing.T) {
	browsertest.Require(t)
	s := develop(t, "-- src/pages/a.md --\nbefore\n-- src/pages/index.html --\n"+strings.Repeat(`<iframe src="/a/"></iframe>`, 9))
	page := s.tab("/")
	s.save("src/pages/a.md", "after")
	page.Wait(`frames.length === 9 && Array.from(frames).every((frame) => frame.document.body.textContent.includes("after"))`)
	expectKept(t, page)
}

func TestErrorShowsInPageAndClears(t *testing.T) {
	browsertest.Require(t)
	const good = `export default () => <p>fine</p>;`
	const bad = "\nexport default () => <p>{missing(\"<img src=x onerror=window.ran=1>\")}</p>;"
	s := develop(t, "-- src/pages/index.jsx --\n"+good)
	open := s.tab("/")

	s.save("src/pages/index.jsx", bad)
	const overlay = `document.querySelector("kastro-errors").shadowRoot.querySelector("main")`
	open.Wait(overlay)
	fresh := browsertest.Open(t, s.url+"/")
	for _, text := range []any{open.Eval(overlay + ".textContent"), fresh.Text("main")} {
		for _, want := range []string{"src/pages/index.jsx:2:", "missing", "2 | " + bad[1:]} {
			if !strings.Contains(fmt.Sprint(text), want) {
				t.Errorf("the errors lack %q:\n%s", want, text)
			}
		}
	}
	if errs := strings.Join(fresh.Errors(), "\n"); !strings.Contains(errs, "500") {
		t.Errorf("want a status of 500, got %q", errs)
	}
	if got := s.messages(); strings.Count(got, "error:") != 1 {
		t.Errorf("want one error in the terminal, got:\n%s", got)
	}

	s.save("src/pages/index.jsx", good)
	open.Wait(`!document.querySelector("kastro-errors")`)
	expectKept(t, open)
	fresh.Wait(`document.body.textContent === "fine"`)
}

// The marks for source maps and the readable names must not change what a script does.
func TestScriptsInDevelopment(t *testing.T) {
	browsertest.Require(t)
	archives(t, "shapes", func(t *testing.T, a archive) {
		if name := filepath.Base(a.path); name == "constants.txtar" || name == "lazy-import.txtar" {
			t.Skip("its steps read DEV, or count the scripts that are loaded")
		}
		url := developIn(t, sitetest.Write(t, a.Files)).url + "/"
		page := browsertest.Open(t, url)
		for step := range strings.SplitSeq(strings.TrimSpace(a.section("browser")), "\n") {
			play(t, page, url, step)
		}
	})
}

func TestSourceMapLeadsToOwnLines(t *testing.T) {
	browsertest.Require(t)
	s := develop(t, `
-- src/my lib.ts --
export const tally = { counted: 0 };
export function fail(text: string): never {
  tally.counted++;
  const note = "😀" + `+"`a\n${text}`"+`; throw new Error(note + tally.counted);
}
-- src/pages/index.jsx --
import { fail } from "../my lib.ts";

export default () => <button onClick={() => {
  try {
    fail("x");
  } catch (e) { window.stack = e.stack; }
}}>go</button>;
`)
	page := s.tab("/")
	page.Click("button")
	script := s.linked("/", "js")
	data, err := base64.StdEncoding.DecodeString(strings.TrimSpace(script[strings.LastIndex(script, ",")+1:]))
	s.must(err)
	var m sourceMap
	s.must(json.Unmarshal(data, &m))
	var got []string
	for _, at := range regexp.MustCompile(`\.js:(\d+):(\d+)`).FindAllStringSubmatch(page.Eval("stack").(string), -1) {
		line, _ := strconv.Atoi(at[1])
		column, _ := strconv.Atoi(at[2])
		got = append(got, m.find(line-1, column-1))
	}
	want := "../src/my%20lib.ts:5 new Error(note + tally.counted);\n" + `../src/pages/index.jsx:5 fail("x");`
	if strings.Join(got, "\n") != want {
		t.Errorf("the stack leads to\n%s\nwant\n%s\nin\n%s", strings.Join(got, "\n"), want, script)
	}
}

type sourceMap struct {
	Sources, SourcesContent []string
	Mappings                string
}

// find returns the file, the line and the rest of that line for a place in the script.
func (m sourceMap) find(line, column int) (found string) {
	var state [5]int
	for i, group := range strings.Split(m.Mappings, ";") {
		state[0] = 0
		for segment := range strings.SplitSeq(group, ",") {
			var field, value, shift int
			for _, c := range segment {
				digit := strings.IndexRune("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", c)
				if value, shift = value|digit&31<<shift, shift+5; digit < 32 {
					state[field] += value >> 1 * (1 - value&1*2)
					field, value, shift = field+1, 0, 0
				}
			}
			if i == line && field >= 4 && state[0] <= column {
				found = fmt.Sprintf("%s:%d %s", m.Sources[state[1]], state[2]+1, strings.Split(m.SourcesContent[state[1]], "\n")[state[2]][state[3]:])
			}
		}
	}
	return found
}
