package content

import (
	"cmp"
	"strconv"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/util"
)

func (r *Renderer) inline(node ast.Node) {
	switch n := node.(type) {
	case *ast.Text:
		r.Out.Text(r.text(n))
		if n.HardLineBreak() {
			r.Out.Void("br", nil)
		}
		if n.HardLineBreak() || n.SoftLineBreak() && !r.joinsLines(n) {
			r.Out.Text("\n")
		}
	case *ast.String:
		r.Out.Text(string(n.Value))
	case *ast.CodeSpan:
		r.Leaf("code", r.codeSpan(n))
	case *ast.Emphasis:
		r.Element([...]string{1: "em", 2: "strong"}[n.Level], n)
	case *east.Strikethrough:
		r.Element("del", n)
	case *ast.Link:
		r.Set("href", r.url(n, unescape(string(n.Destination))))
		r.title(n.Title)
		r.Element("a", n)
	case *ast.AutoLink:
		dest := string(n.URL(r.source))
		if n.AutoLinkType == ast.AutoLinkEmail {
			dest = "mailto:" + r.label(n)
		}
		r.Set("href", r.url(n, dest))
		r.Leaf("a", r.label(n))
	case *ast.Image:
		alt := flattener{tree: r.Tree, images: true}
		alt.children(n)
		if src := r.url(n, unescape(string(n.Destination))); r.markdown.dialect != nil {
			r.attrs = append(r.attrs, r.markdown.dialect.Image(src)...)
		} else {
			r.Set("src", src)
		}
		r.Set("alt", string(alt.out))
		r.title(n.Title)
		r.Out.Void("img", r.Take())
	case *east.TaskCheckBox:
		r.Set("type", "checkbox")
		r.Set("disabled", "")
		if n.IsChecked {
			r.Set("checked", "")
		}
		if r.markdown.dialect == nil {
			r.Set("aria-label", cmp.Or(shorten(r.plainText(n.Parent()), 80), "Task"))
		}
		r.Out.Void("input", r.Take())
		r.Out.Text(" ")
	case *east.FootnoteLink:
		r.Out.Open("sup", nil)
		r.Set("id", footnoteMark(n.Index, n.RefIndex))
		r.Set("href", "#fn:"+strconv.Itoa(n.Index))
		r.Set("role", "doc-noteref")
		r.Leaf("a", strconv.Itoa(n.Index))
		r.Out.Close("sup")
	case *east.FootnoteBacklink:
		r.Out.Text("\u00a0")
		r.Set("href", "#"+footnoteMark(n.Index, n.RefIndex))
		r.Set("role", "doc-backlink")
		r.Set("aria-label", "Back to reference "+strconv.Itoa(n.Index))
		r.Leaf("a", "↩\ufe0e")
	default:
		r.Out.Foreign(n)
	}
}

// footnoteMark returns the id of a reference. No heading's slug has a colon.
func footnoteMark(note, repeat int) string {
	id := "fnref:" + strconv.Itoa(note)
	if repeat > 0 {
		id += ":" + strconv.Itoa(repeat+1)
	}
	return id
}

func (r *Renderer) title(title []byte) {
	if len(title) > 0 {
		r.Set("title", unescape(string(title)))
	}
}

func (r *Renderer) url(n ast.Node, dest string) string {
	if r.resolve != nil && (r.markdown.dialect == nil || n.Kind() == ast.KindImage) {
		dest = r.resolve(Link{Dest: dest, Image: n.Kind() == ast.KindImage, Offset: r.doc.BodyOffset + max(n.Pos(), 0)})
	}
	return escapeURL(dest)
}

// escapeURL encodes what a URL cannot hold, and leaves what is encoded already.
func escapeURL(url string) string { return string(util.URLEscape([]byte(url), false)) }
