package graph

import (
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

const (
	// entrySpecifier is how the module that an MDX file becomes gets its front matter.
	entrySpecifier = "kastro:entry"
	highlightSheet = "kastro:highlight.css"
)

func isContent(file string) bool {
	_, ok := collection.FormatOf(file)
	return ok
}

func (g *loading) highlight() *Module {
	if !g.Config.Astro { // where code has its colours in attributes
		g.Highlight = g.module(key{highlightSheet, asGlobal}, nil)
	}
	return g.Highlight
}

// readContent reads a data file, a Markdown file or an MDX file.
func (g *loading) readContent(m *Module) ([]*Sheet, error) {
	format, _ := collection.FormatOf(m.File)
	if format == collection.Data {
		text, err := g.Tree.Text(m.File)
		if err != nil {
			return nil, err
		}
		data, err := content.ParseData(m.File, text, g.Library.Config.TimeZone)
		m.Kind, m.Text = Data, string(data)
		return nil, err
	}
	entry, err := g.Library.Import(m.File)
	if err != nil {
		return nil, err
	}
	if g.Config.Astro && g.keys[m.ID].as != asEntry {
		return g.readDocument(m, entry)
	}
	if format == collection.Markdown || g.keys[m.ID].as == asEntry {
		m.Kind, m.Index, m.exports = Markdown, entry.Index, []string{"default", "Content", "entry", "frontmatter", "headings"}
		if g.Config.Astro {
			m.exports = []string{"default", "frontmatter", "file", "url", "getHeadings", "rawContent", "compiledContent"}
		}
		return nil, nil
	}
	lowered, document, err := g.Library.Lower(entry)
	if err != nil {
		return nil, err
	}
	source := lowered.Source
	if m.Kind = Code; lowered.HasCode {
		source += "\nimport \"" + highlightSheet + "\";"
	}
	return g.compile(m, source, compile.Options{Origin: func(offset int) diag.Position {
		return diag.At(m.File, document.Text, lowered.Offset(min(offset, len(lowered.Source))))
	}})
}
