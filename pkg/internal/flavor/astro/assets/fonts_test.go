package assets

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/font"
)

// The Liberation fonts have the widths of Arial, Times New Roman and Courier New.
func TestSystemFontsHaveTheirMeasuredWidths(t *testing.T) {
	for generic, name := range map[string]string{"sans-serif": "Sans", "serif": "Serif", "monospace": "Mono"} {
		files, _ := filepath.Glob("/usr/share/fonts/*/liberation*/Liberation" + name + "-Regular.ttf")
		if len(files) == 0 && os.Getenv("CI") != "" {
			t.Fatal("CI must install fonts-liberation")
		} else if len(files) == 0 {
			t.Skip("this needs Debian's fonts-liberation")
		}
		data, err := os.ReadFile(files[0])
		if err != nil {
			t.Fatal(err)
		}
		measured, err := font.Measure(files[0], data)
		if system, _ := systemFontFor(generic); err != nil || math.Abs(system.advance-measured.Advance) > 0.00005 {
			t.Errorf("%s has the advance %.4f, but Liberation %s measures %.4f (%v)", system.name, system.advance, name, measured.Advance, err)
		}
	}
}
