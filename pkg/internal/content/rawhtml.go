package content

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"golang.org/x/net/html"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// HTML ignores the slash in <video src="a.mp4" />. The element stays open, and takes in
// the rest of the page. This file ends such elements, and finds those that never end.

var (
	voidElements = strings.Fields("area base br col embed hr image img input link meta param source track wbr")
	// hidingElements do not show the markup that is inside them.
	hidingElements = strings.Fields("audio canvas iframe noscript object script select style template textarea title video")
)

// rawTag is a tag in a document's raw HTML.
type rawTag struct {
	node          ast.Node
	name          string
	kind          html.TokenType
	start, end    int // in the node's text
	hasAttributes bool
}

// rawTags returns the tags of the elements that need an end tag, but for SVG's and MathML's.
func (t *Tree) rawTags() (tags []rawTag) {
	foreign := 0
	for _, n := range t.raw {
		raw, _ := t.rawHTML(n)
		tokens := html.NewTokenizer(strings.NewReader(raw))
		for end, kind := 0, tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
			start := end
			end += len(tokens.Raw())
			name, hasAttributes := tokens.TagName()
			if kind == html.SelfClosingTagToken {
				tokens.NextIsNotRawText()
			}
			switch name := string(name); {
			case name == "svg" || name == "math":
				foreign = max(0, foreign+nesting(kind))
			case name != "" && foreign == 0 && !slices.Contains(voidElements, name):
				tags = append(tags, rawTag{n, name, kind, start, end, hasAttributes})
			}
		}
	}
	return tags
}

// nesting returns how many more elements are open after a token.
func nesting(kind html.TokenType) int {
	switch kind {
	case html.StartTagToken:
		return 1
	case html.EndTagToken:
		return -1
	}
	return 0
}

// mayNeedMending spares most raw HTML the tokenizer.
func (t *Tree) mayNeedMending(n ast.Node) bool {
	raw, _ := t.rawHTML(n)
	for piece := range strings.SplitSeq(raw, "<") {
		name := strings.ToLower(piece[:strings.IndexAny(piece+">", " \t\n/>")])
		if slices.Contains(hidingElements, name) || strings.Contains(piece, "/>") && !slices.Contains(voidElements, name) {
			return true
		}
	}
	return false
}

// mends is what a document's raw HTML lacks.
type mends struct {
	selfClosed map[ast.Node][]rawTag // those that need an end tag
	unclosed   *rawTag               // the first that would hide the rest of the page
}

func (t *Tree) findMends() (m mends) {
	if !t.markdown.rules.mendsHTML || !slices.ContainsFunc(t.raw, t.mayNeedMending) {
		return m
	}
	tags, open := t.rawTags(), map[string]int{}
	for _, tag := range tags {
		open[tag.name] += nesting(tag.kind)
	}
	m.selfClosed = map[ast.Node][]rawTag{}
	// From the end, since an end tag to spare belongs to the nearest tag before it.
	ends, allEnds := map[string]int{}, 0
	for _, tag := range slices.Backward(tags) {
		hides := slices.Contains(hidingElements, tag.name)
		switch {
		case tag.kind == html.EndTagToken:
			ends[tag.name]++
			allEnds++
		case tag.kind == html.StartTagToken && ends[tag.name] > 0:
			ends[tag.name]--
			allEnds--
		case tag.kind == html.StartTagToken:
			// The end of any element around one of these three ends it too.
			isEnded := allEnds > 0 || tag.node.Parent() != t.root || tag.node.NextSibling() == nil
			if hides && (!isEnded || !slices.Contains([]string{"audio", "canvas", "video"}, tag.name)) {
				m.unclosed = &tag
			}
		case ends[tag.name] > 0 && open[tag.name] < 0: // as in <video />…</video>
			ends[tag.name]--
			allEnds--
			open[tag.name]++
		case hides || tag.hasAttributes: // a bare <p/> is typed to start a paragraph
			m.selfClosed[tag.node] = append(m.selfClosed[tag.node], tag)
		}
	}
	return m
}

// endTags adds to the text of a raw node the end tags that it lacks.
func (m mends) endTags(n ast.Node, raw string) string {
	tags := m.selfClosed[n]
	if len(tags) == 0 {
		return raw
	}
	var out strings.Builder
	done := 0
	for _, tag := range slices.Backward(tags) {
		out.WriteString(raw[done:tag.end] + "</" + tag.name + ">")
		done = tag.end
	}
	return out.String() + raw[done:]
}

// Warning tells of an element in raw HTML that would hide the rest of the page. It may be nil.
func (t *Tree) Warning() error {
	tag := t.mends.unclosed
	if tag == nil {
		return nil
	}
	_, lines := t.rawHTML(tag.node)
	return diag.Warningf(diag.At(t.doc.File, t.doc.Text, t.origin(lines)(tag.start)), "<%s> is never closed, so a browser does not show what follows it as part of the page", tag.name).
		WithHint("End it with </%s>. To show the tag as text, put it in backticks.", tag.name)
}

// origin returns a function from rising offsets in a raw node's text to offsets in the
// document's. Lines lose their quote marks and indentation, so it goes line by line.
func (t *Tree) origin(lines []text.Segment) func(int) int {
	lineStart := 0
	return func(offset int) int {
		for len(lines) > 1 && offset >= lineStart+lines[0].Len() {
			lineStart, lines = lineStart+lines[0].Len(), lines[1:]
		}
		return t.doc.BodyOffset + lines[0].Start + min(max(0, offset-lineStart-lines[0].Padding), lines[0].Stop-lines[0].Start-1)
	}
}

var selfClosedLine = regexp.MustCompile(`^\s*<\w+[^<>]*/>\s*$`)

// selfClosedBlocks ends the block of <script src="a.js" /> at the next empty line.
// CommonMark would take all Markdown up to a </script> for its content.
type selfClosedBlocks struct{ parser.BlockParser }

func (p selfClosedBlocks) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, _ := reader.PeekLine()
	n, state := p.BlockParser.Open(parent, reader, pc)
	if block, ok := n.(*ast.HTMLBlock); ok && block.HTMLBlockType == ast.HTMLBlockType1 && bytes.Contains(line, []byte("/>")) && selfClosedLine.Match(line) {
		block.HTMLBlockType = ast.HTMLBlockType7
	}
	return n, state
}
