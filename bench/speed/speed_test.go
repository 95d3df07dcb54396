package main

import (
	"bytes"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestPosts(t *testing.T) {
	const count = 200
	size, blocks := 0, map[string]bool{}
	for number := 1; number <= count; number++ {
		text := post{number: number, of: count, path: bare.path}.markdown()
		size += len(text)
		if parts := bytes.Split(text, []byte("```")); len(parts) == 3 {
			blocks[string(parts[1])] = true
		}
	}
	if mean := size / count; mean < 4500 || mean > 5500 {
		t.Errorf("a post has %d bytes, want about 5 kB", mean)
	}
	if len(blocks) != count/4 {
		t.Errorf("%d different code blocks, want %d", len(blocks), count/4)
	}
	before, after := post{1, count, 0, bare.path, 0}, post{1, count, 1, bare.path, 0}
	if want := strings.Replace(string(before.markdown()), before.lastLine(), after.lastLine(), 1); string(after.markdown()) != want {
		t.Error("an edit changed more than the last line")
	}
}

func TestEveryToolGetsTheSamePosts(t *testing.T) {
	for _, tool := range allTools("hugo") {
		s := &site{design: &bare, dir: t.TempDir(), tool: tool, posts: 3}
		must(t, s.generate(t.Context()))
		got, err := os.ReadFile(s.file(tool.content + "/blog/post-3.md"))
		must(t, err)
		if !bytes.Equal(got, post{number: 3, of: 3, path: bare.path}.markdown()) {
			t.Errorf("%s got another post", tool.name)
		}
		if s.generate(t.Context()) == nil {
			t.Error("generate wrote into a folder that was in use")
		}
	}
}

func built(t *testing.T, d *design, posts int) *site {
	t.Helper()
	s := &site{design: d, dir: t.TempDir(), tool: kastroTool(), posts: posts}
	must(t, s.generate(t.Context()))
	_, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: s.dir, Compress: "off", Strict: true})
	must(t, err)
	must(t, s.check(t.Context()))
	return s
}

// damaged cuts a pattern out of a file of the output, and expects an error from the check.
func damaged(t *testing.T, s *site, file, cut, want string, check func() error) {
	t.Helper()
	name := output + "/" + file
	page, err := os.ReadFile(s.file(name))
	must(t, err)
	must(t, s.write(name, regexp.MustCompile(cut).ReplaceAll(page, nil)))
	if err := check(); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
	must(t, s.write(name, page))
}

func TestCheck(t *testing.T) {
	const first = "blog/post-1/index.html"
	type damage struct{ file, cut, want string }
	for d, damages := range map[*design][]damage{
		&bare: {
			{"index.html", `<li><a href=/blog/post-3/>`, "lists 59 posts of 60"},
			{first, `<nav.*</nav>`, "the menu"},
			{first, `<link[^>]*>|<style>`, "the stylesheet"},
			{first, `<table>`, "the table"},
			{first, `<pre`, "the code is missing"},
			{first, `</?span[^>]*>`, "not highlighted"},
			{"blog/post-60/index.html", `End of post`, "End of post 60"},
		},
		&year:     {{first, `©`, "the year"}},
		&related:  {{first, `</?aside>`, "related posts"}},
		&jsonRows: {{first, `End of post`, "End of post 1"}},
		&csvRows:  {{first, `End of post`, "End of post 1"}},
		&flatDocs: {{"search.json", `/post-3/`, "lists 59 posts of 60"}},
	} {
		t.Run(d.layers[len(d.layers)-1], func(t *testing.T) {
			s := built(t, d, 60)
			for _, d := range damages {
				damaged(t, s, d.file, d.cut, d.want, func() error { return s.check(t.Context()) })
			}
			s.edits++
			if err := s.check(t.Context()); err == nil {
				t.Error("a page from before an edit passed")
			}
		})
	}
}

func TestHugoWritesTheMarkupOfTheThemes(t *testing.T) {
	if _, err := exec.LookPath("hugo"); err != nil && os.Getenv("CI") == "" {
		t.Skip("hugo is not on the PATH")
	}
	hugo := hugoTool("hugo")
	must(t, hugo.prepare(t.Context(), "", t.TempDir()))
	for d, posts := range map[*design]int{&blogTheme: 25, &docsTheme: 201} {
		ours, theirs := built(t, d, posts), &site{design: d, dir: t.TempDir(), tool: hugo, posts: posts}
		must(t, theirs.generate(t.Context()))
		_, err := execute(hugo.command(t.Context(), theirs.dir, hugo.build...))
		must(t, err)
		must(t, theirs.check(t.Context()))
		must(t, sameMarkup(ours, theirs))
		damaged(t, theirs, d.path(1)+"/index.html", ` class=lead`, `<p class="lead">`, func() error { return sameMarkup(ours, theirs) })
	}
}

func TestTable(t *testing.T) {
	chosen, err := parseSelection([]string{"compressed", "zod", "csv"})
	must(t, err)
	trials := chosen.trials(plan(1000), allTools("old", "new"))
	const s = time.Second
	samples := [][]sample{
		{{9 * s, 2 * s, 5e7, 6e6, 1001}, {s, 2 * s, 5e7, 6e6, 1001}, {2 * s, 2 * s, 5e7, 6e6, 1001}}, // bare
		{{wall: 8 * s, peak: 1e8}},                           // the old Hugo
		{{wall: 3 * s, peak: 2e8}, {wall: 5 * s, peak: 2e8}}, // the new one
		{{3 * s, 5 * s, 6e7, 9e6, 1001}},                     // compressed
		{{2 * s, 3 * s, 5e7, 6e6, 1001}},                     // zod
		{{s / 10, s / 5, 0, 1e5, 101}},                       // csv
		{{s, 3 * s / 2, 0, 1e6, 1001}},
	}
	if len(trials) != len(samples) {
		t.Fatalf("chose %d trials, want %d", len(trials), len(samples))
	}
	for i, trial := range trials {
		trial.samples = samples[i]
	}
	got := strings.Split(strings.TrimSpace(table(trials)), "\n")[2:]
	want := []string{
		"| a bare blog | 1,001 | 2.00 s | 2.00 s | 50 MB | 6.0 MB | 4.00 s | 0.50 | 0.25 |  |",
		"| the same, compressed | 1,001 | 3.00 s | 5.00 s | 60 MB | 9.0 MB | 4.00 s | 0.75 | 0.30 |  |",
		"| zod in the layout | 1,001 | 2.00 s | 3.00 s | 50 MB | 6.0 MB |  |  |  | 1.50 × the bare blog's CPU for a page |",
		"| a page for each row of a CSV file | 101 | 100 ms | 200 ms |  | 0.1 MB |  |  |  |  |",
		"| the same, ten times as large | 1,001 | 1.00 s | 1.50 s |  | 1.0 MB |  |  |  | 7.5 × the CPU, 10.0 × the bytes |",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}
