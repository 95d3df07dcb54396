package kastro_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// Each archive is a site with steps for Chromium. Unless it has a config, it runs under a Content Security Policy.
func TestStateInBrowser(t *testing.T) {
	browsertest.Require(t)
	archives(t, "state", visitState(func(t testing.TB, dir string) string {
		url, _ := sitetest.Serve(t, dir)
		return url
	}))
}

// The development server's scripts have marks and are not minified.
func TestStateInDevelopment(t *testing.T) {
	browsertest.Require(t)
	archives(t, "state", func(t *testing.T, a archive) {
		if strings.HasSuffix(a.path, "views.txtar") || strings.HasSuffix(a.path, "todo-react.txtar") {
			visitState(sitetest.Develop)(t, a)
		}
	})
}

func visitState(serve func(t testing.TB, dir string) (url string)) func(*testing.T, archive) {
	return func(t *testing.T, a archive) {
		if a.section("kastro.config.js") == "" {
			a.Files = append(a.Files, txtar.File{Name: "kastro.config.js", Data: []byte("export default { csp: true }")})
		}
		url := serve(t, sitetest.WithMedia(t, a.Files))
		page := browsertest.Open(t, url)
		for step := range strings.SplitSeq(strings.TrimSpace(a.section("browser")), "\n") {
			if selector, text, ok := strings.Cut(strings.TrimPrefix(step, "type "), " = "); ok && strings.HasPrefix(step, "type ") {
				page.Type(selector, text)
			} else if want, ok := strings.CutPrefix(step, "error "); ok {
				if got := strings.Join(page.Errors(), "\n"); !strings.Contains(got, want) {
					t.Errorf("the page's errors are %q, want %q", got, want)
				}
			} else if step != "" {
				play(t, page, url, step)
			}
		}
	}
}

func TestCounterWithSignalIsSmall(t *testing.T) {
	for _, markup := range []string{
		`<button onClick={() => count.value++}>Clicks: {count}</button>`,
		`<><button onClick={() => (count.value += 1)}>Add</button><p>Clicked {count} times</p></>`,
		`<><button onClick={() => count.value--}>-</button><b>{count}</b><button onClick={() => count.value++}>+</button></>`,
		`<button onClick={() => { count.value = count.value + 1; }}>{() => count.value * 2}</button>`,
	} {
		source := `import { signal } from "kastro/state"; export default function Counter() { const count = signal(0); return ` + markup + ` }`
		dir := sitetest.Write(t, []txtar.File{{Name: "src/pages/index.jsx", Data: []byte(source)}})
		result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Compress: "off", Env: []string{}, Strict: true})
		if err != nil {
			t.Fatalf("%v\n%s", err, describe(result.Diagnostics))
		}
		scripts, _ := filepath.Glob(filepath.Join(result.Out, "_k", "*.js"))
		if len(scripts) != 1 {
			t.Fatalf("%s has the scripts %v", markup, scripts)
		}
		if script, err := os.ReadFile(scripts[0]); err != nil || len(script) > 150 {
			t.Errorf("%s ships %d bytes: %s %v", markup, len(script), script, err)
		}
	}
}
