package link

import (
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// Lowering writes the simplest of kastro/dom's functions in place, where what the build knows
// of the element allows.
//
//	dom.text.update(Count, n)                    Count.firstChild.data = n
//	dom.i18n({ en: "Hi", tr: "Selam" })          "Hi"

// lower writes a call of one of kastro/dom's simplest functions in place. It
// returns nil if the call must go to the function in kastro/browser.ts.
func (e *emitter) lower(p *path, at place) []piece {
	if !p.Whole || p.base == nil || p.rest < len(p.keys) {
		return nil
	}
	twin := e.object(*p.base)
	if twin == nil || twin.Kind != kindTwin {
		return nil
	}
	arg := func(i int) []piece { return e.parts(p.frame, p.Args[i], at) }
	if len(p.Args) == 2 && twin.Name == "update" && e.startsWithText(p.args[0]) {
		return join("(", arg(0), ".firstChild.data=", arg(1), ")")
	}
	if len(p.Args) == 2 && twin.Name == "schedule" {
		return join("(void setTimeout", e.arguments(p, at), ")")
	}
	if len(p.Args) != 1 {
		return nil
	}
	switch twin.Name {
	case "byId":
		return join("("+getElement+"(", arg(0), "))")
	case "show", "hide":
		if twin.Name == "show" && e.mayBeHidden(p.args[0]) {
			return nil
		}
		return join("(void(", arg(0), display(twin.Name == "show"))
	case "hideById":
		return join("(void("+getElement+"(", arg(0), ")", display(false))
	case "run":
		return join("(", arg(0), "())")
	case "i18n":
		return e.translated(p, at)
	}
	return nil
}

func display(shown bool) string {
	return ".style.display=" + map[bool]string{true: `""`, false: `"none"`}[shown] + "))"
}

// startsWithText reports whether a value is always an element whose first child,
// as built, is text.
func (e *emitter) startsWithText(elements *flow) bool {
	return !elements.unknown && !elements.some("lacks text", func(o *object) bool {
		_, startsWithText, _ := e.Element(o.Name)
		return o.Kind != kindElement || !startsWithText
	})
}

// mayBeHidden reports whether a value could be an element that was built with the
// hidden attribute, which its style alone does not undo.
func (e *emitter) mayBeHidden(elements *flow) bool {
	return elements.unknown || elements.some("may be hidden", func(o *object) bool {
		if o.Kind != kindElement {
			return true
		}
		_, _, hidden := e.Element(o.Name)
		return hidden
	})
}

// translated writes dom.i18n(texts) with the page's language alone.
func (e *emitter) translated(p *path, at place) []piece {
	own, fallback := e.Languages()
	choice, ok := p.Choices[own]
	if !ok {
		choice, ok = p.Choices[fallback]
		if ok || p.args[0].some("fell back", func(o *object) bool { return o.fellBack }) {
			position, _ := at()
			e.warnOfFallback(position)
		}
	}
	switch {
	case ok:
		return e.parts(p.frame, choice, at)
	case p.Choices != nil:
		e.fail(at, "%s has no "+quote(own)+" text here, and none to fall back to", "Add one to the object.")
	}
	return join(e.parts(p.frame, p.Args[0], at), "["+quote(own)+"]")
}

// isBuiltIn reports whether code is Kastro's own, and so no place for a message.
func isBuiltIn(code *compile.Code) bool { return modules.IsOwn(code.File()) }
