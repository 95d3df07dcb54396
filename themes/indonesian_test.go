package themes_test

import (
	"testing"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// The themes' routes have a parameter named id, which is also Indonesian's code.
func TestThemesBuildInIndonesian(t *testing.T) {
	for theme, languages := range map[string]string{"blog": `["id", "en"]`, "docs": `["en", "id"]`} {
		dir := starter(t, theme, "-- kastro.config.ts --\nexport default { theme: \""+theme+"\", site: \"https://example.com\", languages: "+languages+" };\n")
		result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Strict: true, Compress: "off"})
		if err != nil {
			t.Errorf("%s: %v: %v", theme, err, result.Diagnostics)
		}
	}
}
