package build

import (
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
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
	s := newToySite(t, poems)
	s.fails("src/pages/index.jsx:1:18: Kastro does not know what to make of src/rain.poem")
	s.Registry.Formats = append(s.Registry.Formats, poem)
	s.shows("index.html", "<p>Rain &lt;b", "/", "/sun/")
	s.shows("sun/index.html", "<p>Sun")
	s.write("src/pages/sun.poem", "Moon\n")
	s.shows("sun/index.html", "<p>Moon", "/sun/")
	s.write("src/refrain.txt", "Once more\n")
	s.shows("index.html", "<p>Once more", "/")

	s.Explain = "/"
	want := []string{"src/pages/index.jsx", "src/rain.poem", "src/refrain.txt"}
	if got := s.run().Explained.Explanation.Inputs; !slices.Equal(got, want) {
		t.Errorf("the page is made from %q, want %q", got, want)
	}
	s.write("src/rain.poem", "Rain\n+chorus.txt\n")
	s.fails("src/rain.poem:2:1: cannot find the refrain chorus.txt")
}
