package build

import (
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
)

func TestLimitsNameTheComponent(t *testing.T) {
	const limit = 4 * time.Second // it must outlast the start of a VM, also under the race detector
	for name, c := range map[string]struct {
		limits engine.Limits
		body   string
	}{
		"loop":             {engine.Limits{Time: limit}, "for (;;) {}"},
		"loop after await": {engine.Limits{Time: limit}, "await null; for (;;) {}"},
		"caught loop":      {engine.Limits{Time: limit}, "for (;;) try { for (;;) {} } catch {}"},
		"long wait":        {engine.Limits{Time: limit}, "await new Promise((resolve) => setTimeout(resolve, 1e6));"},
		"memory":           {engine.Limits{Memory: 32 << 20}, "const all = []; for (;;) all.push(new Array(1000).fill(0));"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			site := "-- src/pages/index.jsx --\nconst Fine = () => <p />;\nconst Endless = async () => {\n" + c.body +
				"\n};\nexport default () => <><Endless /><Fine /></>;\n-- src/pages/next.jsx --\nexport default () => <p />;\n"
			if err := txtar.Write(txtar.Parse([]byte(site)), dir); err != nil {
				t.Fatal(err)
			}
			report, err := Run(t.Context(), Options{Options: project.Options{Dir: dir, Jobs: 1, Limits: c.limits}})
			if err != nil || len(report.Diagnostics) != 1 {
				t.Fatalf("got %+v, %v", report, err)
			}
			if d := report.Diagnostics[0]; !strings.HasPrefix(d.Message, "<Endless> was stopped") || d.File != "src/pages/index.jsx" || d.Line < 2 || d.Line > 3 {
				t.Errorf("got %s", d.Error())
			}
		})
	}
}

func TestLimitsNameTheTransform(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	const site = `-- kastro.config.js --
const greedy = () => { const all = []; for (;;) all.push(new Array(1000).fill(0)); };
export default { transforms: [() => {}, greedy] };
-- src/pages/index.html --
`
	if err := txtar.Write(txtar.Parse([]byte(site)), dir); err != nil {
		t.Fatal(err)
	}
	report, err := Run(t.Context(), Options{Options: project.Options{Dir: dir, Limits: engine.Limits{Memory: 32 << 20}}})
	if err != nil || len(report.Diagnostics) != 1 {
		t.Fatalf("got %+v, %v", report, err)
	}
	if d := report.Diagnostics[0]; !strings.HasPrefix(d.Message, "greedy (transforms[1] in kastro.config.js) failed: it was stopped") || d.Line != 1 {
		t.Errorf("got %s", d.Error())
	}
}

func TestLimitsNameThePluginOnce(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	const site = `-- kastro.config.js --
const greedy = () => () => { console.log("ran"); const all = []; for (;;) all.push(new Array(1000).fill(0)); };
export default { markdown: { rehypePlugins: [greedy] } };
-- src/pages/a.md --
-- src/pages/b.md --
-- src/pages/c.md --
`
	if err := txtar.Write(txtar.Parse([]byte(site)), dir); err != nil {
		t.Fatal(err)
	}
	var console strings.Builder
	report, err := Run(t.Context(), Options{Options: project.Options{Dir: dir, Jobs: 1, Console: &console, Limits: engine.Limits{Memory: 32 << 20}}})
	if err != nil || len(report.Diagnostics) != 1 || console.String() != "ran\n" {
		t.Fatalf("got %+v, %v, and the log %q", report, err, &console)
	}
	if d := report.Diagnostics[0]; !strings.HasPrefix(d.Message, "greedy (in rehypePlugins) failed: it was stopped") || d.Line != 1 {
		t.Errorf("got %s", d.Error())
	}
}
