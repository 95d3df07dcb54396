package hast

import (
	"bytes"
	"regexp"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// HTML returns the markup of a settled tree. Whatever its texts and values hold, they
// stay texts and values. html.Render cannot promise that: it lets a text end the script
// that it is in, and takes the text of a noscript element for markup.
func (t *Tree) HTML() (string, error) {
	w := writer{
		text:  strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;"),
		value: strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;", "\r", "&#13;"),
	}
	err := w.children(t.Root)
	return w.String(), err
}

type writer struct {
	bytes.Buffer
	text, value *strings.Replacer
}

func (w *writer) children(parent *html.Node) (err error) {
	for n := parent.FirstChild; n != nil && err == nil; n = n.NextSibling {
		switch n.Type {
		case html.TextNode:
			w.WriteString(w.text.Replace(n.Data))
		case html.ElementNode:
			err = w.element(n)
		default:
			if n.Type == html.DoctypeNode && n.Data == "html" && n.Attr == nil {
				w.WriteString("<!doctype html>")
			} else {
				err = html.Render(&w.Buffer, n)
			}
		}
	}
	return err
}

func (w *writer) element(n *html.Node) (err error) {
	w.WriteString("<" + n.Data)
	for i, a := range n.Attr {
		w.WriteString(" " + a.Key)
		// After a bare name, one that starts with = would be read as its value.
		if a.Val != "" || i+1 < len(n.Attr) && n.Attr[i+1].Key[0] == '=' {
			w.WriteString(`="` + w.value.Replace(a.Val) + `"`)
		}
	}
	switch {
	case n.Namespace != "" && n.FirstChild == nil:
		w.WriteString("/>")
		return nil
	case n.Namespace == "" && isVoid(n.DataAtom):
		if w.WriteByte('>'); n.FirstChild != nil {
			return fault("Put them beside it.", "%s cannot have children", Describe(n))
		}
		return nil
	}
	if w.WriteByte('>'); n.Namespace == "" {
		err = w.content(n)
	} else {
		err = w.children(n)
	}
	w.WriteString("</" + n.Data + ">")
	return err
}

// content writes what is in an HTML element.
func (w *writer) content(n *html.Node) error {
	var text string
	onlyText := n.FirstChild == nil
	if !onlyText && n.FirstChild.Type == html.TextNode {
		text, onlyText = n.FirstChild.Data, n.FirstChild == n.LastChild
	}
	a := n.DataAtom
	if (a == atom.Pre || a == atom.Listing || a == atom.Textarea) && strings.HasPrefix(text, "\n") {
		w.WriteByte('\n') // a parser drops the first
	}
	start := w.Len()
	switch {
	case a == atom.Plaintext:
		return fault("Use <pre>.", "<plaintext> cannot be written, since nothing ends it")
	case !onlyText && (holdsRawText(a) || a == atom.Title || a == atom.Textarea):
		return fault(`Give it one node of the type "text".`, "%s can hold only text", Describe(n))
	case holdsRawText(a):
		w.WriteString(escapeCode(n.Data, text))
	default:
		if err := w.children(n); err != nil || a != atom.Noscript {
			return err
		}
	}
	if !staysWithin(n.Data, string(w.Bytes()[start:])) {
		return fault("Take </"+n.Data+" out of it.", "what is in %s would end that element", Describe(n))
	}
	return nil
}

// staysWithin reports whether a parser reads some raw text as all of an element's content.
func staysWithin(tag, text string) bool {
	if !strings.Contains(text, "</") && !strings.Contains(text, "<!--") {
		return true
	}
	z := html.NewTokenizer(strings.NewReader("<" + tag + ">" + text + "</" + tag + ">"))
	z.Next()
	return z.Next() == html.TextToken && len(z.Raw()) == len(text)
}

var codeEnd = regexp.MustCompile(`(?i)</(script|style)`)

// escapeCode keeps a script or a style from ending its element, with escapes that mean
// the same in the strings of JS, JSON and CSS.
func escapeCode(tag, code string) string {
	if tag != "script" && tag != "style" || staysWithin(tag, code) {
		return code
	}
	if code = codeEnd.ReplaceAllString(code, `<\/$1`); tag == "script" {
		code = strings.ReplaceAll(code, "<!--", `\u003c!--`)
	}
	return code
}

func holdsRawText(a atom.Atom) bool {
	return a == atom.Script || a == atom.Style || a == atom.Iframe || a == atom.Noembed || a == atom.Noframes || a == atom.Xmp
}

func isVoid(a atom.Atom) bool {
	switch a {
	case atom.Area, atom.Base, atom.Basefont, atom.Bgsound, atom.Br, atom.Col, atom.Embed, atom.Frame, atom.Hr,
		atom.Img, atom.Input, atom.Keygen, atom.Link, atom.Meta, atom.Param, atom.Source, atom.Track, atom.Wbr:
		return true
	}
	return false
}
