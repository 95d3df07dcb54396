package kastro_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// searches are uses of a list, LIST, on the page of `post`. Each of the first kind must
// take far less work than going through the list does.
var searches = [2][]string{{
	`LIST.filter((p) => p.id !== post.id && p.data.tags.some((t) => post.data.tags.includes(t))).slice(0, 3)`,
	`LIST.filter(({ data }) => post.data.tags.some((t) => data.tags?.includes(t))).sort((a, b) => b.data.rank - a.data.rank).slice(1, 4)`,
	`LIST.filter((p) => p.data.series === post.data.series)`,
	`LIST.filter(function (p) { return !p.data.hidden && wanted.has(p.data.series); })`,
	`LIST.find((p) => post.id === p.id)`,
	`LIST.findIndex((p) => p.id === post.id)`,
	`LIST.some((p) => p.id === "none")`,
}, {
	`LIST.filter((p) => p.data.tags.includes(post.data.tags[0]))`,
	`LIST.filter((p) => (p.data.odd ?? []).includes("a"))`, // a list, a text or nothing
	`LIST.filter((p) => p.data.tags.some((t) => post.data.tags.includes(t))).length`,
	`LIST.filter((p) => p.data.tags.some((t) => post.data.tags.includes(t))).sort((a, b) => (a.data.rank > b.data.rank ? -1 : 1)).slice(0, 9)`,
	`LIST.filter((p) => p.data.odd && p.data.tags.some((t) => post.data.tags.includes(t))).sort((a, b) => a.data.odd.length - b.data.odd.length).slice(0, 9)`,
	`LIST.filter((p) => p.data.tags.some((t) => post.data.tags.includes(t))).reverse().slice(-2)`,
	`LIST.filter((p) => p.data.tags.some((t) => text.includes(t)))`,
	`LIST.filter((p) => p.id === post.id || p.data.rank === 3)`,
	`((tags) => { const found = LIST.filter((p) => p.data.tags.some((t) => tags.includes(t))); tags.length = 0; return found.slice(0, 4); })([...post.data.tags])`,
	`((tag) => { const found = LIST.filter((p) => p.data.tags.includes(tag)); tag = "none"; return found.slice(0, 4); })("t1")`,
	`((list) => { list.reverse(); return list.findIndex((p) => p.id === post.id); })(LIST)`,
}}

// TestSearchesAnswerAsOnAPlainArray has each page make each search twice, and compare.
func TestSearchesAnswerAsOnAPlainArray(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(1, 1))
	var rows []string
	for i := range 1500 {
		data := fmt.Sprintf(`"tags": ["t%d", "t%d"], "rank": %d, "series": %d, "hidden": %t%s`, r.IntN(8), r.IntN(8), r.IntN(20), r.IntN(500), i%7 == 0,
			[]string{``, `, "odd": "bar"`, `, "odd": ["a"]`, `, "odd": ["b", "c"]`}[r.IntN(4)])
		rows = append(rows, fmt.Sprintf(`{ "id": "p%d", %s, "data": { %[2]s } }`, i, data))
	}
	var checks []string
	for kind, list := range searches {
		for _, search := range list {
			for _, source := range []string{`(await getCollection("posts"))`, `rows`} {
				isQuick := kind == 0 && (source != "rows" || !strings.Contains(search, "slice"))
				use := func(list string) string { return "async () => " + strings.ReplaceAll(search, "LIST", list) }
				if strings.HasPrefix(search, "((tag") { // which cannot await within
					use = func(list string) string {
						return "async () => { const all = " + list + "; return " + strings.ReplaceAll(search, "LIST", "all") + " }"
					}
				}
				checks = append(checks, fmt.Sprintf("await check(%q, %t && n > 5, %s, %s);", source+" "+search, isQuick, use("[..."+source+"]"), use(source)))
			}
		}
	}
	table := "[" + strings.Join(rows, ",") + "]"
	dir := write(t, `
-- src/content/posts.json --
`+table+`
-- src/rows.json --
`+table+`
-- src/pages/[n].jsx --
import { getCollection, getEntry } from "kastro/content";
import rows from "../rows.json";
const { work } = __engine.keeper();
async function check(name, isQuick, plain, indexed) {
  const start = work();
  const want = JSON.stringify(await plain(), (key, value) => value?.id ?? value);
  const middle = work();
  const got = JSON.stringify(await indexed(), (key, value) => value?.id ?? value);
  if (got !== want) throw new Error(name + " gave " + got + ", not " + want);
  if (isQuick && work() - middle > (middle - start) * 0.7) throw new Error(name + " took " + (work() - middle) + " steps, not far fewer than " + (middle - start));
}
export const getStaticPaths = () => Array.from({ length: 8 }, (_, n) => ({ params: { n }, props: { n } }));
export default async ({ n }) => {
  const post = await getEntry("posts", "p" + (1499 - n));
  const wanted = new Set([post.data.series, 1]), text = "t1 t2";
  `+strings.Join(checks, "\n  ")+`
  return <p>{n}</p>;
};
`)
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Jobs: 1, Compress: "off", NoCache: true, Env: []string{}})
	if err != nil || len(result.Pages) != 8 {
		t.Fatalf("%v\n%s", err, describe(result.Diagnostics))
	}
}
