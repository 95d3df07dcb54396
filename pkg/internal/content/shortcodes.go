package content

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

var shortcode = regexp.MustCompile(`^\{\{[<%] *[\w/-]+`)

// FindShortcode returns a warning for the first of Hugo's shortcodes that a document
// would show as text, or nil. Those in code are meant to be shown.
func (m *Markdown) FindShortcode(d *Document) (warning error) {
	if !strings.Contains(d.Body, "{{<") && !strings.Contains(d.Body, "{{%") {
		return nil
	}
	_ = ast.Walk(m.Parse(d).root, func(n ast.Node, entering bool) (ast.WalkStatus, error) { // it returns no error
		text, ok := n.(*ast.Text)
		if !ok || !entering || n.Parent().Kind() == ast.KindCodeSpan {
			return ast.WalkContinue, nil
		}
		for at := text.Segment.Start; at < text.Segment.Stop; at++ {
			if d.Body[at] == '{' && !strings.HasSuffix(d.Body[:at], `\`) && shortcode.MatchString(d.Body[at:]) {
				warning = diag.Warningf(diag.At(d.File, d.Text, d.BodyOffset+at), "Hugo's shortcodes do not run, so the page shows this one, and any after it, as text").
					WithHint(`For ref and relref, link the file itself: [text](other.md). For others, use HTML, or a component in MDX. To show one, write \{{.`)
				return ast.WalkStop, nil
			}
		}
		return ast.WalkContinue, nil
	})
	return warning
}
