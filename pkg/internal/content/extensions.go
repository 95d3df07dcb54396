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
	if lines.SetSliced(1, lines.Len()); lines.Len() == 0 {
		quote.RemoveChild(quote, first)
	}
}

// bareLinkParser asks goldmark's parser of bare URLs only about likely words.
type bareLinkParser struct{ parser.InlineParser }

func (p bareLinkParser) Parse(parent ast.Node, block text.Reader, pc parser.Context) ast.Node {
	line, at := block.PeekLine()
	// The destination of a link that failed to parse stays text.
	if line[0] == '(' && at.Start > 0 && block.Source()[at.Start-1] == ']' {
		return nil
	}
	// No address has more than 64 characters before its @.
	for i, c := range line[1:min(len(line), 66)] {
		if c == ' ' {
			break
		}
		if c == '@' || c == ':' || c == '.' && i < 4 {
			return p.InlineParser.Parse(parent, block, pc)
		}
	}
	return nil
}

func newTypographer() parser.InlineParser {
	return extension.NewTypographerParser(extension.WithTypographicSubstitutions(map[extension.TypographicPunctuation]string{
		extension.LeftSingleQuote: "‘", extension.RightSingleQuote: "’", extension.Apostrophe: "’",
		extension.LeftDoubleQuote: "“", extension.RightDoubleQuote: "”",
		extension.EnDash: "–", extension.EmDash: "—", extension.Ellipsis: "…",
		extension.LeftAngleQuote: "<<", extension.RightAngleQuote: ">>",
	}))
}
