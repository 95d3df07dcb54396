package sites

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// TestSitesRunUnderAPolicy opens each page of each site under csp: true, and presses its
// buttons. Chromium logs a violation as an error, which fails the test.
func TestSitesRunUnderAPolicy(t *testing.T) {
	browsertest.Require(t)
	for _, site := range examples(t) {
		t.Run(site, func(t *testing.T) {
			dir := sitetest.Copy(t, site)
			config := `export default { csp: true };`
			if os.Rename(filepath.Join(dir, "kastro.config.ts"), filepath.Join(dir, "own.config.ts")) == nil {
				config = `import own from "./own.config"; export default { ...own, csp: true };`
			}
			if err := os.WriteFile(filepath.Join(dir, "kastro.config.ts"), []byte(config), 0o666); err != nil {
				t.Fatal(err)
			}
			url, result := sitetest.Serve(t, dir)
			page := browsertest.Open(t, url)
			seen := map[string]bool{}
			for _, p := range result.Pages {
				if seen[p.Source] {
					continue
				}
				seen[p.Source] = true
				page.Goto(url + strings.TrimSuffix(p.File, "index.html"))
				page.Eval(`navigator.clipboard.writeText = async () => {}; document.querySelectorAll("button:not(form *)").forEach((button) => button.click())`)
			}
			page.Eval(`document.head.appendChild(document.createElement("script")).text = "window.injected = true"`)
			page.Eval(`new Promise((resolve) => setTimeout(resolve, 50))`)
			if errors := page.Errors(); page.Eval(`!!window.injected`) == true || len(errors) != 1 {
				t.Errorf("want the injected script alone to be refused, got %q", errors)
			}
		})
	}
}
