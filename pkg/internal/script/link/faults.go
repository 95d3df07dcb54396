package link

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
)

// fail reports a fault. The message names the value with %s.
func (e *emitter) fail(at place, message, hint string) {
	position, name := at()
	e.errs = append(e.errs, diag.Errorf(position, "%s", strings.Replace(message, "%s", name, 1)).WithHint("%s", hint))
}

func (e *emitter) leak(at place, name string) {
	e.fail(at, "%s would put the private environment variable "+name+" into the page's script",
		"Anyone can read a script. Use the value at build time only, or, if it is no secret, name the variable PUBLIC_"+name+".")
}

// refuse says why an object cannot ship.
func (e *emitter) refuse(o *object, at place) {
	switch {
	case o.Kind == kindMarkup:
		e.fail(at, "the browser needs %s, which holds JSX that the build has evaluated",
			"Make it a component or a function, which the browser can call: () => <p>…</p>.")
	case o.Kind == kindEnv:
		e.fail(at, "the browser needs %s as a whole, and that has private variables", "Name each variable: import.meta.env.PUBLIC_NAME.")
	case o.Kind == kindBuildOnly:
		e.fail(at, "the browser needs %s, but "+o.Name+" exists only at build time",
			"Call it in the component's body, keep the result in a constant, and use that here.")
	case o.Name == "Promise":
		e.fail(at, "the browser needs %s, which holds a promise of the build",
			"Await it in the component's body and use the result, or make the promise in a statement of its own, which then runs in the browser.")
	case o.Name == "":
		e.fail(at, "the browser needs %s, but a function in it can be neither copied nor made again", lostHint)
	default:
		e.fail(at, "the browser needs %s, but the "+o.Name+" in it can be neither copied nor made again", lostHint)
	}
}

const lostHint = "Get it in a statement of its own, as in `const item = store.get(id)`, or in the handler. Or take the strings and numbers that the browser needs out of it."

// checkPath looks for what a path must not read.
func (e *emitter) checkPath(p *path, at place) {
	renderOnly := p.RenderOnly
	for i, key := range p.keys[:max(0, min(len(p.keys), len(p.at)-1))] {
		renderOnly = renderOnly || compile.IsRenderOnly(key) && p.at[i].some("is props", func(o *object) bool { return o.Props })
		p.at[i].some("lacks "+key, func(o *object) bool {
			e.checkMember(o, key, at)
			return false
		})
	}
	if renderOnly {
		e.fail(at, "the browser needs %s, but a prop that is marked with $ is never shipped", "Drop the $ from the prop's name, or use it in the markup only.")
	}
	if p.base != nil && p.frame.owner.Kind == kindStep && !p.Nested {
		if fn := e.object(*p.base); fn != nil && fn.Kind == kindTwin && fn.Name == "useContext" {
			e.fail(at, "%s is in a statement that runs in the browser, where that is outside any provider", "Call it in a statement of its own: const theme = useContext(Theme).")
		}
	}
	if p.root != nil && p.root.Cell != nil && p.root.Cell.Lost {
		e.fail(at, "the browser needs %s, but that is a variable inside a call that the browser repeats", "Declare it outside that call.")
	}
}

// checkMember refuses a name that a stylesheet or kastro/dom does not have.
func (e *emitter) checkMember(o *object, key string, at place) {
	if s := o.slots[key]; s == nil || !s.absent || s.inherits || o.Name == "" {
		return
	}
	switch o.Kind {
	case kindSheet:
		e.fail(at, fmt.Sprintf("%s has no class, id or keyframes named %s", o.Name, key), NearestNames(key, slices.Clone(e.linker.list(o))))
	case kindObject, kindModule:
		e.fail(at, fmt.Sprintf("%s has no member named %s", o.Name, key),
			"The nearest are "+strings.Join(diag.Nearest(key, e.linker.list(o), 3), ", ")+". For anything else, use the element's own methods.")
	}
}

// checkText warns of a translated object that an element gets as its text. JSX would
// pick the page's language from it, but a browser does not.
func (e *emitter) checkText(p *path, at place) {
	own, _ := e.Languages()
	isTranslated := func(o *object) bool { return o.Kind == kindObject && o.slots[own] != nil && !o.slots[own].absent }
	if text := e.textOf(p); text != nil && text.holdsOnly("is translated", isTranslated) {
		position, _ := at()
		e.linker.warnings = append(e.linker.warnings, diag.Warningf(position, "this gives an element a text in every language, so it would show [object Object]").
			WithHint("Only JSX picks the page's language by itself. Elsewhere, write dom.i18n(texts), from kastro/dom."))
	}
}

// textOf returns what a path makes the text of an element, or nil.
func (e *emitter) textOf(p *path) *flow {
	if last := len(p.keys) - 1; p.Mode == compile.Write && last >= 0 && last < len(p.at) &&
		slices.Contains([]string{"textContent", "innerText", "innerHTML", "value", "title", "placeholder"}, p.keys[last]) &&
		p.at[last].holdsOnly("is element", func(o *object) bool { return o.Kind == kindElement }) {
		return p.stored
	}
	if p.base != nil && len(p.args) == 2 {
		if twin := e.object(*p.base); twin != nil && twin.Kind == kindTwin && slices.Contains([]string{"update", "setPreserve", "appendPreserve"}, twin.Name) {
			return p.args[1]
		}
	}
	return nil
}

// NearestNames returns the hint for a name that a stylesheet does not have.
func NearestNames(name string, keys []string) string {
	// Each name is there twice, as Css.BlueButton and as Css["blue-button"].
	alike := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return isCapital(key) != isCapital(name) })
	if len(alike) > 0 {
		keys = alike
	}
	if len(keys) == 0 {
		return "It defines no scoped names at all. Add a rule for this one."
	}
	return "The nearest names are " + strings.Join(diag.Nearest(name, keys, 3), ", ") + "."
}

func isCapital(name string) bool { return name != "" && name[0] >= 'A' && name[0] <= 'Z' }

// checkElement warns of an element that the script would look for in vain.
func (e *emitter) checkElement(o *object) {
	if exists, _, _ := e.Element(o.Name); exists || o.checked {
		return
	}
	o.checked = true
	d := e.Diagnose(Report{
		Stack:   o.Stack,
		Message: fmt.Sprintf("the script looks for the id %q, but no element on the page has it", o.Name),
		Hint:    "Use this element as a tag, or give another one that id. If a script adds it later, call the dom function in the handler.",
	})
	d.Severity = diag.Warning
	e.linker.warnings = append(e.linker.warnings, d)
}
