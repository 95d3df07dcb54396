package paperclip

import (
	"html"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// document is a parsed .pc file, or a .css file, which exports all that it has.
type document struct {
	project *Project
	file    string
	text    string
	code    []byte // the text, with spaces in place of its styles' // comments
	err     error

	imports    []*importTag
	namespaces map[string]*importTag
	roots      []*node // styles, components and previews
	components map[string]*component
	mixins     map[string]*definition
	keyframes  map[string]*definition

	editions [2]*edition
}

type importTag struct {
	at        int // of its path
	src       string
	namespace string
	inject    bool

	target *document // once it is opened
}

// component is a root that has a name.
type component struct {
	doc      *document
	name     string
	exported bool
	root     *node

	bound *props
}

// definition is a @mixin or a @keyframes.
type definition struct {
	*statement
	name     string
	exported bool
}

var validName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\pL_][\pL\d_-]*$`) })

func parse(file, text string) *document {
	d := &document{
		file: file, text: text, code: []byte(text), namespaces: map[string]*importTag{},
		components: map[string]*component{}, mixins: map[string]*definition{}, keyframes: map[string]*definition{},
	}
	p := &parser{document: d}
	var top []*node
	if isCSS(file) {
		all := &statement{place: d.place(0), keyword: "export", hasBlock: true, block: p.stylesheet(0, len(text))}
		top = []*node{{kind: styleNode, style: []*statement{all}}}
	} else {
		top = p.nodes()
		if p.more() {
			p.stop(p.pos, "Remove it, or add the tag that it closes.", "this tag closes nothing")
		}
	}
	if len(p.errs) == 0 {
		p.arrange(top)
	}
	d.err = p.joined()
	return d
}

// arrange sorts out what stands at the top of the file.
func (p *parser) arrange(top []*node) {
	classes := map[string]int{}
	for _, root := range top {
		switch {
		case root.tag == "import":
			p.addImport(root)
			continue
		case root.kind == textNode:
			text := strings.TrimLeft(root.text, spaces)
			root.at += len(root.text) - len(text)
			if text == "" {
				continue
			}
			root.text = html.UnescapeString(lineBreak.ReplaceAllString(strings.TrimRight(text, spaces), " "))
		}
		owner, label := p.addComponent(root), "preview"
		if owner != nil {
			label = owner.name
		}
		root.walk(func(n *node) {
			n.owner = owner
			p.refuseMisplaced(n, n == root)
			p.define(n.style, false)
			if n.styleAt == 0 {
				return
			}
			// No class of the user's has a space in its name.
			n.class = label + " " + n.tag
			classes[n.class]++
			if classes[n.class] > 1 {
				n.class += " " + strconv.Itoa(classes[n.class])
			}
		})
		p.roots = append(p.roots, root)
	}
}

func (p *parser) refuseMisplaced(n *node, isRoot bool) {
	if n.tag == "import" {
		p.fail(p.place(n.at), "Move it to the top of the file.", "an <import> cannot be inside an element")
	}
	for _, a := range n.attributes {
		switch {
		case !a.bare || a.name != "component" && a.name != "export":
		case isRoot:
			p.fail(p.place(a.at), `Write export component as="Name".`, "only a component can be exported")
		default:
			p.fail(p.place(a.at), "Move it to the top level of the file, and use it here by its name.", "a component cannot be defined inside an element")
		}
	}
}

// nameIn returns the name that an `as` gives.
func (p *parser) nameIn(as *attribute) (string, bool) {
	name, _ := as.static()
	if !validName().MatchString(name) {
		p.fail(p.place(as.at), "Start it with a letter, and go on with letters, digits, - and _.", "`as` needs a name")
		return "", false
	}
	if p.namespaces[name] != nil || p.components[name] != nil {
		p.fail(p.place(as.at), "Rename one of them.", "this file already has an import or a component named %s", name)
		return "", false
	}
	return name, true
}

func (p *parser) addComponent(root *node) *component {
	mark := root.take("component")
	if mark == nil {
		return nil
	}
	c := &component{doc: p.document, root: root, exported: root.take("export") != nil}
	as := root.take("as")
	if as == nil {
		p.fail(p.place(mark.at), `Add as="Name", or as="default".`, "this component has no name")
		return c
	}
	name, ok := p.nameIn(as)
	switch name {
	case "classNames", "fragment", "import", "style":
		p.fail(p.place(as.at), "Choose another name.", "a component cannot be named %s", name)
	}
	c.name = name
	if ok {
		p.components[name] = c
	}
	return c
}

func (p *parser) addImport(n *node) {
	const example = `Write <import src="./file.pc" as="name" />.`
	src, as := n.take("src"), n.take("as")
	imp := &importTag{inject: n.take("inject-styles") != nil}
	if src != nil {
		imp.src, _ = src.static()
	}
	if imp.src == "" {
		p.fail(p.place(n.at), example, "this <import> has no fixed src")
		return
	}
	imp.at = src.parts[0].at
	for _, a := range n.attributes {
		p.unknown(p.place(a.at), a.name, []string{"src", "as", "inject-styles"}, example, "an <import> has src, as and inject-styles, and no other attribute")
	}
	if imp.inject && !IsFile(imp.src) && !isCSS(imp.src) {
		p.fail(p.place(imp.at), "Name a .pc or a .css file.", "%s has no styles to inject", imp.src)
	}
	if as != nil {
		if name, ok := p.nameIn(as); ok {
			imp.namespace, p.namespaces[name] = name, imp
		}
	}
	p.imports = append(p.imports, imp)
}

// define notes the mixins and keyframes at the top of a style.
func (p *parser) define(list []*statement, exported bool) {
	for _, s := range list {
		switch s.keyword {
		case "export":
			p.define(s.block, true)
		case "keyframes":
			if len(s.head) == 2 && s.head[1].Kind == css.Ident {
				name := s.head[1].Value()
				p.keyframes[name] = &definition{s, name, exported}
			}
		case "mixin":
			if len(s.head) != 2 || s.head[1].Kind != css.Ident || !s.hasBlock {
				p.fail(s.place, "Write @mixin name { … }. For a value that varies, use a custom property.", "a mixin has a name, a block and no parameters")
				continue
			}
			name := s.head[1].Value()
			if first := p.mixins[name]; first != nil && p.wants(s.place) {
				p.fail(s.place, "Rename one of them.", "the mixin %s is already defined on line %d", name, first.Position().Line)
			}
			p.mixins[name] = &definition{s, name, exported}
		}
	}
}
