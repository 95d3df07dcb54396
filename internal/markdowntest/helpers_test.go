package markdowntest

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/net/html"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// TestMain hides Node, and every other program, from the builds.
func TestMain(m *testing.M) {
	_ = os.Setenv("PATH", "")
	os.Exit(m.Run())
}

func files(archive string) []txtar.File { return txtar.Parse([]byte(archive)).Files }

func try(t *testing.T, dir string) (*kastro.Result, string) {
	t.Helper()
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Env: []string{}})
	if result == nil {
		t.Fatal(err)
	}
	var faults strings.Builder
	for _, d := range result.Diagnostics {
		fmt.Fprintf(&faults, "%s:%d:%d: %s: %s\n  %s\n", d.Position.File, d.Position.Line, d.Position.Column, d.Severity, d.Message, d.Hint)
	}
	return result, faults.String()
}

func build(t *testing.T, dir string) *kastro.Result {
	t.Helper()
	result, faults := try(t, dir)
	if faults != "" {
		t.Fatal(faults)
	}
	return result
}

func read(t *testing.T, dir, file string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, file))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func parseHTML(t *testing.T, page string) *html.Node {
	t.Helper()
	root, err := html.Parse(strings.NewReader(page))
	if err != nil {
		t.Fatal(err)
	}
	return root
}

// outline writes the DOM in a page's <article> with one node to a line. It leaves out the
// attributes that drop names, and the line breaks between tags.
func outline(t *testing.T, page string, drop func(tag, attribute string) bool) string {
	t.Helper()
	var out strings.Builder
	var write func(parent *html.Node, indent string)
	write = func(parent *html.Node, indent string) {
		for n := range parent.ChildNodes() {
			switch {
			case n.Type == html.ElementNode:
				var attributes []string
				for _, a := range n.Attr {
					if drop == nil || !drop(n.Data, a.Key) {
						attributes = append(attributes, fmt.Sprintf(" %s=%q", a.Key, a.Val))
					}
				}
				slices.Sort(attributes)
				fmt.Fprintf(&out, "%s<%s%s>\n", indent, n.Data, strings.Join(attributes, ""))
				write(n, indent+"  ")
			case n.Type == html.TextNode && strings.Trim(n.Data, "\n") != "":
				fmt.Fprintf(&out, "%s%q\n", indent, strings.Trim(n.Data, "\n"))
			}
		}
	}
	for n := range parseHTML(t, page).Descendants() {
		if n.Type == html.ElementNode && n.Data == "article" {
			write(n, "")
			return out.String()
		}
	}
	t.Fatalf("there is no article in %s", page)
	return ""
}

func sameText(t *testing.T, want, got string) {
	t.Helper()
	if want != got || want == "" {
		t.Errorf("%s", diff.Diff("expected", []byte(want), "built", []byte(got)))
	}
}

// runsOf builds a site, and returns what its plugins have logged after "ran", in order and joined.
func runsOf(t *testing.T, dir string) string {
	t.Helper()
	var console strings.Builder
	if result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Env: []string{}, Console: &console}); err != nil {
		t.Fatalf("%v: %+v", err, result)
	}
	return strings.Join(slices.Sorted(strings.FieldsSeq(strings.ReplaceAll(console.String(), "ran", ""))), "")
}
