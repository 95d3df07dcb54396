package state

import (
	"fmt"
	"slices"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
)

// timed clicks one thing to prepare and then another, and returns the milliseconds from that click
// until the page has changed and been laid out. Painting is the same work for all, and is left out.
const timed = `(async (first, then) => {
	const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
	if (first) document.querySelector(first).click();
	await frame();
	const target = document.querySelector(then);
	const changed = Promise.withResolvers();
	const observer = new MutationObserver(changed.resolve);
	// Each operation changes the list of rows, or else the first row.
	const body = document.querySelector("tbody");
	observer.observe(then === "#update" ? body.rows[0] : body, { childList: true, characterData: true, subtree: then === "#update" });
	const start = performance.now();
	target.click();
	await changed.promise;
	document.body.offsetHeight;
	const time = performance.now() - start;
	observer.disconnect();
	return time;
})(%q, %q)`

var operations = []struct{ name, first, then string }{
	{"create 1,000", "#clear", "#create"},
	{"update every tenth", "", "#update"},
	{"swap two", "", "#swap"},
	{"remove one", "", "tr:nth-child(4) button"},
}

// BenchmarkTable prints the median of each operation. The ways take turns, so that they share any noise.
func BenchmarkTable(b *testing.B) {
	const warmUps, rounds = 3, 15
	pages := map[string]*browsertest.Page{}
	for _, way := range ways {
		pages[way], _ = open(b, "table", way)
	}
	times := map[[2]string][]float64{}
	for round := range warmUps + rounds {
		for _, way := range ways {
			for _, op := range operations {
				if time := pages[way].Eval(fmt.Sprintf(timed, op.first, op.then)).(float64); round >= warmUps {
					times[[2]string{op.name, way}] = append(times[[2]string{op.name, way}], time)
				}
			}
		}
	}
	fmt.Print("\n| Milliseconds | By hand | Kastro | Preact | Solid | Svelte | Kastro ÷ hand |\n|---|--:|--:|--:|--:|--:|--:|\n")
	for _, op := range operations {
		median := func(way string) float64 {
			return slices.Sorted(slices.Values(times[[2]string{op.name, way}]))[rounds/2]
		}
		fmt.Print("| " + op.name)
		for _, way := range ways {
			fmt.Printf(" | %.1f", median(way))
		}
		fmt.Printf(" | %.2f |\n", median("kastro")/median("hand"))
	}
}
