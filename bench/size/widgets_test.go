package main

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
)

// TestWidgets makes the same visit to each page twice: with Kastro's script, and with
// the twin in its place.
func TestWidgets(t *testing.T) {
	browsertest.Require(t)
	widgets, out := build(t)
	server := httptest.NewServer(http.FileServer(http.Dir(out)))
	t.Cleanup(server.Close)
	for _, w := range widgets {
		t.Run(w.name, func(t *testing.T) {
			visit := visits[w.name]
			if visit == nil {
				t.Fatal("this widget has no entry in visits")
			}
			writeTwinPage(t, filepath.Join(out, w.name), w.name)
			for _, page := range []struct{ name, file string }{{"kastro", ""}, {"twin", "twin.html"}} {
				t.Run(page.name, func(t *testing.T) {
					url := server.URL + "/" + w.name + "/" + page.file
					visit(visitor{browsertest.Open(t, url), t, url})
				})
			}
		})
	}
}

var scriptElement = regexp.MustCompile(`(?s)<script\b.*?</script>`)

// writeTwinPage copies the page in dir to twin.html, with the twin as its only script.
func writeTwinPage(t *testing.T, dir, name string) {
	t.Helper()
	script, err := twin(name)
	if err != nil {
		t.Fatal(err)
	}
	page, err := os.ReadFile(filepath.Join(dir, "index.html"))
	if err != nil {
		t.Fatal(err)
	}
	page = scriptElement.ReplaceAll(page, nil)
	page = bytes.Replace(page, []byte("</head>"), []byte("<script type=module src=twin.js></script></head>"), 1)
	for file, data := range map[string][]byte{"twin.js": script, "twin.html": page} {
		if err := os.WriteFile(filepath.Join(dir, file), data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

type visitor struct {
	*browsertest.Page
	t   *testing.T
	url string
}

// sees checks a property of each displayed match of a selector. Commas join the values.
func (v visitor) sees(selector, property, want string) {
	v.t.Helper()
	got := v.Eval(fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.%s).join()`, selector, property))
	if got != want {
		v.t.Fatalf("%s of %s is %q, want %q", property, selector, got, want)
	}
}

var visits = map[string]func(visitor){
	"counter": func(v visitor) {
		v.Click("[aria-label=Decrease]")
		v.sees("output", "value", "-1")
		v.Click("[aria-label=Increase]")
		v.Press("Enter")
		v.Press("Space")
		v.sees("output", "value", "2")
	},

	"tabs": func(v visitor) {
		v.Click("[role=tab]:nth-child(2)")
		v.sees("[role=tab]", "ariaSelected", "false,true,false")
		v.sees("[role=tab]", "tabIndex", "-1,0,-1")
		v.sees("[role=tabpanel]", "id", "tea-panel-1")
		for _, step := range [][2]string{{"ArrowRight", "2"}, {"ArrowRight", "0"}, {"ArrowLeft", "2"}, {"ArrowLeft", "1"}} {
			v.Press(step[0])
			v.sees(":focus, [role=tabpanel]", "id", "tea-tab-"+step[1]+",tea-panel-"+step[1])
		}
		v.Press("Tab")
		v.sees(":focus", "id", "tea-panel-1")
	},

	"dropdown": func(v visitor) {
		const open, closed = "true,", "false"
		for _, close := range []func(){
			func() { v.Click("button") },
			func() { v.Click("h1") },
			func() {
				v.Press("Tab")
				v.sees(":focus", "textContent", "Counter")
				v.Press("Escape")
				v.sees(":focus", "textContent", "Go to")
			},
		} {
			v.Click("button")
			v.Eval(`document.querySelector("ul").click()`)
			v.sees("button, ul", "ariaExpanded", open)
			close()
			v.sees("button, ul", "ariaExpanded", closed)
		}
	},

	"modal": func(v visitor) {
		for _, cancel := range []func(){
			func() { v.Click("dialog button") },
			func() { v.Press("Escape") },
			func() { v.Eval(`document.querySelector("dialog").click()`) }, // as a click on the backdrop does
		} {
			v.Click("main > button")
			v.Click("dialog h2")
			v.sees(":modal h2", "textContent", "Delete the draft?")
			cancel()
			v.sees("[role=status], dialog", "textContent", "You have one draft.")
		}
		v.Click("main > button")
		v.Click("dialog button:last-child")
		v.sees("[role=status], dialog", "textContent", "Deleted.")
	},

	"theme": func(v visitor) {
		dark := v.Eval(`matchMedia("(prefers-color-scheme: dark)").matches`) == true
		expect := func() {
			v.sees("html", "dataset.theme", map[bool]string{false: "light", true: "dark"}[dark])
			v.sees("button", "ariaPressed", fmt.Sprint(dark))
		}
		expect()
		for range 2 {
			v.Click("button")
			dark = !dark
			expect()
			v.Goto(v.url)
			expect()
		}
	},

	"form": func(v visitor) {
		v.Type("#email", "a@b")
		v.Press("Tab")
		v.sees("form p", "textContent", ",Enter a valid address.,")
		v.Click("button")
		v.sees("p", "textContent", "Enter your name.,Enter a valid address.,Use 8 characters or more.,")
		v.sees(":focus", "id", "name")
		v.Type("#name", "<i>")
		v.Type("#email", ".c")
		v.Type("#password", "1234567")
		v.Press("Enter")
		v.sees("input", "ariaInvalid", "false,false,true")
		v.Type("#password", "8")
		v.Press("Enter")
		v.sees("p", "textContent", ",,,Welcome, <i>.")
	},

	"table": func(v visitor) {
		v.Click("th:nth-child(3) button")
		v.sees("td:nth-child(3)", "textContent", "2,6,26,47,79,100")
		v.sees("th", "ariaSort", ",,ascending")
		v.Press("Enter")
		v.sees("td:nth-child(3)", "textContent", "100,79,47,26,6,2")
		v.sees("th", "ariaSort", ",,descending")
		v.Type("input", "fE")
		v.sees("output, td:first-child", "textContent", "2,Fermium,Iron")
		v.Type("input", "2") // no match runs from one cell into the next
		v.sees("output, td:first-child", "textContent", "0")
		v.Click("th button")
		v.sees("th", "ariaSort", "ascending,,")
		v.Type("input", "")
		for range 3 {
			v.Press("Backspace")
		}
		v.sees("output, td:first-child", "textContent", "6,Carbon,Fermium,Gold,Helium,Iron,Silver")
	},

	"todo": func(v visitor) {
		v.Type("form input", " ")
		v.Press("Enter")
		v.Type("form input", "<i>")
		v.Click("form button")
		v.sees("li span, output", "textContent", "Water the plants,Return the books,<i>,3")
		v.sees("form input", "value", "")
		v.Click("li:last-child span")
		v.sees("li :checked + span, output", "textContent", "<i>,2")
		v.Click("li:last-child button")
		v.Click("li button")
		v.sees("li span, output", "textContent", "Return the books,1")
		v.sees(":focus", "id", "todo-new")
	},
}
