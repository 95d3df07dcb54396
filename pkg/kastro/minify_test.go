package kastro_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// One folder is built again and again, so a file from the cache of another level would show.
func TestMinifyLevels(t *testing.T) {
	dir := write(t, `
-- src/pages/index.html --
<!-- c --><p class="a">b   c</p><img src="./a.svg" alt="">
-- src/pages/a.svg --
<svg xmlns="http://www.w3.org/2000/svg"><rect fill="#ff0000"/></svg>
-- src/pages/a.json.js --
export const GET = () => new Response('{ "a": 1 }');
-- src/pages/a.xml.js --
export const GET = () => new Response("<a>\n  <b>c  d</b>\n</a>");
-- public/b.json --
{ "b": 2 }
`)
	safe := []string{"</head><p class=a>b   c</p>", `{ "a": 1 }`, "<a>\n  <b>", "#ff0000"}
	for _, c := range []struct {
		level string
		want  []string
	}{
		{"undefined", safe},
		{`"full"`, []string{"</head><p class=a>b c</p>", `{"a":1}`, "<a><b>c  d</b></a>", `"red"`}},
		{`"off"`, append([]string{`<!-- c --></head><p class="a">b   c</p>`}, safe[1:]...)},
		{`"safe"`, safe},
	} {
		if err := os.WriteFile(filepath.Join(dir, "kastro.config.js"), []byte("export default { minify: "+c.level+" };"), 0o666); err != nil {
			t.Fatal(err)
		}
		all := ""
		for _, text := range build(t, kastro.BuildOptions{Dir: dir, Compress: "off"}) {
			all += text
		}
		for _, want := range append(c.want, `{ "b": 2 }`) {
			if !strings.Contains(all, want) {
				t.Errorf("with minify: %s, the output lacks %q:\n%s", c.level, want, all)
			}
		}
	}
}
