package markdowntest

import (
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

var (
	documents = flag.String("documents", "", "compare the mdast of the Markdown in this folder, in place of the packages' own")
	maxSize   = flag.Int("size", 7000, "pass over documents of more bytes")
)

// treeSite makes one file of the tree of each document, as the first plugin gets it.
const treeSite = `
-- astro.config.mjs --
import syntax from "./syntax.mjs";
const keep = () => (tree, file) => {
  file.data.astro.frontmatter.tree = JSON.stringify(tree);
  tree.children = [];
};
export default { markdown: { smartypants: false, remarkPlugins: [...syntax, keep] } };
-- src/pages/trees.json.js --
const all = import.meta.glob("../../docs/*", { eager: true });
export const GET = () => new Response("{" + Object.entries(all).map(([file, { frontmatter }]) => JSON.stringify(file.split("/").pop()) + ":" + frontmatter.tree) + "}");
`

const (
	noSyntax   = "export default [];"
	bothSyntax = `import directive from "remark-directive"; import math from "remark-math"; export default [math, directive];`
)

// compareTrees reports the first difference in each document.
func compareTrees(t *testing.T, docs []txtar.File, syntax string) {
	t.Helper()
	dir := Site(t, slices.Concat(files(treeSite), docs, []txtar.File{{Name: "syntax.mjs", Data: []byte(syntax)}}))
	build(t, dir)
	var want, got map[string]any
	if err := json.Unmarshal(Node(t, "parse.mjs", dir+"/docs", dir+"/syntax.mjs"), &want); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal([]byte(read(t, dir, "dist/trees.json")), &got); err != nil {
		t.Fatal(err)
	}
	if len(want) != len(docs) {
		t.Fatalf("remark has parsed %d of %d documents", len(want), len(docs))
	}
	for _, doc := range docs {
		name := filepath.Base(doc.Name)
		if d := difference(want[name], got[name], strings.Split(string(doc.Data), "\n"), name); d != "" {
			t.Error(d)
		}
	}
	t.Logf("compared %d documents", len(docs))
}

// difference describes the first one in the innermost node. MDX's code has no estree in Kastro.
func difference(want, got any, lines []string, place string) string {
	switch want := want.(type) {
	case []any:
		other, _ := got.([]any)
		for i := range min(len(want), len(other)) {
			if d := difference(want[i], other[i], lines, place); d != "" {
				return d
			}
		}
		if len(want) != len(other) {
			return fmt.Sprintf("%s: remark has %d items, and Kastro %d", place, len(want), len(other))
		}
		return ""
	case map[string]any:
		other, _ := got.(map[string]any)
		kind, isNode := want["type"].(string)
		if !isNode || other == nil {
			break
		}
		if position, ok := want["position"].(map[string]any); ok {
			line := int(position["start"].(map[string]any)["line"].(float64))
			place = fmt.Sprintf("%s:%d: %s in %.120q", strings.Split(place, ":")[0], line, kind, lines[line-1])
		}
		keys := slices.Concat([]string{"type", "children"}, slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(other)))
		for i, key := range keys {
			if slices.Index(keys, key) < i || strings.HasPrefix(kind, "mdx") && (key == "data" || key == "position" && strings.Contains(kind, "Attribute")) {
				continue
			}
			if d := difference(want[key], other[key], lines, place+" "+key); d != "" {
				return d
			}
		}
		return ""
	}
	if reflect.DeepEqual(want, got) {
		return ""
	}
	a, _ := json.Marshal(want)
	b, _ := json.Marshal(got)
	return fmt.Sprintf("%s\nremark: %.300s\nKastro: %.300s", place, a, b)
}

func TestMdastOfRealDocuments(t *testing.T) {
	t.Parallel()
	root := *documents
	if root == "" {
		root = Packages(t)
	}
	var docs []txtar.File
	err := filepath.WalkDir(root, func(file string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || filepath.Ext(file) != ".md" {
			return err
		}
		data, err := os.ReadFile(file)
		// Kastro reads a file with LF for its line ends, and without its front matter.
		if text := strings.ReplaceAll(string(data), "\r\n", "\n"); len(text) <= *maxSize && !strings.HasPrefix(text, "---") && !strings.HasPrefix(text, "\ufeff") {
			docs = append(docs, txtar.File{Name: "docs/" + strings.NewReplacer("/", "-", `\`, "-", "@", "").Replace(strings.TrimLeft(file[len(root):], "/.")), Data: []byte(text)})
		}
		return err
	})
	if err != nil || len(docs) < 50 && *documents == "" {
		t.Fatalf("found %d documents: %v", len(docs), err)
	}
	compareTrees(t, docs, bothSyntax)
}

func TestMdastOfHardCases(t *testing.T) {
	t.Parallel()
	archive, err := txtar.ParseFile("testdata/trees.txtar")
	if err != nil {
		t.Fatal(err)
	}
	t.Run("plain", func(t *testing.T) { compareTrees(t, archive.Files, noSyntax) })
	t.Run("with syntax", func(t *testing.T) { compareTrees(t, archive.Files, bothSyntax) })
}
