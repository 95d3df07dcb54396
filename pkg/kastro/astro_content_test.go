package kastro_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

const astroPosts = `
-- astro.config.mjs --
export default {};
-- src/content.config.ts --
import { defineCollection, reference, z } from "astro:content";
import { file, glob } from "astro/loaders";
export const collections = {
  posts: defineCollection({
    loader: glob({ pattern: "*.md", base: "src/posts" }),
    schema: ({ image }) => z.object({ title: z.string(), cover: image().optional(), by: reference("people").optional() }),
  }),
  people: defineCollection({ loader: file("src/people.json"), schema: z.object({ name: z.string() }) }),
};
-- src/people.json --
[{ "id": "a", "name": "A" }]
-- src/posts/a.md --
---
title: A
cover: ./a.png
---
First body.
-- src/posts/b.md --
---
title: B
---
Second body.
-- src/pages/[id].astro --
---
import { getCollection, render } from "astro:content";
export const getStaticPaths = async () => (await getCollection("posts")).map((post) => ({ params: { id: post.id }, props: post }));
const { Content } = await render(Astro.props);
---
<h1>{Astro.props.data.title} {Astro.props.data.cover?.width}</h1><Content />
`

// withZod writes astroPosts, with zod where pnpm has it: beside Astro, and out of the site's own reach.
func withZod(t *testing.T) *editor {
	e := &editor{T: t, dir: write(t, astroPosts)}
	const store = "node_modules/.pnpm/astro/node_modules"
	e.check(os.CopyFS(filepath.Join(e.dir, store, "zod"), os.DirFS(npmPackage(t, "zod"))))
	e.write(store+"/astro/package.json", []byte(`{ "type": "module", "exports": { "./zod": "./dist/zod.js" } }`))
	e.write(store+"/astro/dist/zod.js", []byte(`export * from "zod/v4";`))
	if err := os.Symlink(".pnpm/astro/node_modules/astro", filepath.Join(e.dir, "node_modules", "astro")); err != nil {
		t.Skip("this needs a symbolic link:", err)
	}
	e.write("src/posts/a.png", sitetest.Media(t, ".png", " 8x8"))
	return e
}

func TestAstroEntriesRenderAgainOnlyIfChanged(t *testing.T) {
	t.Parallel()
	e := withZod(t)
	for _, step := range []struct{ file, data, urls, shows string }{
		{"src/other.txt", "", "/a/ /b/", "A 8"},
		{"src/posts/b.md", "---\ntitle: B\n---\nEdited.", "/b/", "A 8"},
		{"src/posts/a.png", string(sitetest.Media(t, ".png", " 9x8")), "/a/", "A 9"},
	} {
		e.write(step.file, []byte(step.data))
		if urls, _ := rendered(t, e.dir); strings.Join(urls, " ") != step.urls {
			t.Errorf("after %s, it rendered %v, and not %s", step.file, urls, step.urls)
		}
		wantTexts(t, readAll(t, filepath.Join(e.dir, "dist")), "a/index.html", step.shows)
	}
}

func TestAstroSchemasNameFileLineAndField(t *testing.T) {
	t.Parallel()
	e := withZod(t)
	check := func(want ...string) {
		t.Helper()
		result, _ := kastro.Build(t.Context(), kastro.BuildOptions{Dir: e.dir, Env: []string{}})
		got := slices.DeleteFunc(strings.Split(describe(result.Diagnostics), "\n"), func(line string) bool { return line == "" || line[0] == ' ' })
		if !slices.Equal(got, want) {
			t.Errorf("got:\n%s", strings.Join(got, "\n"))
		}
	}
	e.write("src/posts/b.md", []byte("---\ntitle: B\nby: nobody\n---"))
	check(`src/posts/b.md:3:1: warning: by: there is no entry "nobody" in people`)
	e.write("src/posts/c.md", []byte("---\ncover: gone.png\ntitle: 1984\n---"))
	e.write("src/people.json", []byte(`[{ "id": "a", "name": "A" },`+"\n"+`{ "id": "b", "name": 2 }]`))
	check(
		"src/people.json:2:14: error: name: Invalid input: expected string, received number",
		"src/posts/c.md:2:1: error: cover: cannot find the image gone.png",
		"src/posts/c.md:3:1: error: title: Invalid input: expected string, received number",
	)
	e.write("src/content.config.ts", []byte(`import { z } from "astro/zod"; z.config(z.locales.de());
export const collections = { posts: { loader: () => [{ id: "a" }], schema: z.object({ title: z.string() }) } };`))
	check(`src/content.config.ts:2:30: error: in the entry "a", title: Ungültige Eingabe: erwartet string, erhalten undefined`)
}

func TestAstroEntriesAreServed(t *testing.T) {
	t.Parallel()
	_, pages, _ := strings.Cut(astroPosts, "-- src/people.json --")
	s := develop(t, `
-- src/content.config.ts --
import { glob } from "astro/loaders";
export const collections = { posts: { loader: glob({ pattern: "*.md", base: "src/posts" }) } };
-- src/people.json --`+pages)
	s.shows("/b/", "[200]", "Second body")
	s.replace("src/posts/b.md", "Second", "Edited")
	s.shows("/b/", "Edited body")
	s.replace("src/posts/b.md", "title: B", "title: Renamed\nslug: moved")
	s.shows("/moved/", "Renamed")
	s.save("src/posts/c.md", "Third body.")
	s.shows("/c/", "Third body")
}
