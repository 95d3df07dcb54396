// Package hast is HTML as a tree, for transforms. Markup or the JSON of hast nodes goes
// in, and either comes out. In between, a tree is made of x/net/html's nodes, in which
// a template's content is its children.
package hast

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// A Tree is a document, or a list of nodes under a DocumentNode.
type Tree struct {
	Root *html.Node
	// odd has the malformed names that were in the markup, which a browser puts up with.
	odd map[string]bool
}

func fault(hint, format string, args ...any) error {
	return diag.Errorf(diag.Position{}, format, args...).WithHint("%s", hint)
}

var startsDocument = regexp.MustCompile(`(?is)^\s*(?:<!--.*?-->\s*)*<(?:!doctype|html|head|body)[\s>]`)

// Parse reads markup as a browser does: as a document if it starts like one, and else
// as a fragment that may stand anywhere.
func Parse(markup string) (*Tree, error) {
	root, err := parse(markup, startsDocument.MatchString(markup[:min(len(markup), 1024)]), true)
	if err != nil {
		return nil, err
	}
	t := &Tree{Root: root, odd: map[string]bool{}}
	return t, t.settle(root, 0, true)
}

func parse(markup string, whole, scripting bool) (*html.Node, error) {
	root, err := parseAsIs(markup, whole, scripting)
	if err != nil { // a string can always be read, which leaves the parser's limit on nesting
		return nil, tooDeep()
	}
	if isCutShort(markup, whole, scripting) {
		return nil, fault("Move the template out of it.", "the HTML parser cannot read a <template> inside SVG or MathML")
	}
	// To a browser that runs scripts, a noscript element holds text, and so cannot disturb
	// what is around it. Its tags are read apart for that reason.
	for n := range root.Descendants() {
		if text := n.FirstChild; scripting && isHTML(n, "noscript") && text != nil && text.Type == html.TextNode && !isWithin(n, "noscript") {
			content, err := parse(text.Data, false, false)
			if err != nil {
				return nil, err
			}
			Replace(text, content)
		}
	}
	return root, nil
}

func parseAsIs(markup string, whole, scripting bool) (*html.Node, error) {
	source, option := strings.NewReader(markup), html.ParseOptionEnableScripting(scripting)
	if whole {
		return html.ParseWithOptions(source, option)
	}
	nodes, err := html.ParseFragmentWithOptions(source, &html.Node{Type: html.ElementNode, Data: "template", DataAtom: atom.Template}, option)
	root := &html.Node{Type: html.DocumentNode}
	for _, n := range nodes {
		root.AppendChild(n)
	}
	return root, err
}

var mixesTemplates = regexp.MustCompile(`(?is)<(?:svg|math)\b.*<template\b`)

// isCutShort reports whether the parser gives up before the end. It does so, without a
// word, at a template that has an SVG or MathML element around it.
func isCutShort(markup string, whole, scripting bool) bool {
	if !strings.Contains(strings.ToLower(markup), "<template") || !mixesTemplates.MatchString(markup) {
		return false
	}
	const end = "kastro:end"
	root, err := parseAsIs(markup+"<!--"+end+"-->", whole, scripting)
	return err != nil || !slices.ContainsFunc(slices.Collect(root.Descendants()), func(n *html.Node) bool { return strings.Contains(n.Data, end) })
}

func isHTML(n *html.Node, name string) bool {
	return n.Type == html.ElementNode && n.Namespace == "" && n.Data == name
}

func isWithin(n *html.Node, name string) bool {
	for outer := range n.Ancestors() {
		if isHTML(outer, name) {
			return true
		}
	}
	return false
}

// Describe names a node for a message.
func Describe(n *html.Node) string {
	switch n.Type {
	case html.ElementNode:
		return "<" + n.Data + ">"
	case html.DocumentNode:
		return "the root"
	case html.TextNode:
		return "a text"
	case html.CommentNode:
		return "a comment"
	case html.DoctypeNode:
		return "a doctype"
	}
	return fmt.Sprint("a node of the type ", n.Type)
}
