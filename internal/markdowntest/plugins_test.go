package markdowntest

import (
	"encoding/json"
	"path"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

var flavors = map[string]string{
	"kastro": `
-- kastro.config.js --
import plugins from "./plugins.mjs";
export default { markdown: { highlight: false, ...plugins } };
-- src/pages/index.jsx --
import Doc from "../../doc.md";
export default () => <article><Doc /></article>;
`,
	"astro": `
-- astro.config.mjs --
import plugins from "./plugins.mjs";
export default { markdown: { syntaxHighlight: false, ...plugins } };
-- src/pages/index.astro --
---
import { Content } from "../../doc.md";
---
<article><Content /></article>
`,
}

// isAddition reports whether a Kastro site gives an attribute to an element that lacks it.
func isAddition(tag, attribute string) bool {
	return len(tag) == 2 && tag[0] == 'h' && attribute == "id" || tag == "pre" && attribute == "tabindex" || tag == "input" && attribute == "aria-label"
}

func TestPluginsGiveTheDOMThatTheyDoUnderNode(t *testing.T) {
	t.Parallel()
	archive, err := txtar.ParseFile("testdata/plugins.txtar")
	if err != nil {
		t.Fatal(err)
	}
	var names, folders []string
	cases, all := map[string][]txtar.File{}, Site(t, archive.Files)
	for _, file := range archive.Files {
		name := path.Dir(file.Name)
		if cases[name] == nil {
			names, folders = append(names, name), append(folders, all+"/"+name)
		}
		cases[name] = append(cases[name], txtar.File{Name: path.Base(file.Name), Data: file.Data})
	}
	var expected []map[string]string
	if err := json.Unmarshal(Node(t, "render.mjs", folders...), &expected); err != nil {
		t.Fatal(err)
	}
	for i, name := range names {
		for flavor, site := range flavors {
			// Shiki takes seconds to load, so once is enough.
			if expected[i][flavor] == "" || name == "pretty-code" && flavor == "astro" {
				continue
			}
			t.Run(name+"/"+flavor, func(t *testing.T) {
				t.Parallel()
				dir := Site(t, append(files(site), cases[name]...))
				build(t, dir)
				page := "<article>" + expected[i][flavor]
				drop := func(tag, attribute string) bool {
					return flavor == "kastro" && isAddition(tag, attribute) && !strings.Contains(page, "<"+tag+" "+attribute+"=") || tag == "img" && attribute == "loading"
				}
				sameText(t, outline(t, page, drop), outline(t, read(t, dir, "dist/index.html"), drop))
			})
		}
	}
}
