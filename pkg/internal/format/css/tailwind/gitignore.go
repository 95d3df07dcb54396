package tailwind

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// gitignore is the lines of the .gitignore files that hold in a folder, outermost first.
type gitignore []ignoreRule

type ignoreRule struct {
	folder              string // absolute, and with a separator at its end
	pattern             string
	negated, onlyFolder bool
}

// gitignoreAbove returns the rules of the folders above one, up to the top of its repository.
// There are none if they ignore the folder itself: whoever names it wants what is in it.
func gitignoreAbove(tree *site.Tree, folder string) (rules gitignore) {
	chain := []string{tree.Abs(folder)}
	for {
		last := chain[len(chain)-1]
		if _, err := os.Lstat(filepath.Join(last, ".git")); err == nil || filepath.Dir(last) == last {
			break
		}
		chain = append(chain, filepath.Dir(last))
	}
	for i := len(chain) - 1; i > 0; i-- {
		if _, err := os.Stat(filepath.Join(chain[i], ".gitignore")); err == nil {
			rules = rules.with(tree, tree.Rel(chain[i]))
		}
		if rules.has(chain[i-1], true) || filepath.Base(chain[i-1]) == "node_modules" {
			return nil
		}
	}
	return rules
}

// with adds the rules of a folder.
func (g gitignore) with(tree *site.Tree, folder string) gitignore {
	content, _ := tree.Text(path.Join(folder, ".gitignore")) // git passes over one that it cannot read
	g = slices.Clip(g)
	for line := range strings.Lines(content) {
		if line = strings.TrimRight(line, " \t\n"); line == "" || line[0] == '#' {
			continue
		}
		rule := ignoreRule{folder: strings.TrimSuffix(tree.Abs(folder), string(filepath.Separator)) + string(filepath.Separator)}
		line, rule.negated = strings.CutPrefix(line, "!")
		line, rule.onlyFolder = strings.CutSuffix(line, "/")
		if !strings.Contains(line, "/") {
			line = "**/" + line
		}
		if strings.HasSuffix(line, "/**") { // which git does not match with the folder itself
			line += "/*"
		}
		rule.pattern = strings.TrimPrefix(line, "/")
		g = append(g, rule)
	}
	return g
}

// has reports whether the rules ignore an absolute path.
func (g gitignore) has(abs string, isFolder bool) bool {
	for _, rule := range slices.Backward(g) {
		name, ok := strings.CutPrefix(abs, rule.folder)
		if !ok || rule.onlyFolder && !isFolder {
			continue
		}
		pattern, name := rule.pattern, filepath.ToSlash(name)
		// Most rules are a name at any depth, and this is much quicker.
		if last, ok := strings.CutPrefix(pattern, "**/"); ok && !strings.Contains(last, "/") {
			pattern, name = last, path.Base(name)
		}
		if doublestar.MatchUnvalidated(pattern, name) {
			return !rule.negated
		}
	}
	return false
}
