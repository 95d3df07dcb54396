// Package page finishes a page's HTML. Rendered markup goes in, whole or in part,
// with the links and the script that it needs; a complete document comes out, and
// can be minified without changing its DOM. It reads tokens and builds no tree.
package page

import (
	"cmp"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// Head is what Assemble adds to a page. Every field may be empty.
type Head struct {
	Lang, Dir   string // set on <html> where it lacks them
	Markup      string // finished elements, which come before the links
	Links       []Link
	Script      string // the URL of a module
	Style, Code string // CSS that comes after the links, and a module in place of Script
	Data        string // JSON for the script, in an inert element whose id is Z
}

// Link is a <link> element.
type Link struct{ Rel, Href, Hreflang string }

const dataID = "Z"

// Assemble makes a document of markup. It adds the doctype, html, head and charset
// where they are missing, and ends the head with what h has and the markup lacks.
// Elements such as title and meta are in the head if no content precedes them.
func Assemble(markup string, h Head) []byte {
	d := split(strings.TrimPrefix(markup, "\ufeff"), h)
	out := make([]byte, 0, len(markup)+len(h.Data)+512)
	out = append(out, cmp.Or(d.doctype, "<!doctype html>")...)

	root := cmp.Or(d.html, "<html>")
	out = append(out, root[:len("<html")]...)
	if !d.hasLang {
		out = appendAttribute(out, "lang", h.Lang)
	}
	if !d.hasDir {
		out = appendAttribute(out, "dir", h.Dir)
	}
	out = append(out, root[len("<html"):]...)
	out = append(out, cmp.Or(d.head, "<head>")...)
	// Browsers look for the charset in the first 1,024 bytes only.
	out = append(out, cmp.Or(d.charset, `<meta charset="utf-8">`)...)
	out = append(out, sizeStyle(d.body)...) // before any other layer is named
	out = append(append(out, d.inHead...), h.Markup...)

	for _, link := range h.Links {
		if d.links[link.identity()] {
			continue
		}
		d.links[link.identity()] = true
		out = appendAttribute(append(out, "<link"...), "rel", link.Rel)
		out = appendAttribute(out, "hreflang", link.Hreflang)
		out = append(appendAttribute(out, "href", link.Href), '>')
	}
	if h.Style != "" {
		out = append(out, "<style>"+h.Style+"</style>"...)
	}
	if h.Data != "" && !d.hasData {
		out = append(out, `<script type="application/json" id="`+dataID+`">`...)
		out = append(out, strings.ReplaceAll(h.Data, "<", `\u003c`)...)
		out = append(out, "</script>"...)
	}
	if h.Script != "" && !d.hasScript {
		out = appendAttribute(append(out, `<script type="module"`...), "src", h.Script)
		out = append(out, "></script>"...)
	}
	if h.Code != "" {
		out = append(out, `<script type="module">`+h.Code+"</script>"...)
	}
	return append(append(out, "</head>"...), d.body...)
}

func appendAttribute(out []byte, name, value string) []byte {
	if value == "" {
		return out
	}
	return append(out, " "+name+`="`+html.EscapeString(value)+`"`...)
}

// identity returns what makes two links the same: a page has one canonical URL,
// and one alternate per language.
func (l Link) identity() Link {
	l.Rel, l.Hreflang = strings.ToLower(l.Rel), strings.ToLower(l.Hreflang)
	if l.Rel == "canonical" || l.Hreflang != "" {
		l.Href = ""
	}
	return l
}

// parts is markup cut where a browser would start the body.
type parts struct {
	doctype, html, head, charset string // tags as written, or empty
	inHead                       []byte
	body                         string

	hasLang, hasDir, hasScript, hasData bool
	links                               map[Link]bool
}

func split(markup string, h Head) *parts {
	d := &parts{links: map[Link]bool{}}
	s := newScanner(markup)
	// Only finished elements and comments are taken into the head: an unfinished
	// one would swallow what follows it there.
	taken, headEnded := 0, false
	for s.next() {
		// A binding's mark is the body's, and needs the tag to be parsed as that.
		if s.kind == html.CommentToken && len(s.open) == 0 && !s.inBody && (d.head == "" || headEnded) && isMark(markup[s.start:s.end]) {
			markup = markup[:taken] + "<body>" + markup[taken:]
			break
		}
		isCharset := d.note(s, h)
		a, starts := s.tag.atom, s.kind == html.StartTagToken
		if s.inBody || s.kind == html.CommentToken && s.end == len(markup) ||
			headEnded && starts && a == atom.Noscript && len(s.open) == 1 {
			break
		}
		if len(s.open) > 0 {
			continue
		}
		switch piece := markup[taken:s.end]; {
		case s.kind == html.DoctypeToken && strings.HasSuffix(piece, ">"):
			d.doctype = cmp.Or(d.doctype, piece)
		case starts && a == atom.Html && d.html == "":
			d.html = piece
		case starts && a == atom.Head:
			d.head = cmp.Or(d.head, piece)
		case a == atom.Head:
			headEnded = true
		case isCharset && d.charset == "":
			d.charset = piece
		case s.kind != html.TextToken && s.kind != html.DoctypeToken:
			d.inHead = append(d.inHead, piece...)
		}
		taken = s.end
	}
	d.body = markup[taken:]

	// Most bodies can repeat nothing from h, and need not be read.
	if strings.Contains(d.body, "<link") || h.Script != "" && strings.Contains(d.body, h.Script) {
		for s.next() {
			d.note(s, h)
		}
	}
	return d
}

// note records what a tag already provides, and reports whether that is the charset.
func (d *parts) note(s *scanner, h Head) (isCharset bool) {
	a := s.tag.atom
	if s.kind != html.StartTagToken || s.templates > 0 || a != atom.Html && a != atom.Meta && a != atom.Link && a != atom.Script {
		return false
	}
	var link Link
	conditional := false
	s.attributes(func(name, value []byte) {
		switch string(name) {
		case "lang":
			d.hasLang = d.hasLang || a == atom.Html
		case "dir":
			d.hasDir = d.hasDir || a == atom.Html
		case "charset":
			isCharset = true
		case "http-equiv":
			isCharset = isCharset || strings.EqualFold(string(value), "content-type")
		case "src":
			d.hasScript = d.hasScript || a == atom.Script && string(value) == h.Script
		case "id":
			d.hasData = d.hasData || a == atom.Script && string(value) == dataID
		case "rel":
			link.Rel = string(value)
		case "href":
			link.Href = string(value)
		case "hreflang":
			link.Hreflang = string(value)
		case "media", "disabled":
			conditional = true
		}
	})
	if a == atom.Link && !conditional {
		d.links[link.identity()] = true
	}
	return isCharset && a == atom.Meta
}
