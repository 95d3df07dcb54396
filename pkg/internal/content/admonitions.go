package content

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// fenceAttribute is the colons that opened an admonition. An indented one has none.
const fenceAttribute = "fence"

// Each mark has the groups fence, kind and title, the last in several spellings.
var (
	fencedMark   = regexp.MustCompile(`^\s*(:{3,}) *([A-Za-z]+)(?:\[(.*)\]|\{title="(.*)"\}|[ \t]+(\S.*?))?\s*$`)
	indentedMark = regexp.MustCompile(`^\s*()(?:!!!|\?\?\?\+?) +([A-Za-z]+)(?: +inline(?: +end)?)?(?: +"(.*)")?\s*$`)
)

// alertFor returns the kind of alert that is nearest to a kind of admonition, or "".
func alertFor(kind string) string {
	switch kind {
	case "note", "tip", "important", "warning", "caution":
		return kind
	case "info", "abstract", "summary", "question", "example", "quote", "details":
		return "note"
	case "hint", "success":
		return "tip"
	case "attention":
		return "warning"
	case "danger", "error", "failure", "bug":
		return "caution"
	}
	return ""
}

// admonitionParser reads other tools' spellings of an alert: Docusaurus's and
// VitePress's between lines of colons, and MkDocs's, which is indented.
//
//	:::tip[Title]        !!! tip "Title"
//	Text                     Text
//	:::
type admonitionParser struct{}

func (admonitionParser) Trigger() []byte { return []byte(":!?") }

func (admonitionParser) Open(_ ast.Node, reader text.Reader, _ parser.Context) (ast.Node, parser.State) {
	line, at := reader.PeekLine()
	m := fencedMark.FindSubmatchIndex(line)
	if m == nil {
		if m = indentedMark.FindSubmatchIndex(line); m == nil {
			return nil, parser.NoChildren
		}
	}
	kind := strings.ToLower(string(line[m[4]:m[5]]))
	if alertFor(kind) == "" {
		return nil, parser.NoChildren
	}
	title := ast.NewParagraph()
	title.SetAttributeString(titleAttribute, kind)
	start := at.Start - at.Padding // the line begins with what is left of a tab
	for bounds := range slices.Chunk(m[6:], 2) {
		if bounds[0] < bounds[1] {
			title.Lines().Append(text.NewSegment(start+bounds[0], start+bounds[1]))
		}
	}
	alert := ast.NewBlockquote()
	alert.SetAttributeString(alertAttribute, alertFor(kind))
	alert.SetAttributeString(fenceAttribute, string(line[m[2]:m[3]]))
	alert.AppendChild(alert, title)
	reader.AdvanceToEOL()
	return alert, parser.HasChildren
}

func (admonitionParser) Continue(alert ast.Node, reader text.Reader, pc parser.Context) parser.State {
	line, _ := reader.PeekLine()
	switch {
	case attribute(alert, fenceAttribute) != "":
		if isClosedBy(alert, bytes.TrimSpace(line), pc.OpenedBlocks()) {
			reader.AdvanceToEOL()
			return parser.Close
		}
	case !util.IsBlank(line):
		indent, padding := util.IndentPosition(line, reader.LineOffset(), 4)
		if indent < 0 {
			return parser.Close
		}
		reader.AdvanceAndSetPadding(indent, padding)
	}
	return parser.Continue | parser.HasChildren
}

// isClosedBy reports whether a line ends an alert, and not one inside it, and is not code.
func isClosedBy(alert ast.Node, line []byte, opened []parser.Block) bool {
	if len(line) < 3 || len(bytes.TrimLeft(line, ":")) > 0 {
		return false
	}
	for _, block := range slices.Backward(opened) {
		if block.Node.Kind() == ast.KindFencedCodeBlock {
			return false
		}
		if fence := attribute(block.Node, fenceAttribute); fence != "" {
			return block.Node == alert && len(line) >= len(fence)
		}
	}
	return false
}

func (admonitionParser) Close(ast.Node, text.Reader, parser.Context) {}

func (admonitionParser) CanInterruptParagraph() bool { return true }

func (admonitionParser) CanAcceptIndentedLine() bool { return false }
