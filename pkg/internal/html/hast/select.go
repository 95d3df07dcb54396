package hast

import (
	"slices"
	"strings"

	"github.com/andybalholm/cascadia"
	"golang.org/x/net/html"
)

// Selector is a list of CSS selectors. The nil one matches every node, of any type.
type Selector cascadia.SelectorGroup

// ParseSelector reads a list of CSS selectors.
func ParseSelector(text string) (Selector, error) {
	group, err := cascadia.ParseGroup(text)
	if err != nil {
		return nil, fault(`Write it as in CSS: "article a[href]". There are no pseudo-elements, :is() or :where(), and :has() cannot start with a combinator.`,
			"%q is not a selector that Kastro can use: %s", text, err)
	}
	return Selector(group), nil
}

// Select returns what matches among a node and all that is in it, each node after those
// that it holds.
func (s Selector) Select(root *html.Node) (found []*html.Node) {
	if s != nil {
		defer foldNames(root)()
	}
	postOrder(root, func(n *html.Node) {
		if s == nil || n.Type == html.ElementNode && cascadia.SelectorGroup(s).Match(n) {
			found = append(found, n)
		}
	})
	return found
}

func postOrder(n *html.Node, visit func(*html.Node)) {
	for child := range n.ChildNodes() {
		postOrder(child, visit)
	}
	visit(n)
}

// foldNames puts names such as linearGradient and viewBox in lower case, as cascadia
// has them, until the function that it returns is called.
func foldNames(root *html.Node) (restore func()) {
	written := map[*string]string{}
	fold := func(name *string) {
		if strings.ContainsFunc(*name, isUpper) {
			written[name], *name = *name, lowerASCII(*name)
		}
	}
	postOrder(root, func(n *html.Node) {
		if n.Type == html.ElementNode {
			fold(&n.Data)
			for i := range n.Attr {
				fold(&n.Attr[i].Key)
			}
		}
	})
	return func() {
		for name, text := range written {
			*name = text
		}
	}
}

// A Branch is an outermost match, with the matches in it and itself.
type Branch struct {
	Node *html.Node
	// Selected has their places in the list of its elements, in the order of Select.
	Selected []int
}

// Branches groups the elements that Select found.
func Branches(found []*html.Node) (branches []Branch) {
	pending := setOf(found)
	for _, n := range slices.Backward(found) { // so each comes before those that it holds
		if pending[n] {
			branches = append(branches, Branch{n, takePlaces(n, pending)})
		}
	}
	slices.Reverse(branches)
	return branches
}

// Places returns where some elements are in the list of those in a tree, in the order of Select.
func Places(root *html.Node, found []*html.Node) []int { return takePlaces(root, setOf(found)) }

func setOf(nodes []*html.Node) map[*html.Node]bool {
	set := make(map[*html.Node]bool, len(nodes))
	for _, n := range nodes {
		set[n] = true
	}
	return set
}

func takePlaces(root *html.Node, pending map[*html.Node]bool) []int {
	places, count := []int{}, 0
	postOrder(root, func(n *html.Node) {
		if pending[n] {
			places = append(places, count)
			delete(pending, n)
		}
		if n.Type == html.ElementNode {
			count++
		}
	})
	return places
}
