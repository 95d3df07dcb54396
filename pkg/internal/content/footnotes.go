package content

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// Footnotes are goldmark's nodes, read as GFM reads them: labels match in any case, the
// first definition counts, and notes are numbered in the order in which a reader meets them.

// notes is what a document defines, and where it refers to that.
type notes struct {
	all     []*east.Footnote
	byLabel map[string]*east.Footnote // folded, and with loose rules as typed too
	targets map[*east.FootnoteLink]*east.Footnote
}

var notesKey = parser.NewContextKey()

func foldLabel(label []byte) string {
	return strings.ToLower(string(util.DoFullUnicodeCaseFolding(label)))
}

// noteLabel returns the label of the [^label] that a line starts with, or nil.
func noteLabel(line []byte) []byte {
	const maxLength = 999
	rest, ok := bytes.CutPrefix(line, []byte("[^"))
	for i := 0; ok && i < min(len(rest), maxLength) && rest[i] != '['; i++ {
		if rest[i] == ']' && !util.IsBlank(rest[:i]) {
			return rest[:i]
		} else if rest[i] == '\\' {
			i++
		}
	}
	return nil
}

// noteParser reads a definition. goldmark's parser knows which lines go on with one.
type noteParser struct {
	parser.BlockParser
	loose bool
}

func (p noteParser) Open(_ ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, _ := reader.PeekLine()
	start := max(pc.BlockOffset(), 0)
	label := noteLabel(line[start:])
	if label == nil || !p.loose && bytes.ContainsAny(label, " \t") {
		return nil, parser.NoChildren
	}
	rest, ok := bytes.CutPrefix(line[start+len("[^]")+len(label):], []byte(":"))
	if !ok {
		return nil, parser.NoChildren
	}
	reader.Advance(len(line) - len(bytes.TrimLeft(rest, " \t")))
	found := pc.ComputeIfAbsent(notesKey, func() any {
		return &notes{byLabel: map[string]*east.Footnote{}, targets: map[*east.FootnoteLink]*east.Footnote{}}
	}).(*notes)
	note, keys := east.NewFootnote(label), []string{foldLabel(label)}
	if p.loose {
		keys = append(keys, "]"+string(label)) // no folded label starts so
	}
	for _, key := range keys {
		if found.byLabel[key] == nil {
			found.byLabel[key] = note
		}
	}
	found.all = append(found.all, note)
	return note, parser.HasChildren
}

func (noteParser) Close(ast.Node, text.Reader, parser.Context) {}

type noteReferenceParser struct{}

// Trigger has "!" so that "Look![^1]" does not start an image.
func (noteReferenceParser) Trigger() []byte { return []byte("![") }

func (noteReferenceParser) Parse(parent ast.Node, block text.Reader, pc parser.Context) ast.Node {
	found, _ := pc.Get(notesKey).(*notes)
	if found == nil {
		return nil
	}
	line, at := block.PeekLine()
	reference := bytes.TrimPrefix(line, []byte("!"))
	label := noteLabel(reference)
	note := cmp.Or(found.byLabel["]"+string(label)], found.byLabel[foldLabel(label)])
	if note == nil {
		return nil
	}
	if len(reference) < len(line) {
		ast.MergeOrAppendTextSegment(parent, at.WithStop(at.Start+1))
		block.Advance(1)
	}
	block.Advance(len("[^]") + len(label))
	link := east.NewFootnoteLink(0)
	found.targets[link] = note
	return link
}

// noteCollector numbers the notes that are referred to, and moves them to the end.
type noteCollector struct{}

func (noteCollector) Transform(root *ast.Document, _ text.Reader, pc parser.Context) {
	found, _ := pc.Get(notesKey).(*notes)
	if found == nil {
		return
	}
	for _, note := range found.all {
		note.Parent().RemoveChild(note.Parent(), note)
	}
	list, uses := east.NewFootnoteList(), map[*east.Footnote]int{}
	number := func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		if link, ok := n.(*east.FootnoteLink); ok && entering {
			note := found.targets[link]
			if uses[note] == 0 {
				list.Count++
				note.Index = list.Count
				list.AppendChild(list, note)
			}
			link.Index, link.RefIndex = note.Index, uses[note]
			uses[note]++
		}
		return ast.WalkContinue, nil
	}
	_ = ast.Walk(root, number) // it returns no error
	// A note may refer to others, which then join the list.
	for n := list.FirstChild(); n != nil; n = n.NextSibling() {
		_ = ast.Walk(n, number)
	}
	for note, count := range uses {
		var end ast.Node = note
		if last := note.LastChild(); last != nil && ast.IsParagraph(last) {
			end = last
		}
		for i := range count {
			back := east.NewFootnoteBacklink(note.Index)
			back.RefIndex = i
			end.AppendChild(end, back)
		}
	}
	if list.HasChildren() {
		root.AppendChild(root, list)
	}
}
