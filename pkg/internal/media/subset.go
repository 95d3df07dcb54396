package media

import (
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset/font"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

var (
	codePoints = regexp.MustCompile(`^[Uu]\+[\dA-Fa-f?]`)
	nameLike   = regexp.MustCompile(`^[a-z]{4,}(-[a-z]+)*$`)
)

// ParseSubset reads a font's subset prop, each item of which is either a list of
// ranges or some characters. Taking a misspelt name for characters would leave a font
// of five letters, so whatever looks like a name has to be one.
func ParseSubset(at diag.Position, items []string, text string) (font.Subset, error) {
	subset, known := font.Subset{Text: text}, font.RangeNames()
	isRange := func(word string) bool { return slices.Contains(known, word) || codePoints.MatchString(word) }
	for _, item := range items {
		words := strings.Fields(strings.ReplaceAll(item, ",", " "))
		meantAsName := func(word string) bool {
			_, near := diag.Suggest(word, known)
			isAlphabet := slices.IsSorted([]byte(word))
			return isRange(word) || len(words) == 1 && len(word) > 3 && (near || nameLike.MatchString(word) && !isAlphabet)
		}
		if !slices.ContainsFunc(words, meantAsName) {
			subset.Text += item
			continue
		}
		for _, word := range words {
			if isRange(word) {
				continue
			}
			advice := "The names are " + strings.Join(known, ", ") + "."
			if nearest, ok := diag.Suggest(word, known); ok {
				advice = `Did you mean "` + nearest + `"?`
			}
			return subset, diag.Errorf(at, "%q is not the name of a range of characters", word).WithHint("%s For these very characters, write text=%q.", advice, item)
		}
		subset.Ranges = append(subset.Ranges, words...)
	}
	return subset, nil
}
