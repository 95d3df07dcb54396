package markdowntest

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
)

func picture(t *testing.T) []byte {
	var data bytes.Buffer
	if err := png.Encode(&data, image.NewGray(image.Rect(0, 0, 40, 20))); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

// TestSites builds each archive in testdata/sites. Its files under expect/ have lines that the
// file of that name in the output must have, or after a "!" must not. expect/faults is the
// whole log. An empty PNG stands for a small picture.
func TestSites(t *testing.T) {
	t.Parallel()
	archives, _ := filepath.Glob("testdata/sites/*.txtar")
	for _, file := range archives {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".txtar"), func(t *testing.T) {
			t.Parallel()
			archive, err := txtar.ParseFile(file)
			if err != nil {
				t.Fatal(err)
			}
			expected, write := map[string]string{}, sitetest.Write
			for i, f := range archive.Files {
				if name, ok := strings.CutPrefix(f.Name, "expect/"); ok {
					expected[name] = string(f.Data)
				} else if filepath.Ext(f.Name) == ".png" {
					archive.Files[i].Data = picture(t)
				}
			}
			if bytes.Contains(archive.Comment, []byte("With packages.")) {
				write = Site
			}
			dir := write(t, archive.Files)
			if _, faults := try(t, dir); faults != expected["faults"] {
				t.Fatalf("the log is:\n%s\nand should be:\n%s", faults, expected["faults"])
			}
			delete(expected, "faults")
			for name, lines := range expected {
				checkLines(t, name, read(t, dir, "dist/"+name), lines)
			}
		})
	}
}

var hash = regexp.MustCompile(`/_k/[\w.-]*(\.\w+)`)

func checkLines(t *testing.T, name, text, lines string) {
	t.Helper()
	text = hash.ReplaceAllString(text, "/_k/#$1")
	var wrong []string
	for line := range strings.Lines(lines) {
		if piece, isBarred := strings.CutPrefix(strings.TrimSuffix(line, "\n"), "!"); strings.Contains(text, piece) == isBarred {
			wrong = append(wrong, line)
		}
	}
	if wrong != nil {
		t.Errorf("%s fails these lines:\n%s\nIt is:\n%.6000s", name, strings.Join(wrong, ""), text)
	}
}

const everything = `# The -- "title"

Text with [a link](other.md#part), ![a cup](cup.png), <a href="cup.png">a file</a>, a note[^a] and another[^a].
中文
句子。<video src="/a.mp4" /> After.

<!--more-->

## Own id {#own}

> [!NOTE]
> Plain.

> [!TIP] A *title*
> Text

:::warning[Hot]
Careful
:::

- [x] Done *well*
  - [ ] Inner

` + "```go{1}\nfunc main() {}\n```\n\n```\nplain\n```" + `

| a | b |
|--:|---|
| 1 | 2 |

## Again

## Again

[^a]: The note.
`

// A plugin that does nothing must leave Kastro's Markdown as it is, with all that is read from it.
func TestAnIdlePluginChangesNothing(t *testing.T) {
	t.Parallel()
	const site = `
-- kastro.config.js --
export default { minify: "off", markdown: { anchors: true, smartypants: true, remarkPlugins: [%s] } };
-- public/a.mp4 --
-- src/content/notes/other.md --
# Part
-- src/content/notes/jsx.mdx --
---
name: Tea
---
import Box from "../../Box.jsx";
export const price = 3;

# About {frontmatter.name}

First <b title="a &amp; b">bold</b> {price}.

<Box kind="tip" {...{ open: true }}>
  Inside, with [a link](other.md) and <img src="./cup.png" alt="" />.
</Box>

<p>
  No paragraph
</p>

<style>p { color: red }</style>
-- src/Box.jsx --
export default ({ kind, open, children }) => <details class={kind} open={open}>{children}</details>;
-- src/pages/[id].jsx --
import { getCollection, render } from "kastro/content";
export const getStaticPaths = async () => (await getCollection("notes")).map((post) => ({ params: { id: post.id }, props: { post } }));
export default async ({ post }) => {
  const { Content } = await render(post);
  const { title, excerpt, headings, words, sections } = post;
  return <article><Content /><hr />{[title, excerpt, headings, words, ...sections].map((value) => <p>{JSON.stringify(value)}</p>)}</article>;
};
`
	pages := func(plugin string) (all []string) {
		more := []txtar.File{{Name: "src/content/notes/all.md", Data: []byte(everything)}, {Name: "src/content/notes/cup.png", Data: picture(t)}}
		dir := sitetest.Write(t, append(files(fmt.Sprintf(site, plugin)), more...))
		build(t, dir)
		for _, page := range []string{"all", "jsx"} {
			// A list of tasks gets remark's class.
			all = append(all, outline(t, read(t, dir, "dist/"+page+"/index.html"), func(tag, attribute string) bool { return tag == "ul" && attribute == "class" }))
		}
		return all
	}
	sameText(t, strings.Join(pages(""), ""), strings.Join(pages("() => () => {}"), ""))
}

func write(t *testing.T, dir, file, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, file), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestOnlyPagesWithMathGetItsFiles(t *testing.T) {
	t.Parallel()
	dir := Site(t, files("-- kastro.config.js --\nexport default { markdown: { math: true } };\n-- src/pages/index.md --\nFrom $5 to $10\n"))
	fonts := func() (count int) {
		build(t, dir)
		_ = filepath.WalkDir(dir+"/dist", func(file string, _ fs.DirEntry, _ error) error {
			if filepath.Ext(file) == ".woff2" || filepath.Ext(file) == ".ttf" {
				count++
			}
			return nil
		})
		return count
	}
	if count := fonts(); count > 0 {
		t.Errorf("a site with no formula has %d of KaTeX's fonts", count)
	}
	write(t, dir, "src/pages/a.md", "$x^2$")
	if count := fonts(); count != 20 {
		t.Errorf("a site with a formula has %d fonts, and KaTeX has 20 in WOFF2", count)
	}
}
