package bundle

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

var nodeCondition = regexp.MustCompile(`"node"\s*:\s*("\.|\{)`)

// needsNodeOnlyByChoice reports whether each way from a package to one of Node's modules
// goes through a package with files for the condition "node". A browser gets others there.
func needsNodeOnlyByChoice(tree *site.Tree, meta *account, index int, chooses map[string]bool) bool {
	seen := map[string]bool{}
	for queue := []string{virtualPrefix + stubPrefix + strconv.Itoa(index)}; len(queue) > 0; queue = queue[1:] {
		for _, imported := range meta.Inputs[queue[0]].Imports {
			if strings.HasPrefix(imported.Path, nodeNamespace+":") {
				return false
			}
			folder := packageFolder.FindString(imported.Path)
			if _, known := chooses[folder]; !known && folder != "" && !isStandIn(imported.Path) {
				manifest, _ := tree.Read(folder + "package.json") // without one, it has no conditions
				chooses[folder] = nodeCondition.Match(manifest)
			}
			if !seen[imported.Path] && !chooses[folder] {
				seen[imported.Path], queue = true, append(queue, imported.Path)
			}
		}
	}
	return true
}
