package content

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/kastro-ssg/kastro/pkg/internal/content/tex"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// A Typesetter returns the HTML for some TeX. Its error has no position, unless the fault lies elsewhere.
type Typesetter func(tex string, display bool) (string, error)

// UseMath has TeX between dollars, and in blocks of code marked "math", rendered. It must be
// called before any document is parsed.
func (m *Markdown) UseMath(typeset Typesetter) {
	m.typeset, m.rules.math = typeset, tex.Prose
	m.makeParsers()
}

func (m *Markdown) formula(d *Document, source string, display bool, offset int) (string, error) {
	html, err := m.typeset(strings.TrimSpace(source), display)
	return html, diag.Place(err, d.at(offset))
}

// math writes a node if it is a formula, and reports whether it is.
func (r *Renderer) math(node ast.Node) bool {
	var f tex.Formula
	if n, ok := node.(tex.Node); ok {
		f = *n.Math()
	} else if n, ok := node.(*ast.FencedCodeBlock); ok && r.Language(n) == "math" {
		f = tex.Formula{TeX: r.Code(n), Display: true, Start: max(n.Pos(), 0)}
	} else {
		return false
	}
	html, err := r.markdown.formula(r.doc, f.TeX, f.Display, f.Start)
	r.errs = append(r.errs, err)
	r.Out.Raw(html)
	return true
}

var (
	// texMark tells TeX from other text between dollars.
	texMark = regexp.MustCompile(`\\[a-zA-Z{]|[_^]\{|\w[_^]\w`)
	// lostBackslash matches one that Markdown takes for its own. Two before a mark, and one
	// before _ or *, were typed for Markdown to take.
	lostBackslash = regexp.MustCompile(`(?:^|[^\\])(?:\\[{}|,;:!#%&]|\\\\(?:\s|$))`)
	bareBrace     = regexp.MustCompile(`(?:^|[^\\])\{`)
)

// FindGarbledMath returns a warning for the first TeX that a document would not show as it
// was typed, or nil.
func (m *Markdown) FindGarbledMath(d *Document, isMDX bool) (warning error) {
	if m.typeset != nil || strings.Count(d.Body, "$") < 2 || !mayHaveTeX(d.Body) {
		return nil
	}
	r := m.rules
	r.math = tex.Prose
	var emphases []int
	inspect(m.Parse(d).root, func(n ast.Node) {
		if n.Kind() == ast.KindEmphasis {
			emphases = append(emphases, n.Pos())
		}
	})
	inspect(m.parse(d, r.newParser(r.commonMark(), false), nil).root, func(node ast.Node) {
		n, ok := node.(tex.Node)
		if !ok || warning != nil || !texMark.MatchString(n.Math().TeX) || d.Body[n.Math().Start+1] == '`' {
			return
		}
		f := n.Math()
		isGarbled := lostBackslash.MatchString(f.TeX) || isMDX && strings.Contains(f.TeX, `\`) && bareBrace.MatchString(f.TeX)
		for _, at := range emphases {
			isGarbled = isGarbled || f.Start < at && at < f.End
		}
		if isGarbled {
			warning = diag.Warningf(d.at(f.Start), "this looks like TeX, and Markdown takes some of its backslashes, underscores, stars or braces for its own").
				WithHint(`To have it rendered, install katex and set markdown: { math: true } in the config. To show a dollar sign, write \$.`)
		}
	})
	return warning
}

// mayHaveTeX spares most documents with prices or shell code two more parses.
func mayHaveTeX(body string) bool {
	for piece := range strings.SplitSeq(body[strings.IndexByte(body, '$'):strings.LastIndexByte(body, '$')], "$") {
		if len(piece) < 4<<10 && !strings.Contains(piece, "`") && strings.ContainsAny(piece, `\_^`) && texMark.MatchString(piece) {
			return true
		}
	}
	return false
}

func inspect(n ast.Node, visit func(ast.Node)) {
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		visit(child)
		inspect(child, visit)
	}
}
