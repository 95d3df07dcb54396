package content

import (
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"github.com/kastro-ssg/kastro/pkg/internal/html/reference"
)

// HTML returns the document as HTML. resolve, unless nil, may rewrite the
// destination of each link and image, those in raw HTML too; what it returns is
// percent-encoded where it needs to be. hasCode says whether the page needs
// Markdown.CSS.
func (t *Tree) HTML(resolve func(Link) string) (html string, hasCode bool, err error) {
	w := htmlWriter{tree: t, exact: t.markdown.dialect != nil}
	if t.markdown.rules.mendsHTML {
		w.resolve = resolve
	}
	w.out.Grow(len(t.source) * 3 / 2)
	if hasCode, err = t.Render(&w, resolve); err != nil {
		return "", false, err
	}
	return w.out.String(), hasCode, nil
}

type htmlWriter struct {
	tree    *Tree
	resolve func(Link) string
	exact   bool // it adds no line ends
	out     strings.Builder
}

func (w *htmlWriter) Open(tag string, attrs []Attr) {
	w.out.WriteByte('<')
	w.out.WriteString(tag)
	for _, a := range attrs {
		w.out.WriteByte(' ')
		w.out.WriteString(a.Name)
		w.out.WriteString(`="`)
		w.escape(a.Value, true)
		w.out.WriteByte('"')
	}
	w.out.WriteByte('>')
}

func (w *htmlWriter) Close(tag string) {
	w.out.WriteString("</")
	w.out.WriteString(tag)
	w.out.WriteByte('>')
	switch tag {
	case "a", "code", "del", "em", "strong", "sup", "td", "th":
	default:
		w.endLine()
	}
}

func (w *htmlWriter) endLine() {
	if !w.exact {
		w.out.WriteByte('\n')
	}
}

func (w *htmlWriter) Void(tag string, attrs []Attr) {
	w.Open(tag, attrs)
	if tag == "hr" {
		w.endLine()
	}
}

func (w *htmlWriter) Filled(tag string, attrs []Attr, html string) {
	w.Open(tag, attrs)
	w.out.WriteString(html)
	w.Close(tag)
}

func (w *htmlWriter) Text(text string) { w.escape(text, false) }

func (w *htmlWriter) Raw(html string) { w.out.WriteString(html) }

// mayNeedEscape is a table, since a comparison would be mispredicted at every space.
var mayNeedEscape = [256]bool{'&': true, '<': true, '>': true, '"': true, 0: true}

func (w *htmlWriter) escape(s string, inQuotes bool) {
	done := 0
	for i := range len(s) {
		if !mayNeedEscape[s[i]] {
			continue
		}
		var entity string
		switch c := s[i]; {
		case c == '&':
			entity = "&amp;"
		case c == '<':
			entity = "&lt;"
		case c == '>':
			entity = "&gt;"
		case c == '"' && inQuotes:
			entity = "&quot;"
		case c == 0:
			entity = "\ufffd"
		default:
			continue
		}
		w.out.WriteString(s[done:i])
		w.out.WriteString(entity)
		done = i + 1
	}
	w.out.WriteString(s[done:])
}

func (w *htmlWriter) Foreign(n ast.Node) {
	raw, lines := w.tree.rawHTML(n)
	raw = w.tree.mends.endTags(n, raw)
	if w.resolve != nil && strings.ContainsAny(raw, "=(@") {
		origin := w.tree.origin(lines)
		raw = reference.InHTML(raw, func(l Link) string {
			l.Offset = origin(l.Offset)
			if to := w.resolve(l); to != l.Dest {
				return escapeURL(to)
			}
			return l.Dest
		})
	}
	w.out.WriteString(raw)
}

// rawHTML returns the text of a raw HTML node and its lines, or nothing for any other node.
func (t *Tree) rawHTML(node ast.Node) (string, []text.Segment) {
	var lines []text.Segment
	switch n := node.(type) {
	case *ast.RawHTML:
		lines = n.Segments.Sliced(0, n.Segments.Len())
	case *ast.HTMLBlock:
		lines = append(lines, n.Lines().Sliced(0, n.Lines().Len())...)
		if n.HasClosure() {
			lines = append(lines, n.ClosureLine)
		}
	}
	var raw strings.Builder
	for _, line := range lines {
		raw.Write(line.Value(t.source))
	}
	return strings.ReplaceAll(raw.String(), "\x00", "\ufffd"), lines
}
