package content

import (
	"slices"

	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/util"

	"github.com/kastro-ssg/kastro/pkg/internal/content/directive"
	"github.com/kastro-ssg/kastro/pkg/internal/content/tex"
)

// rules are how a kind of site reads Markdown. A Dialect gets what the specifications
// say. A Kastro site gets what the author meant, where CommonMark and GFM miss that.
type rules struct {
	gfm       bool
	additions bool // {#id} after a heading, alerts and admonitions
	flanking  flanking
	links     linkRules
	// looseNotes lets a footnote's label have spaces, and two labels differ only in case.
	looseNotes  bool
	joinsLines  bool                // a line break within Chinese or Japanese text is no space
	mendsHTML   bool                // raw HTML has its URLs resolved, and its self-closed elements ended
	typographer parser.InlineParser // nil leaves punctuation as typed
	math        tex.Rule
	directives  directive.Rule
	forMdast    bool // nodes get their spans, and footnotes and alerts stay as they were typed
}

// commonMark returns the syntax that Markdown has and MDX does not.
func (r *rules) commonMark() Syntax {
	htmlBlocks := parser.NewHTMLBlockParser()
	if r.mendsHTML {
		htmlBlocks = selfClosedBlocks{htmlBlocks}
	}
	return Syntax{
		Blocks:  []util.PrioritizedValue{util.Prioritized(parser.NewCodeBlockParser(), 500), util.Prioritized(htmlBlocks, 900)},
		Inlines: []util.PrioritizedValue{util.Prioritized(parser.NewRawHTMLParser(), 400)},
	}
}

func kastroRules(o Options) rules {
	r := rules{gfm: true, additions: true, flanking: flankingAsMeant, links: proseLinks, looseNotes: true, joinsLines: true, mendsHTML: true}
	if o.Smartypants {
		r.typographer = outsideCode{newTypographer()}
	}
	return r
}

// newParser returns a parser for a syntax. Only one with www finds links that start so.
func (r *rules) newParser(s Syntax, www bool) parser.Parser {
	setext, atx, quote := parser.NewSetextHeadingParser(), parser.NewATXHeadingParser(), parser.NewBlockquoteParser()
	if r.additions {
		setext, atx = headingParser{setext}, headingParser{atx}
	}
	if r.additions && !r.forMdast {
		quote = alertParser{quote}
	}
	blocks := append([]util.PrioritizedValue{
		util.Prioritized(setext, 100),
		util.Prioritized(parser.NewThematicBreakParser(), 200),
		util.Prioritized(parser.NewListParser(), 300),
		util.Prioritized(parser.NewListItemParser(), 400),
		util.Prioritized(atx, 600),
		util.Prioritized(parser.NewFencedCodeBlockParser(), 700),
		util.Prioritized(quote, 800),
		util.Prioritized(parser.NewParagraphParser(), 1000),
	}, s.Blocks...)
	inlines := []util.PrioritizedValue{
		util.Prioritized(parser.NewCodeSpanParser(), 100),
		util.Prioritized(parser.NewLinkParser(), 200),
		util.Prioritized(parser.NewAutoLinkParser(), 300),
		util.Prioritized(delimiterParser{"*_", emphasis{}, r.flanking}, 500),
	}
	for _, p := range s.Inlines {
		inlines = append(inlines, util.Prioritized(tagTracker{p.Value.(parser.InlineParser)}, p.Priority))
	}
	if r.additions && r.directives == "" {
		blocks = append(blocks, util.Prioritized(admonitionParser{}, 850))
	}
	mathBlocks, mathInlines := r.math.Parsers()
	directiveBlocks, directiveInlines := r.directives.Parsers()
	blocks, inlines = slices.Concat(blocks, mathBlocks, directiveBlocks), slices.Concat(inlines, mathInlines, directiveInlines)
	paragraphs := []util.PrioritizedValue{util.Prioritized(limitedDefinitions{parser.LinkReferenceParagraphTransformer}, 100)}
	if r.gfm {
		task := extension.NewTaskCheckBoxParser()
		if r.forMdast {
			task = strictTask{task}
		}
		blocks = append(blocks, util.Prioritized(noteParser{extension.NewFootnoteBlockParser(), r.looseNotes}, 999))
		inlines = append(inlines,
			util.Prioritized(task, 0),
			util.Prioritized(noteReferenceParser{}, 101),
			util.Prioritized(delimiterParser{"~", strikethrough{}, r.flanking}, 500))
		paragraphs = append(paragraphs, util.Prioritized(limitedTable{extension.NewTableParagraphTransformer()}, 200))
	}
	for i := range blocks {
		blocks[i].Value = limitedBlock{blocks[i].Value.(parser.BlockParser)}
	}
	for i := range inlines {
		inlines[i].Value = limitInline(inlines[i].Value.(parser.InlineParser))
	}
	if r.gfm {
		inlines = append(inlines, util.Prioritized(bareLinkParser{&r.links, www}, 999))
	}
	if r.typographer != nil {
		inlines = append(inlines, util.Prioritized(r.typographer, 9999))
	}
	transformers := []util.PrioritizedValue{util.Prioritized(noteCollector{}, 999)}
	if r.forMdast {
		transformers = nil
		noteSpans(blocks, inlines)
	}
	return parser.NewParser(
		parser.WithBlockParsers(blocks...),
		parser.WithInlineParsers(inlines...),
		parser.WithParagraphTransformers(paragraphs...),
		parser.WithASTTransformers(transformers...),
	)
}
