package kastro_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// designer is someone at the workbench.
type designer struct {
	sitetest.Workbench
	*devSite
	files map[string]string
}

// sees waits for a script to give a text.
func (d designer) sees(js, want string) {
	d.t.Helper()
	d.until(func() (string, bool) {
		got := fmt.Sprint(d.Eval("(() => { try { return String(" + js + ") } catch (error) { return error.message } })()"))
		return fmt.Sprintf("%s is\n%q, want\n%q", js, got, want), got == want
	})
}

func texts(selector, of string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%q)].map((each) => each.%s).join("|")`, selector, of)
}

// declarations returns the script for a section of the inspector, with a ~ before what is overridden.
func declarations(section string) string {
	return fmt.Sprintf(`[...document.querySelectorAll("[data-section=%s] .row")].map((row) =>
		(row.matches(".overridden") ? "~" : "") + row.dataset.property + ": " + row.querySelector(".value").value).join("; ")`, section)
}

const (
	homeBoard   = "/, 1280 · en · light"
	buttonBoard = "Plain Button, 480 · en · light"
)

func TestWorkbenchInUse(t *testing.T) {
	browsertest.Require(t)
	s := developWorkbench(t)
	s.save("src/Button.css", "\ufeff"+strings.ReplaceAll(sources(t, s.dir)["src/Button.css"], "\n", "\r\n"))
	d := designer{sitetest.OpenWorkbench(t, s.url+"/"), s, sources(t, s.dir)}
	for _, step := range []func(designer){designer.inspects, designer.edits, designer.meetsRefusals, designer.movesTheCanvas, designer.usesKeys, designer.choosesBoards} {
		if step(d); t.Failed() {
			return
		}
	}
	for _, theme := range []string{"dark", "light"} {
		d.Click("#Theme")
		d.sees("getComputedStyle(document.body).colorScheme", theme)
		d.Audit()
	}
	d.Click("#Help")
	d.Audit()
}

func (d designer) inspects() {
	d.sees(texts(".board-title", "textContent"), "Plain Button|Shouting|Tag, small|/")
	d.sees(sitetest.Board("Shouting, 200")+".offsetHeight", "90")
	d.Select("Shouting", "button", "src/Button.jsx:7")
	d.sees(texts("#Component, #Element", "textContent"), "Button|button.Button_button")
	d.sees(`document.querySelector(".line.current").textContent.replace(/\s+/, " ").slice(0, 15)`, "7 <button class")
	d.sees(declarations("own"), "color: red; border-radius: 9px; padding: 4px 20px; background: #112233; ~color: var(--ink); ~padding: 1px; margin: 2px")

	d.Select(homeBoard, "a", "src/pages/index.jsx:16")
	d.sees(declarations("own"), "top: 1px; order: 1; ~order: 2; ~order: 3; ~order: 4; ~order: 5")
	d.sees(declarations("states"), "order: 6; order: 7")

	d.Select(buttonBoard, "button", "src/Button.jsx:7")
	d.sees(declarations("variables"), "--brand: #112233; --ink: var(--brand)")
	d.sees(declarations("inherited"), "font-family: serif")
	d.sees(declarations("states"), "opacity: 0.5; border-radius: 9px")
	d.sees(texts(".live .name", "textContent"), "<Button>")
	d.sees(`/^[1-9]\d+ B$/.test(document.querySelector("#Bytes").textContent)`, "true")
}

func (d designer) edits() {
	d.Eval(sitetest.Board(homeBoard) + ".contentWindow.marked = true")
	background := sitetest.Field("own", "background")
	d.Fill(background, "#c0ffee")
	d.sees(sitetest.Style(homeBoard, "button", "background-color"), "rgb(192, 255, 238)")
	d.expectFiles(d.files)
	d.Press("Enter")
	d.expectEdit(d.files, "src/Button.css", "#112233", "#c0ffee")
	// With no draft left, the colour comes from the file.
	d.sees(`[...document.querySelectorAll("iframe")].some((frame) => [...frame.contentDocument.styleSheets].some((sheet) => [...sheet.cssRules].some((rule) => rule.cssText.includes("draft"))))`, "false")
	for _, board := range []string{homeBoard, buttonBoard, "Shouting"} {
		d.sees(sitetest.Style(board, "button", "background-color"), "rgb(192, 255, 238)")
	}
	d.sees(sitetest.Board(homeBoard)+".contentWindow.marked", "true")

	// No protocol reaches the browser's own picker, so these are the events that it sends.
	d.Eval(`((picker) => {
		picker.value = "#445566";
		for (const type of ["input", "change"]) picker.dispatchEvent(new Event(type, { bubbles: true }));
	})(document.querySelector('[data-property="--brand"] input'))`)
	d.expectEdit(d.files, "src/site.css", "#112233", "#445566")
	d.sees(sitetest.Style(homeBoard, "button", "color"), "rgb(68, 85, 102)")

	d.Type(sitetest.Field("own", "padding"), "")
	for _, key := range []string{"End", "ArrowUp", "Shift+ArrowUp", "Enter"} {
		d.Press(key)
	}
	d.expectEdit(d.files, "src/Button.css", "4px 20px", "4px 31px")
	d.Enter(background, "gold")
	d.expectEdit(d.files, "src/Button.css", "#c0ffee", "gold")
	d.Press("Control+z")
	d.expectEdit(d.files, "src/Button.css", "gold", "#c0ffee")

	// These reload the artboard, and the selection stays.
	d.Select(homeBoard, "p", "src/Note.jsx:7")
	for _, change := range [][3]string{{"teal", "navy", "rgb(0, 0, 128)"}, {"navy", "lime", "rgb(0, 255, 0)"}} {
		d.Enter(sitetest.Field("own", "color"), change[1])
		d.expectEdit(d.files, "src/Note.jsx", change[0], change[1])
		d.sees(sitetest.Style(homeBoard, "p", "color"), change[2])
	}
	d.sees(texts(sitetest.Field("own", "margin"), "readOnly"), "true")
}

func (d designer) meetsRefusals() {
	d.Select(buttonBoard, "button", "src/Button.jsx:7")
	background := sitetest.Field("own", "background")
	d.Enter(background, "bleu")
	d.sees(texts("#Toast", "textContent"), "Not saved: this is no value for background.")
	d.Press("Escape")
	d.sees(texts(background, "value"), "#c0ffee")

	// An editor saves while a value is half typed.
	d.Fill(background, "pink")
	d.files["src/Button.css"] = strings.NewReplacer("#c0ffee", "tan", "var(--ink)", "peru").Replace(d.files["src/Button.css"])
	d.save("src/Button.css", d.files["src/Button.css"])
	d.sees(texts(sitetest.Field("own", "color"), "value"), "peru")
	d.Press("Enter")
	d.sees(texts("#Toast", "textContent"), "Not saved: the file has changed meanwhile.")
	d.sees(texts(background, "value"), "tan")
	d.expectFiles(d.files)
	if errs := d.Errors(); len(errs) != 1 || !strings.Contains(errs[0], "409") {
		d.t.Errorf("the browser logged %q, want the one refusal", errs)
	}
}

func (d designer) movesTheCanvas() {
	d.Click(".level")
	d.sees(texts("#ZoomLevel", "textContent"), "100%")
	d.Eval(`window.start = World.getBoundingClientRect(); 0`)
	const moved = `["x", "y"].map((axis) => Math.round(World.getBoundingClientRect()[axis] - start[axis]))`
	d.Drag(500, 400, 30, 40)
	d.sees(moved, "30,40")
	d.sees(texts("#Component", "checkVisibility()"), "true") // a drag is no click
	d.Wheel(500, 400, 10, 100, false)
	d.sees(moved, "20,-60")

	// What is under the pointer stays there.
	const under = `((box) => [(500 - box.x) / box.width, (400 - box.y) / box.height].map((share) => share.toFixed(3)).join())(World.getBoundingClientRect())`
	before := d.Eval(under).(string)
	d.Wheel(500, 400, 0, -100, true)
	d.sees(texts("#ZoomLevel", "textContent"), "128%")
	d.sees(under, before)

	d.Click("#Fit")
	d.Click("#InteractButton")
	d.ClickIn(homeBoard, "a")
	d.ClickIn(homeBoard, "button")
	d.sees(sitetest.Board(homeBoard)+`.contentDocument.querySelector("button").textContent`, "1")
	d.Press("Escape")
	d.sees("document.activeElement.id + InspectButton.ariaPressed", "Stagetrue")
}

func (d designer) usesKeys() {
	d.Press("Escape")
	d.sees("Welcome.hidden", "false")
	d.Press("0")
	d.Press("-")
	d.sees(texts("#ZoomLevel", "textContent"), "71%")
	d.Eval(`window.start = World.getBoundingClientRect(); 0`)
	d.Press("ArrowRight")
	d.sees(`Math.round(World.getBoundingClientRect().x - start.x)`, "-80")
	for range 4 {
		d.Press("Tab")
	}
	for _, step := range [][2]string{{"Enter", "index"}, {"ArrowDown", "Button"}, {"ArrowRight", "Note"}, {"ArrowRight", "Hero"}} {
		d.Press(step[0])
		d.sees(texts("#Component", "textContent"), step[1])
	}
	d.Press("e")
	d.Enter(":focus", "red")
	d.expectEdit(d.files, "src/Hero.astro", "olive", "red")
	d.sees(`Toast.textContent`, "Saved color in src/Hero.astro:6")
	d.Press("Escape")
	d.sees("document.activeElement.id", "Stage")
	d.Press("1")
}

func (d designer) choosesBoards() {
	for _, title := range []string{"/", "Shouting", "Tag, small"} {
		d.Click(fmt.Sprintf(`[aria-label="Show %s"]`, title))
	}
	d.sees("Welcome.hidden", "false")
	for _, chip := range []string{"375", "0", "dark", "tr"} {
		d.Click(fmt.Sprintf(`.chip[data-key="%s"]`, chip))
	}
	const chosen = "375 · en · light|375 · en · dark|375 · tr · light|375 · tr · dark"
	d.sees(texts(".board-details", "textContent"), chosen)
	d.Goto(d.url + "/_kastro")
	d.Settle()
	d.sees(texts(".board-details", "textContent"), chosen)
	const board = "Plain Button, 375 · tr · dark"
	d.sees(sitetest.Style(board, "button", "--brand"), "#aabbcc")
	d.sees(sitetest.Style(board, "button", "border-top-left-radius"), "9px")
	d.sees(sitetest.Board(board)+".contentDocument.body.textContent.trim()", "Önizleme children")

	d.save("src/New.preview.tsx", "export const Fresh = (): JSX.Element => <p>;")
	d.sees(`Trouble.textContent.split(":")[0]`, "src/New.preview.tsx")
	d.save("src/New.preview.tsx", "export const Fresh = (): JSX.Element => <p>new</p>;")
	d.Type("#Filter", "fre")
	d.sees(texts(".item", "textContent")+" + Trouble.hidden", "Freshtrue")
	d.Settle()
	d.Select(board, "button", "src/Button.jsx:7")
	for _, logged := range d.Errors() {
		if !strings.Contains(logged, "New.preview.tsx/default") { // the artboard that showed the error
			d.t.Error(logged)
		}
	}
}
