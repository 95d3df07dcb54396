package paperclip

import (
	"encoding/json"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// runtime is the module of what lowered code calls.
const runtime = "kastro:paperclip"

// lowerer writes the module of an edition. Its own variables start with $, as no
// component's does: $p is the props, $s a sheet, $c a component, $f a file.
type lowerer struct {
	*edition
	faults
	out syntax.Writer

	own       source
	sources   map[*importTag]source // of the scoped imports
	functions map[*component]string
	taken     map[*importTag][]imported
	files     []imported
	count     int // of the variables so far
	helps     bool
	tags      map[*node]string // the variables of the elements that have a tagName
}

// source is a sheet that the module reads names from.
type source struct {
	*sheet
	variable string
}

type imported struct {
	name, variable string
	at             int
}

func (e *edition) lower() (*syntax.Writer, error) {
	l := &lowerer{
		edition: e, own: source{e.sheet(), "$s"}, sources: map[*importTag]source{},
		functions: map[*component]string{}, taken: map[*importTag][]imported{}, tags: map[*node]string{},
	}
	if l.own.err != nil {
		l.add(place{}, l.own.err)
	}
	for _, imp := range e.imports {
		if !imp.isScoped() {
			continue
		}
		if other := e.open(imp, &l.faults); other != nil {
			s := source{other.edition(false).sheet(), l.variable("s")}
			l.sources[imp] = s
			if s.err != nil {
				l.add(e.place(imp.at), s.err)
			}
		}
	}
	l.components()
	if e.previews {
		l.frameList()
	} else {
		l.classNames()
	}
	if len(l.errs) > 0 {
		return nil, l.joined()
	}
	module := l.header()
	module.Append(&l.out)
	return module, nil
}

func (l *lowerer) variable(kind string) string {
	l.count++
	return "$" + kind + strconv.Itoa(l.count)
}

// helper returns the start of a call of the runtime.
func (l *lowerer) helper(name string) string {
	l.helps = true
	return "$pc." + name + "("
}

// header writes the imports. The file's own sheet is the last, and so wins a tie.
func (l *lowerer) header() *syntax.Writer {
	w := &syntax.Writer{}
	statement := func(at int, clause, specifier string) {
		w.Copy(at, "")
		w.Write("import ", clause, syntax.Quote(specifier), ";\n")
	}
	if l.helps {
		statement(0, "* as $pc from ", runtime)
	}
	for _, imp := range l.imports {
		s, scoped := l.sources[imp]
		if !scoped || IsFile(s.doc.file) {
			statement(imp.at, "", imp.src)
		}
		if scoped && s.css != "" {
			statement(imp.at, s.variable+" from ", imp.src+"?"+Sheet)
		}
		for _, name := range l.taken[imp] {
			statement(name.at, "{ "+syntax.Quote(name.name)+" as "+name.variable+" } from ", imp.src)
		}
	}
	for _, file := range l.files {
		statement(file.at, file.variable+" from ", file.name)
	}
	if l.own.css != "" {
		query := Sheet
		if l.previews {
			query = PreviewsSheet
		}
		statement(0, "$s from ", "./"+path.Base(l.file)+"?"+query)
	}
	return w
}

var functionName = regexp.MustCompile(`^[A-Z]\w*$`)

func (l *lowerer) components() {
	var list []*component
	for _, root := range l.roots {
		if c := root.owner; c != nil {
			// Messages and --explain name a component by its function.
			list, l.functions[c] = append(list, c), c.name
			if !functionName.MatchString(c.name) {
				l.functions[c] = "$" + l.variable("component")
			}
		}
	}
	for _, c := range list {
		l.out.Copy(c.root.at, "")
		l.out.Write("function ", l.functions[c], "($p) {\n")
		var required []string
		for _, p := range c.props().list {
			if p.required {
				required = append(required, key(p.name)+": "+read([]string{p.name}))
			}
		}
		if len(required) > 0 {
			l.out.Write(l.helper("need"), syntax.Quote(c.label()), ", { ", strings.Join(required, ", "), " });\n")
		}
		l.body(c.root)
		l.out.Write("\n")
		if c.exported && !l.previews {
			l.out.Write("export { ", l.functions[c], " as ", syntax.Quote(c.name), " };\n")
		}
	}
}

// label is what messages call a component.
func (c *component) label() string {
	if c.name == "default" {
		return path.Base(c.doc.file)
	}
	return "<" + c.name + ">"
}

// body writes the rest of a function that returns some markup.
func (l *lowerer) body(root *node) {
	root.walk(func(n *node) {
		if a := n.tagName(); a != nil && !l.target(n, &l.faults).isInstance() {
			l.tags[n] = l.variable("t")
			l.out.Copy(a.at, "")
			l.out.Write("const ", l.tags[n], " = ")
			l.value(n, a)
			l.out.Write(" || ", syntax.Quote(n.tag), ";\n")
		}
	})
	l.out.Write("return ")
	if root.kind == elementNode {
		l.element(root)
	} else {
		l.out.Write("<>")
		l.child(root)
		l.out.Write("</>")
	}
	l.out.Write(";\n}")
}

func (l *lowerer) classNames() {
	l.out.Copy(0, "")
	l.out.Write("export const classNames = {")
	for _, name := range sorted(l.own.exported) {
		l.out.Write("\n", key(name), ": ", l.own.read(name), ",")
	}
	l.out.Write("};\n")
}

func (l *lowerer) child(n *node) {
	if n.kind == elementNode {
		l.element(n)
		return
	}
	l.out.Write("{")
	l.out.Copy(n.at, "")
	if n.kind == textNode {
		l.out.Write(syntax.Quote(n.text))
	} else {
		l.expr(n, n.expr)
	}
	l.out.Write("}")
}

func (l *lowerer) element(n *node) {
	t := l.target(n, &l.faults)
	tag := l.tag(n, t)
	l.out.Copy(n.at, "<")
	l.out.Write(tag)
	l.attributes(n, t)
	l.out.Write(">")
	for _, child := range n.children {
		l.child(child)
	}
	l.out.Write("</", tag, ">")
}

var plainTag = regexp.MustCompile(`^[a-z][\w-]*$`)

func (l *lowerer) tag(n *node, t target) string {
	switch {
	case t.fragment:
		return ""
	case t.from != nil:
		names := l.taken[t.from]
		i := slices.IndexFunc(names, func(name imported) bool { return name.name == t.export })
		if i < 0 {
			i, l.taken[t.from] = len(names), append(names, imported{t.export, l.variable("c"), n.at + 1})
		}
		return l.taken[t.from][i].variable
	case t.component != nil:
		return l.functions[t.component]
	case l.tags[n] != "":
		return l.tags[n]
	case !plainTag.MatchString(n.tag) && len(l.errs) == 0:
		l.fail(l.place(n.at+1), "Use ASCII letters, digits and hyphens.", "%s is not a valid tag name", n.tag)
	}
	return n.tag
}

// expr writes an expression that stands in a node.
func (l *lowerer) expr(in *node, e *expr) {
	l.out.Copy(e.at, "")
	switch e.op {
	case propOp:
		l.prop(in, e.at, e.path)
	case markupOp:
		l.element(e.node)
	case literalOp:
		literal, _ := json.Marshal(e.value) // a string, a finite number or a boolean
		l.out.Write(string(literal))
	case notOp:
		l.out.Write("!")
		l.expr(in, e.operands[0])
	default:
		l.chain(in, e, l.expr)
	}
}

// chain writes the operands of && or ||. value writes those that may be the result.
func (l *lowerer) chain(in *node, e *expr, value func(*node, *expr)) {
	l.out.Write("(")
	last := len(e.operands) - 1
	for _, operand := range e.operands[:last] {
		if e.op == andOp {
			l.expr(in, operand)
			l.out.Write(" && ")
		} else {
			value(in, operand)
			l.out.Write(" || ")
		}
	}
	value(in, e.operands[last])
	l.out.Write(")")
}

func (l *lowerer) prop(in *node, at int, path []string) {
	if in.owner == nil {
		l.fail(l.place(at), `Write a value in its place, or make the markup a component: component as="Name".`, "a preview has no props, so %s has no value", path[0])
	}
	l.out.Write(read(path))
}

// read returns the code for a prop, or for a value within it.
func read(path []string) string {
	code := "$p[" + syntax.Quote(path[0]) + "]"
	if path[0] == "class" {
		code = "($p.class ?? $p.className)"
	}
	for _, name := range path[1:] {
		code += "?.[" + syntax.Quote(name) + "]"
	}
	return code
}

// key returns a name as the key of an object literal.
func key(name string) string {
	if name == "__proto__" {
		return `["__proto__"]`
	}
	return syntax.Quote(name)
}
