// Package tex finds TeX between dollars. Its parsers take that out of Markdown's hands,
// and make nodes that hold it as typed.
package tex

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/kastro-ssg/kastro/pkg/internal/content/mdast"
)

// A Rule says which dollars hold TeX.
type Rule string

// The rules. The zero Rule finds none.
const (
	// Prose leaves prices and shell variables as text.
	Prose Rule = "prose"
	// Any is remark-math's: runs of dollars pair up as those of backticks do.
	Any Rule = "any"
	// Double is Any with its singleDollarTextMath off.
	Double Rule = "double"
)

// Parsers returns the parsers for a rule.
func (r Rule) Parsers() (blocks, inlines []util.PrioritizedValue) {
	if r == "" {
		return nil, nil
	}
	return []util.PrioritizedValue{util.Prioritized(blockParser{r}, 710)}, []util.PrioritizedValue{util.Prioritized(spanParser{r}, 110)}
}

// Formula is what both kinds of node hold.
type Formula struct {
	TeX        string
	Display    bool
	Start, End int // with its dollars
}

// Math returns f, which lets a node of either kind be asked for it.
func (f *Formula) Math() *Formula { return f }

// A Node is a formula in a line of text, or a block.
type Node interface{ Math() *Formula }

var (
	kindSpan  = ast.NewNodeKind("TeXSpan")
	kindBlock = ast.NewNodeKind("TeXBlock")
)

type span struct {
	ast.BaseInline
	Formula
}

func (*span) Kind() ast.NodeKind              { return kindSpan }
func (n *span) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }

func (n *span) Mdast([]*mdast.Node) []*mdast.Node {
	node := mdast.Literal("inlineMath", n.TeX)
	if n.Display {
		node.With("display", true)
	}
	return []*mdast.Node{node}
}

type spanParser struct{ rule Rule }

func (spanParser) Trigger() []byte { return []byte("$") }

func (p spanParser) Parse(_ ast.Node, block text.Reader, _ parser.Context) ast.Node {
	line, at := block.PeekLine()
	size, before := run(line), block.PrecendingCharacter()
	rest := restOf(block)
	var tex string
	var length int
	switch {
	case p.rule == Prose:
		tex, length = inProse(before, rest, size)
	case size > 1 || p.rule == Any:
		tex, length = asCode(rest, size)
	}
	if length == 0 {
		block.Advance(size)
		return ast.NewTextSegment(at.WithStop(at.Start + size))
	}
	block.Advance(length)
	_, after := block.Position()
	return &span{Formula: Formula{TeX: tex, Display: p.rule == Prose && size == 2, Start: at.Start, End: after.Start}}
}

// run returns the number of dollars that a text starts with.
func run[T string | []byte](text T) (n int) {
	for n < len(text) && text[n] == '$' {
		n++
	}
	return n
}

// restOf returns what is left of a block's lines.
func restOf(block text.Reader) string {
	number, at := block.Position()
	defer block.SetPosition(number, at)
	var rest strings.Builder
	for line, _ := block.PeekLine(); line != nil; line, _ = block.PeekLine() {
		rest.Write(line)
		block.AdvanceLine()
	}
	return rest.String()
}

// asCode returns the TeX up to the next run of as many dollars, and the length of the whole.
func asCode(text string, size int) (tex string, length int) {
	for i := size; i < len(text); i++ {
		found := run(text[i:])
		if found != size {
			i += found
			continue
		}
		tex = text[size:i]
		if strings.TrimSpace(tex) != "" && util.IsSpace(tex[0]) && util.IsSpace(tex[len(tex)-1]) {
			tex = tex[1 : len(tex)-1]
		}
		return tex, i + size
	}
	return "", 0
}

var (
	// sentence matches what follows a price: "5, or 10" in "$5, or 10$".
	sentence = regexp.MustCompile(`^[\d.,]+[kKmMB]?[^\\^_{=]*\s\pL{2,}\s[^\\^_{=]*$`)
	// words matches what stands between two ratings of a price: "$$ or $$".
	words = regexp.MustCompile(`^[,.]?\s[\pL\s,.]*\pL{2}[\pL\s,.]*\s$`)
	// variable matches the first of two in a shell or a template: "HOME/" in "$HOME/$USER", "{a}" in "${a}${b}".
	variable = regexp.MustCompile(`[-–—/:;,.=(+]$|^\{\w+\}$|^[A-Z_]{2,}$`)
)

// inProse is asCode with Pandoc's rule for one dollar: no space on its inner side, and no
// digit after the second. Some more tests keep out what that would still take.
func inProse(before rune, text string, size int) (tex string, length int) {
	if size == 1 && strings.HasPrefix(text, "$`") { // as on GitHub
		if tex, _, ok := strings.Cut(text[2:], "`$"); ok && !strings.Contains(tex, "`") {
			return tex, len(tex) + 4
		}
	}
	end := closingDollar(text, size)
	if size > 2 || end < 0 || run(text[end:]) < size {
		return "", 0
	}
	tex, length = text[size:end], end+size
	var after byte
	if length < len(text) {
		after = text[length]
	}
	switch {
	case strings.TrimSpace(tex) == "" || strings.Contains(tex, "`"):
	case size == 2 && (after == '$' || sentence.MatchString(tex) || words.MatchString(tex)):
	case size == 2:
		return strings.TrimSpace(tex), length
	case util.IsSpace(tex[0]) || util.IsSpace(tex[len(tex)-1]) || util.IsNumeric(after):
	case before < 0x80 && util.IsAlphaNumeric(byte(before)) && !strings.ContainsAny(tex, `\^_`): // US$5, but H$_2$O
	case (util.IsAlphaNumeric(after) || after == '{') && variable.MatchString(tex):
	case sentence.MatchString(tex) || strings.Contains(tex, "](") && !strings.Contains(tex, "["):
	default:
		return tex, length
	}
	return "", 0
}

// closingDollar returns the first dollar from an offset on that has no backslash, or -1.
// It passes over those in braces, as in \text{if $x$}, if the braces pair up.
func closingDollar(text string, from int) int {
	first, depth := -1, 0
	for i := from; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '{':
			depth++
		case '}':
			depth--
		case '$':
			if depth <= 0 {
				return i
			}
			if first < 0 {
				first = i
			}
		}
	}
	return first
}

type block struct {
	ast.BaseBlock
	Formula
	meta          string
	fence, indent int
	lines         []byte
}

func (*block) Kind() ast.NodeKind              { return kindBlock }
func (n *block) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }

func (n *block) Mdast([]*mdast.Node) []*mdast.Node {
	return []*mdast.Node{mdast.Literal("math", n.TeX).With("meta", mdast.OrNull(n.meta))}
}

// blockParser reads TeX between lines of dollars. In prose, those lines may hold some of it.
type blockParser struct{ rule Rule }

func (blockParser) Trigger() []byte             { return []byte("$") }
func (blockParser) CanInterruptParagraph() bool { return true }
func (blockParser) CanAcceptIndentedLine() bool { return false }

func (p blockParser) Open(_ ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, at := reader.PeekLine()
	indent := max(pc.BlockOffset(), 0)
	fence := run(line[indent:])
	rest := bytes.TrimLeft(line[indent+fence:], " \t")
	if fence < 2 || bytes.Contains(rest, []byte("$")) {
		return nil, parser.NoChildren
	}
	n := &block{Formula: Formula{Display: true, Start: at.Start - at.Padding + indent, End: at.Stop}, fence: fence, indent: indent}
	switch {
	case p.rule != Prose:
		n.meta = strings.TrimSuffix(string(rest), "\n")
	case fence > 2 || endsFormula(pc.LastOpenedBlock().Node, reader.Source()) || !isClosed(reader.Source()[at.Stop:], len(bytes.TrimSpace(rest)) > 0):
		return nil, parser.NoChildren
	case !util.IsBlank(rest):
		n.lines = append(n.lines, rest...)
	}
	reader.AdvanceToEOL()
	return n, parser.NoChildren
}

// endsFormula reports whether a paragraph has dollars that the next line is to close.
func endsFormula(open ast.Node, source []byte) bool {
	return open != nil && ast.IsParagraph(open) && bytes.Count(open.Lines().Value(source), []byte("$$"))%2 == 1
}

// isClosed reports whether the next two dollars end their line, and if so asked, their paragraph.
func isClosed(rest []byte, inParagraph bool) bool {
	tex, after, found := bytes.Cut(rest, []byte("$$"))
	after, _, _ = bytes.Cut(after, []byte("\n"))
	return found && util.IsBlank(after) && (!inParagraph || !bytes.Contains(tex, []byte("\n\n")) && !bytes.HasPrefix(tex, []byte("\n")))
}

func (p blockParser) Continue(node ast.Node, reader text.Reader, _ parser.Context) parser.State {
	n := node.(*block)
	line, at := reader.PeekLine()
	width, _ := util.IndentWidth(line, reader.LineOffset())
	trimmed := bytes.TrimSpace(line)
	for i := 0; i < n.indent && len(line) > 0 && line[0] == ' '; i++ {
		line = line[1:]
	}
	reader.AdvanceToEOL()
	n.End = at.Stop
	switch {
	case run(trimmed) >= n.fence && run(trimmed) == len(trimmed) && (width < 4 || p.rule == Prose):
		return parser.Close
	case p.rule == Prose && bytes.HasSuffix(trimmed, []byte("$$")):
		n.lines = append(n.lines, bytes.TrimSuffix(bytes.TrimRight(line, " \t\n"), []byte("$$"))...)
		return parser.Close
	}
	n.lines = append(n.lines, line...)
	return parser.Continue | parser.NoChildren
}

func (blockParser) Close(node ast.Node, _ text.Reader, _ parser.Context) {
	n := node.(*block)
	n.TeX = strings.TrimSuffix(string(n.lines), "\n")
}
