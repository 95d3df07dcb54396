package sites

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// With SHOTS set to a folder, it leaves a screenshot there of each stage.
func TestShop(t *testing.T) {
	browsertest.Require(t)
	url, _ := sitetest.Serve(t, sitetest.Copy(t, "shop"))
	page := browsertest.Open(t, url)
	is := func(js, want string) {
		t.Helper()
		if got := fmt.Sprint(page.Eval(js)); got != want {
			t.Errorf("%s is %s, want %s", js, got, want)
		}
	}
	look := func(name string) {
		page.Audit()
		if dir := os.Getenv("SHOTS"); dir != "" {
			page.Screenshot(filepath.Join(dir, name+".png"))
		}
	}
	choose := func(id, value string) {
		page.Eval(fmt.Sprintf(`((e) => { e.value = %q; e.dispatchEvent(new Event("change")) })(document.getElementById(%q))`, value, id))
	}
	const (
		names  = `[...document.querySelectorAll("li h2")].map((e) => e.textContent)`
		prices = `[...document.querySelectorAll("li p")].map((e) => +e.textContent.slice(1))`
	)
	is(`fetch("/").then((r) => r.text()).then((html) => html.match(/<h2/g).length)`, "300")
	page.Eval(`window.built = [...document.querySelectorAll("li")], 0`)
	page.Type("#query", "Moss t")
	is(names+`.every((name) => /moss/.test(name) && /t/i.test(name))`, "true")
	is(`[...document.querySelectorAll("li")].every((row) => built.includes(row))`, "true")
	page.Type("#query", "zz")
	is(`found.textContent + document.querySelector("li").textContent`, "0 of 300 productsNothing matches. Try fewer words.")
	page.Eval(`query.value = "", query.dispatchEvent(new Event("input"))`)
	choose("kind", "teapot")
	choose("order", "Lowest price")
	is(`found.textContent`, "30 of 300 products")
	is(prices+`.every((price, i, all) => i === 0 || all[i - 1] <= price)`, "true")
	page.Click("#stock")
	is(`document.querySelector("ul").textContent.includes("Sold out")`, "false")
	page.Click("li:nth-child(1) button")
	page.Press("Enter")
	page.Click("li:nth-child(2) button")
	is(`size.textContent + " " + document.querySelector("li button").textContent`, "3 2 in cart")
	sum := page.Eval(`((p) => "$" + (2 * p[0] + p[1]).toFixed(2))(` + prices + `)`)
	look("catalogue")

	page.Goto(url + "cart/")
	is(`total.textContent`, fmt.Sprint(sum))
	page.Wait(`document.querySelectorAll("[name=point]").length === 3`)
	page.Click("#order")
	is(`[document.activeElement.id, document.getElementById("point-fault").textContent]`, "[name Choose where to pick it up.]")
	page.Type("#name", "<Ada>")
	page.Type("#email", "ada@example")
	is(`[document.getElementById("name-fault").textContent, email.ariaInvalid]`, "[ true]")
	look("cart")
	page.Resize(360, 720)
	is(`document.documentElement.scrollWidth <= innerWidth`, "true")
	look("cart-narrow")
	page.Click("tbody button")
	is(`size.textContent`, "2")
	page.Eval(`email.value += ".com", email.dispatchEvent(new Event("input"))`)
	page.Click("fieldset label:last-of-type")
	page.Click("#order")
	is(`thanks.textContent.split(". This")[0]`, "Thank you, <Ada>. Your order will wait at: The kiln & studio")
	is(`localStorage.cart`, "{}")

	page.Eval(`localStorage.cart = "not JSON"`)
	page.Goto(url + "cart/")
	is(`empty.textContent`, "Your cart is empty. Find something.")
}
