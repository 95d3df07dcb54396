package content

import (
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// A flanking amends CommonMark's verdict on whether a run of *, _ or ~ can open and
// close a span, given the characters around it.
type flanking func(d *parser.Delimiter, before, after rune)

func commonMarkFlanking(*parser.Delimiter, rune, rune) {}

// gfmFlanking does not take a tilde for punctuation, so that a**~~b~~**c is bold.
func gfmFlanking(d *parser.Delimiter, before, after rune) {
	if d.Char == '*' {
		d.CanOpen, d.CanClose = d.CanOpen || after == '~', d.CanClose || before == '~'
	}
}

func flankingAsMeant(d *parser.Delimiter, before, after rune) {
	gfmFlanking(d, before, after)
	if d.Char == '~' && d.Length == 1 {
		// Within a word, one tilde is a range (3~5), a subscript (H~2~O) or a path (a:~/b).
		d.CanOpen = d.CanOpen && (util.IsSpaceRune(before) || isOpening(before) || isWidePunctuation(before) && !isClosing(before) || strings.ContainsRune(`*_>"'`, before))
		d.CanClose = d.CanClose && (util.IsSpaceRune(after) || util.IsPunctRune(after) && after != '/' && after != '$')
		return
	}
	// CommonMark wants a space outside a span that ends in punctuation. Chinese, Japanese
	// and Korean put none there: **提示：**先保存.
	if d.Char != '_' && (isCJK(before) || isCJK(after)) {
		d.CanOpen = d.CanOpen || !util.IsSpaceRune(after) && !isClosing(after) && !strings.ContainsRune("。，、；：！？", after)
		d.CanClose = d.CanClose || !util.IsSpaceRune(before) && !isOpening(before)
	}
}

func isOpening(r rune) bool { return unicode.In(r, unicode.Ps, unicode.Pi) }
func isClosing(r rune) bool { return unicode.In(r, unicode.Pe, unicode.Pf) }

// delimiterParser reads the runs of characters that pair up around a span.
type delimiterParser struct {
	characters string
	processor  parser.DelimiterProcessor
	flanking   flanking
}

func (p delimiterParser) Trigger() []byte { return []byte(p.characters) }

func (p delimiterParser) Parse(_ ast.Node, block text.Reader, pc parser.Context) ast.Node {
	line, at := block.PeekLine()
	before, after := block.PrecendingCharacter(), ' '
	d := parser.ScanDelimiter(line, before, 1, p.processor)
	d.Segment = at.WithStop(at.Start + d.Length)
	if d.Length < len(line) {
		after = util.ToRune(line, d.Length)
	}
	block.Advance(d.Length)
	if d.Char == '~' && d.Length > 2 {
		return ast.NewTextSegment(d.Segment)
	}
	p.flanking(d, before, after)
	pc.PushDelimiter(d)
	return d
}

type emphasis struct{}

func (emphasis) IsDelimiter(c byte) bool                   { return c == '*' || c == '_' }
func (emphasis) CanOpenCloser(a, b *parser.Delimiter) bool { return a.Char == b.Char }
func (emphasis) OnMatch(length int) ast.Node               { return ast.NewEmphasis(length) }

// strikethrough pairs runs of one length only, which goldmark's does not.
type strikethrough struct{}

func (strikethrough) IsDelimiter(c byte) bool { return c == '~' }
func (strikethrough) OnMatch(int) ast.Node    { return east.NewStrikethrough() }

func (strikethrough) CanOpenCloser(a, b *parser.Delimiter) bool {
	return a.Char == b.Char && a.OriginalLength == b.OriginalLength
}
