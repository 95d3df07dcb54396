package content

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// The attributes that the parsers below leave on nodes.
const (
	idAttribute    = "id"    // a heading's own id
	alertAttribute = "alert" // a quote's kind of alert
	titleAttribute = "title" // the kind again, on the paragraph that is the alert's title
)

func attribute(n ast.Node, name string) string {
	v, _ := n.AttributeString(name)
	s, _ := v.(string)
	return s
}

var headingID = regexp.MustCompile(`(?:^|[ \t]+|\b)\{ ?#([^\s{}]+) ?\}\s*$`)

// headingParser takes {#id} off the end of a heading. goldmark's own option for
// that would also swallow text such as {a=b}.
type headingParser struct{ parser.BlockParser }

func (p headingParser) Close(n ast.Node, reader text.Reader, pc parser.Context) {
	p.BlockParser.Close(n, reader, pc)
	lines := n.Lines()
	if lines.Len() == 0 {
		return
	}
	last := lines.At(lines.Len() - 1)
	line := reader.Source()[last.Start:last.Stop]
	if bytes.IndexByte(line, '{') < 0 {
		return
	}
	if m := headingID.FindSubmatchIndex(line); m != nil && !bytes.HasSuffix(line[:m[0]], []byte(`\`)) {
		n.SetAttributeString(idAttribute, string(line[m[2]:m[3]]))
		lines.Set(lines.Len()-1, last.WithStop(last.Start+m[0]))
	}
}

var alertMark = regexp.MustCompile(`(?i)^\[!(note|tip|important|warning|caution)\](?:\s+|$)`)

// alertParser marks a quote that opens with [!NOTE] or the like. Text after the
// mark is the alert's title, which is how a page in another language names it.
type alertParser struct{ parser.BlockParser }

func (p alertParser) Close(quote ast.Node, reader text.Reader, pc parser.Context) {
	p.BlockParser.Close(quote, reader, pc)
	first, ok := quote.FirstChild().(*ast.Paragraph)
	if !ok || first.Lines().Len() == 0 {
		return
	}
	lines, source := first.Lines(), reader.Source()
	line := lines.At(0)
	m := alertMark.FindSubmatch(source[line.Start:line.Stop])
	if m == nil {
		return
	}
	kind := strings.ToLower(string(m[1]))
	quote.SetAttributeString(alertAttribute, kind)
	title := ast.NewParagraph()
	title.SetAttributeString(titleAttribute, kind)
	if line = line.WithStart(line.Start + len(m[0])); !line.IsEmpty() {
		title.Lines().Append(line.TrimRightSpace(source))
	}
	quote.InsertBefore(quote, first, title)
	lines.SetSliced(1, lines.Len())
	if lines.Len() == 0 {
		quote.RemoveChild(quote, first)
	}
}

func newTypographer() parser.InlineParser {
	return extension.NewTypographerParser(extension.WithTypographicSubstitutions(map[extension.TypographicPunctuation]string{
		extension.LeftSingleQuote: "‘", extension.RightSingleQuote: "’", extension.Apostrophe: "’",
		extension.LeftDoubleQuote: "“", extension.RightDoubleQuote: "”",
		extension.EnDash: "–", extension.EmDash: "—", extension.Ellipsis: "…",
		extension.LeftAngleQuote: "<<", extension.RightAngleQuote: ">>",
	}))
}

// outsideCode keeps the typographer out of raw elements such as <code> and <kbd>.
type outsideCode struct{ parser.InlineParser }

func (p outsideCode) Parse(parent ast.Node, block text.Reader, pc parser.Context) ast.Node {
	if openTagsOf(pc).code > 0 {
		return nil
	}
	return p.InlineParser.Parse(parent, block, pc)
}

// openTags counts the raw elements that are open in the block being parsed.
type openTags struct{ code, links int }

var openTagsKey = parser.NewContextKey()

func openTagsOf(pc parser.Context) openTags {
	open, _ := pc.Get(openTagsKey).(openTags)
	return open
}

// tagTracker keeps openTags for a parser of tags, be they HTML or JSX.
type tagTracker struct{ parser.InlineParser }

func (tagTracker) CloseBlock(_ ast.Node, _ text.Reader, pc parser.Context) { pc.Set(openTagsKey, nil) }

func (p tagTracker) Parse(parent ast.Node, block text.Reader, pc parser.Context) ast.Node {
	line, _ := block.PeekLine()
	n := p.InlineParser.Parse(parent, block, pc)
	if _, end := block.Position(); n == nil || line[0] != '<' || bytes.HasSuffix(block.Source()[:end.Start], []byte("/>")) {
		return n
	}
	name, isEnd := bytes.CutPrefix(line[1:], []byte("/"))
	if end := bytes.IndexAny(name, " \t\n>"); end >= 0 {
		name = name[:end]
	}
	open, change := openTagsOf(pc), 1
	if isEnd {
		change = -1
	}
	switch strings.ToLower(string(name)) {
	case "code", "kbd", "samp", "tt", "var", "pre", "script", "style", "textarea", "math":
		open.code = max(0, open.code+change)
	case "a":
		open.links = max(0, open.links+change)
	default:
		return n
	}
	pc.Set(openTagsKey, open)
	return n
}
