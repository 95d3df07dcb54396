package build

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/registry"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// poem is a toy format. A file is a component that shows each line as a paragraph, and a
// line such as "+refrain.txt" stands for the text of that file.
var poem = format.Plugin{
	Extensions: []string{".poem"},
	Pages:      []string{".poem"},
	Category:   format.Component,
	Setup: func(c *format.Context) format.Hooks {
		return format.Hooks{Load: func(f format.File) (*format.Module, error) { return loadPoem(c, f.File) }}
	},
}

func loadPoem(c *format.Context, file string) (*format.Module, error) {
	text, err := c.Tree.Text(file)
	if err != nil {
		return nil, err
	}
	m := &format.Module{Kind: format.Code}
	var markup string
	for line := range strings.Lines(text) {
		if name, ok := strings.CutPrefix(strings.TrimSpace(line), "+"); ok {
			at, included := diag.At(file, text, strings.Index(text, line)), path.Join(path.Dir(file), name)
			if line, err = c.Tree.Text(included); err != nil {
				return nil, diag.Errorf(at, "cannot find the refrain %s", name)
			}
			m.Dependencies = append(m.Dependencies, included)
		}
		markup += "<p>{" + syntax.Quote(strings.TrimSpace(line)) + "}</p>"
	}
	m.Source = "export default () => <>" + markup + "</>;"
	m.Options.TSX = true
	return m, nil
}

const poems = `
-- src/pages/index.jsx --
import Rain from "../rain.poem";
export default () => <main><Rain /></main>;
-- src/pages/sun.poem --
Sun
-- src/rain.poem --
Rain <b>
+refrain.txt
-- src/refrain.txt --
Again
`

func TestAFormatIsOnePlugin(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	if err := txtar.Write(txtar.Parse([]byte(poems)), dir); err != nil {
		t.Fatal(err)
	}
	write := func(file, text string) {
		if err := os.WriteFile(filepath.Join(dir, file), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	options := Options{Options: project.Options{Dir: dir}, Registry: registry.Default()}
	run := func() *Report {
		report, err := Run(t.Context(), options)
		if err != nil {
			t.Fatal(err)
		}
		return report
	}
	fails := func(want string) {
		t.Helper()
		if report := run(); len(report.Diagnostics) != 1 || report.Diagnostics[0].Error() != want {
			t.Fatalf("got %+v, want %s", report.Diagnostics, want)
		}
	}
	// shows builds the site, and checks one file and which pages did not come from the cache.
	shows := func(file, markup string, wantRendered ...string) {
		t.Helper()
		report := run()
		var rendered []string
		for _, page := range report.Pages {
			if page.Took > 0 {
				rendered = append(rendered, page.URL)
			}
		}
		html, _ := os.ReadFile(filepath.Join(dir, "dist", file))
		slices.Sort(rendered)
		if report.Failed || !strings.Contains(string(html), markup) || !slices.Equal(rendered, wantRendered) {
			t.Fatalf("rendered %q, want %q; %s should have %s:\n%s\n%+v", rendered, wantRendered, file, markup, html, report.Diagnostics)
		}
	}

	fails("src/pages/index.jsx:1:18: Kastro does not know what to make of src/rain.poem")
	options.Registry.Formats = append(options.Registry.Formats, poem)
	shows("index.html", "<p>Rain &lt;b", "/", "/sun/")
	shows("sun/index.html", "<p>Sun")
	write("src/pages/sun.poem", "Moon\n")
	shows("sun/index.html", "<p>Moon", "/sun/")
	write("src/refrain.txt", "Once more\n")
	shows("index.html", "<p>Once more", "/")

	options.Explain = "/"
	want := []string{"src/pages/index.jsx", "src/rain.poem", "src/refrain.txt"}
	if got := run().Explained.Explanation.Inputs; !slices.Equal(got, want) {
		t.Errorf("the page is made from %q, want %q", got, want)
	}
	write("src/rain.poem", "Rain\n+chorus.txt\n")
	fails("src/rain.poem:2:1: cannot find the refrain chorus.txt")
}
