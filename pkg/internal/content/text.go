package content

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/util"
	"golang.org/x/net/html"

	"github.com/kastro-ssg/kastro/pkg/internal/content/tex"
)

func (t *Tree) text(n *ast.Text) string {
	s := t.doc.Body[n.Segment.Start:n.Segment.Stop]
	if n.IsRaw() {
		return s
	}
	return unescape(s)
}

// label returns the text of an autolink. Only an e-mail address has Markdown's backslashes.
func (t *Tree) label(n *ast.AutoLink) string {
	label := string(n.Label(t.source))
	if n.AutoLinkType == ast.AutoLinkEmail {
		return strings.ReplaceAll(label, `\`, "")
	}
	return label
}

func (t *Tree) codeSpan(n *ast.CodeSpan) string { return strings.ReplaceAll(t.codeLines(n), "\n", " ") }

// codeLines returns the text of a span of code, with its line breaks.
func (t *Tree) codeLines(n *ast.CodeSpan) string {
	var code strings.Builder
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		code.Write(child.(*ast.Text).Segment.Value(t.source))
	}
	s := code.String()
	if strings.Contains(s, `\|`) {
		for parent := n.Parent(); parent != nil; parent = parent.Parent() {
			if parent.Kind() == east.KindTableCell {
				return strings.ReplaceAll(s, `\|`, "|")
			}
		}
	}
	return s
}

var entity = regexp.MustCompile(`^&(?:#(\d{1,7})|#[xX]([[:xdigit:]]{1,6})|([[:alnum:]]{2,32}));`)

// unescape resolves Markdown's backslashes and entities, in one pass so that \&amp; keeps its name.
func unescape(s string) string {
	if strings.IndexByte(s, '\\') < 0 && strings.IndexByte(s, '&') < 0 {
		return s
	}
	out := make([]byte, 0, len(s))
	for i := 0; i < len(s); i++ {
		if s[i] == '\\' && i+1 < len(s) && util.IsPunct(s[i+1]) {
			i++
		} else if s[i] == '&' {
			if text, size := readEntity(s[i:min(len(s), i+34)]); size > 0 {
				out, i = append(out, text...), i+size-1
				continue
			}
		}
		out = append(out, s[i])
	}
	return string(out)
}

func readEntity(s string) (text string, size int) {
	m := entity.FindStringSubmatch(s)
	if m == nil {
		return "", 0
	}
	if m[3] != "" {
		if named, ok := util.LookUpHTML5EntityByName(m[3]); ok {
			return string(named.Characters), len(m[0])
		}
		return "", 0
	}
	base := 10
	if m[2] != "" {
		base = 16
	}
	code, _ := strconv.ParseInt(m[1]+m[2], base, 32)
	return string(util.ToValidRune(rune(code))), len(m[0])
}

// Quoting is a node of a Syntax whose text may be known before any code runs.
type Quoting interface{ Quoted(*Document) string }

// flattener gathers the text that a reader sees.
type flattener struct {
	tree    *Tree
	images  bool // take their alt text
	asTyped bool // undo the typographer's dashes and keep line breaks, so that neither changes an anchor
	// visit, if set, sees each node first, and may skip it by returning false.
	visit  func(ast.Node) bool
	hidden bool // inside a script or a style
	out    []byte
}

// plainText returns the text inside a node, on one line.
func (t *Tree) plainText(n ast.Node) string {
	f := flattener{tree: t}
	f.children(n)
	return f.take()
}

// take returns the text so far with its white space collapsed, and starts anew.
func (f *flattener) take() string {
	out := f.out[:0]
	for _, c := range f.out {
		if c > ' ' {
			out = append(out, c)
		} else if len(out) > 0 && out[len(out)-1] != ' ' {
			out = append(out, ' ')
		}
	}
	f.out = f.out[:0]
	return strings.TrimSuffix(string(out), " ")
}

func (f *flattener) children(n ast.Node) {
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		if f.visit == nil || f.visit(child) {
			f.node(child)
		}
	}
}

func (f *flattener) add(text string) {
	if !f.hidden {
		f.out = append(f.out, text...)
	}
}

func (f *flattener) node(node ast.Node) {
	switch n := node.(type) {
	case *ast.Text:
		f.add(f.tree.text(n))
		if n.HardLineBreak() || n.SoftLineBreak() && (f.asTyped || !f.tree.joinsLines(n)) {
			f.add(" ")
		}
	case *ast.String:
		switch text := string(n.Value); {
		case f.asTyped && text == "–":
			f.add("--")
		case f.asTyped && text == "—":
			f.add("---")
		default:
			f.add(text)
		}
	case *ast.CodeSpan:
		f.add(f.tree.codeSpan(n))
	case *ast.AutoLink:
		f.add(f.tree.label(n))
	case *ast.Image:
		if f.images {
			f.children(n)
		}
	case *ast.CodeBlock, *ast.FencedCodeBlock:
		f.out = append(f.out, n.Lines().Value(f.tree.source)...)
	case *ast.RawHTML, *ast.HTMLBlock:
		raw, _ := f.tree.rawHTML(n)
		f.html(raw)
	case tex.Node:
		f.add(n.Math().TeX)
	case Quoting:
		f.add(n.Quoted(f.tree.doc))
	default:
		f.children(n)
	}
	if node.Type() != ast.TypeInline {
		f.hidden = false
		f.add(" ")
	}
}

func (f *flattener) html(raw string) {
	tokens := html.NewTokenizer(strings.NewReader(raw))
	for kind := tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		if kind == html.TextToken {
			f.add(string(tokens.Text()))
			continue
		}
		switch name, _ := tokens.TagName(); string(name) {
		case "script", "style", "template", "noscript", "iframe":
			f.hidden = kind == html.StartTagToken
		case "br", "p", "div", "li", "dt", "dd", "td", "th", "summary", "figcaption", "h1", "h2", "h3", "h4", "h5", "h6":
			f.add(" ")
		}
	}
}

// shorten cuts text to at most limit characters and an ellipsis: at a space, or
// anywhere in a script that has none.
func shorten(text string, limit int) string {
	count, space := 0, 0
	for i, r := range text {
		if r == ' ' && count > limit*3/4 {
			space = i
		}
		count++
		if count > limit && !unicode.Is(unicode.M, r) {
			if space == 0 {
				space = i
			}
			return strings.TrimRight(text[:space], " ,;:.、，。") + "…"
		}
	}
	return text
}

// countWords counts words, and apart from them the characters of Chinese and
// Japanese, which put no spaces between words.
func countWords(text []byte) (words, characters int) {
	inWord := false
	for i := 0; i < len(text); i++ {
		c := text[i]
		letter, gap := c|0x20 >= 'a' && c|0x20 <= 'z' || isDigit(c), c <= ' '
		if c >= utf8.RuneSelf {
			r, size := utf8.DecodeRune(text[i:])
			i += size - 1
			if r >= 0x2e80 && (r == 'ー' || unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana)) {
				characters++
				gap = true
			} else {
				letter, gap = unicode.IsLetter(r) || unicode.IsDigit(r), unicode.IsSpace(r)
			}
		}
		if gap {
			inWord = false
		} else if letter && !inWord {
			inWord = true
			words++
		}
	}
	return words, characters
}
