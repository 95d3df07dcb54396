package tailwind

import (
	"slices"
	"strings"
	"testing"
)

func TestExtract(t *testing.T) {
	for _, c := range []struct{ file, text, has, lacks string }{
		{"a.html", `<p class="flex -mt-1.5 w-1/2 !p-1 m-1! from-10% @container @md:grid 2xl:block *:p-2 **:p-3">`, "flex -mt-1.5 w-1/2 !p-1 m-1! from-10% @container @md:grid 2xl:block *:p-2 **:p-3", "p"},
		{"a.html", `"[&>p]:m-0 [mask-type:alpha] [--a:1] bg-[url('/a]b')]/50 text-(--x) group-hover/a:z-1 data-[a=b]:z-2 @[20em]:z-3 bg-red/[.5]"`,
			"[&>p]:m-0 [mask-type:alpha] [--a:1] bg-[url('/a]b')]/50 text-(--x) --x group-hover/a:z-1 data-[a=b]:z-2 @[20em]:z-3 bg-red/[.5]", "m-0 z-1"},
		{"a.js", "clsx(['a-1',{b:1, underline: on}], `c-1 ${x} w-[${n}px]`); el.classList.add(\\'d-1\\'); list.filter(f)", "a-1 underline c-1 d-1", "filter w-[${n}px]"},
		{"a.md", "A Table, a table. [link](https://a.b/flex) :span[a]{.grid.p-1.5}", "grid p-1.5", "table flex"},
		{"a.svelte", `<p class:underline={on}>`, "underline", ""},
		{"a.css", `a { display: flex; --defined: var(--used) }`, "--used", "flex --defined"},
		{"a.json", strings.Repeat("a-[", 1<<16) + ` ["z-1"]`, "z-1", ""},
	} {
		var found []string
		extract(c.file, c.text, func(candidate string) { found = append(found, candidate) })
		for word := range strings.FieldsSeq(c.has + " " + c.lacks) {
			if want := slices.Contains(strings.Fields(c.has), word); slices.Contains(found, word) != want {
				t.Errorf("%.80s\nfound %q; want %s among them: %v", c.text, found, word, want)
			}
		}
	}
}

func TestMayBeClass(t *testing.T) {
	sc := scan{request: request{Roots: []string{}}, roots: setOf("bg mt container")}
	for class, want := range map[string]bool{
		"bg-red": true, "md:-mt-1": true, "!-mt-1": true, "@container": true, `class="bg-a"`: true, "[top:0]": true, "hover:[--a:1]": true,
		"word": false, "big-bg": false, "bgs": false, "[link]": false,
	} {
		if sc.mayBeClass(class) != want {
			t.Errorf("%s: want %v", class, want)
		}
	}
}
