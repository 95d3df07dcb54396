package paperclip

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

func (s source) read(name string) string { return s.variable + "[" + syntax.Quote(name) + "]" }

// word is one class of an attribute: text, a binding, or some of each, as in size-{size}.
type word []part

var wordOrSpace = regexp.MustCompile(`[ \t\n\r\f]+|[^ \t\n\r\f]+`)

func words(parts []part) (list []word) {
	open := false
	add := func(p part) {
		if !open {
			list, open = append(list, nil), true
		}
		list[len(list)-1] = append(list[len(list)-1], p)
	}
	for _, p := range parts {
		if p.expr != nil {
			add(p)
		}
		for _, span := range wordOrSpace.FindAllStringIndex(p.text, -1) {
			if text := p.text[span[0]:span[1]]; strings.Contains(spaces, text[:1]) {
				open = false
			} else {
				add(part{at: p.at + span[0], text: text})
			}
		}
	}
	return list
}

// classAttribute writes all that gives an element or an instance its classes.
func (l *lowerer) classAttribute(n *node, t target) {
	given := l.markers(n, t)
	if n.styleAt != 0 {
		if c := t.component; c != nil && !c.usesAs("class", isClassUse) {
			l.fail(l.place(n.styleAt), "Add {class?} to an element of that component.", "%s takes no class, so this style cannot reach it", c.label())
		}
		given = append(given, l.own.read(n.class))
	}
	if len(given) == 0 && !slices.ContainsFunc(n.attributes, func(a *attribute) bool { return a.name == "class" }) {
		return
	}
	closing := "]}"
	l.out.Write(" class={")
	if t.isInstance() {
		l.out.Write(l.helper("classes"))
		closing = "])}"
	}
	l.out.Write("[")
	for _, a := range n.attributes {
		switch {
		case a.name == "":
			// This attribute takes the place of a spread's. An element adds className itself.
			l.expr(n, a.sole())
			l.out.Write("?.class, ")
			if t.isInstance() {
				l.expr(n, a.sole())
				l.out.Write("?.className, ")
			}
		case a.variant != "":
			l.prop(n, a.at, []string{a.variant})
			l.out.Write(" && [")
			l.classes(n, a.parts, true)
			l.out.Write("], ")
		case a.name == "class":
			l.classes(n, a.parts, true)
		}
	}
	l.out.Write(strings.Join(given, ", "), closing)
}

// markers returns the code for the markers that an element must carry.
func (l *lowerer) markers(n *node, t target) (code []string) {
	if t.isInstance() {
		return nil
	}
	add := func(s source, reaches ...reach) {
		tags := []string{"*", strings.ToLower(n.tag)}
		if l.tags[n] != "" {
			tags = nil
			for m := range s.markers {
				tags = append(tags, m.tag)
			}
			tags = slices.Compact(slices.Sorted(slices.Values(tags)))
		}
		for _, tag := range tags {
			for _, r := range reaches {
				if m := (marker{r, tag}); !s.markers[m] {
					continue
				} else if tag != "*" && l.tags[n] != "" {
					code = append(code, l.tags[n]+".toLowerCase?.() === "+syntax.Quote(tag)+" && "+s.read(m.name()))
				} else {
					code = append(code, s.read(m.name()))
				}
			}
		}
	}
	add(l.own, ownOnly, injecting, referring)
	for _, imp := range l.imports {
		if s, ok := l.sources[imp]; ok && imp.inject {
			add(s, injecting, referring)
		} else if ok && l.mentions.forClasses[imp.namespace] {
			add(s, referring)
		}
	}
	return code
}

// classes writes the items of an array for the classes in a value. Unless all is set,
// only those with a $ are resolved, and the rest are for the component to resolve.
func (l *lowerer) classes(n *node, parts []part, all bool) {
	for _, w := range words(parts) {
		l.out.Copy(w[0].at, "")
		switch {
		case !all && !strings.HasPrefix(w[0].text, "$"):
			l.joinParts(n, "class", w)
		case len(w) > 1:
			l.pick(n, w)
		case w[0].expr != nil:
			l.classExpr(n, w[0].expr)
		default:
			l.out.Write(strings.Join(l.class(w[0]), ", "))
		}
		l.out.Write(", ")
	}
}

func (l *lowerer) classExpr(n *node, e *expr) {
	switch text, isText := e.value.(string); {
	case isText:
		l.out.Write("[")
		l.classes(n, []part{{at: e.at + 1, text: text}}, true)
		l.out.Write("]")
	case e.op == andOp || e.op == orOp:
		l.chain(n, e, l.classExpr)
	case e.op == propOp && !classProp.MatchString(e.path[len(e.path)-1]):
		l.pick(n, word{{at: e.at, expr: e}})
	default:
		l.expr(n, e)
	}
}

// classScope is where the name of a class is looked up.
type classScope struct {
	own      *source
	exported []source
	strict   bool // the name must be found
}

// scopeOf takes the $ or $namespace. off the start of a class.
func (l *lowerer) scopeOf(p part) (scope classScope, name string, ok bool) {
	name, scope.strict = strings.CutPrefix(p.text, "$")
	scope.own = &l.own
	for _, imp := range l.imports {
		if s, ok := l.sources[imp]; ok && imp.inject {
			scope.exported = append(scope.exported, s)
		}
	}
	namespace, within, dotted := strings.Cut(name, ".")
	// A class may have a dot in its name, as p-0.5 has.
	if !scope.strict || !dotted || l.namespaces[namespace] == nil && len(scope.find(name)) > 0 {
		return scope, name, true
	}
	imp, _ := l.place(p.at).styles(namespace, &l.faults)
	s, ok := l.sources[imp]
	return classScope{exported: []source{s}, strict: true}, within, ok
}

// find returns the code for each name that a class has.
func (scope classScope) find(class string) (code []string) {
	for _, s := range scope.exported {
		if s.exported[class] {
			code = append(code, s.read(class))
		}
	}
	if s := scope.own; s != nil {
		if s.exported[class] {
			code = append(code, s.read(class))
		}
		if s.private[class] {
			code = append(code, s.read(s.privateName(class)))
		}
		if len(code) > 0 && s.global[class] {
			code = append(code, syntax.Quote(class))
		}
	}
	return code
}

func (scope classScope) names() []string {
	all := map[string]bool{}
	for _, s := range scope.exported {
		maps.Copy(all, s.exported)
	}
	if scope.own != nil {
		maps.Copy(all, scope.own.exported)
		maps.Copy(all, scope.own.private)
	}
	return sorted(all)
}

// class returns the code for a fixed class. One that no rule in reach names stays as
// it is, for a global sheet.
func (l *lowerer) class(p part) []string {
	scope, name, ok := l.scopeOf(p)
	if !ok {
		return nil
	}
	if code := scope.find(name); len(code) > 0 {
		return code
	}
	if scope.strict {
		l.refuseClass(l.place(p.at), scope, name)
	}
	return []string{syntax.Quote(name)}
}

func (l *lowerer) refuseClass(at place, scope classScope, name string) {
	switch {
	case !l.wants(at) || l.own.err != nil || slices.ContainsFunc(scope.exported, func(s source) bool { return s.err != nil }):
		// A sheet with a fault may lack any class.
	case scope.own != nil:
		l.unknown(at, name, scope.names(), "Add a rule for ."+name+". For a class of a global stylesheet, leave out the $.", "no class is named %s", name)
	case scope.exported[0].private[name]:
		l.fail(at, "Move its rule into @export { … } there.", "%s does not export the class %s", scope.exported[0].doc.file, name)
	default:
		l.unknown(at, name, scope.names(), "Add a rule for ."+name+" there, inside @export { … }.", "%s has no class named %s", scope.exported[0].doc.file, name)
	}
}

// pick writes a class that is known only when it renders, with all that it may be.
func (l *lowerer) pick(n *node, w word) {
	scope, prefix, ok := l.scopeOf(w[0])
	if !ok {
		return
	}
	w = slices.Clone(w)
	if w[0].expr == nil {
		w[0].text = prefix
	}
	l.out.Write(l.helper("pick"), "{")
	found := false
	for _, name := range scope.names() {
		if strings.HasPrefix(name, prefix) && strings.HasSuffix(name, w[len(w)-1].text) {
			found = true
			l.out.Write(key(name), ": [", strings.Join(scope.find(name), ", "), "], ")
		}
	}
	if scope.strict && !found {
		l.refuseClass(l.place(w[0].at), scope, prefix+"…")
	}
	l.out.Write("}, ")
	l.joinParts(n, "class", w)
	l.out.Write(")")
}
