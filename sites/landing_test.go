package sites

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// A language is what differs between the two versions of the landing site.
type language struct {
	code, home, start                string
	hello, copied, selected, missing string
	bytes                            string
}

var languages = []language{
	{"en", "/", "/start/", "Hello!", "Copied", "Selected", "Page not found", "bytes"},
	{"tr", "/tr/", "/tr/baslangic/", "Merhaba!", "Kopyalandı", "Seçildi", "Sayfa bulunamadı", "bayt"},
}

type visitor struct {
	*browsertest.Page
	language
	t      *testing.T
	origin string
}

func TestLanding(t *testing.T) {
	browsertest.Require(t)
	url, _ := sitetest.Serve(t, sitetest.Copy(t, "landing"))
	origin := strings.TrimSuffix(url, "/")
	for _, lang := range languages {
		t.Run(lang.code, func(t *testing.T) {
			t.Parallel()
			v := visitor{browsertest.Open(t, "about:blank"), lang, t, origin}
			for _, visit := range []func(visitor){
				visitExamples, visitTheme, visitCopy, visitLanguages, visitPhone, visitWithNoScript, visitNotFound,
			} {
				v.Resize(1280, 800)
				v.Goto(origin + lang.home)
				visit(v)
			}
		})
	}
}

func (v visitor) expect(js string, want any) {
	v.t.Helper()
	if got := v.Eval(js); got != want {
		v.t.Fatalf("%s is %#v, want %#v", js, got, want)
	}
}

// sees checks a property of each displayed match of a selector. Commas join the values.
func (v visitor) sees(selector, property, want string) {
	v.t.Helper()
	v.expect(fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.%s).join()`, selector, property), want)
}

func (v visitor) arrives(path string) {
	v.t.Helper()
	v.Wait(fmt.Sprintf(`location.pathname + location.hash === %q && document.readyState === "complete"`, path))
}

func visitExamples(v visitor) {
	var scripts map[string]map[string]string
	if err := json.Unmarshal(read(v.t, scriptsFile), &scripts); err != nil {
		v.t.Fatal(err)
	}
	shows := func(within, name string) {
		script := scripts[name][v.code]
		v.sees(within+" figure:nth-child(1) code", "textContent", strings.TrimSpace(string(read(v.t, "landing/src/examples/"+name+".tsx"))))
		v.sees(within+" figure:nth-child(2) code", "textContent", script)
		v.sees(within+" figcaption strong", "textContent", fmt.Sprint(len(script), " ", v.bytes))
	}

	shows("section:first-child", "Counter")
	v.Click("button:has(#count)")
	v.Press("Enter")
	v.sees("#count", "value", "2")

	const panel = "[role=tabpanel]"
	shows(panel, "Planets")
	for i, days := range []string{"88", "225", "687"} {
		v.Click(fmt.Sprintf("%s button:nth-child(%d)", panel, i+1))
		v.sees("#days", "value", days)
	}

	v.Click("#example-tab-1")
	shows(panel, "Greeting")
	v.Click("#example-panel-1 button")
	v.sees("#reply", "value", v.hello)

	v.Click("#example-tab-0")
	v.Press("ArrowLeft")
	shows(panel, "Primes")
	v.sees(panel+" figure:nth-child(3) p", "textContent", "2, 3, 5, 7, 11, 13, 17, 19, 23, 29")
	v.sees("[role=tab]", "ariaSelected", "false,false,true")
	v.sees("[role=tab]", "tabIndex", "-1,-1,0")
	v.Press("ArrowRight")
	v.sees(":focus, "+panel, "id", "example-tab-0,example-panel-0")
}

func visitTheme(v visitor) {
	const button, paper = "[aria-pressed]", `getComputedStyle(document.documentElement).backgroundColor`
	papers := map[bool]string{false: "rgb(251, 248, 243)", true: "rgb(18, 16, 14)"}
	dark := v.Eval(`matchMedia("(prefers-color-scheme: dark)").matches`) == true
	check := func() {
		v.expect(paper, papers[dark])
		v.sees(button, "ariaPressed", fmt.Sprint(dark))
	}
	check()
	for range 2 {
		v.Click(button)
		dark = !dark
		check()
		v.Goto(v.origin + v.start)
		check()
		// Nothing flashes if the head alone, without the page's script, restores the theme.
		v.frame("", `html.replace(/<script type=module.*?<\/script>/, "").replace(/<body.*/s, "")`)
		v.expect(`frames[0].getComputedStyle(frames[0].document.documentElement).backgroundColor`, papers[dark])
	}
}

// frame loads the current page into a frame as wide as the window. The sandbox
// attribute is set unless it is empty; markup is an expression over the page's `html`.
func (v visitor) frame(sandbox, markup string) {
	v.t.Helper()
	v.Eval(fmt.Sprintf(`fetch(location.href).then(r => r.text()).then(html => new Promise(onload => {
		const frame = Object.assign(document.createElement("iframe"), { width: innerWidth, srcdoc: %s, onload: () => onload() });
		if (%[2]q) frame.sandbox = %[2]q;
		document.body.append(frame);
	}))`, markup, sandbox))
}

func visitCopy(v visitor) {
	copies := func(id, text string) {
		// The machine's own clipboard is left alone, and a delay lasts until the test ends it.
		v.Eval(`navigator.clipboard.writeText = async text => { window.copied = text };
			window.setTimeout = (fn, delay) => { if (delay) window.endDelay = fn; else queueMicrotask(fn) }`)
		v.Click("#" + id + " ~ button")
		v.sees("#"+id+"-status", "value", v.copied)
		v.expect("copied", text)
	}
	copies("install", "go install ./cmd/kastro")
	v.Click("section:last-child a")
	v.arrives(v.start)
	copies("install", "go install ./cmd/kastro")
	copies("serve", "kastro serve hello")
	copies("build", "kastro build hello")

	v.Eval(`navigator.clipboard.writeText = () => Promise.reject(new Error("denied"))`)
	v.Press("Enter")
	v.sees("#build-status", "value", v.selected)
	v.expect("getSelection().toString()", "kastro build hello")
	v.Eval("endDelay()")
	v.sees("#build-status", "value", "")
}

func visitLanguages(v visitor) {
	const button, links = "header > div > button", "header [hreflang]"
	other := languages[0]
	if other == v.language {
		other = languages[1]
	}
	for _, dismiss := range []func(){func() { v.Click("h1") }, func() { v.Press("Escape") }, func() { v.Click(button) }} {
		v.Click(button)
		v.sees(links, "hreflang", "en,tr")
		dismiss()
		v.sees(links, "hreflang", "")
	}
	v.Click("nav a:last-child")
	v.arrives(v.start)
	v.Click(button)
	v.Click("header [hreflang=" + other.code + "]")
	v.arrives(other.start)
	v.sees("html", "lang", other.code)
	v.Click("footer [hreflang=" + v.code + "]")
	v.arrives(v.start)
	v.Click("header > a")
	v.arrives(v.home)

	v.Press("Tab")
	v.Press("Enter")
	v.arrives(v.home + "#content")
	v.expect(`[...document.links].filter(a => a.hash && !document.querySelector(a.hash)).join()`, "")
}

func visitPhone(v visitor) {
	const button, links = "nav button", "nav a"
	const fits = "document.documentElement.scrollWidth <= innerWidth"
	v.Resize(320, 640)
	v.expect(fits, true)
	v.sees(links, "hash", "")
	for _, dismiss := range []func(){func() { v.Click(button) }, func() { v.Press("Escape") }, func() { v.Click(links) }} {
		v.Click(button)
		v.sees(links, "hash", "#examples,#features,")
		dismiss()
		v.sees(links, "hash", "")
	}
	v.arrives(v.home + "#examples")
	v.Click(button)
	v.Click(links + ":last-child")
	v.arrives(v.start)
	v.expect(fits, true)
}

func visitWithNoScript(v visitor) {
	v.Resize(320, 640)
	// The sandbox turns scripting off. It would log an error for each script that it blocks.
	v.frame("allow-same-origin", `html.replace(/<script.*?<\/script>/gs, "")`)
	for selector, want := range map[string]float64{"nav a": 3, "[role=tabpanel]": 3, "[hreflang]": 2, "header button, [role=tab]": 0} {
		v.expect(fmt.Sprintf(`[...frames[0].document.body.querySelectorAll(%q)].filter(e => e.checkVisibility()).length`, selector), want)
	}
}

func visitNotFound(v visitor) {
	v.Goto(v.origin + v.home + "nothing/here/")
	if errors := v.Errors(); len(errors) != 1 || !strings.Contains(errors[0], "404") {
		v.t.Errorf("want the page's own 404 and no other error, got %q", errors)
	}
	v.sees("h1", "textContent", v.missing)
	v.Click("main a")
	v.arrives(v.home)
}
