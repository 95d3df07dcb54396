package link

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// writer turns nodes into text with columns.
type writer struct {
	*graph
	out     row             // all but its last text,
	pending strings.Builder // which is here
	current *block
	imports map[packageExport]string
	names   int
	shares  int
	queued  bool
}

func (w *writer) text(s string) { w.pending.WriteString(s) }

func (w *writer) column(p piece) {
	w.out.texts, w.out.columns = append(w.out.texts, w.pending.String()), append(w.out.columns, p)
	w.pending.Reset()
}

// take returns what has been written, and starts afresh.
func (w *writer) take() row {
	r := row{append(w.out.texts, w.pending.String()), w.out.columns}
	w.out = row{}
	w.pending.Reset()
	return r
}

// block writes a block. Its nodes are named in the order in which its code meets
// them, so that like blocks come out the same.
func (w *writer) block(b *block) row {
	w.current = b
	defer func() { w.current = nil }()
	slices.SortFunc(b.nodes, func(x, y *node) int { return x.serial - y.serial })
	var ordered []*node
	seen := map[*node]bool{}
	var visit func(n *node, _ bool)
	visit = func(n *node, _ bool) {
		if n.block == b && !seen[n] {
			seen[n] = true
			needs(n, visit)
			ordered = append(ordered, n)
		}
	}
	for _, n := range b.nodes {
		if n.class != nil || n.role == repair {
			visit(n, false)
		}
	}
	for i := 0; i < len(ordered); i++ {
		ordered[i].eachRef(visit)
	}
	for _, n := range b.nodes {
		visit(n, false)
	}
	slices.SortStableFunc(ordered, func(x, y *node) int { return cmp.Compare(max(x.role, variable), max(y.role, variable)) })
	for i, n := range ordered {
		n.name = "$$b" + strconv.Itoa(i)
	}
	for _, n := range ordered {
		w.statement(n, b.chunk == nil)
	}
	return w.take()
}

func (w *writer) statement(n *node, queued bool) {
	switch {
	case n.isInline() || n.declaredBy != nil:
	case n.role == perform:
		w.step(n, queued)
	case n.role > variable:
		w.pieces(n.text)
	case n.role == variable && len(n.text) == 0:
		if !n.shared {
			w.text("let " + n.name + ";\n")
		}
	case n.shared && (n.role == variable || n.block == nil || !slices.ContainsFunc(n.users, func(user *node) bool { return user.block == n.block })):
		w.column(piece{ref: n})
		w.assign(n)
	default:
		w.text("let " + n.name)
		if n.shared {
			w.text("=")
			w.column(piece{ref: n})
		}
		w.assign(n)
	}
}

func (w *writer) assign(n *node) {
	w.text("=")
	w.definition(n)
	w.text(";\n")
}

func (w *writer) step(n *node, queued bool) {
	if queued {
		w.text(stepQueue + "[")
		w.pieces(hole(n.index))
		w.text("]=" + w.async() + "()=>{")
		defer w.text("};\n")
	}
	switch {
	case n.assigns != nil:
		w.pieces([]piece{{ref: n.assigns}})
		w.assign(n)
	case n.calls != nil && n.calls.isInline() && n.calls.body != nil:
		w.pieces(n.calls.body)
	case n.declares != nil && n.declares.declaredBy == n:
		w.text("let ")
		fallthrough
	default:
		w.pieces(n.text)
	}
}

func (w *writer) pieces(pieces []piece) {
	for _, p := range pieces {
		switch n := p.ref; {
		case p.export != nil:
			w.text(w.imported(*p.export))
		case p.hole != nil:
			w.column(p)
		case n == nil:
			w.text(p.text)
		case n.isInline():
			w.definition(n)
		case n.block == w.current && w.current != nil && (!n.shared || n.role == constant):
			w.text(n.name)
		default:
			w.column(p)
		}
	}
}

func (w *writer) definition(n *node) {
	if data := asJSON(n); data != nil {
		w.column(piece{hole: data})
		return
	}
	if indexes := w.sharedItems(n); indexes != nil {
		w.pieces(hole(indexes))
		w.text(".map(i=>" + sharedTable + "[i])")
		return
	}
	if n.end == "" {
		w.pieces(n.text)
		return
	}
	w.text("(" + n.prefix)
	w.pieces(n.text)
	w.text(n.infix)
	for _, f := range n.fields {
		if fn := f.value[0].ref; f.plain != "" && len(f.value) == 1 && fn != nil && fn.isInline() && fn.method != nil {
			w.pieces(join(fn.modifiers, f.key, fn.method, ","))
		} else if f.key != nil {
			w.pieces(join(f.key, ":", f.value, ","))
		} else {
			w.pieces(join(f.value, ","))
		}
	}
	w.text(n.end + ")")
}

// sharedItems returns the places of a list's items, if all are in the shared table.
// They are numbered only once the loops are known, so this is for the top alone.
func (w *writer) sharedItems(n *node) (indexes []int) {
	if !n.isList || len(n.fields) < 2 || w.current != nil {
		return nil
	}
	for _, f := range n.fields {
		if len(f.value) != 1 || f.value[0].ref == nil || !f.value[0].ref.shared {
			return nil
		}
		indexes = append(indexes, f.value[0].ref.index)
	}
	return indexes
}

// asJSON returns a literal as JSON, if it is that and nothing else refers to its parts.
func asJSON(n *node) json.RawMessage {
	if n.end == "" || n.prefix != "" {
		return nil
	}
	out := bytes.NewBufferString(n.text[0].text)
	for i, f := range n.fields {
		if len(f.value) != 1 || !n.isList && f.plain == "" {
			return nil
		}
		item := f.value[0].hole
		if inner := f.value[0].ref; inner != nil && inner.isInline() {
			item = asJSON(inner)
		}
		if item == nil {
			return nil
		}
		if i > 0 {
			out.WriteByte(',')
		}
		if !n.isList {
			out.WriteString(f.plain + ":")
		}
		out.Write(item)
	}
	out.WriteString(n.end)
	return out.Bytes()
}

func (w *writer) imported(export packageExport) string {
	if w.imports[export] == "" {
		w.imports[export] = "$$p" + strconv.Itoa(len(w.imports))
	}
	return w.imports[export]
}

// header returns the imports of what has been written, and those that are for their effects,
// in the order in which the source runs the packages.
func (w *writer) header(effects []int) (header string) {
	exports := slices.Collect(maps.Keys(w.imports))
	for _, index := range effects {
		exports = append(exports, packageExport{Index: index})
	}
	slices.SortFunc(exports, func(a, b packageExport) int {
		return cmp.Or(slices.Index(w.packages, a.Index)-slices.Index(w.packages, b.Index), a.Index-b.Index, cmp.Compare(a.Name, b.Name))
	})
	for _, export := range exports {
		clause := fmt.Sprintf("{%s as %s} from ", quote(export.Name), w.imports[export])
		switch export.Name {
		case "*":
			clause = "* as " + w.imports[export] + " from "
		case "":
			clause = ""
		}
		header += fmt.Sprintf("import %s%q;\n", clause, PackageSpecifier(export.Index))
	}
	return header
}
