package render

import (
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
)

// uses is what the runtime has noted of a page besides its markup and its script.
type uses struct {
	Sheets []struct {
		SheetUse
		Sheet int `json:"sheet"`
	}
	Fonts        []FontUse
	Dependencies []bridge.Dependency
}

// takeUses puts a page's sheets and fonts into its result. The highlighter's sheet
// comes first, if the page needs it, so that the site's own can override it.
func (t *Task) takeUses() {
	var highlight string
	if m := t.Graph.Highlight; m != nil {
		highlight = t.Graph.Sheets[m.Index].Name
	}
	for _, use := range t.uses.Sheets {
		if use.SheetUse.Sheet = t.Graph.Sheets[use.Sheet].Name; use.SheetUse.Sheet == highlight {
			t.hasCode = true
		} else {
			t.Sheets = append(t.Sheets, use.SheetUse)
		}
	}
	if t.hasCode {
		t.Sheets = slices.Insert(t.Sheets, 0, SheetUse{Sheet: highlight})
	}
	for _, sheet := range t.Graph.Triggered {
		if strings.Contains(t.Markup, sheet.Trigger) {
			t.Sheets = slices.Insert(t.Sheets, 0, SheetUse{Sheet: sheet.Name})
		}
	}
	for _, font := range t.uses.Fonts {
		font.Position = t.position("", &font.Site)
		t.Fonts = append(t.Fonts, font)
	}
}
