package style

import "github.com/kastro-ssg/kastro/pkg/internal/diag"

// Place is a byte offset in one of the site's files.
type Place struct {
	File   string
	Text   string // the whole file, decoded
	Offset int
}

// Position returns the place as a diagnostic names it.
func (p Place) Position() diag.Position { return diag.At(p.File, p.Text, p.Offset) }

// Locate returns where the user wrote the CSS at an offset. That is counted in CSS if
// the source has that, and otherwise from Start. Generated CSS may lead to another
// file than the source's own, such as that of a mixin.
func (s Source) Locate(offset int) Place {
	if s.Origin != nil {
		return s.Origin(offset)
	}
	if s.CSS != "" {
		raw := s.Text[s.Start:]
		if s.End > 0 {
			raw = s.Text[s.Start:s.End]
		}
		offset = rawOffset(raw, s.CSS, offset)
	}
	return Place{s.File, s.Text, s.Start + offset}
}

// IsGenerated reports whether a front end wrote the sheet, and chose its keys.
func (s *Sheet) IsGenerated() bool { return s.units[0].Origin != nil && s.units[0].Compiled == nil }
