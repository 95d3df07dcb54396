package main

import (
	"bytes"
	"os"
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
		text := post{number: number, of: count}.markdown()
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
	before, after := post{1, count, 0}, post{1, count, 1}
	if want := strings.Replace(string(before.markdown()), before.lastLine(), after.lastLine(), 1); string(after.markdown()) != want {
		t.Error("an edit changed more than the last line")
	}
}

func TestEveryToolGetsTheSamePosts(t *testing.T) {
	for _, tool := range allTools() {
		s := &site{dir: t.TempDir(), tool: tool, variant: plain, posts: 3}
		must(t, s.generate(t.Context()))
		got, err := os.ReadFile(s.path(tool.posts + "/post-3.md"))
		must(t, err)
		if !bytes.Equal(got, post{number: 3, of: 3}.markdown()) {
			t.Errorf("%s got another post", tool.name)
		}
		if s.generate(t.Context()) == nil {
			t.Error("generate wrote into a folder that was in use")
		}
	}
}

func TestCheck(t *testing.T) {
	const first = "blog/post-1/index.html"
	type damage struct{ file, cut, want string }
	for variant, damages := range map[string][]damage{
		plain: {
			{"index.html", `<li><a href=/blog/post-3/>`, "lists 11 posts of 12"},
			{first, `<nav.*</nav>`, "the menu"},
			{first, `<link[^>]*>|<style>`, "the stylesheet"},
			{first, `<table>`, "the table"},
			{first, `<pre`, "the code is missing"},
			{first, `</?span[^>]*>`, "not highlighted"},
			{"blog/post-12/index.html", `End of post`, "End of post 12"},
		},
		newest: {{first, `<aside><a `, "the newest posts"}},
		like:   {{first, `<script`, "the live button"}},
	} {
		t.Run(variant, func(t *testing.T) {
			s := &site{dir: t.TempDir(), tool: kastroTool(), variant: variant, posts: 12}
			must(t, s.generate(t.Context()))
			_, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: s.dir, Compress: "off", Strict: true})
			must(t, err)
			must(t, s.check(t.Context()))

			refused := func(want string) {
				t.Helper()
				if err := s.check(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("got %v, want an error with %q", err, want)
				}
			}
			for _, d := range damages {
				name := output + "/" + d.file
				page, err := os.ReadFile(s.path(name))
				must(t, err)
				must(t, s.write(name, regexp.MustCompile(d.cut).ReplaceAll(page, nil)))
				refused(d.want)
				must(t, s.write(name, page))
			}
			must(t, os.Remove(s.path(output+"/blog/post-7/index.html")))
			refused("post-7")
			must(t, s.edit())
			refused("revision 1")
		})
	}
}

func TestTargets(t *testing.T) {
	scenarios, targets := plan(100)
	trials, err := choose(scenarios, []string{"cold", "kastro", "hugo"})
	must(t, err)
	if len(trials) != 2 {
		t.Fatalf("chose %d trials, want 2", len(trials))
	}
	trials[0].samples = []sample{{9 * time.Second, 50}, {time.Second, 50}, {2 * time.Second, 50}}
	trials[1].samples = []sample{{3 * time.Second, 100}, {5 * time.Second, 100}}
	got := strings.Split(strings.TrimSpace(targetsTable(trials, targets)), "\n")[2:]
	want := []string{
		"| cold | 100 | time ÷ Hugo's | 0.5 | 0.75 | yes |",
		"| cold | 100 | memory ÷ Hugo's | 0.5 | 0.4 | **no** |",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
