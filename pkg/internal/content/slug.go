package content

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"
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

// slugs has the ids that are taken, each with the number of its repeats.
type slugs map[string]int

// unique takes an id, with a number after it if need be.
func (repeats slugs) unique(base string) string {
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

// nameHeadings gives each heading an id. Those that the author chose come first,
// so that no other heading can take one.
func (t *Tree) nameHeadings(nodes []*ast.Heading) {
	t.headings, t.slugs = make([]Heading, len(nodes)), make(map[ast.Node]int, len(nodes))
	unique := make(slugs, len(nodes)).unique
	for i, n := range nodes {
		t.slugs[n] = i
		t.headings[i] = Heading{Depth: n.Level, Text: t.plainText(n)}
		if id := attribute(n, idAttribute); id != "" {
			t.headings[i].Slug = unique(id)
		}
	}
	dialect := t.markdown.dialect
	for i, n := range nodes {
		if h := &t.headings[i]; h.Slug == "" {
			text := flattener{tree: t, asTyped: dialect == nil}
			text.children(n)
			if dialect != nil {
				h.Slug = unique(dialect.Slug(string(text.out)))
			} else {
				h.Slug = unique(cmp.Or(Slugify(string(text.out)), "section"))
			}
		}
	}
	if dialect != nil {
		t.headings = append(t.headings, dialect.MoreHeadings(t.root)...)
	}
}
