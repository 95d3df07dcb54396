package content

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// bareLinkParser makes links of the URLs and e-mail addresses in text. It is called at
// the ":" of a scheme, the "." of "www." or an "@", and takes back what came before that.
//
// Two kinds of place must wait for the end of their block: those after a "[", which may
// turn out to be a link's text, and an address before a "_", which may end emphasis.
type bareLinkParser struct {
	rules *linkRules
	www   bool
}

// waitingKey holds the offsets of those places.
var waitingKey = parser.NewContextKey()

func (p bareLinkParser) Trigger() []byte {
	if p.www {
		return []byte(":@.")
	}
	return []byte(":@")
}

func (p bareLinkParser) Parse(parent ast.Node, block text.Reader, pc parser.Context) ast.Node {
	line, at := block.PeekLine()
	source, stop := block.Source(), at.Start+len(bytes.TrimRight(line, "\n"))
	start, ok := p.rules.start(source, at.Start)
	if !ok || p.rules.prose && (openTagsOf(pc).links > 0 || isInFailedLink(source[:start])) {
		return nil
	}
	end := -1
	if !pc.IsInLinkLabel() {
		end = p.end(source[:stop], start, at.Start, pc)
	}
	if end < 0 {
		waiting, _ := pc.Get(waitingKey).([]int)
		pc.Set(waitingKey, append(waiting, at.Start))
		return nil
	}
	takeBack(parent, start, pc)
	block.Advance(end - at.Start)
	return newBareLink(source, start, at.Start, end)
}

// isInFailedLink reports whether what follows a text was meant as the destination of a
// link, as in [a](https://example.com/my file). A link to its first word would mislead.
func isInFailedLink(before []byte) bool {
	return bytes.HasSuffix(before, []byte("](")) || bytes.HasSuffix(before, []byte("<"))
}

// end is the rules' end, within the limits of the parse.
func (p bareLinkParser) end(source []byte, start, mark int, pc parser.Context) int {
	word := source[mark:]
	if space := bytes.IndexByte(word, ' '); space >= 0 {
		word = word[:space]
	}
	if !limitsOf(pc).spend(int64(len(word)), mark) {
		return -1
	}
	return p.rules.end(source, start, mark)
}

// takeBack removes what a block has from an offset on.
func takeBack(parent ast.Node, start int, pc parser.Context) {
	for {
		switch n := parent.LastChild().(type) {
		case *parser.Delimiter: // as in a_b@example.com
			if n.Segment.Start < start {
				return
			}
			pc.RemoveDelimiter(n)
		case *ast.Text:
			if n.Segment.Start < start {
				n.Segment.Stop = min(n.Segment.Stop, start)
				return
			}
			parent.RemoveChild(parent, n)
		case *ast.String: // the typographer's, as in a--b@example.com
			if before, ok := n.PreviousSibling().(*ast.Text); !ok || before.Segment.Stop <= start {
				return
			}
			parent.RemoveChild(parent, n)
		default:
			return
		}
	}
}

func newBareLink(source []byte, start, mark, end int) ast.Node {
	link := ast.NewAutoLink(ast.AutoLinkURL, ast.NewTextSegment(text.NewSegment(start, end)))
	link.SetPos(start)
	switch {
	case source[mark] == '.':
		link.Protocol = []byte("http")
	case source[mark] == '@' && bytes.IndexByte(source[start:mark], ':') < 0:
		link.AutoLinkType = ast.AutoLinkEmail
	}
	return link
}

func (p bareLinkParser) CloseBlock(parent ast.Node, block text.Reader, pc parser.Context) {
	if waiting, _ := pc.Get(waitingKey).([]int); len(waiting) > 0 {
		pc.Set(waitingKey, nil)
		p.linkWaiting(parent, block.Source(), waiting, pc)
	}
}

// linkWaiting makes links at the waiting places that are plain text within a node, and
// returns the places after that text.
func (p bareLinkParser) linkWaiting(parent ast.Node, source []byte, waiting []int, pc parser.Context) []int {
	for child := parent.FirstChild(); child != nil && len(waiting) > 0; child = child.NextSibling() {
		n, ok := child.(*ast.Text)
		if !ok {
			if kind := child.Kind(); kind != ast.KindLink && kind != ast.KindImage && kind != ast.KindCodeSpan {
				waiting = p.linkWaiting(child, source, waiting, pc)
			}
			continue
		}
		for next := n.NextSibling(); next != nil && !n.SoftLineBreak() && !n.HardLineBreak() && n.Merge(next, source); next = n.NextSibling() {
			parent.RemoveChild(parent, next)
		}
		for ; len(waiting) > 0 && waiting[0] < n.Segment.Stop; waiting = waiting[1:] {
			mark := waiting[0]
			start, _ := p.rules.start(source, mark)
			if start < n.Segment.Start {
				continue
			}
			if end := p.end(source[:n.Segment.Stop], start, mark, pc); end >= 0 {
				parent.InsertBefore(parent, n, ast.NewTextSegment(n.Segment.WithStop(start)))
				parent.InsertBefore(parent, n, newBareLink(source, start, mark, end))
				n.Segment.Start = end
			}
		}
	}
	return waiting
}
