package diag

import (
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns up to n of the candidates, those most like name first.
func Nearest(name string, candidates []string, n int) []string {
	sorted := slices.Clone(candidates)
	slices.SortFunc(sorted, func(a, b string) int {
		return cmp.Or(distance(name, a)-distance(name, b), cmp.Compare(a, b))
	})
	return sorted[:min(n, len(sorted))]
}

// Suggest returns the candidate that name is a likely misspelling of.
func Suggest(name string, candidates []string) (string, bool) {
	best := Nearest(name, candidates, 1)
	if len(best) == 0 || distance(name, best[0]) > max(2, len(name)/4) {
		return "", false
	}
	return best[0], true
}

// distance counts edits. Two letters that have changed places are one, if nothing else differs.
func distance(a, b string) int {
	a, b = strings.ToLower(a), strings.ToLower(b)
	if isSwap(a, b) {
		return 1
	}
	return levenshtein.ComputeDistance(a, b)
}

func isSwap(a, b string) bool {
	for i := 0; i+1 < len(a) && len(a) == len(b); i++ {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
		}
	}
	return false
}
