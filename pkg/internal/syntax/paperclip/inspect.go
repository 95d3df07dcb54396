package paperclip

import (
	"slices"
	"strings"
)

// formatVersion changes only when a reader of the last format could be misled.
const formatVersion = 1

// Interface is what `kastro inspect` prints; docs/paperclip.md has the format.
type Interface struct {
	Version    int               `json:"version"`
	File       string            `json:"file"`
	Imports    []importRecord    `json:"imports"`
	Components []componentRecord `json:"components"`
	ClassNames []string          `json:"classNames"`
}

type importRecord struct {
	Src          string `json:"src"`
	As           string `json:"as,omitempty"`
	InjectStyles bool   `json:"injectStyles"`
}

type componentRecord struct {
	Name     string       `json:"name"`
	Exported bool         `json:"exported"`
	Props    []propRecord `json:"props"`
	Tree     *nodeRecord  `json:"tree"`
}

type propRecord struct {
	Name     string    `json:"name"`
	Required bool      `json:"required"`
	Uses     []useKind `json:"uses"`
}

// nodeRecord is a node or an expression.
type nodeRecord struct {
	Kind       string            `json:"kind"`
	Name       string            `json:"name,omitempty"`
	Import     string            `json:"import,omitempty"`
	Line       int               `json:"line,omitempty"`
	Styled     bool              `json:"styled,omitempty"`
	Value      any               `json:"value,omitempty"`
	Path       []string          `json:"path,omitempty"`
	Optional   bool              `json:"optional,omitempty"`
	Attributes []attributeRecord `json:"attributes,omitempty"`
	Children   []*nodeRecord     `json:"children,omitempty"`
	Operands   []*nodeRecord     `json:"operands,omitempty"`
}

type attributeRecord struct {
	Name    string        `json:"name,omitempty"`
	Variant string        `json:"variant,omitempty"`
	Spread  bool          `json:"spread,omitempty"`
	Value   []*nodeRecord `json:"value"`
}

// Inspect describes what a build has of a file. It fails where lowering does.
func (p *Project) Inspect(file string) (*Interface, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	d := p.document(file)
	if d.err != nil {
		return nil, d.err
	}
	e := d.edition(false)
	if _, err := e.lower(); err != nil {
		return nil, err
	}
	result := &Interface{formatVersion, file, []importRecord{}, []componentRecord{}, append([]string{}, sorted(e.sheet().exported)...)}
	for _, imp := range e.imports {
		result.Imports = append(result.Imports, importRecord{imp.src, imp.namespace, imp.inject})
	}
	r := &recorder{document: d, line: 1}
	for _, root := range e.roots {
		if c := root.owner; c != nil {
			result.Components = append(result.Components, componentRecord{c.name, c.exported, c.propRecords(), r.node(root)})
		}
	}
	return result, nil
}

func (c *component) propRecords() []propRecord {
	records := []propRecord{}
	for _, p := range c.props().list {
		kinds := []useKind{}
		for _, u := range c.uses(p.name) {
			kinds = append(kinds, u.kind)
		}
		slices.Sort(kinds)
		records = append(records, propRecord{p.name, p.required, slices.Compact(kinds)})
	}
	return records
}

// recorder describes nodes in the order of the text, counting lines as it goes.
type recorder struct {
	*document
	offset, line int
}

func (r *recorder) node(n *node) *nodeRecord {
	switch n.kind {
	case textNode:
		return &nodeRecord{Kind: "text", Value: n.text}
	case bindingNode:
		return r.expr(n.expr)
	}
	r.line, r.offset = r.line+strings.Count(r.text[r.offset:n.at], "\n"), n.at
	record := &nodeRecord{Kind: "element", Name: n.tag, Line: r.line, Styled: n.styleAt != 0}
	switch t := r.target(n, &faults{}); {
	case t.fragment:
		record.Kind, record.Name = "fragment", ""
	case t.from != nil:
		record.Kind, record.Name, record.Import = "instance", t.export, t.from.namespace
	case t.component != nil:
		record.Kind = "instance"
	}
	for _, a := range n.attributes {
		record.Attributes = append(record.Attributes, r.attribute(a))
	}
	for _, child := range n.children {
		record.Children = append(record.Children, r.node(child))
	}
	return record
}

func (r *recorder) attribute(a *attribute) attributeRecord {
	value := []*nodeRecord{}
	if a.bare {
		value = append(value, &nodeRecord{Kind: string(literalOp), Value: true})
	}
	for _, p := range a.parts {
		if p.expr != nil {
			value = append(value, r.expr(p.expr))
		} else {
			value = append(value, &nodeRecord{Kind: "text", Value: p.text})
		}
	}
	return attributeRecord{a.name, a.variant, a.name == "", value}
}

func (r *recorder) expr(e *expr) *nodeRecord {
	if e.op == markupOp {
		return r.node(e.node)
	}
	record := &nodeRecord{Kind: string(e.op), Value: e.value, Optional: e.optional}
	if e.op == propOp {
		record.Name, record.Path = e.path[0], e.path[1:]
	}
	for _, operand := range e.operands {
		record.Operands = append(record.Operands, r.expr(operand))
	}
	return record
}
