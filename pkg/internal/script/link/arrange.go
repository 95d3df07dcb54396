package link

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Arranging puts each node after those that it needs. Blocks that have the same text but for
// their holes become the rows of one loop.
//
//	$$g("Z0").onclick = () => send(7);           for (let [id, n] of [["Z0", 7], ["Z1", 8]])
//	$$g("Z1").onclick = () => send(8);             $$g(id).onclick = () => send(n);

// The names that arranged code shares.
const (
	sharedTable = "$$x" // nodes that are reached across blocks
	stepQueue   = "$$q" // steps, when some are in loops and their order must be restored
)

// A group is the blocks that have one shape, and so can be rows of one loop.
type group struct {
	blocks []*block
	state  visit
}

type visit int

const (
	unseen visit = iota
	visiting
	visited
)

// row is a block as text with columns for whatever may differ from its neighbours.
type row struct {
	texts   []string // one more than columns
	columns []piece  // holes, and references to nodes outside the block
}

// arrange puts the graph in an order in which it can run.
func (g *graph) arrange() *Program {
	if len(g.nodes) == 0 && len(g.effects) == 0 {
		return &Program{Warnings: g.warnings}
	}
	for i, n := range g.steps {
		n.index = i
	}
	for i, n := range g.nodes {
		n.serial = i
	}
	blocks := g.partition()
	for _, n := range g.nodes {
		n.shared = n.block != nil && slices.ContainsFunc(n.users, func(user *node) bool { return user.block != n.block })
	}
	w := &writer{graph: g, imports: map[packageExport]string{}}
	groups := w.group(blocks)
	for {
		units, stuck := g.order()
		if stuck == nil {
			return w.program(units, groups)
		}
		stuck.dissolve()
	}
}

// group writes each block, and collects those that came out the same.
func (w *writer) group(blocks []*block) []*group {
	var groups []*group
	byShape := map[string]*group{}
	for _, b := range blocks {
		b.row = w.block(b)
		shape := strings.Join(b.texts, "\x00")
		for _, column := range b.columns {
			shape += map[bool]string{true: "r", false: "h"}[column.ref != nil]
		}
		if byShape[shape] == nil {
			byShape[shape] = &group{}
			groups = append(groups, byShape[shape])
		}
		b.group = byShape[shape]
		b.group.blocks = append(b.group.blocks, b)
	}
	for _, group := range groups {
		if len(group.blocks) == 1 {
			group.dissolve()
		}
	}
	return groups
}

// dissolve moves a group's nodes to the top.
func (g *group) dissolve() {
	for _, b := range g.blocks {
		for _, n := range b.nodes {
			n.block, n.shared, n.name = nil, false, ""
		}
	}
	g.blocks = nil
}

// A unit is a statement at the top: a node, or the loop of a group.
type unit struct {
	node  *node
	group *group
}

// needs visits the nodes that must be defined before a node is.
func needs(n *node, visit func(*node, bool)) {
	if !n.runs {
		n.eachRef(func(to *node, lazy bool) {
			if !lazy {
				visit(to, true)
			}
		})
		return
	}
	// What its code may reach should come first too, unless that leads in a circle.
	waiting := map[*node]bool{n: true}
	var waitsForIt func(*node) bool
	waitsForIt = func(from *node) bool {
		waits, known := waiting[from]
		if !known {
			waiting[from] = false
			from.eachRef(func(to *node, lazy bool) { waits = waits || !lazy && waitsForIt(to) })
			waiting[from] = waits
		}
		return waits
	}
	seen := map[*node]bool{n: true}
	var reach func(to *node, _ bool)
	reach = func(to *node, _ bool) {
		if !seen[to] {
			seen[to] = true
			to.eachRef(reach)
			if to.role != constant || !waitsForIt(to) {
				visit(to, false)
			}
		}
	}
	n.eachRef(reach)
}

// order returns the units with each after those that it needs, or else a group
// that is part of a circle.
func (g *graph) order() (units []unit, stuck *group) {
	state := map[*node]visit{}
	for _, n := range g.nodes {
		if n.block != nil && n.block.group != nil {
			n.block.group.state = unseen
		}
	}
	var open []*group
	var visit func(n *node, firm bool)
	visit = func(n *node, firm bool) {
		if n.block != nil && n.block.chunk != nil || stuck != nil {
			return
		}
		if n.block == nil {
			if state[n] == unseen {
				state[n] = visiting
				needs(n, visit)
				state[n], units = visited, append(units, unit{node: n})
			} else if state[n] == visiting && firm && len(open) > 0 {
				stuck = open[len(open)-1]
			}
			return
		}
		group := n.block.group
		if group.state == visiting && firm {
			stuck = group
		}
		if group.state != unseen {
			return
		}
		group.state, open = visiting, append(open, group)
		done := map[*block]bool{}
		for _, b := range group.blocks {
			done[b] = true
			for _, member := range b.nodes {
				needs(member, func(to *node, firm bool) {
					if !done[to.block] {
						visit(to, firm)
					}
				})
			}
		}
		group.state, open, units = visited, open[:len(open)-1], append(units, unit{group: group})
	}
	for _, role := range []role{constant, variable, repair, listen, perform} {
		for _, n := range g.nodes {
			if n.role == role && (role != constant || !n.isInline()) {
				visit(n, true)
			}
		}
	}
	return units, stuck
}

// program writes the top of the script, and the chunks.
func (w *writer) program(units []unit, groups []*group) *Program {
	w.share(groups)
	w.queued = slices.ContainsFunc(w.steps, func(n *node) bool { return n.block != nil })
	for _, n := range w.steps {
		if n.declares != nil && !w.queued && !n.declares.shared && n.declares.block == nil && len(n.declares.text) == 0 {
			n.declares.declaredBy = n
		}
	}
	for _, u := range units {
		if n := u.node; n != nil && n.role <= variable && !n.isInline() {
			n.name = "$$v" + strconv.Itoa(w.names)
			w.names++
		}
	}

	p := &Program{short: w.short, Reasons: w.reasons, Warnings: w.warnings}
	if w.shares > 0 || len(w.chunks) > 0 {
		w.text("let " + sharedTable + "=[];\n")
	}
	if w.queued {
		w.text("let " + stepQueue + "=[];\n")
	}
	for _, u := range units {
		if u.group != nil {
			p.add(w.resolve(w.take()))
			p.parts = append(p.parts, part{table: w.table(u.group)})
		} else if u.node.role != perform {
			w.statement(u.node, w.queued)
		}
	}
	for _, n := range w.steps {
		if n.block == nil {
			w.statement(n, w.queued)
		}
	}
	if w.queued && w.awaits {
		w.text("for(let step of " + stepQueue + ")await step();\n")
	} else if w.queued {
		w.text(stepQueue + ".forEach(step=>step());\n")
	}
	p.add(w.resolve(w.take()))
	p.header = w.header(w.effects)
	for _, c := range w.chunks {
		p.chunks = append(p.chunks, w.chunk(c))
	}
	return p
}

// share numbers the nodes that are reached through the table: those of a block
// that others refer to, and those of the top that differ from row to row.
func (w *writer) share(groups []*group) {
	for _, g := range groups {
		if len(g.blocks) == 0 {
			continue
		}
		for i, first := range g.blocks[0].columns {
			if slices.ContainsFunc(g.blocks, func(b *block) bool { return b.columns[i].ref != first.ref }) {
				for _, b := range g.blocks {
					b.columns[i].ref.shared = true
				}
			}
		}
	}
	for _, n := range w.nodes {
		n.shared = n.shared || n.block == nil && slices.ContainsFunc(n.users, func(user *node) bool { return user.block != nil && user.block.chunk != nil })
		if n.shared {
			n.index = w.shares
			w.shares++
		}
	}
}

// resolve turns the references among a row's columns into names or into places in
// the shared table, which leaves only holes.
func (w *writer) resolve(r row) (texts []string, holes []json.RawMessage) {
	texts = []string{r.texts[0]}
	for i, column := range r.columns {
		last, after := &texts[len(texts)-1], r.texts[i+1]
		switch n := column.ref; {
		case n == nil:
			texts, holes = append(texts, after), append(holes, column.hole)
		case n.shared:
			*last += sharedTable + "["
			texts, holes = append(texts, "]"+after), append(holes, json.RawMessage(strconv.Itoa(n.index)))
		default:
			*last += n.name + after
		}
	}
	return texts, holes
}

func (w *writer) table(g *group) *table {
	t := &table{}
	for _, b := range g.blocks {
		var holes []json.RawMessage
		t.texts, holes = w.resolve(b.row)
		t.rows = append(t.rows, holes)
	}
	return t
}

func (w *writer) async() string {
	if w.awaits {
		return "async "
	}
	return ""
}

// chunk writes a module that, given the shared table, starts the lazy part.
func (w *writer) chunk(c *chunk) string {
	w.imports = map[packageExport]string{}
	texts, holes := w.resolve(w.block(c.block))
	body := fill(texts, func(i int) string { return literal(holes[i]) })
	return fmt.Sprintf("%sexport default %s%s=>{%sreturn %s};\n", w.header(c.effects), w.async(), sharedTable, body, c.namespace.name)
}
