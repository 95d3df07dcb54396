package state

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
)

// visitor waits for each result, since some frameworks update the page a moment after an event.
type visitor struct {
	*browsertest.Page
	url string
}

// sees waits until the texts of some elements, each after a bar, are as given.
func (v visitor) sees(selector, want string) {
	v.Wait(fmt.Sprintf(`[...document.querySelectorAll(%q)].map((e) => e.textContent.trim()).join("|") === %s`, selector, strconv.Quote(want)))
}

var visits = map[string]func(visitor){
	"todo": func(v visitor) {
		for _, text := range []string{"milk", "<b>eggs</b>", " ", "tea"} {
			v.Type("[name=text]", text)
			v.Press("Enter")
		}
		v.sees("label, #left", "milk|<b>eggs</b>|tea|3 left")
		v.Click("li:nth-child(2) input")
		v.sees(".done label, #left", "<b>eggs</b>|2 left")
		v.Wait(`document.activeElement.checked && !document.getElementById("clear").hidden`)
		v.Eval(`document.querySelector("label").dispatchEvent(new MouseEvent("dblclick", { bubbles: true }))`)
		v.Wait(`document.querySelector(".edit").value === "milk"`)
		v.Eval(`document.querySelector(".edit").value = ""`)
		v.Type(".edit", "rice")
		v.Press("Enter")
		v.sees("label", "rice|<b>eggs</b>|tea")
		v.Eval(`document.querySelector("select").focus()`)
		v.Press("ArrowDown")
		v.sees("label", "rice|tea")
		v.Press("ArrowUp")
		v.sees("label", "rice|<b>eggs</b>|tea")
		v.Click("li:last-child button")
		v.Wait(`JSON.parse(localStorage.todos).length === 2`)
		v.Goto(v.url)
		v.sees("label, #left", "rice|<b>eggs</b>|1 left")
		v.Click("#clear")
		v.sees("label", "rice")
		v.Wait(`document.getElementById("clear").hidden`)
	},
	"cart": func(v visitor) {
		v.sees("#total", "Your cart is empty")
		v.Click("li:nth-child(3) button")
		v.Click("li:nth-child(1) button")
		v.sees("th, .sum, #total, #shipping", "Kettle|$39.00|Mug|$8.00|Total: $47.00|$3.00 more for free shipping")
		v.Click("tr:nth-child(2) .more")
		v.sees("output", "1|2")
		v.Press("Enter")
		v.sees("output, #total", "1|3|Total: $63.00")
		v.Wait(`shipping.hidden && JSON.parse(localStorage.cart).Mug === 3`)
		v.Goto(v.url)
		v.Click(".less")
		v.sees("th, output", "Mug|3")
		v.Click("#empty")
		v.sees("th, #total", "Your cart is empty")
		v.Wait(`empty.disabled && shipping.hidden`)
	},
	"table": func(v visitor) {
		const ids = "tr:is(:nth-child(-n+3), :nth-child(999), :last-child) td:first-child"
		v.Click("#create")
		v.sees(ids, "1|2|3|999|1000")
		v.Eval(`window.second = document.querySelectorAll("tr")[1], 0`)
		v.Click("#swap")
		v.sees(ids, "1|999|3|2|1000")
		v.Wait(`document.querySelectorAll("tr")[998] === second`)
		v.Click("#update")
		v.sees("tr:is(:first-child, :nth-child(3), :nth-child(11)) a", "large green chair !|wide grey desk|large white lamp !")
		v.Click("tr:nth-child(1) a")
		v.Click("tr:nth-child(3) a")
		v.sees(".selected td:first-child", "3")
		v.Click("tr button")
		v.Click("#append")
		v.sees(ids, "999|3|4|1000|2000")
		v.Click("#clear")
		v.sees("tr", "")
	},
}

func TestApps(t *testing.T) {
	for _, app := range apps {
		for _, way := range ways {
			t.Run(app+"/"+way, func(t *testing.T) {
				page, url := open(t, app, way)
				visits[app](visitor{page, url})
			})
		}
	}
}
