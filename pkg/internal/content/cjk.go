package content

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
)

// isCJK reports whether a character is Chinese, Japanese or Korean, punctuation included.
func isCJK(r rune) bool { return isUnspaced(r) || r >= 0x1100 && unicode.Is(unicode.Hangul, r) }

// isUnspaced leaves out Korean, which has spaces between its words.
func isUnspaced(r rune) bool {
	return r >= 0x2e80 && (r == 'ー' || r == '・' || isWideForm(r) || unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Bopomofo))
}

// isWideForm matches Unicode's blocks of CJK symbols, and of vertical and full-width forms.
func isWideForm(r rune) bool {
	return 0x3001 <= r && r <= 0x303f || 0xfe10 <= r && r <= 0xfe1f || 0xfe30 <= r && r <= 0xfe6f || 0xff01 <= r && r <= 0xff9f
}

func isWidePunctuation(r rune) bool { return isWideForm(r) && unicode.IsPunct(r) }

// joinsLines reports whether the soft line break after a text stands within Chinese or
// Japanese. A browser would show a space there, which those languages do not have.
func (t *Tree) joinsLines(n *ast.Text) bool {
	if !t.markdown.rules.joinsLines {
		return false
	}
	before, after := t.edge(n, ast.Node.PreviousSibling, ast.Node.LastChild, utf8.DecodeLastRuneInString), t.edge(n.NextSibling(), ast.Node.NextSibling, ast.Node.FirstChild, utf8.DecodeRuneInString)
	return needsNoSpace(before, after)
}

func needsNoSpace(before, after rune) bool {
	joins := func(a, b rune) bool {
		return isUnspaced(a) && (isUnspaced(b) || strings.ContainsRune("“”‘’…—", b)) || isWidePunctuation(a) && !unicode.Is(unicode.Hangul, b)
	}
	return joins(before, after) || joins(after, before)
}

// edge returns the character at one end of a node, or of its neighbour if it is an empty
// text. It is utf8.RuneError where there is none.
func (t *Tree) edge(node ast.Node, neighbour, child func(ast.Node) ast.Node, decode func(string) (rune, int)) rune {
	for node != nil {
		switch n := node.(type) {
		case *ast.Text:
			if r, size := decode(t.doc.Body[n.Segment.Start:n.Segment.Stop]); size > 0 {
				return r
			}
			node = neighbour(n)
		case *ast.String:
			r, _ := decode(string(n.Value))
			return r
		case *ast.RawHTML:
			node = neighbour(n)
		case *ast.Image:
			return utf8.RuneError
		default:
			node = child(n)
		}
	}
	return utf8.RuneError
}
