package content

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
)

// What Kastro adds to Markdown comes after the plugins, and only where they have left the
// plain element. So a plugin for code, alerts or ids finds what it expects, and has its way.

func (p *Processed) additions() {
	var headings []*Element
	p.root.walk(func(e *Element) bool {
		switch {
		case e.Kind == TextNode:
			e.Text = joinLines(e.Text)
		case e.is("pre"):
			p.highlight(e)
			return false
		case e.is("blockquote"):
			makeAlert(e)
		case e.depth() > 0:
			headings = append(headings, e)
		case e.is("li") && e.hasClass("task-list-item"):
			labelTask(e)
		}
		return e.Tag != "script" && e.Tag != "style" && e.Tag != "textarea"
	})
	p.nameHeadings(headings)
}

// codeIn returns the <code> of a <pre> and its language, if it is as Markdown makes it.
func codeIn(pre *Element) (code *Element, language string) {
	if !pre.is("pre") || len(pre.Children) != 1 || !pre.Children[0].is("code") {
		return nil, ""
	}
	code = pre.Children[0]
	if len(code.Children) != 1 || code.Children[0].Kind != TextNode || code.hasClass("hljs") {
		return nil, ""
	}
	for class := range strings.FieldsSeq(code.get("class")) {
		if name, ok := strings.CutPrefix(class, "language-"); ok {
			return code, name
		}
	}
	return code, ""
}

func (p *Processed) highlight(pre *Element) {
	code, typed := codeIn(pre)
	if code == nil {
		return
	}
	language := withoutOptions(typed)
	if language != typed {
		code.set("class", strings.Replace(code.get("class"), "language-"+typed, "language-"+language, 1))
	}
	if p.markdown.highlighter != nil {
		p.hasCode = true
		pre.set("class", strings.TrimSpace(pre.get("class")+" "+highlight.Class))
		if html, ok := p.markdown.highlight(language, code.Children[0].Text); ok {
			code.Kind, code.Text = coloured, html
		}
	}
	pre.set("tabindex", cmp.Or(pre.get("tabindex"), "0"))
}

// findMath marks the elements that remark-math would have made, if no plugin has rendered them.
func findMath(e *Element) bool {
	if code, language := codeIn(e); language == "math" {
		*e = Element{Kind: displayMath, Text: code.Children[0].Text, Offset: e.Offset}
	} else if e.is("code") && e.hasClass("language-math") && len(e.Children) == 1 {
		kind := inlineMath
		if e.hasClass("math-display") {
			kind = displayMath
		}
		*e = Element{Kind: kind, Text: e.Children[0].Text, Offset: e.Offset}
	}
	return true
}

// makeAlert does for a quote what alertParser does.
func makeAlert(quote *Element) {
	i := slices.IndexFunc(quote.Children, func(e *Element) bool { return e.Kind != TextNode })
	if i < 0 || len(quote.Attrs) > 0 {
		return
	}
	first := quote.Children[i]
	if !first.is("p") || len(first.Children) == 0 || first.Children[0].Kind != TextNode {
		return
	}
	m := alertMark.FindStringSubmatch(first.Children[0].Text)
	if m == nil {
		return
	}
	kind := strings.ToLower(m[1])
	first.Children[0].Text = strings.TrimLeft(first.Children[0].Text[len("[!]")+len(kind):], " \t")
	title := newElement("p", []Attr{{"class", "markdown-alert-title"}})
	title.Children, first.Children = cutLine(first.Children)
	if len(title.Children) == 0 {
		title.Children = []*Element{newText(alertTitle(kind))}
	}
	quote.Tag, quote.Attrs, quote.Children[i] = "div", []Attr{{"class", "markdown-alert markdown-alert-" + kind}, {"role", "note"}}, title
	if len(first.Children) > 0 {
		quote.Children = slices.Insert(quote.Children, i+1, newText("\n"), first)
	}
}

// cutLine parts some inline nodes at their first line break.
func cutLine(nodes []*Element) (line, rest []*Element) {
	for i, e := range nodes {
		before, after, isLast := strings.Cut(e.Text, "\n")
		switch {
		case e.is("br"):
		case e.Kind != TextNode:
			line = append(line, e)
		case before != "":
			line = append(line, newText(before))
		}
		if e.Kind == TextNode && isLast {
			return line, append([]*Element{newText(after)}, nodes[i+1:]...)
		}
	}
	return line, nil
}

func labelTask(item *Element) {
	holder := item
	if i := slices.IndexFunc(item.Children, func(e *Element) bool { return e.Kind != TextNode }); i >= 0 && item.Children[i].is("p") {
		holder = item.Children[i]
	}
	if len(holder.Children) == 0 || !holder.Children[0].is("input") || holder.Children[0].index("aria-label") >= 0 {
		return
	}
	line := holder.Children
	if end := slices.IndexFunc(line, (*Element).isBlock); end >= 0 {
		line = line[:end]
	}
	holder.Children[0].set("aria-label", cmp.Or(shorten(textIn(&Element{Children: line}), 80), "Task"))
}

// joinLines takes the line breaks out of Chinese and Japanese text; see Tree.joinsLines.
func joinLines(text string) string {
	var out []byte
	done := 0
	for i := 1; i < len(text)-1; i++ {
		if text[i] != '\n' || text[i-1] < utf8.RuneSelf && text[i+1] < utf8.RuneSelf {
			continue
		}
		before, _ := utf8.DecodeLastRuneInString(text[:i])
		if after, _ := utf8.DecodeRuneInString(text[i+1:]); needsNoSpace(before, after) {
			out, done = append(out, text[done:i]...), i+1
		}
	}
	if done == 0 {
		return text
	}
	return string(out) + text[done:]
}

// nameHeadings gives an id to each heading that has none.
func (p *Processed) nameHeadings(headings []*Element) {
	taken := slugs{}
	for _, e := range headings {
		if id := e.get("id"); id != "" {
			taken.unique(id)
		}
	}
	for _, e := range headings {
		h := Heading{Depth: e.depth(), Slug: e.get("id"), Text: textIn(e)}
		if h.Slug == "" {
			h.Slug = taken.unique(cmp.Or(Slugify(p.asTyped(e)), "section"))
			e.set("id", h.Slug)
		}
		if e.hasClass("sr-only") { // as over GFM's footnotes
			continue
		}
		p.headings = append(p.headings, h)
		if p.markdown.options.Anchors {
			e.Children = append(e.Children, newElement("a", anchorFor(h.Slug), newText("#")))
		}
	}
}

// asTyped returns the text of a heading, with the dashes that its line has in place of the typographer's.
func (p *Processed) asTyped(heading *Element) string {
	var f elementFlattener
	f.children(heading)
	text := strings.ReplaceAll(string(f.out), "\n", " ")
	if line, _, _ := strings.Cut(p.doc.Body[heading.Offset:], "\n"); p.markdown.options.Smartypants && strings.Contains(line, "--") {
		return strings.NewReplacer("–", "--", "—", "---").Replace(text)
	}
	return text
}
