package browsertest

import (
	"os"
	"path/filepath"
)

// Audit fails the test for each violation of axe-core's default rules on the page as it
// is, less what its frames hold. Without this repository's npm packages it skips the
// test, or fails it if CI is set.
func (p *Page) Audit() {
	p.t.Helper()
	if p.Eval("!window.axe") == true {
		p.Eval(p.axe() + ";0")
	}
	found := p.Eval(`axe.run({ iframes: false, resultTypes: ["violations"] }).then(({ violations }) =>
		violations.flatMap(({ id, nodes }) => nodes.map((node) => [id, node.target, node.failureSummary].join(" "))).join("\n"))`)
	if found != "" {
		p.t.Errorf("at %v, axe finds:\n%v", p.Eval("location.pathname"), found)
	}
}

func (p *Page) axe() string {
	p.t.Helper()
	for dir, _ := os.Getwd(); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if script, err := os.ReadFile(filepath.Join(dir, "node_modules/axe-core/axe.min.js")); err == nil {
			return string(script)
		}
	}
	const missing = "this needs axe-core: run `npm ci`"
	if os.Getenv("CI") != "" {
		p.t.Fatal(missing)
	}
	p.t.Skip(missing)
	return ""
}
