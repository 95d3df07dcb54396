package link

import (
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/script/library"
)

// Where the linker sees every read and write of a page's signals, they need not exist. Each
// is a variable, and each assignment passes through a function that updates what shows it.
//
//	const count = signal(0);                  let count = 0;
//	<b onClick={() => count.value++}>         const show = (x) => (b.textContent = "n = " + count, x);
//	  n = {count}                             b.onclick = () => { show(count++) };
//	</b>
//
// This is tried first, on a page that has only simple bindings. If canAssign then finds a use
// that it cannot account for, the page is linked again with real signals.
type assignments struct {
	signals  map[*slot]*object
	updates  []update
	readers  map[*frame][]int // the updates that each bound function is for
	affected map[*slot][]int  // and that each signal is
	notText  map[*slot]bool
	shows    map[*slot]*node
}

// update is a binding's call of the library, such as attribute(element, "title", signal).
type update struct {
	call
	bound []*object // for each of its values, the signal or the function that it is, or nil
}

// asVariable returns an object for a signal that has nothing but its value, for fold to make a variable of.
func (l *linker) asVariable(signal *object) *object {
	o := l.newObject(&object{Kind: kindObject, Signal: true})
	first := undefined()
	if len(signal.Args) > 1 {
		first = signal.Args[1]
	}
	if l.assigns.signals == nil {
		l.assigns.signals = map[*slot]*object{}
	}
	l.assigns.signals[l.adopt(o, &slot{Key: "value", Value: first})] = o
	return o
}

func (l *linker) analyseUpdate(s step) {
	u := update{call: l.object(*s.Call).Calls[0]}
	for _, v := range u.Values {
		o := l.object(v)
		switch {
		case o != nil && o.Signal && o.Kind == kindObject:
			l.pipe(l.contents(o.slots["value"]), l.outside)
		case o != nil && o.Kind == kindFunction:
			l.invoke(l.flowOf(v), l.outside, nil, false, &flow{drops: true})
			l.solve()
			if o.fn != nil {
				l.pipe(o.frame.registers[o.fn.Result], l.outside)
			}
		default:
			o = nil
			if v.Package == nil {
				l.pipe(l.flowOf(v), l.outside)
			}
		}
		u.bound = append(u.bound, o)
	}
	l.assigns.updates = append(l.assigns.updates, u)
}

// canAssign finds what each signal affects, and reports whether that is all that it can.
func (l *linker) canAssign() bool {
	a := l.assigns
	a.readers, a.affected, a.notText, a.shows = map[*frame][]int{}, map[*slot][]int{}, map[*slot]bool{}, map[*slot]*node{}
	for export := range l.exports {
		if export.Index == library.Index {
			return false
		}
	}
	for s, o := range a.signals {
		if o.escaped || o.whole || o.changed || s.kept || len(o.slots) > 1 {
			return false
		}
		a.notText[s] = !isText(s.Value)
	}
	for i, u := range a.updates {
		for _, o := range u.bound {
			if o != nil && o.Signal {
				a.affected[o.slots["value"]] = append(a.affected[o.slots["value"]], i)
			} else if o != nil {
				a.readers[o.frame] = append(a.readers[o.frame], i)
			}
		}
	}
	return !slices.ContainsFunc(l.frames, func(f *frame) bool {
		return f.owner.code.Markup || slices.ContainsFunc(f.ordered, func(p *path) bool { return !a.accountFor(p) })
	})
}

func isText(v value) bool {
	return len(v.JSON) > 0 && !slices.Contains([]string{"true", "false", "null"}, string(v.JSON))
}

// accountFor notes what a path does with a signal, and reports whether a variable can do the same.
func (a *assignments) accountFor(p *path) bool {
	if a.signals[p.variable] == nil {
		return true
	}
	owner, updates := p.frame.owner, a.readers[p.frame]
	if p.Mode == compile.Write && p.rest == len(p.keys) {
		a.notText[p.variable] = a.notText[p.variable] || !p.WritesText
		return p.Announced && updates == nil
	}
	a.affected[p.variable] = append(a.affected[p.variable], updates...)
	// Otherwise a bound function might come to it by a way that is not seen here.
	return !owner.escaped && !owner.calledByCode && (!p.Nested || updates != nil)
}

// announce returns the function that an assignment's result is passed through, if it needs one.
func (e *emitter) announce(p *path) []piece {
	a, s := e.assigns, p.variable
	if a == nil || len(a.affected[s]) == 0 || p.rest < len(p.keys) {
		return nil
	}
	if a.shows[s] == nil {
		updates := slices.Compact(slices.Sorted(slices.Values(a.affected[s])))
		n := e.add(&node{class: [2]any{"show", a.updates[updates[0]].Site}})
		a.shows[s] = n
		e.later = append(e.later, func() {
			n.text = text("(0,$$r=>(")
			for _, i := range updates {
				n.text = join(n.text, e.update(a.updates[i]), ",")
			}
			n.text = join(n.text, "$$r))")
		})
	}
	return []piece{{ref: a.shows[s], lazy: true}}
}

func (e *emitter) update(u update) []piece {
	at := e.placeOfBinding(u.Site, func() (diag.Position, string) { return e.Diagnose(Report{}).Position, "what is bound" })
	var args [][]piece
	allText := u.Values[0].Package.Name == "fill"
	for i, v := range u.Values[1:] {
		var arg []piece
		switch o := u.bound[i+1]; {
		case o == nil:
			arg = lazily(e.value(v, at))
		case !o.Signal:
			arg, allText = join(e.value(v, at), "()"), allText && o.code.GivesText
		case o.slots["value"].written:
			arg, allText = []piece{{ref: e.variable(o.slots["value"], at), lazy: true}}, allText && !e.assigns.notText[o.slots["value"]]
		default:
			arg, allText = lazily(e.value(o.slots["value"].Value, at)), allText && isText(o.slots["value"].Value)
		}
		args = append(args, arg)
	}
	if !allText {
		out := join(e.value(u.Values[0], at), "(")
		for _, arg := range args {
			out = join(out, arg, ",")
		}
		return join(out, ")")
	}
	out := join(args[0], ".textContent=")
	if len(args) > 2 && u.bound[2] != nil {
		out = join(out, `""+`)
	}
	out = join(out, args[1])
	for _, arg := range args[2:] {
		out = join(out, "+", arg)
	}
	return out
}
