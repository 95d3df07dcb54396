package graph

import (
	"github.com/kastro-ssg/kastro/pkg/internal/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/paperclip"
)

// A .pc file cannot be lowered alone, as those of frontEnds are: it takes mixins and
// classes from others. Those are among its module's imports, and so among the inputs of
// its pages. Its sheet is a module that they import too.

// isPaperclipPart reports whether what follows the ? of an import is Paperclip's.
func isPaperclipPart(file, as string) bool {
	return as == paperclip.Sheet || paperclip.IsFile(file) && (as == paperclip.Previews || as == paperclip.PreviewsSheet)
}

func (g *loading) resolvePaperclip(m *Module, imp *compile.Import, target, as string) (*Module, error) {
	if as != paperclip.Sheet && !g.Previews {
		return nil, diag.Errorf(imp.Position(), "previews exist in kastro serve only").
			WithHint(`To use one in the site, make it a component: export component as="Name".`)
	}
	file, ok := g.Resolver.Resolve(target, m.File)
	if !ok {
		return nil, diag.Errorf(imp.Position(), "cannot find %q", target).WithHint("%s", g.adviseOn(target, m.File))
	}
	return g.module(key{file, as}, imp), nil
}

func (g *loading) readPaperclip(m *Module, as string) ([]*Sheet, error) {
	if as == paperclip.Sheet || as == paperclip.PreviewsSheet {
		m.Kind = Style
		source, err := g.Paperclip.Sheet(m.File, as == paperclip.PreviewsSheet)
		if err != nil {
			return nil, err
		}
		sheet, err := style.Parse(source, g.Styles)
		return []*Sheet{{Sheet: sheet, File: m.File, Site: -1}}, err
	}
	lowered, err := g.Paperclip.Module(m.File, as == paperclip.Previews)
	if err != nil {
		return nil, err
	}
	// With the text in its key, a kept warning never names a line that has moved.
	m.Kind, m.Text = Code, lowered.Text
	return g.compile(m, lowered.Source, compile.Options{Origin: lowered.Origin})
}
