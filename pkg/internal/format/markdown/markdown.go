// Package markdown loads Markdown files, and the stylesheet for their highlighted code. The
// module stands for an entry of the library, whose body is rendered in Go.
package markdown

import (
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

const (
	// EntrySpecifier is what the code that a document becomes imports for its entry.
	EntrySpecifier = "kastro:entry"
	// Entry is the variant that it resolves to.
	Entry = "entry"
)

// Plugin is the format.
var Plugin = format.Plugin{Extensions: []string{".md", ".markdown"}, Variants: []string{Entry, format.HighlightSheet.Variant}, Setup: setup}

func setup(c *format.Context) format.Hooks {
	if c.Library == nil {
		return format.Hooks{}
	}
	var sheets []format.Ref
	if c.Library.Markdown.HasCSS() {
		sheets = append(sheets, format.HighlightSheet)
	}
	return format.Hooks{
		Entries: func() []format.Ref {
			if c.Library.HasMarkdown() {
				return sheets
			}
			return nil
		},
		Resolve: func(i format.Import) (format.Ref, error) {
			_, isContent := collection.FormatOf(i.From.File)
			switch {
			case i.Specifier == EntrySpecifier && isContent:
				return format.Ref{File: i.From.File, Variant: Entry}, nil
			case i.Specifier != format.HighlightSheet.File:
				return format.Ref{}, nil
			case sheets == nil:
				return format.Nothing, nil
			}
			return format.HighlightSheet, nil
		},
		Load: func(f format.File) (*format.Module, error) {
			if f.Ref == format.HighlightSheet {
				return &format.Module{Kind: format.Style, Sheet: style.Source{File: f.File, Text: c.Library.Markdown.CSS(), Global: true}}, nil
			}
			entry, err := c.Library.Import(f.File)
			if err != nil {
				return nil, err
			}
			m := &format.Module{Kind: format.Markdown, Entry: entry.Index, Exports: []string{"default", "Content", "entry", "frontmatter", "headings"}}
			if entry.Format == collection.Markdown {
				m.Needs = sheets
			}
			return m, nil
		},
	}
}
