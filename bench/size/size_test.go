package main

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

const site = "../../sites/widgets"

var update = flag.Bool("update", false, "rewrite the table in docs/size.md")

func TestMain(m *testing.M) { os.Exit(browsertest.Main(m)) }

// build measures the widgets, and returns the folder that they were built into.
func build(t *testing.T) ([]widget, string) {
	t.Helper()
	out := t.TempDir()
	widgets, err := measure(t.Context(), sitetest.Copy(t, site), out)
	if err != nil {
		t.Fatal(err)
	}
	return widgets, out
}

func TestScriptsAreWithinTheLimits(t *testing.T) {
	widgets, _ := build(t)
	if err := check(widgets); err != nil {
		t.Errorf("%v\n%s", err, table(widgets))
	}
}

func TestDocsHaveTheTable(t *testing.T) {
	const file = "../../docs/size.md"
	widgets, _ := build(t)
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	pattern := regexp.MustCompile(`(?m)^\| Widget .*\n(\|.*\n)*`)
	if *update {
		text = pattern.ReplaceAllLiteral(text, []byte(table(widgets)))
		if err := os.WriteFile(file, text, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if string(pattern.Find(text)) != table(widgets) {
		t.Errorf("docs/size.md is out of date: run `go test ./bench/size -update`. The table is now\n%s", table(widgets))
	}
}

func TestCheck(t *testing.T) {
	for want, widgets := range map[string][]widget{
		"<nil>": {{"a", 150, 100}, {"b", 100, 100}},
		"a: 151 bytes is over the limit of 150, which is 1.5 times the twin's":      {{"a", 151, 100}, {"b", 99, 100}},
		"total: 251 bytes is over the limit of 250, which is 1.25 times the twin's": {{"a", 150, 100}, {"b", 101, 100}},
	} {
		if got := fmt.Sprint(check(widgets)); got != want {
			t.Errorf("check(%v) = %s, want %s", widgets, got, want)
		}
	}
}

func TestInlineBytes(t *testing.T) {
	const page = `<script type=application/json id=Z>["<p>"]</script>text<script src=a.js></script>text<script>f()</script>`
	if got, want := inlineBytes([]byte(page)), len(`["<p>"]f()`); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}
