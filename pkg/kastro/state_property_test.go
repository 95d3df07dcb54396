package kastro_test

import (
	_ "embed"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// A random tree is written twice: as JSX with bindings, and as an expression that makes its
// HTML from plain values, with no part of Kastro. The driver changes both, and compares.

//go:embed testdata/state/driver.js
var stateDriver string

const stateStore = `
import { signal, computed, effect, batch } from "kastro/state";
import dom from "kastro/dom";
const rows = (...ids) => signal(ids.map((id) => ({ id, label: "r" + id })));
export const n = [signal(0), signal(1), signal(2)];
export const text = signal("a<b");
export const lists = [rows(1, 2, 3), rows(), rows(4, 5)];
export const sum = computed(() => n[0].value + n[1].value);
export const odd = n.map((one) => computed(() => one.value % 2 === 1));
export const Box = ({ children }) => <section>{children}</section>;
export const When = ({ on, children }) => () => on.value && children;
export function Live() {
  effect(() => { window.live = (window.live ?? 0) + 1; return () => window.live--; });
  return <u />;
}
dom.run(() => { window.store = { n, text, lists, batch }; });
`

type treeWriter struct {
	*rand.Rand
	serial int
}

// node returns some JSX, and the expression for its HTML. Lists within a row use later signals.
func (w *treeWriter) node(depth, list int, inRow bool) (jsx, html string) {
	w.serial++
	id, i := w.serial, w.IntN(3)
	leaves := [][2]string{
		{`x &amp; y`, `"x &amp; y"`},
		{fmt.Sprintf(`{n[%d]}`, i), fmt.Sprintf(`n[%d]`, i)},
		{`{text}`, `esc(text)`},
		{`{sum}`, `(n[0]+n[1])`},
		{fmt.Sprintf(`{() => n[%d].value > 1 && text.value}`, i), fmt.Sprintf(`(n[%d]>1?esc(text):"")`, i)},
		{`<Live />`, `"<u></u>"`},
		{`<input disabled={false} title={text} />`, "`<input title=\"${esc(text)}\">`"},
		{fmt.Sprintf(`<i class={["k", { on: odd[%d] }]} hidden={odd[%[1]d]} aria-busy={odd[%[1]d]} />`, i),
			fmt.Sprintf("(n[%d]%%2?`<i class=\"k on\" hidden aria-busy=true></i>`:`<i class=k aria-busy=false></i>`)", i)},
		{fmt.Sprintf(`<svg><circle strokeWidth={n[%d]} />{() => odd[%[1]d].value && <path d="M0 0" />}</svg>`, i),
			fmt.Sprintf("`<svg><circle stroke-width=${n[%d]}></circle>${n[%[1]d]%%2?'<path d=\"M0 0\"></path>':''}</svg>`", i)},
	}
	if inRow {
		leaves = append(leaves, [2]string{`{item.label}`, `esc(item.label)`}, [2]string{`<b title={item.label}>{() => item.label + sum.value}</b>`, "`<b title=\"${esc(item.label)}\">${esc(item.label)}${n[0]+n[1]}</b>`"})
	}
	choice := w.IntN(9)
	if depth == 0 || choice == 0 {
		leaf := leaves[w.IntN(len(leaves))]
		return leaf[0], leaf[1]
	}
	children := func(list int, inRow bool) (jsx, html string) {
		html = `""`
		for range 1 + w.IntN(3) {
			j, h := w.node(depth-1, list, inRow)
			jsx, html = jsx+j, html+"+"+h
		}
		return jsx, "(" + html + ")"
	}
	if choice >= 6 && list < 3 {
		j, h := children(list+1, true)
		key := []string{``, ` key={(item) => item.id}`}[min(1, w.IntN(3))]
		// Only a key keeps a row whose item is replaced.
		name := fmt.Sprintf("`%d:${item.id}`", id)
		if key == "" {
			name = fmt.Sprintf("`%d:${item.label}`", id)
		}
		row, rowHTML := fmt.Sprintf(`<div data-row={%s} tabIndex="0">%s</div>`, name, j), fmt.Sprintf(`'<div data-row="'+esc(%s)+'" tabindex=0>'+%s+"</div>"`, name, h)
		params := "item"
		switch w.IntN(4) {
		case 0:
			row, rowHTML = "<>{text}"+row+"<hr /></>", "esc(text)+"+rowHTML+`+"<hr>"`
		case 1:
			params, row, rowHTML = "item, index", "<>"+row+"{index}</>", rowHTML+"+index"
		}
		return fmt.Sprintf(`<For each={lists[%d]}%s>{(%s) => %s}</For>`, list, key, params, row),
			fmt.Sprintf(`lists[%d].map((item, index) => %s).join("")`, list, rowHTML)
	}
	j, h := children(list, inRow)
	switch choice {
	case 1:
		return "<Box>" + j + "</Box>", `"<section>"+` + h + `+"</section>"`
	case 2:
		return fmt.Sprintf("<When on={odd[%d]}>%s</When>", i, j), fmt.Sprintf(`(n[%d]%%2?%s:"")`, i, h)
	case 3, 4:
		otherJSX, otherHTML := children(list, inRow)
		return fmt.Sprintf("{() => odd[%d].value ? <>%s</> : <>%s</>}", i, j, otherJSX), fmt.Sprintf(`(n[%d]%%2?%s:%s)`, i, h, otherHTML)
	}
	return "<div data-n={sum}>" + j + "</div>", `"<div data-n="+(n[0]+n[1])+">"+` + h + `+"</div>"`
}

func TestRandomBindingsMatchAFreshRender(t *testing.T) {
	browsertest.Require(t)
	const pages = 16
	files := []txtar.File{{Name: "src/store.jsx", Data: []byte(stateStore)}, {Name: "kastro.config.js", Data: []byte("export default { csp: true }")}}
	var sources, oracles []string
	for seed := range pages {
		w := &treeWriter{Rand: rand.New(rand.NewPCG(18, uint64(seed)))}
		// The first page takes 10,000 updates, so it is small, but has all that could leak.
		needs, size := []string{"<For"}, 900
		if seed == 0 {
			needs, size = []string{"key=", "<Live", "? <>", "{sum}"}, 300
		}
		var jsx, html string
		for len(jsx) > size || slices.ContainsFunc(needs, func(part string) bool { return !strings.Contains(jsx, part) }) {
			jsx, html = w.node(3, 0, false)
		}
		source := `import { For } from "kastro/state"; import { n, text, lists, sum, odd, Box, When, Live } from "../store.jsx";` +
			"\nexport default () => <main>" + jsx + "</main>;"
		files = append(files, txtar.File{Name: fmt.Sprintf("src/pages/%s.jsx", map[bool]string{true: "index", false: fmt.Sprint(seed)}[seed == 0]), Data: []byte(source)})
		sources, oracles = append(sources, source), append(oracles, html)
	}
	url, _ := sitetest.Serve(t, sitetest.Write(t, files))
	page := browsertest.Open(t, url)
	drive := func(seed, updates int) {
		t.Helper()
		if fault := page.Eval(fmt.Sprintf("(%s)(%d, %d, ({ n, text, lists }, esc) => %s)", stateDriver, seed, updates, oracles[seed])); fault != "" {
			t.Fatalf("seed %d: %v\n%s", seed, fault, sources[seed])
		}
	}
	for seed := pages - 1; seed > 0; seed-- {
		page.Goto(fmt.Sprintf("%s%d/", url, seed))
		drive(seed, 60)
	}

	page.Goto(url)
	for range 10 {
		drive(0, 1000)
	}
	page.CollectGarbage()
	// The script may hold what the build rendered, and the browser a few nodes of its own accord.
	made := page.Eval("made.length").(float64)
	if held := page.Eval("made.filter((ref) => ref.deref()?.isConnected === false).length").(float64); made < 1000 || held > 100 {
		t.Errorf("of %v elements that were made, %v are held though they left the page", made, held)
	}
}
