package content

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"
	"golang.org/x/text/unicode/norm"
)

// Slugify returns the anchor that GitHub gives a heading: in lower case, with the
// letters and digits of any script, - and _, and a dash for each space. It is in
// NFC, and can be empty.
func Slugify(text string) string {
	var slug strings.Builder
	slug.Grow(len(text))
	for _, r := range norm.NFC.String(strings.TrimSpace(text)) {
		switch {
		case r == ' ' || r == '-':
			slug.WriteByte('-')
		case r == 'İ':
			slug.WriteString("i\u0307") // Unicode's full mapping, which ToLower lacks
		case unicode.IsLetter(r) || unicode.In(r, unicode.Nd, unicode.M, unicode.Nl, unicode.Pc):
			slug.WriteRune(unicode.ToLower(r))
		}
	}
	return slug.String()
}

// nameHeadings gives each heading an id. Those that the author chose come first,
// so that no other heading can take one.
func (t *Tree) nameHeadings(nodes []*ast.Heading) {
	t.headings, t.slugs = make([]Heading, len(nodes)), make(map[ast.Node]int, len(nodes))
	repeats := make(map[string]int, len(nodes))
	unique := func(base string) string {
		slug := base
		for {
			if _, taken := repeats[slug]; !taken {
				repeats[slug] = 0
				return slug
			}
			repeats[base]++
			slug = base + "-" + strconv.Itoa(repeats[base])
		}
	}
	for i, n := range nodes {
		t.slugs[n] = i
		t.headings[i] = Heading{Depth: n.Level, Text: t.plainText(n)}
		if id := attribute(n, idAttribute); id != "" {
			t.headings[i].Slug = unique(id)
		}
	}
	for i, n := range nodes {
		if h := &t.headings[i]; h.Slug == "" {
			typed := flattener{tree: t, asTyped: t.markdown.astro == nil}
			if typed.children(n); typed.asTyped {
				h.Slug = unique(cmp.Or(Slugify(string(typed.out)), "section"))
			} else { // Astro's keep the space beside an image or an emoji at either end
				slug := Slugify("_" + string(typed.out) + "_")
				h.Slug = unique(slug[1 : len(slug)-1])
			}
		}
	}
	if last := t.root.LastChild(); t.markdown.astro != nil && last != nil && last.Kind() == east.KindFootnoteList {
		t.headings = append(t.headings, footnotesHeading)
	}
}
