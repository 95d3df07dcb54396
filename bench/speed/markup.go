package main

import (
	"bytes"
	"fmt"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// sameMarkup makes sure that Hugo's templates still write what Kastro's theme does, on the design's sample pages.
func sameMarkup(kastro, hugo *site) error {
	if kastro.samples == nil {
		return nil
	}
	for _, address := range kastro.samples(kastro) {
		want, err := kastro.outline(address)
		if err != nil {
			return err
		}
		got, err := hugo.outline(pageNumber.ReplaceAllString(address, "page/$0"))
		if err != nil {
			return err
		}
		want, got = append(want, "the end"), append(got, "the end")
		for i := range min(len(want), len(got)) {
			if want[i] != got[i] {
				return fmt.Errorf("the markup of /%s differs after %s: Kastro has %s, and Hugo %s; bring the templates in bench/speed/sites up to date",
					address, strings.Join(want[max(0, i-3):i], ""), want[i], got[i])
			}
		}
	}
	return nil
}

var (
	pageNumber  = regexp.MustCompile(`^\d+$`)
	readingTime = regexp.MustCompile(`^\d+ min read$`)
)

// outline returns the tags and texts of a page's DOM. It leaves out what the tools are free to do in their own way:
// white space, the order of attributes, the addresses of assets, the spans in code, and how fast a reader is.
func (s *site) outline(address string) ([]string, error) {
	if path.Ext(address) == "" {
		address += "/index.html"
	}
	page, err := os.ReadFile(s.file(output + "/" + address))
	if err != nil {
		return nil, err
	}
	root, err := html.Parse(bytes.NewReader(page))
	if err != nil {
		return nil, err
	}
	return appendChildren(nil, root), nil
}

func appendChildren(lines []string, parent *html.Node) []string {
	for n := range parent.ChildNodes() {
		switch {
		case n.Type == html.TextNode && strings.TrimSpace(n.Data) != "":
			lines = append(lines, readingTime.ReplaceAllString(collapse(n.Data), "some min read"))
		case n.Type != html.ElementNode:
		case n.Data == "pre" || slices.Contains(n.Attr, html.Attribute{Key: "class", Val: "highlight"}):
			lines = append(lines, "<pre>", collapse(textOf(n)), "</pre>")
		default:
			lines = append(appendChildren(append(lines, startTag(n)), n), "</"+n.Data+">")
		}
	}
	return lines
}

func startTag(n *html.Node) string {
	var attributes []string
	for _, a := range n.Attr {
		value := strings.ReplaceAll(a.Val, ", ", ",") // Hugo's minifier does so in the viewport
		if a.Key == "src" || n.Data == "link" && a.Key == "href" {
			value = path.Ext(value)
		}
		attributes = append(attributes, fmt.Sprintf(" %s=%q", a.Key, strings.Replace(value, "/page/", "/", 1)))
	}
	slices.Sort(attributes)
	return "<" + n.Data + strings.Join(attributes, "") + ">"
}

func textOf(parent *html.Node) string {
	var b strings.Builder
	for n := range parent.Descendants() {
		if n.Type == html.TextNode {
			b.WriteString(n.Data)
		}
	}
	return b.String()
}

func collapse(text string) string { return strings.Join(strings.Fields(text), " ") }
