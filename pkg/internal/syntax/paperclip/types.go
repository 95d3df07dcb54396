package paperclip

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// Declarations returns the TypeScript declarations of a file's module.
func (p *Project) Declarations(file string) (string, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	d := p.document(file)
	if d.err != nil {
		return "", d.err
	}
	var out strings.Builder
	for i, root := range d.roots {
		c := root.owner
		if c == nil || !c.exported {
			continue
		}
		name := c.name
		if !functionName.MatchString(name) || name == "JSX" || name == "Kastro" {
			name = fmt.Sprint("$c", i)
		}
		fmt.Fprintf(&out, "declare function %s(props: %s): JSX.Element;\nexport { %[1]s as %[3]s };\n\n", name, c.propsType(), syntax.Quote(c.name))
	}
	out.WriteString("export const classNames: {\n")
	for _, name := range sorted(d.edition(false).sheet().exported) {
		fmt.Fprintf(&out, "  readonly %s: string;\n", syntax.Quote(name))
	}
	return out.String() + "};\n", nil
}

func (c *component) propsType() string {
	fields, either := "{\n", ""
	for _, p := range c.props().list {
		var types []string
		uses := c.uses(p.name)
		// A variant asks only whether a prop is truthy, so any other use says more.
		shown := slices.ContainsFunc(uses, func(u use) bool { return u.kind != asVariant })
		for _, u := range uses {
			if !shown || u.kind != asVariant || len(u.path) > 0 {
				types = append(types, u.typeName())
			}
		}
		slices.Sort(types)
		joined := cmp.Or(strings.Join(slices.Compact(types), " & "), "unknown")
		switch {
		case p.name == "class" && p.required:
			either = fmt.Sprintf(" & ({ class: Kastro.Given<%s> } | { className: Kastro.Given<%[1]s> })", joined)
		case p.name == "class":
			fields += fmt.Sprintf("  class?: %s;\n  className?: %[1]s;\n", joined)
		case p.required:
			fields += fmt.Sprintf("  %s: Kastro.Given<%s>;\n", syntax.Quote(p.name), joined)
		default:
			fields += fmt.Sprintf("  %s?: %s | undefined;\n", syntax.Quote(p.name), joined)
		}
	}
	return fields + "}" + either
}

func (u use) typeName() string {
	name := map[useKind]string{
		asChild: "Kastro.Child", asClass: "Kastro.Class", asText: "Kastro.Value", asSpread: "object",
		asVariant: "(boolean | null)", asTagName: "(string | null)",
	}[u.kind]
	if u.kind == asAttribute || u.kind == asHandler {
		name = fmt.Sprintf("Kastro.Bound<%s, %s>", syntax.Quote(u.tag), syntax.Quote(u.attribute))
	}
	name = cmp.Or(name, "unknown")
	for _, key := range slices.Backward(u.path) {
		name = fmt.Sprintf("{ readonly %s?: %s }", syntax.Quote(key), name)
	}
	return name
}
