package build

import (
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

var reuseRuns = flag.Int("reuse-runs", 10, "how many seeded sites to build with and without reuse")

// states are ways to keep something in a module: a declaration of `it`, a change that
// depends on n, and an expression that shows the result.
var states = [][3]string{
	{`let it = 0`, `it += n`, `it`},
	{`const it = { a: 1, b: 2 }`, `it["k" + n] = n`, `JSON.stringify(it)`},
	{`const it = { a: 1, b: 2, c: 3 }`, `delete it.a; it.a = n`, `Object.keys(it) + it.a`},
	{`const it = { a: 1 }`, `Object.freeze(it)`, `Object.isFrozen(it)`},
	{`const it = { a: 1 }`, `Object.defineProperty(it, "b", { value: 1 })`, `it.b`},
	{`const it = {}`, `Object.setPrototypeOf(it, { a: n })`, `it.a`},
	{`const it = [3, 1, 2]`, `it.push(n); it.sort()`, `it.join()`},
	{`const it = [3, 1, 2]`, `it[n + 50] = 1`, `it.length + Object.keys(it).join()`},
	{`const it = [3, 1, 2]`, `if (it.length) it.length = 0; Object.freeze(it)`, `it.length`},
	{`const it = Object.freeze([{ a: [1] }])`, `it[0].a[0] = n`, `it[0].a[0]`},
	{`const it = new Map([["a", 1], ["b", 2]])`, `it.delete("a"); it.set("a", n)`, `[...it].join()`},
	{`const it = new Set([1])`, `it.add(n)`, `[...it].join()`},
	{`const key = {}, it = new WeakMap([[key, 0]])`, `it.set(key, n)`, `it.get(key)`},
	{`const key = {}, it = new WeakSet()`, `it.add(key)`, `it.has(key)`},
	{`const it = new Date(0)`, `it.setTime(n)`, `it.getTime()`},
	{`const it = /a/g`, `it.test("aaa")`, `it.lastIndex`},
	{`const it = new Uint8Array(4)`, `it[1] = n`, `it.join()`},
	{`const it = new (class { #n = 0; add(n) { this.#n += n } get n() { return this.#n } })()`, `it.add(n)`, `it.n`},
	{`class it { static count = 0 }`, `it.count += n`, `it.count`},
	{`function it() {}`, `it.prototype.n = n`, `new it().n`},
	{`const it = ((count) => (n) => (count += n))(0)`, `it(n)`, `it(0)`},
	{`const inner = { n: 0 }, it = new Proxy(inner, {})`, `it.n = n`, `inner.n`},
	{`const it = [1, 2, 3].values(); let last`, `last = it.next().value`, `last`},
	{`const it = (function* () { for (let i = 0; ; i++) yield i })(); let last`, `last = it.next().value`, `last`},
	{`const it = new URL("https://example.com/")`, `it.searchParams.append("n", n)`, `it.href`},
	{`const it = new Headers()`, `it.append("n", n)`, `it.get("n")`},
	{`let it = new Intl.NumberFormat("en")`, `it = new Intl.NumberFormat(n % 2 ? "de" : "fr")`, `it.format(1234.5)`},
	{`globalThis.NAME = { n: 0 }`, `globalThis.NAME.n = n`, `globalThis.NAME.n`},
	{``, `globalThis.NAME = n`, `globalThis.NAME`},
	{``, `Array.prototype.NAME = n`, `[].NAME`},
	{``, `process.env.NAME = n`, `process.env.NAME`},
	{`const it = process.env.NOTE`, ``, `it + process.env.OTHER`},
	{`import { readFileSync } from "node:fs"; const it = readFileSync("first.txt", "utf8")`, ``, `it + readFileSync("second.txt", "utf8")`},
	{`const it = new Date().getFullYear()`, ``, `it > 2000`},
}

// parts are components that use something of the page, or of the site's content.
var parts = []string{
	`import rows from "./rows.json"; export default ({ n }) => { if (n % 5 === 0) rows.reverse()[0].name += n; return <p>{rows[0].name}{PAD}</p> }`,
	`import rows from "./rows.json"; export default () => <p>{rows[0].name}{rows.length}{PAD}</p>`,
	`import { translations } from "kastro/i18n"; export default () => <p>{translations().map((t) => t.url)}{PAD}</p>`,
	`import dom from "kastro/dom"; const lang = dom.Lang; export default () => <p>{lang}{{ en: "Hi" }}{PAD}</p>`,
	`import { translations } from "kastro/i18n"; const url = translations()[0]?.url; export default () => <p>{url}{PAD}</p>`,
	`import { getCollection } from "kastro/content"; const all = await getCollection("notes"); export default () => <p>{all.map((e) => e.excerpt + e.data.rank)}{PAD}</p>`,
	`import { getEntry, render } from "kastro/content"; const { Content } = await render(await getEntry("notes", "a")); export default () => <div><Content />{PAD}</div>`,
	`import { css } from "kastro/css"; export default () => <p class={css` + "`.a { color: red }`" + `.a}>{PAD}</p>`,
	`import Mark from "./mark.svg"; export default () => <p><Mark inline />{PAD}</p>`,
	`export default () => <p id="twice">{PAD}</p>`,
	`export default () => <p>{"" + {}}{PAD}</p>`,
	`export default () => <select value="b">{["a", "b"].map((v) => <option value={v}>{v}{PAD}</option>)}</select>`,
	`export default async () => <p>{await Promise.resolve(1)}{PAD}</p>`,
	`const Inner = ({ list }) => { list.push(1); return <b>{PAD}</b> }; export default () => { const list = []; return <p><Inner list={list} />{list}</p> }`,
	`const Inner = ({ format }) => <b>{format.format(0.5)}{PAD}</b>; export default ({ n }) => <Inner format={new Intl.NumberFormat(n % 3 ? "en" : "de")} />`,
	`const Inner = ({ get }) => <b>{get()}{PAD}</b>; export default ({ n }) => <Inner get={() => n % 3} />`,
	`const Inner = ({ table }) => <b>{Object.keys(table)}{PAD}</b>; export default ({ n }) => <Inner table={{ ["key" + (n % 4)]: 1 }} />`,
	`const Inner = ({ children }) => <b>{children}{PAD}</b>; export default ({ n }) => <Inner><i title={n % 2}>{"<"}</i></Inner>`,
	`export { default } from "./Visit.astro"`,
	`export default () => <button onClick={() => alert(1)}>{PAD}</button>`,
	`export default ({ n }) => { const third = n % 3; return <button onClick={() => alert(third)} /> }`,
	`import dom from "kastro/dom"; export default ({ n }) => { const P = dom.p("NAME"); dom.run(() => dom.text.update(P, "x")); return <P hidden={n % 7 === 0}>{n % 2 ? "text" : <b />}</P> }`,
	`let clicks = 0; export default ({ n }) => { if (n % 6 === 0) clicks = n; return <button onClick={() => alert(++clicks)} /> }`,
	`const width = innerWidth; export default () => <button onClick={() => alert(width)}>{PAD}</button>`,
	`export default () => { document.title = "a"; return <p>{PAD}</p> }`,
	`export default () => <button onClick={async () => (await import("./later.js")).show()} />`,
}

const pad = `["a", "b", "c", "d", "e", "f", "g", "h"].flatMap((a) => [1, 2, 3, 4, 5, 6, 7, 8, 9].map((b) => a + b)).map((a) => <i>{a}</i>).length`

// sharingSite returns a site whose pages use and change some state that they share. Each
// of the kinds is a place in states, or past those in parts.
func sharingSite(r *rand.Rand, kinds []int) map[string]string {
	files := map[string]string{
		"kastro.config.js": []string{`export default {}`, `export default { languages: ["en", "tr"] }`}[r.IntN(4)/3],
		"src/rows.json":    `[` + strings.Repeat(`{ "name": "a row of the table" },`, 200) + `{ "name": "last" }]`,
		"src/mark.svg":     `<svg xmlns="http://www.w3.org/2000/svg"><path id="a" d="M0 0"/><use href="#a"/></svg>`,
		"src/later.js":     `const text = "later"; export const show = () => alert(text)`,
		"src/Visit.astro":  "---\nimport Inner from './Inner.astro'\nAstro.locals.path = Astro.url.pathname\n---\n<Inner />",
		"src/Inner.astro":  `<p>{Astro.locals.path}{Array.from({ length: 60 }, (_, i) => <i>{i}</i>)}</p>`,
	}
	var imports, tags []string
	for i, kind := range kinds {
		name := fmt.Sprint("Part", i)
		fill := strings.NewReplacer("NAME", name, "PAD", pad).Replace
		imports = append(imports, fmt.Sprintf(`import %s from "../%[1]s.jsx";`, name))
		if kind >= len(states) {
			part, tag := parts[kind-len(states)], "<"+name+" />"
			if strings.Contains(part, "({ n })") {
				tag = "<" + name + " n={n} />"
			}
			files["src/"+name+".jsx"] = fill(part)
			tags = append(tags, tag, "{n % 4 === 0 && "+tag+"}")
			continue
		}
		state := states[kind]
		source := fill(fmt.Sprintf("%s;\nexport function change(n) { %s }\nexport const read = () => String(%s);", state[0], state[1], state[2]))
		from := "./" + name + ".state.js"
		if r.IntN(2) == 0 {
			from = "kit/" + name + ".js" // all of kit is one group
			if r.IntN(2) == 0 {
				from = "own-" + name + "/index.js"
			}
			files["node_modules/"+from] = source
		} else {
			files["src/"+from] = source
		}
		atTop := []string{"", "", "read();", "change(100);"}[r.IntN(4)]
		files["src/"+name+".jsx"] = fill(fmt.Sprintf("import { change, read } from %q;\n%s\nexport const ChangeNAME = ({ n }) => <>{change(n)}</>;\n"+
			"export default () => <p>{read()}{PAD}</p>;", from, atTop))
		imports = append(imports, fmt.Sprintf(`import { Change%s } from "../%[1]s.jsx";`, name))
		tags = append(tags, "<"+name+" />", "<"+name+" />", fmt.Sprintf("{n %% %d === 1 && <Change%s n={n} />}", 2+r.IntN(7), name))
	}
	for i, route := range []string{"[n]", "more-[n]"} {
		r.Shuffle(len(tags), func(a, b int) { tags[a], tags[b] = tags[b], tags[a] })
		files["src/pages/"+route+".jsx"] = fmt.Sprintf("%s\nexport const getStaticPaths = () => Array.from({ length: %d }, (_, n) => ({ params: { n }, props: { n } }));\n"+
			"export default ({ n }) => <main>%s</main>;", strings.Join(imports, "\n"), []int{22, 3}[i], strings.Join(tags, ""))
	}
	return files
}

// outside returns the files that a site reads, and that are no module's.
func outside(versions [6]int) map[string]string {
	return map[string]string{
		".env":                   fmt.Sprintf("NOTE=note%d\nOTHER=other%d", versions[0], versions[1]),
		"first.txt":              fmt.Sprint(versions[2]),
		"second.txt":             fmt.Sprint(versions[3]),
		"src/content/notes/a.md": fmt.Sprintf("---\nrank: %d\n---\nText %d", versions[4], versions[5]),
	}
}

func writeAll(t *testing.T, dir string, files map[string]string) {
	for name, text := range files {
		file := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// outputOf builds a site, and returns its files and its diagnostics.
func outputOf(t *testing.T, dir string, isolate bool) (map[string]string, *Report) {
	t.Helper()
	options := project.Options{Dir: dir, Jobs: 1, Flags: site.Flags{Compress: "off"}, Env: []string{}, NoCache: isolate}
	if isolate {
		options.Out = t.TempDir()
	}
	report, err := Run(t.Context(), Options{Options: options, isolate: isolate})
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{"(diagnostics)": fmt.Sprintf("%#v", report.Diagnostics)}
	if report.Failed {
		return files, report
	}
	err = filepath.WalkDir(report.Out, func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(file)
		files[strings.TrimPrefix(file, report.Out)] = string(data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files, report
}

func requireAsIfAlone(t *testing.T, dir string, sources map[string]string) *Report {
	t.Helper()
	got, report := outputOf(t, dir, false)
	want, _ := outputOf(t, dir, true)
	for _, name := range slices.Sorted(maps.Keys(want)) {
		if got[name] != want[name] && !strings.Contains(name, ".kastro") {
			t.Fatalf("%s is\n%s\nbut alone it is\n%s\nin %q", name, got[name], want[name], sources)
		}
	}
	return report
}

// TestAPageRendersAsIfAlone builds random sites with and without reuse between pages. It then
// changes what the reused code has read, and compares a rebuild with a clean build.
func TestAPageRendersAsIfAlone(t *testing.T) {
	t.Parallel()
	var total render.Effort
	var kinds []int
	for seed := range *reuseRuns {
		r := rand.New(rand.NewPCG(uint64(seed), 2))
		if len(kinds) == 0 {
			kinds = r.Perm(len(states) + len(parts))
		}
		some := kinds[:min(len(kinds), 6)]
		kinds = kinds[len(some):]
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			dir, sources := t.TempDir(), sharingSite(r, some)
			writeAll(t, dir, sources)
			var versions [6]int
			writeAll(t, dir, outside(versions))
			report := requireAsIfAlone(t, dir, sources)
			if report.Failed {
				t.Fatalf("%s\n%s", report.Diagnostics[0].Error(), report.Diagnostics[0].LineText)
			}
			for _, page := range report.Pages {
				total.Modules, total.Script = total.Modules || page.Effort.Modules, total.Script || page.Effort.Script
				total.Loads, total.Components = total.Loads+page.Effort.Loads, total.Components+page.Effort.Components
			}
			versions[r.IntN(2)]++
			versions[2+r.IntN(2)]++
			versions[4+r.IntN(2)]++
			writeAll(t, dir, outside(versions))
			requireAsIfAlone(t, dir, sources)
		})
	}
	if !total.Modules || !total.Script || total.Loads == 0 || total.Components == 0 {
		t.Errorf("the sites reused only %+v", total)
	}
}
