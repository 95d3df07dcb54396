package svg

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// FromHTML returns as a file the <svg> that some HTML consists of, with a stylesheet in it.
func FromHTML(markup, css string) (string, bool) {
	nodes, _ := html.ParseFragment(strings.NewReader(strings.TrimSpace(markup)), &html.Node{Type: html.ElementNode, DataAtom: atom.Body, Data: "body"})
	if len(nodes) != 1 || nodes[0].Namespace != "svg" {
		return "", false
	}
	picture := &SVG{root: fromNode(nodes[0]), xlink: strings.Contains(markup, "xlink:")}
	if css != "" {
		picture.root.children = append(picture.root.children, &node{space: nsSVG, name: "style", children: []*node{{text: css}}})
	}
	return string(picture.File()), true
}

func fromNode(from *html.Node) *node {
	if from.Type == html.TextNode {
		return &node{text: from.Data}
	}
	n := &node{space: map[string]string{"svg": nsSVG, "math": nsMathML, "": nsHTML}[from.Namespace], name: from.Data}
	if n.name == "fedropshadow" { // the one name whose case the parser does not restore
		n.name = "feDropShadow"
	}
	for _, a := range from.Attr {
		switch {
		case a.Namespace == "xlink" || a.Namespace == "xml":
			n.attributes = append(n.attributes, [2]string{a.Namespace + ":" + a.Key, a.Val})
		case a.Namespace == "" && a.Key != "xmlns" && !strings.Contains(a.Key, ":"):
			n.attributes = append(n.attributes, [2]string{a.Key, a.Val})
		}
	}
	for child := range from.ChildNodes() {
		if child.Type == html.ElementNode || child.Type == html.TextNode {
			n.children = append(n.children, fromNode(child))
		}
	}
	return n
}
