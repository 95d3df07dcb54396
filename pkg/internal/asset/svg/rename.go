package svg

import (
	"net/url"
	"regexp"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// renamer replaces the names that a picture defines, wherever they are used.
// Any other name may be the page's, and stays.
type renamer struct {
	root                              *node
	rename                            func(string) string
	ids, classes, keyframes, families map[string]bool
	scoped                            map[string]bool // the types of element that need the scope, or "*"
	rooted                            bool            // a selector names the root
}

func newRenamer(root *node, rename func(string) string) *renamer {
	r := &renamer{
		root: root, rename: rename, ids: map[string]bool{}, classes: map[string]bool{},
		keyframes: map[string]bool{}, families: map[string]bool{}, scoped: map[string]bool{},
	}
	root.walk(func(n *node) {
		if id := n.get("id"); id != "" {
			r.ids[id] = true
		}
	})
	// A name may be used ahead of its definition, so the sheets get a dry run.
	root.walk(func(n *node) {
		if n.name == "style" {
			r.sheet(n.content())
		}
	})
	return r
}

// target returns the id in the picture that a URL names.
func (r *renamer) target(link string) (string, bool) {
	id, ok := strings.CutPrefix(strings.TrimSpace(link), "#")
	if decoded, err := url.PathUnescape(id); err == nil && !r.ids[id] {
		id = decoded
	}
	return id, ok && r.ids[id]
}

// attribute returns the new value of one of n's attributes.
func (r *renamer) attribute(n *node, name, value string) string {
	switch name {
	case "id":
		if r.ids[value] {
			return r.rename(value)
		}
	case "class":
		return r.words(value, r.classes)
	case "aria-labelledby", "aria-describedby", "aria-controls", "aria-owns", "aria-details", "aria-flowto",
		"aria-activedescendant", "aria-errormessage", "for", "form", "headers", "list", "popovertarget":
		return r.words(value, r.ids)
	case "href", "xlink:href":
		if id, ok := r.target(value); ok {
			return "#" + r.rename(id)
		}
	case "begin", "end":
		return eachItem(value, r.timing)
	case "values", "from", "to", "by":
		// They hold values of the attribute that is animated.
		return eachItem(value, func(item string) string { return r.attribute(&node{}, n.get("attributeName"), item) })
	case "style":
		return r.sheet(value)
	case "fill", "stroke", "filter", "mask", "clip-path", "marker", "marker-start", "marker-mid", "marker-end", "cursor", "font-family":
		if tokens, ok := css.ParseLenient(value); ok {
			r.value(name, tokens)
			return css.Join(tokens)
		}
	}
	return value
}

func (r *renamer) words(list string, defined map[string]bool) string {
	words := strings.Split(list, " ")
	for i, word := range words {
		if defined[word] {
			words[i] = r.rename(word)
		}
	}
	return strings.Join(words, " ")
}

func eachItem(list string, change func(string) string) string {
	items := strings.Split(list, ";")
	for i, item := range items {
		items[i] = change(strings.TrimSpace(item))
	}
	return strings.Join(items, ";")
}

var (
	timingBase    = regexp.MustCompile(`^((?:\\.|[^.\\])+)(\.[a-zA-Z].*)$`)
	timingSpecial = regexp.MustCompile(`[.+-]`)
)

// timing renames the id in a time such as "intro.end+1s".
func (r *renamer) timing(time string) string {
	if m := timingBase.FindStringSubmatch(time); m != nil {
		if id := strings.ReplaceAll(m[1], `\`, ""); r.ids[id] {
			return timingSpecial.ReplaceAllString(r.rename(id), `\$0`) + m[2]
		}
	}
	return time
}
