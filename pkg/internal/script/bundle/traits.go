package bundle

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Traits is what the runtime knows of a package before it loads it.
type Traits struct {
	Index           int      `json:"index"`
	Name            string   `json:"name"`
	Awaits          bool     `json:"awaits"`                   // at its top level, so it cannot be loaded on first use
	HasBrowserBuild bool     `json:"hasBrowserBuild"`          // a browser gets other files
	BrowserOnly     bool     `json:"browserOnly"`              // and the build's cannot be bundled
	NodeModules     []string `json:"nodeModules" ts:"nonnull"` // that it leads to
	Imports         []int    `json:"imports" ts:"nonnull"`     // the other packages that it leads to
	Related         []int    `json:"related" ts:"nonnull"`     // those with which it has a file or a folder in common
	Group           int      `json:"group"`                    // the same for all that are related, directly or through others
}

const virtualPrefix = "virtual:"

var packageFolder = regexp.MustCompile(`^(.*/)?node_modules/(@[^/]+/)?[^/]+/`)

// relate fills in what the packages lead to, from esbuild's account of their bundle.
func relate(tree *site.Tree, packages []*Package, metafile string) {
	var meta account
	_ = json.Unmarshal([]byte(metafile), &meta) // esbuild wrote it
	users := map[string][]int{}                 // of each file and folder
	chooses := map[string]bool{}
	for i, pkg := range packages {
		t := &pkg.Traits
		t.NodeModules, t.Imports, t.Related = []string{}, []int{}, []int{}
		seen := map[string]bool{}
		for queue := []string{virtualPrefix + stubPrefix + strconv.Itoa(i)}; len(queue) > 0; queue = queue[1:] {
			for _, imported := range meta.Inputs[queue[0]].Imports {
				if seen[imported.Path] {
					continue
				}
				seen[imported.Path] = true
				if name, isNode := strings.CutPrefix(imported.Path, nodeNamespace+":"); isNode {
					name, _, _ = strings.Cut(name, importedBy)
					t.NodeModules = append(t.NodeModules, name)
				} else if !imported.External && !isStandIn(imported.Path) {
					queue, users[imported.Path] = append(queue, imported.Path), append(users[imported.Path], i)
				}
			}
		}
		if len(t.NodeModules) > 0 && !t.HasBrowserBuild && pkg.browserFile != "" {
			t.HasBrowserBuild = needsNodeOnlyByChoice(tree, &meta, i, chooses)
		}
		for k, other := range packages {
			if k != i && seen[other.File] {
				t.Imports = append(t.Imports, k)
			}
		}
		if folder := packageFolder.FindString(pkg.File); folder != "" {
			users[folder] = append(users[folder], i)
		}
	}
	for _, sharers := range users {
		for _, i := range sharers {
			t := &packages[i].Traits
			for _, k := range sharers {
				if at, found := slices.BinarySearch(t.Related, k); k != i && !found {
					t.Related = slices.Insert(t.Related, at, k)
				}
			}
		}
	}
	group(packages)
}

// group numbers the sets of related packages, from 1.
func group(packages []*Package) {
	var join func(t *Traits, number int)
	join = func(t *Traits, number int) {
		if t.Group != 0 {
			return
		}
		t.Group = number
		for _, other := range t.Related {
			join(&packages[other].Traits, number)
		}
	}
	for i, pkg := range packages {
		join(&pkg.Traits, i+1)
	}
}

// hasBrowserBuild reports whether a browser gets another entry point of a package, or its
// "browser" field replaces files further in.
func hasBrowserBuild(tree *site.Tree, pkg *Package) bool {
	if pkg.browserFile == "" {
		return false
	}
	if pkg.browserFile != pkg.File {
		return true
	}
	folder := packageFolder.FindString(pkg.File)
	if folder == "" {
		return false
	}
	data, err := tree.Read(folder + "package.json")
	var manifest struct{ Browser map[string]any }
	if err != nil || json.Unmarshal(data, &manifest) != nil {
		return false
	}
	for _, replacement := range manifest.Browser {
		if _, isFile := replacement.(string); isFile {
			return true
		}
	}
	return false
}
