package paperclip

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// isScoped reports whether the import is of a file that this package reads. Any other
// is the bundler's: a module of components, or a global stylesheet.
func (imp *importTag) isScoped() bool {
	return IsFile(imp.src) || isCSS(imp.src) && (imp.inject || imp.namespace != "")
}

// open returns the document that a scoped import names, or reports why it cannot.
func (d *document) open(imp *importTag, f *faults) *document {
	at := d.place(imp.at)
	if imp.target == nil {
		file, ok := d.project.Resolve(imp.src, d.file)
		if !ok || !IsFile(file) && !isCSS(file) {
			f.fail(at, "Check the path. It starts at this file's folder, or with / at the site's root.", "cannot find %q", imp.src)
			return nil
		}
		imp.target = d.project.document(file)
	}
	if imp.target.err != nil {
		f.add(at, imp.target.err)
		return nil
	}
	return imp.target
}

// namespace returns the import that a name before a dot stands for, or reports it.
func (p place) namespace(name string, f *faults) *importTag {
	imp := p.doc.namespaces[name]
	if imp == nil {
		f.unknown(p, name, sorted(p.doc.namespaces), `Add <import src="./`+name+`.pc" as="`+name+`" />.`, "no import is named %s", name)
	}
	return imp
}

// styles returns the document behind a namespace that styles are wanted from.
func (p place) styles(name string, f *faults) (*importTag, *document) {
	imp := p.namespace(name, f)
	if imp == nil {
		return nil, nil
	}
	if !imp.isScoped() {
		f.fail(p, "Only a .pc or a .css file has them.", "%s has no styles", imp.src)
		return nil, nil
	}
	return imp, p.doc.open(imp, f)
}

func sorted[T any](named map[string]T) []string { return slices.Sorted(maps.Keys(named)) }

// target is what a tag stands for. An element of HTML has none of these.
type target struct {
	component *component
	from      *importTag // alone if the component is not Paperclip's
	export    string
	fragment  bool
}

func (t target) isInstance() bool { return t.component != nil || t.from != nil }

// local returns the component of the same file that a tag names, or nil. In a component
// named like an element of HTML, the name means that element.
func (d *document) local(n *node) *component {
	if c := d.components[n.tag]; c != nil && (c != n.owner || isCapitalised(n.tag)) {
		return c
	}
	return nil
}

func isCapitalised(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return first > unicode.MaxASCII || !unicode.IsLower(first)
}

func (d *document) target(n *node, f *faults) target {
	at := d.place(n.at + 1)
	name, export, dotted := strings.Cut(n.tag, ".")
	if c := d.local(n); c != nil || n.tag == "fragment" {
		return target{component: c, fragment: c == nil}
	}
	if !dotted {
		export = "default"
		if d.namespaces[name] == nil {
			if isCapitalised(name) && f.wants(at) {
				f.unknown(at, name, append(sorted(d.components), sorted(d.namespaces)...),
					`Define it with component as="`+name+`", or import it.`, "no component is named %s", name)
			}
			return target{}
		}
	}
	imp := at.namespace(name, f)
	if imp == nil || !imp.isScoped() {
		return target{from: imp, export: export}
	}
	other := d.open(imp, f)
	if other == nil {
		return target{}
	}
	switch c := other.components[export]; {
	case c != nil && c.exported:
		return target{component: c, from: imp, export: export}
	case !dotted && !isCapitalised(name): // as="button" leaves <button> alone
	case c != nil:
		f.fail(at, "Add `export` to it there.", "%s does not export its component %s", other.file, export)
	case dotted:
		f.unknown(at, export, sorted(other.components), `Define it there with export component as="`+export+`".`, "%s has no component named %s", other.file, export)
	default:
		f.fail(at, "Name one of its components, as in <"+name+`.Card>, or give one as="default".`, "%s has no default component", other.file)
	}
	return target{}
}
