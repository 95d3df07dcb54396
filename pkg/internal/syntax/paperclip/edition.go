package paperclip

import (
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// edition is a document with its previews, or without them and all that only they use.
type edition struct {
	*document
	previews bool
	roots    []*node
	imports  []*importTag
	mentions mentions

	expanded *sheet
}

func (d *document) edition(previews bool) *edition {
	slot := &d.editions[0]
	if previews {
		slot = &d.editions[1]
	}
	if *slot != nil {
		return *slot
	}
	e := &edition{document: d, previews: previews, mentions: newMentions()}
	used, dropped := d.used(), newMentions()
	for _, root := range d.roots {
		if previews || root.kind == styleNode || used[root.owner] {
			e.roots = append(e.roots, root)
			root.walk(e.mentions.inNode)
		} else {
			root.walk(dropped.inNode)
		}
	}
	// One that nothing mentions is there for its global rules.
	e.imports = slices.DeleteFunc(slices.Clone(d.imports), func(imp *importTag) bool {
		return !imp.inject && imp.namespace != "" && dropped.all[imp.namespace] && !e.mentions.all[imp.namespace]
	})
	*slot = e
	return e
}

// used returns the exported components, and those that they lead to.
func (d *document) used() map[*component]bool {
	used := map[*component]bool{}
	var queue []*component
	reach := func(c *component) {
		if c != nil && !used[c] {
			used[c], queue = true, append(queue, c)
		}
	}
	for _, c := range d.components {
		if c.exported {
			reach(c)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		queue[0].root.walk(func(n *node) { reach(d.local(n)) })
	}
	return used
}

// mentions is the words that some markup may use as namespaces.
type mentions struct{ all, forClasses map[string]bool }

func newMentions() mentions { return mentions{map[string]bool{}, map[string]bool{}} }

var classNamespace = regexp.MustCompile(`\$([\pL\d_-]+)\.`)

func (m mentions) inNode(n *node) {
	name, _, _ := strings.Cut(n.tag, ".")
	m.all[name] = true
	for _, a := range n.attributes {
		for _, p := range a.parts {
			m.inText(p.text)
			m.inExpr(p.expr)
		}
	}
	m.inStyle(n.style)
}

func (m mentions) inText(text string) {
	for _, match := range classNamespace.FindAllStringSubmatch(text, -1) {
		m.all[match[1]], m.forClasses[match[1]] = true, true
	}
}

func (m mentions) inExpr(e *expr) {
	if e == nil {
		return
	}
	if text, ok := e.value.(string); ok {
		m.inText(text)
	}
	for _, operand := range e.operands {
		m.inExpr(operand)
	}
}

func (m mentions) inStyle(list []*statement) {
	for _, s := range list {
		if !s.hasBlock || s.keyword == "include" {
			m.inTokens(s.head)
		}
		m.inStyle(s.block)
	}
}

func (m mentions) inTokens(tokens []css.Token) {
	for i, t := range tokens {
		if isQualified(tokens[i:]) {
			m.all[t.Value()] = true
		} else if t.Kind == css.Function {
			m.inTokens(t.Inner)
		}
	}
}
