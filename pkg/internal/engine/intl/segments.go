package intl

import (
	"unicode/utf16"

	"github.com/clipperhouse/uax29/v2/graphemes"
	"github.com/clipperhouse/uax29/v2/sentences"
	"github.com/clipperhouse/uax29/v2/words"
)

// SegmentEnds returns where each grapheme, word or sentence of a text ends, in UTF-16 units. It
// follows Unicode's default rules, which have no dictionary for Chinese, Japanese or Thai.
func SegmentEnds(text, granularity string) (ends []any) {
	var segments interface {
		Next() bool
		Value() string
	}
	switch granularity {
	case "word":
		segments = words.FromString(text)
	case "sentence":
		segments = sentences.FromString(text)
	default:
		segments = graphemes.FromString(text)
	}
	for end := 0; segments.Next(); {
		for _, r := range segments.Value() {
			end += utf16.RuneLen(r)
		}
		ends = append(ends, end)
	}
	return ends
}
