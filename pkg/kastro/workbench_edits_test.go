package kastro_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

const cardSite = `
-- src/card.css --
:root { --colour-brand: navy; --ink: var(--colour-brand); --unused: 4px }
.card { margin: 1px; padding: 20px; color: var(--ink); border: 1px solid red; border-color: green }
-- src/pages/index.jsx --
import "../card.css";
import { Tag } from "../tag.pc";
export default () => <p class="card">home <Tag /></p>;
-- src/tokens.pc --
<style>@export { @mixin inset { padding-left: 21px } }</style>
-- src/tag.pc --
<import src="./tokens.pc" as="tokens" />
<style>
  .tag {
    @include tokens.inset;
    order: 1;
    &.new {
      order: 2;
      @media (width > 1px) {
        order: 3;
      }
    }
  }
  i { @include tokens.inset; }
</style>
<b export component as="Tag" class="tag new">tag</b>
<!-- @frame { title: "First" } -->
<Tag />
<i>untitled</i>
`

func atWorkbench(t *testing.T, more string) designer {
	browsertest.Require(t)
	s := develop(t, cardSite+more)
	d := designer{sitetest.OpenWorkbench(t, s.url+"/"), s, sources(t, s.dir)}
	t.Cleanup(func() { d.Errors() }) // artboards with errors have the status 500
	return d
}

func (d designer) edit(file, from, to string) {
	d.files[file] = strings.Replace(d.files[file], from, to, 1)
	d.save(file, d.files[file])
}

// showsError waits until an artboard has an error whose message is all within the frame.
func (d designer) showsError(board, message string) {
	d.t.Helper()
	d.sees(fmt.Sprintf(`((frame, page = frame.contentDocument) => {
		const errors = (page.querySelector("kastro-errors")?.shadowRoot ?? page).querySelector("[role=alert]");
		return errors.textContent.includes(%q) ? errors.getBoundingClientRect().bottom <= frame.offsetHeight + 1 : errors.textContent;
	})(%s)`, message, sitetest.Board(board)), "true")
}

func TestArtboardsLeaveTheFocusInAField(t *testing.T) {
	d := atWorkbench(t, `-- src/a.preview.jsx --
export const frames = { Fails: { height: 48, width: 200 } };
export const Fails = () => <p>fine</p>;
-- src/b.preview.jsx --
import dom from "kastro/dom";
export const Auto = () => <input autofocus />;
export const Modal = () => {
  const Box = dom.dialog("box");
  dom.run(() => Box.showModal());
  return <Box><button>ok</button></Box>;
};
`)
	d.edit("src/a.preview.jsx", "<p>fine</p>", "<p>{missing.name}</p>")
	d.showsError("Fails", "is not defined")
	d.Select("/,", "p", "src/pages/index.jsx:3")
	d.Eval(`document.querySelector("#InteractButton").click()`) // so that no frame is inert

	d.Fill(sitetest.Field("own", "margin"), "2px")
	d.Press("Tab")
	d.expectEdit(d.files, "src/card.css", "margin: 1px", "margin: 2px")
	for i, key := range "12px" {
		d.Press(string(key))
		d.Eval(`for (const frame of document.querySelectorAll("iframe")) frame.contentWindow.stale = true`)
		d.edit("src/b.preview.jsx", "<input ", fmt.Sprintf("<input data-n%d ", i))
		d.edit("src/b.preview.jsx", "ok", "ok!")
		d.Wait(fmt.Sprintf(`[%s, %s].every(({ contentWindow: view }) => !view.stale && view.document.readyState === "complete")`, sitetest.Board("Auto"), sitetest.Board("Modal")))
		d.Settle()
		d.sees(`document.activeElement.value`, "12px"[:i+1])
	}
	d.expectFiles(d.files)
	d.Press("Enter")
	d.expectEdit(d.files, "src/card.css", "20px", "12px")

	// The pause after an arrow key does not save what is typed in it.
	d.Eval(`((field) => {
		field.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowUp" }));
		field.select();
		document.execCommand("insertText", false, "0");
		return new Promise((done) => setTimeout(done, 800));
	})(document.activeElement)`)
	d.expectFiles(d.files)

	d.Goto(d.url + "/_kastro/")
	d.showsError("Fails", "is not defined")
}

func TestHiddenFramesStayTheSameOnes(t *testing.T) {
	d := atWorkbench(t, "")
	titles := texts("#Previews .board-title", "textContent")
	d.Click(`[aria-label="Show First"]`)
	d.edit("src/tag.pc", "<!-- @frame", "<!-- @frame { title: \"New\" } -->\n<Tag />\n<!-- @frame")
	d.sees(titles, "New|Frame 3")
	d.Click(`[aria-label="Show Frame 3"]`)
	d.edit("src/tag.pc", "<i>untitled", "<u>other</u>\n<i>untitled")
	d.sees(titles, "New|Frame 3")
	d.sees(sitetest.Board("Frame 3")+".contentDocument.body.textContent.trim()", "other")
	d.edit("src/tag.pc", `"First"`, `"Renamed"`)
	d.edit("src/tag.pc", "untitled", "edited")
	d.Goto(d.url + "/_kastro/")
	d.sees(texts(".item", "textContent"), "New|Renamed|Frame 3|Frame 4|/")
	d.sees(titles, "New|Frame 3")
}

func TestDraftsShowWhatSavingGives(t *testing.T) {
	d := atWorkbench(t, "")
	d.Select("First", "b", "src/tag.pc:15")
	d.sees(texts("[data-section=own] .place", "textContent"), "tag.pc:8|tag.pc:6|tag.pc:3")
	d.Fill(sitetest.Field("own", "padding-left"), "33px")
	for board, selector := range map[string]string{"First": "b", "Frame 2": "i", "/,": "b"} {
		d.sees(sitetest.Style(board, selector, "padding-left"), "33px")
	}
	d.Press("Escape")
	d.sees(sitetest.Style("Frame 2", "i", "padding-left"), "21px")

	d.Select("/,", "p", "src/pages/index.jsx:3")
	d.Fill(sitetest.Field("own", "border"), "3px dashed var(--ink)")
	d.sees(sitetest.Style("/,", "p", "border-top"), "3px dashed rgb(0, 128, 0)")
	d.Press("Escape")
	d.sees(sitetest.Style("/,", "p", "border-top"), "1px solid rgb(0, 128, 0)")
	d.expectFiles(d.files)
}

func TestFaultInPreviewStaysInItsArtboards(t *testing.T) {
	d := atWorkbench(t, `-- src/own.css --
u { order: 7 }
-- src/a.preview.jsx --
import "./own.css";
export const Mine = () => <u>mine</u>;
`)
	good := d.files["src/a.preview.jsx"]
	for message, faulty := range map[string][2]string{
		"end of file":        {"src/a.preview.jsx", good + "<"},
		"cannot find":        {"src/a.preview.jsx", good + `import "./gone.js";`},
		"must give previews": {"src/a.preview.jsx", good + "export const frames = 1;"},
		"never closed":       {"src/own.css", `@import "./inner.css";`},
	} {
		d.save("src/inner.css", "u {")
		d.save(faulty[0], faulty[1])
		d.showsError("Mine", message)
		d.sees(`[...document.querySelectorAll("iframe")].filter((frame) => frame.contentDocument.querySelector("kastro-errors")).length`, "1")
		d.Select("/,", "p", "src/pages/index.jsx:3")
		d.sees(texts(sitetest.Field("own", "padding"), "readOnly"), "false")
		d.save(faulty[0], d.files[faulty[0]])
		d.sees(sitetest.Board("Mine")+`.contentDocument.querySelector("kastro-errors")`, "null")
	}

	d.save("src/new.pc", "<div")
	d.showsError("new.pc", "never closed")
	d.files = sources(t, d.dir)
	d.Enter(sitetest.Field("own", "padding"), "9px")
	d.expectEdit(d.files, "src/card.css", "20px", "9px")
	d.sees(sitetest.Style("/,", "p", "padding-top"), "9px")

	// A fault of the site's own leaves the inspector with what the browser has, to look at.
	d.edit("src/pages/index.jsx", "</p>", "")
	d.sees(texts(sitetest.Field("own", "padding"), "readOnly")+" + "+texts(sitetest.Field("own", "padding"), "value"), "true9px")
}

func TestVariablesAreCheckedAndUndoOutlastsEdits(t *testing.T) {
	d := atWorkbench(t, "")
	d.Select("/,", "p", "src/pages/index.jsx:3")
	brand := sitetest.Field("variables", "--colour-brand")
	for _, value := range []string{"bleu", "12px"} {
		d.Enter(brand, value)
		d.sees(texts(brand, "ariaInvalid")+" + Toast.textContent", "trueNot saved: --colour-brand is used for color, and this is no value for that.")
	}
	d.Enter(brand, "color-mix(in srgb, red, blue)")
	d.expectEdit(d.files, "src/card.css", "navy", "color-mix(in srgb, red, blue)")
	d.sees("Toast.textContent", "Saved --colour-brand in src/card.css:1")
	d.Enter(sitetest.Field("own", "border"), "1px solid var(--ink) bleu")
	d.sees("Toast.textContent", "Not saved: this is no value for border.")
	d.Press("Escape")

	d.Enter(sitetest.Field("own", "padding"), "30px")
	d.expectEdit(d.files, "src/card.css", "20px", "30px")
	d.edit("src/card.css", ".card { ", "b { top: 0 }\n.card { left: 5px; ")
	d.sees(texts(sitetest.Field("own", "left"), "value"), "5px")
	d.Click("#UndoButton")
	d.expectEdit(d.files, "src/card.css", "30px", "20px")

	// What an editor has put in the value's place stays.
	d.edit("src/card.css", "color-mix(in srgb, red, blue)", "teal")
	d.sees(texts(brand, "value"), "teal")
	d.Click("#UndoButton")
	d.sees("Toast.textContent + UndoButton.ariaDisabled", "Not restored: the rule no longer has the --colour-brand that was saved.true")
	d.expectFiles(d.files)

	d.Select("/,", "p", "src/pages/index.jsx:3")
	d.Click("#Ancestors button")
	unused := sitetest.Field("own", "--unused")
	d.Enter(unused, "4p")
	d.sees("Toast.textContent", "Not saved: this is not the kind of value that --unused had.")
	d.Enter(unused, "auto")
	d.expectEdit(d.files, "src/card.css", "4px", "auto")
}

func TestTabsFollowWhatTheyFetch(t *testing.T) {
	browsertest.Require(t)
	s := develop(t, `
-- src/data.js --
export const word = "one";
-- src/pages/d.json.js --
import { word } from "../data.js";
export const GET = () => Response.json(word);
-- src/pages/part.html --
<b>part</b>
-- src/pages/other.jsx --
export default () => <p />;
-- src/a.css --
p { order: 1 }
-- src/pages/index.jsx --
import "../a.css";
export default () => {
  Promise.all(["/d.json?v=1", "/part", "/later.txt"].map((path) => fetch(path).then((r) => r.text().then((text) => (r.ok ? text : r.status))))).then((all) => (document.title = all.join()));
  return <p />;
};
`)
	page := browsertest.Open(t, s.url+"/")
	has := func(text string) {
		t.Helper()
		page.Wait(fmt.Sprintf(`!window.marked && document.title.includes(%q)`, text))
		page.Eval("window.marked = true")
	}
	has(`"one"`)
	s.replace("src/data.js", "one", "two")
	has(`"two"`)
	s.replace("src/pages/part.html", "part", "whole")
	has("whole")
	s.save("src/pages/later.txt.js", `export const GET = () => new Response("here");`)
	has("here")

	s.replace("src/pages/d.json.js", "(word)", "(word.a.b)")
	page.Wait(`document.querySelector("kastro-errors")?.shadowRoot.textContent.includes("while the endpoint ran")`)
	s.replace("src/pages/d.json.js", "(word.a.b)", "(word)")
	s.replace("src/pages/other.jsx", "<p />", "<b />")
	s.replace("src/a.css", "1", "2")
	page.Wait(`!document.querySelector("kastro-errors") && getComputedStyle(document.querySelector("p")).order === "2"`)
	expectKept(t, page)
	page.Errors() // the 404
}
