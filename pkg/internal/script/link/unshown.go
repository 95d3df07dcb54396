package link

import (
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// offPage are the globals through which code cannot change what a page shows.
var offPage = strings.Fields("console alert confirm prompt localStorage sessionStorage Math Number String JSON Date parseInt parseFloat undefined")

// warnOfUnshown warns of a variable that the markup shows and a handler changes, if no code
// that has it could put it on the page. That is how state works in React, and not here.
//
//	<button onClick={() => count++}>{count}</button>
func (l *linker) warnOfUnshown() {
	users := map[*slot][]*path{}
	var changed []*path
	for _, f := range l.frames {
		for _, p := range f.ordered {
			if p.root == nil || p.root.Cell == nil {
				continue
			}
			users[p.root] = append(users[p.root], p)
			if _, isShown := p.Rendered(); isShown && p.Mode == compile.Write && len(p.keys) == 0 && f.owner.Kind != kindStep {
				changed = append(changed, p)
			}
		}
	}
	judged := map[*slot]bool{}
	warned := map[diag.Position]bool{}
	for _, p := range changed {
		at, _ := p.Rendered()
		if judged[p.root] || warned[at] {
			continue
		}
		judged[p.root] = true
		if !slices.ContainsFunc(users[p.root], l.mayShow) && !l.isExported(p.root) {
			warned[at] = true
			l.warnings = append(l.warnings, diag.Warningf(at, "a handler changes `%s` (%s), but nothing updates the page, so this keeps its first value", p.Name, p.Position()).
				WithHint("Markup is made once. Have the handler change the element too: dom.text.update(Element, %s).", p.Name))
		}
	}
}

// mayShow reports whether the code that has a path could take its value to the page, itself
// or by handing it on.
func (l *linker) mayShow(user *path) bool {
	fn := user.frame.owner
	code := fn.code
	if fn.Kind == kindStep || fn.calledByCode || slices.ContainsFunc(code.Globals, func(name string) bool { return !slices.Contains(offPage, name) }) {
		return true
	}
	// It has the event, or `this`.
	if len(fn.fn.Params) > 0 && slices.ContainsFunc(code.Flow.Ops, func(op compile.Op) bool {
		return op.Kind == compile.OpSet || op.Kind == compile.OpMethod && op.From != compile.Outside && op.Key != "preventDefault"
	}) {
		return true
	}
	return slices.ContainsFunc(user.frame.ordered, func(p *path) bool {
		return p.root != user.root && (p.root == nil || p.Mode != compile.Read || l.object(p.root.Value) != nil && len(p.keys) == 0)
	})
}

// isExported reports whether code can read a variable through its module's namespace.
func (l *linker) isExported(s *slot) bool {
	return slices.ContainsFunc(l.all, func(o *object) bool {
		for _, export := range o.slots {
			if export == s {
				return true
			}
		}
		return false
	})
}
