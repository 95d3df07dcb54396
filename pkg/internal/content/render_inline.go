package content

import (
	"cmp"
	"strconv"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/util"
)

func (r *renderer) inline(node ast.Node) {
	switch n := node.(type) {
	case *ast.Text:
		r.w.Text(r.text(n))
		if n.HardLineBreak() {
			r.w.Void("br", nil)
		}
		if n.HardLineBreak() || n.SoftLineBreak() && !r.joinsLines(n) {
			r.w.Text("\n")
		}
	case *ast.String:
		r.w.Text(string(n.Value))
	case *ast.CodeSpan:
		r.leaf("code", r.codeSpan(n))
	case *ast.Emphasis:
		r.element([...]string{1: "em", 2: "strong"}[n.Level], n)
	case *east.Strikethrough:
		r.element("del", n)
	case *ast.Link:
		r.set("href", r.url(n, unescape(string(n.Destination))))
		r.title(n.Title)
		r.element("a", n)
	case *ast.AutoLink:
		dest := string(n.URL(r.source))
		if n.AutoLinkType == ast.AutoLinkEmail {
			dest = "mailto:" + r.label(n)
		}
		r.set("href", r.url(n, dest))
		r.leaf("a", r.label(n))
	case *ast.Image:
		alt := flattener{tree: r.Tree, images: true}
		alt.children(n)
		if src := r.url(n, unescape(string(n.Destination))); r.markdown.astro != nil {
			r.attrs = append(r.attrs, r.markdown.astro.Image(src)...)
		} else {
			r.set("src", src)
		}
		r.set("alt", string(alt.out))
		r.title(n.Title)
		r.w.Void("img", r.take())
	case *east.TaskCheckBox:
		r.set("type", "checkbox")
		r.set("disabled", "")
		if n.IsChecked {
			r.set("checked", "")
		}
		if r.markdown.astro == nil {
			r.set("aria-label", cmp.Or(shorten(r.plainText(n.Parent()), 80), "Task"))
		}
		r.w.Void("input", r.take())
		r.w.Text(" ")
	case *east.FootnoteLink:
		r.w.Open("sup", nil)
		r.set("id", footnoteMark(n.Index, n.RefIndex))
		r.set("href", "#fn:"+strconv.Itoa(n.Index))
		r.set("role", "doc-noteref")
		r.leaf("a", strconv.Itoa(n.Index))
		r.w.Close("sup")
	case *east.FootnoteBacklink:
		r.w.Text("\u00a0")
		r.set("href", "#"+footnoteMark(n.Index, n.RefIndex))
		r.set("role", "doc-backlink")
		r.set("aria-label", "Back to reference "+strconv.Itoa(n.Index))
		r.leaf("a", "↩\ufe0e")
	default:
		r.w.Foreign(n)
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

func (r *renderer) title(title []byte) {
	if len(title) > 0 {
		r.set("title", unescape(string(title)))
	}
}

func (r *renderer) url(n ast.Node, dest string) string {
	if r.resolve != nil && (r.markdown.astro == nil || n.Kind() == ast.KindImage) {
		dest = r.resolve(Link{Dest: dest, Image: n.Kind() == ast.KindImage, Offset: r.doc.BodyOffset + max(n.Pos(), 0)})
	}
	return escapeURL(dest)
}

// escapeURL encodes what a URL cannot hold, and leaves what is encoded already.
func escapeURL(url string) string { return string(util.URLEscape([]byte(url), false)) }
