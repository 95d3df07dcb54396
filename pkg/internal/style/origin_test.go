package style

import (
	"slices"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

func TestGeneratedCSSLeadsToItsOrigin(t *testing.T) {
	generated := func(css string) Source {
		return Source{File: "src/a.pc", Text: css, Origin: func(offset int) Place {
			return Place{"lib/b.pc", "\n\n" + css, 2 + offset}
		}}
	}
	sheet, err := Parse(generated("p{background:url(./x.png)}"), Loader{})
	if err != nil || !slices.Contains(sheet.Files(), "lib/x.png") {
		t.Errorf("the image is not beside the file that names it: %v", err)
	}
	_, err = Parse(generated("p{color red}"), Loader{})
	if found := diag.From(err); len(found) != 1 || !strings.HasPrefix(found[0].Error(), "lib/b.pc:3:3:") {
		t.Errorf("got %v, want an error at lib/b.pc:3:3", err)
	}
}
