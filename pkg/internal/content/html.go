package content

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
	"golang.org/x/net/html"
)

// HTML returns the document as HTML. resolve, unless nil, may rewrite the
// destination of each link and image, those in raw HTML too; what it returns is
// percent-encoded where it needs to be. hasCode says whether the page needs
// Markdown.CSS.
func (t *Tree) HTML(resolve func(Link) string) (html string, hasCode bool, err error) {
	w := htmlWriter{tree: t, resolve: resolve}
	if w.exact = t.markdown.astro != nil; w.exact {
		w.resolve = nil
	}
	w.out.Grow(len(t.source) * 3 / 2)
	if hasCode, err = t.Render(&w, resolve); err != nil {
		return "", false, err
	}
	return w.out.String(), hasCode, nil
}

type htmlWriter struct {
	tree    *Tree
	resolve func(Link) string
	exact   bool // it adds no line ends
	out     strings.Builder
}

func (w *htmlWriter) Open(tag string, attrs []Attr) {
	w.out.WriteByte('<')
	w.out.WriteString(tag)
	for _, a := range attrs {
		w.out.WriteByte(' ')
		w.out.WriteString(a.Name)
		w.out.WriteString(`="`)
		w.escape(a.Value, true)
		w.out.WriteByte('"')
	}
	w.out.WriteByte('>')
}

func (w *htmlWriter) Close(tag string) {
	w.out.WriteString("</")
	w.out.WriteString(tag)
	w.out.WriteByte('>')
	switch tag {
	case "a", "code", "del", "em", "strong", "sup", "td", "th":
	default:
		w.endLine()
	}
}

func (w *htmlWriter) endLine() {
	if !w.exact {
		w.out.WriteByte('\n')
	}
}

func (w *htmlWriter) Void(tag string, attrs []Attr) {
	if w.Open(tag, attrs); tag == "hr" {
		w.endLine()
	}
}

func (w *htmlWriter) Filled(tag string, attrs []Attr, html string) {
	w.Open(tag, attrs)
	w.out.WriteString(html)
	w.Close(tag)
}

func (w *htmlWriter) Text(text string) { w.escape(text, false) }

func (w *htmlWriter) escape(s string, inQuotes bool) {
	done := 0
	for i := range len(s) {
		var entity string
		switch c := s[i]; {
		case c > '>':
			continue
		case c == '&':
			entity = "&amp;"
		case c == '<':
			entity = "&lt;"
		case c == '>':
			entity = "&gt;"
		case c == '"' && inQuotes:
			entity = "&quot;"
		case c == 0:
			entity = "\ufffd"
		default:
			continue
		}
		w.out.WriteString(s[done:i])
		w.out.WriteString(entity)
		done = i + 1
	}
	w.out.WriteString(s[done:])
}

func (w *htmlWriter) Foreign(n ast.Node) {
	raw, lines := w.tree.rawHTML(n)
	if w.resolve == nil || !strings.Contains(raw, "=") {
		w.out.WriteString(raw)
		return
	}
	// Lines lose their quote marks and indentation, so offsets go line by line.
	lineStart := 0
	origin := func(offset int) int {
		for len(lines) > 1 && offset >= lineStart+lines[0].Len() {
			lineStart, lines = lineStart+lines[0].Len(), lines[1:]
		}
		return w.tree.doc.BodyOffset + lines[0].Start + offset - lineStart - lines[0].Padding
	}
	tokens := html.NewTokenizer(strings.NewReader(raw))
	done := 0
	for kind := tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		token := raw[done : done+len(tokens.Raw())]
		if kind == html.StartTagToken || kind == html.SelfClosingTagToken {
			name, _ := tokens.TagName()
			w.tag(token, string(name), func(offset int) int { return origin(done + offset) })
		} else {
			w.out.WriteString(token)
		}
		done += len(token)
	}
	w.out.WriteString(raw[done:])
}

var (
	tagAttribute = regexp.MustCompile(`([^\s/>="']+)\s*=\s*("[^"]*"|'[^']*'|[^\s>]+)`)
	srcsetEntry  = regexp.MustCompile(`([^\s,](?:\S*[^\s,])?)(?:\s[^,]*)?`)
)

// tag writes a start tag as it was typed, but for the URLs that resolve changes.
func (w *htmlWriter) tag(tag, name string, origin func(int) int) {
	done := 0
	for _, m := range tagAttribute.FindAllStringSubmatchIndex(tag, -1) {
		key, typed := strings.ToLower(tag[m[2]:m[3]]), tag[m[4]:m[5]]
		if key != "href" && key != "src" && key != "poster" && key != "srcset" {
			continue
		}
		// Only the tokenizer knows that &copy in ?a&copy=1 is no entity.
		tokens := html.NewTokenizer(strings.NewReader("<a a=" + typed + ">"))
		tokens.Next()
		_, decoded, _ := tokens.TagAttr()
		old, offset := strings.TrimSpace(string(decoded)), origin(m[4])
		resolve := func(dest string) string {
			image := name == "img" || key == "poster" || key == "srcset"
			if to := w.resolve(Link{Dest: dest, Image: image, Offset: offset}); to != dest {
				return escapeURL(to)
			}
			return dest
		}
		var now string
		if key == "srcset" {
			now = srcsetEntry.ReplaceAllStringFunc(old, func(entry string) string {
				dest := srcsetEntry.FindStringSubmatch(entry)[1]
				return resolve(dest) + entry[len(dest):]
			})
		} else {
			now = resolve(old)
		}
		if now != old {
			w.out.WriteString(tag[done:m[4]] + `"`)
			w.escape(now, true)
			w.out.WriteByte('"')
			done = m[5]
		}
	}
	w.out.WriteString(tag[done:])
}

// rawHTML returns the text of a raw HTML node and its lines, or nothing for any other node.
func (t *Tree) rawHTML(node ast.Node) (string, []text.Segment) {
	var lines []text.Segment
	switch n := node.(type) {
	case *ast.RawHTML:
		lines = n.Segments.Sliced(0, n.Segments.Len())
	case *ast.HTMLBlock:
		lines = append(lines, n.Lines().Sliced(0, n.Lines().Len())...)
		if n.HasClosure() {
			lines = append(lines, n.ClosureLine)
		}
	}
	var raw strings.Builder
	for _, line := range lines {
		raw.Write(line.Value(t.source))
	}
	return strings.ReplaceAll(raw.String(), "\x00", "\ufffd"), lines
}
