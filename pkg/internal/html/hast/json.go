package hast

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// Encode returns the JSON of a node of a settled tree.
func Encode(n *html.Node) json.RawMessage {
	e := encoder{schema: theSchema()}
	e.values = json.NewEncoder(&e.Buffer)
	e.values.SetEscapeHTML(false)
	e.node(n)
	return e.Bytes()
}

type encoder struct {
	bytes.Buffer
	values *json.Encoder
	schema *schema
}

func (e *encoder) field(before string, value any) {
	e.WriteString(before)
	_ = e.values.Encode(value) // strings, lists of them, booleans and integers
}

func (e *encoder) node(n *html.Node) {
	switch n.Type {
	case html.TextNode:
		e.field(`{"type":"text","value":`, n.Data)
	case html.CommentNode:
		e.field(`{"type":"comment","value":`, n.Data)
	case html.DoctypeNode:
		e.WriteString(`{"type":"doctype"`)
	case html.DocumentNode:
		e.WriteString(`{"type":"root",`)
		e.children(n)
	default:
		e.element(n)
	}
	e.WriteByte('}')
}

func (e *encoder) element(n *html.Node) {
	e.field(`{"type":"element","tagName":`, n.Data)
	e.WriteString(`,"properties":{`)
	for i, a := range n.Attr {
		e.field(","[:min(i, 1)], e.schema.property(a.Key))
		e.field(":", e.schema.value(a.Key, a.Val, n.Namespace == ""))
	}
	if e.WriteString("},"); !isHTML(n, "template") {
		e.children(n)
		return
	}
	e.WriteString(`"children":[],"content":{"type":"root",`)
	e.children(n)
	e.WriteByte('}')
}

func (e *encoder) children(n *html.Node) {
	e.WriteString(`"children":[`)
	for child := range n.ChildNodes() {
		if e.node(child); child != n.LastChild {
			e.WriteByte(',')
		}
	}
	e.WriteByte(']')
}

// Node is a hast node to be read from JSON. The runtime has checked its shape, and Settle
// checks the rest.
type Node struct {
	Type, TagName, Value string
	Properties           properties
	Children             []Node
	Content              *Node
}

// Build makes the node.
func (from *Node) Build() *html.Node {
	n := &html.Node{Type: html.DocumentNode}
	switch from.Type {
	case "element":
		n.Type, n.Data, n.Attr = html.ElementNode, from.TagName, from.Properties
	case "text":
		n.Type, n.Data = html.TextNode, from.Value
	case "comment":
		n.Type, n.Data = html.CommentNode, from.Value
	case "doctype":
		n.Type, n.Data = html.DoctypeNode, "html"
	}
	for i := range from.Children {
		insert(n, from.Children[i].Build(), nil)
	}
	if from.Content != nil {
		insert(n, from.Content.Build(), nil)
	}
	return n
}

// Tree makes a tree of the node, which has yet to be settled.
func (from *Node) Tree() *Tree {
	t := &Tree{Root: &html.Node{Type: html.DocumentNode}}
	Replace(t.Root, from.Build())
	return t
}

// properties are read in their order. Of two spellings of one name, the later wins.
type properties []html.Attribute

func (p *properties) UnmarshalJSON(data []byte) error {
	if string(data) == "{}" {
		return nil
	}
	d := json.NewDecoder(bytes.NewReader(data))
	d.UseNumber()
	_, err := d.Token()
	for err == nil && d.More() {
		var key json.Token
		var value any
		if key, err = d.Token(); err == nil {
			err = d.Decode(&value)
			p.set(theSchema().attribute(fmt.Sprint(key)), value)
		}
	}
	return err
}

func (p *properties) set(name string, value any) {
	if i := indexOf(*p, name); i >= 0 {
		*p = slices.Delete(*p, i, i+1)
	}
	var text string
	switch value := value.(type) {
	case nil:
		return
	case string:
		text = value
	case json.Number:
		text = string(value)
	case bool:
		if worded.MatchString(lowerASCII(name)) {
			text = fmt.Sprint(value)
		} else if !value {
			return
		}
	case []any:
		items := make([]string, len(value))
		for i, item := range value {
			items[i] = fmt.Sprint(item)
		}
		text = strings.Join(items, separator(name))
	}
	*p = append(*p, html.Attribute{Key: name, Val: text})
}
