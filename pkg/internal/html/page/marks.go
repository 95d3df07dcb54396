package page

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// A bound child lies between two comments, such as <!--Z4--> and <!--Z5-->, by which the
// page's script finds it. The first has an even number.
var markPattern = regexp.MustCompile(`<!--Z(\d+)-->`)

// isMark reports whether a comment is one of those.
func isMark(comment string) bool {
	return strings.HasPrefix(comment, "<!--Z") && markPattern.FindString(comment) == comment
}

// StrayMark returns the first mark that, in a browser, would not be a sibling of its twin.
func StrayMark(markup string) (mark int, found bool) {
	if !strings.Contains(markup, "<!--Z0-->") {
		return 0, false
	}
	doc, err := html.Parse(strings.NewReader("<!doctype html><body>" + markup))
	if err != nil {
		return 0, false // too deep for this parser
	}
	parents := map[string]*html.Node{}
	var visit func(*html.Node)
	visit = func(n *html.Node) {
		for child := range n.ChildNodes() {
			if child.Type == html.CommentNode {
				parents[child.Data] = n
			} else if child.DataAtom != atom.Template {
				visit(child)
			}
		}
	}
	visit(doc)
	for _, match := range markPattern.FindAllStringSubmatch(markup, -1) {
		mark, _ = strconv.Atoi(match[1]) // digits
		if parent := parents["Z"+match[1]]; parent == nil || parent != parents["Z"+strconv.Itoa(mark^1)] {
			return mark, true
		}
	}
	return 0, false
}
