package themes_test

import (
	"fmt"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

type visitor struct {
	*browsertest.Page
	t    *testing.T
	base string
}

func visit(t *testing.T, dir string) visitor {
	base, _ := sitetest.Serve(t, dir)
	return visitor{browsertest.Open(t, base), t, base}
}

func (v visitor) expect(js string, want any) {
	v.t.Helper()
	if got := v.Eval(js); got != want {
		v.t.Errorf("at %v, %s is %#v, want %#v", v.Eval("location.pathname"), js, got, want)
	}
}

func (v visitor) sees(selector string, want bool) {
	v.t.Helper()
	v.expect(fmt.Sprintf("document.querySelector(%q).checkVisibility()", selector), want)
}

// audit runs all of axe-core's default rules on the page as it is, in light and in dark.
func (v visitor) audit() {
	v.t.Helper()
	for _, scheme := range []string{"light", "dark"} {
		v.Eval(fmt.Sprintf("document.documentElement.dataset.theme = %q", scheme))
		v.Audit()
	}
	v.expect("document.documentElement.scrollWidth <= innerWidth && !window.ran", true)
}

func (v visitor) audits(width int, paths ...string) {
	v.t.Helper()
	v.Resize(width, 800)
	for _, path := range paths {
		v.Goto(v.base + path)
		v.audit()
	}
}

func TestBlogIsAccessible(t *testing.T) {
	browsertest.Require(t)
	installed(t, "axe-core")
	v := visit(t, oddSite(t, "blog"))
	v.audits(1280, "", "posts/markdown/", "tags/", "tags/go/", "archive/", "about/", "404.html")
	v.audits(320, "2/", "posts/heading/", "ar/posts/markup/")
	v.Click(".languages summary")
	v.audit()

	// axe is silent about a colour that it cannot read, so show that it reads these.
	v.Eval(`document.documentElement.style.setProperty("--muted", "oklch(40% 0.02 42)")`)
	v.expect(`axe.run({ runOnly: ["color-contrast"] }).then(({ violations }) => violations.length)`, 1.0)
}

func TestDocsAreAccessible(t *testing.T) {
	browsertest.Require(t)
	installed(t, "axe-core")
	v := visit(t, oddSite(t, "docs"))
	v.audits(1280, "changes/", "404.html", "guides/writing/")
	v.search("kettle")
	v.audit()
	v.audits(320, "ar/markup/")
	v.Click(".menu-button")
	v.audit()
	visit(t, siteOf(t, "-- a.md --\nText.\n-- b/c.md --\n")).audits(1000, "")
}

// search opens the dialog, types a query, and returns the addresses that are found.
func (v visitor) search(query string) any {
	v.t.Helper()
	v.Press("Control+k")
	v.Type("#Query", query)
	v.Wait(`document.querySelector("#Status").textContent`)
	return v.Eval(`[...document.querySelectorAll("[role=option]")].map((a) => decodeURI(a.pathname + a.hash)).join(" ")`)
}

func TestDocsInUse(t *testing.T) {
	browsertest.Require(t)
	v := visit(t, oddSite(t, "docs"))
	finds := func(query, want string) {
		t.Helper()
		v.Eval(`document.querySelector("#Query").value = ""`)
		if got := v.search(query); got != want {
			t.Errorf("%q finds %q, want %q", query, got, want)
		}
	}

	v.expect(`performance.getEntriesByType("resource").filter(({ name }) => /\.js(on)?$/.test(name)).length`, 1.0)
	v.Press("/")
	v.expect("document.activeElement.id + document.activeElement.value", "Query")
	finds("zebra", "")
	finds("two boil", "/d/api/2-two/#kettle")
	finds("<img", "/d/markup/")
	v.expect(`document.querySelector("[role=option]").textContent`, `<script>window.ran = 1</script> markup<img src=x onerror="window.ran = 1">`)
	v.expect(`!window.ran && !document.querySelector("#Results :is(img, script)")`, true)
	// A heading, then the text, then the inside of a word.
	finds("KETTLE", "/d/api/2-two/#kettle /d/markup/#search /d/api/10-ten/")
	v.Press("ArrowUp")
	v.Press("ArrowUp")
	v.Press("Enter")
	v.Wait(`location.hash === "#search" && document.readyState === "complete"`)

	v.Goto(v.base + "tr/")
	finds("isikli caydanlik", "/d/tr/api/2-two/#işıklı-çaydanlık")
	v.expect(`[...document.querySelectorAll("#Results mark")].map((mark) => mark.textContent).join()`, "Işıklı,çaydanlık")
	v.Press("Escape")
	v.sees("#Search", false)

	v.Goto(v.base + "guides/writing/")
	v.Click(`.contents-wide [href="#lists"]`)
	v.Wait(`document.querySelector(".contents-wide [aria-current=true]").hash === "#lists"`)

	v.Resize(360, 700)
	v.sees("#Sidebar", false)
	v.Click(".menu-button")
	v.sees("#Sidebar", true)
	v.Press("Tab")
	v.expect("document.activeElement.textContent", "Welcome")
	v.Press("Escape")
	v.sees("#Sidebar", false)
}

func TestBlogInUse(t *testing.T) {
	browsertest.Require(t)
	v := visit(t, starter(t, "blog", ""))
	const scheme = `getComputedStyle(document.body).colorScheme + " " + document.querySelector("#Scheme").ariaPressed`
	v.expect(scheme, "light false")
	v.Click("#Scheme")
	v.expect(scheme, "dark true")
	v.Goto(v.base + "posts/hello/")
	v.expect(scheme, "dark true")

	const css, button = ":root {\n  --hue: 160;\n}", ".code-frame:has(.language-css) button"
	v.Eval("navigator.clipboard.writeText = async (text) => { window.copied = text }; " +
		"window.setTimeout = (fn, delay) => { if (!delay) queueMicrotask(fn) }; 0")
	v.Click(button)
	v.expect("copied", css)
	v.expect(fmt.Sprintf("document.querySelector(%q).textContent", button), "Copied")
	v.Eval(`navigator.clipboard.writeText = () => Promise.reject(new Error("denied")); 0`)
	v.Press("Enter")
	v.expect("getSelection().toString().trim()", css)
}

func TestDocsWithNoScript(t *testing.T) {
	browsertest.Require(t)
	v := visit(t, starter(t, "docs", ""))
	v.Resize(360, 700)
	v.Eval(`fetch(location.href).then((r) => r.text()).then((html) => new Promise((done) => {
		const srcdoc = html.replace(/<script.*?<\/script>/gs, "");
		document.body.append(Object.assign(document.createElement("iframe"), { width: 340, srcdoc, onload: () => done() }));
	}))`)
	const shown = `[...frames[0].document.querySelectorAll("h1, button, .sidebar a")].filter((e) => e.checkVisibility()).map((e) => e.ariaLabel ?? e.textContent).join()`
	v.expect(shown, "Menu,Welcome")
	v.Eval(`frames[0].document.querySelector(".menu-button").click()`)
	v.expect(shown, "Menu,Welcome,Writing,Customising,Welcome")
}
