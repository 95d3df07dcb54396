package link

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/script/library"
)

// This file writes what needs package library: the values that its functions make, and the
// tags of JSX that the browser evaluates.

func (e *emitter) library(name string) []piece {
	return []piece{{export: &packageExport{library.Index, name}}}
}

// calls writes a function that makes some calls. Each is a list of a function and its arguments.
func (e *emitter) calls(o *object, at place) {
	n := o.node
	n.class = [2]any{"calls", o.Site}
	e.later = append(e.later, func() {
		n.body = text("{")
		for _, call := range o.Calls {
			at := e.placeOfBinding(call.Site, at)
			n.body = join(n.body, e.value(call.Values[0], at), "(")
			e.checkRows(call.Values)
			for _, arg := range call.Values[1:] {
				// The calls are made once, so what only they use can be written in them.
				pieces := e.value(arg, at)
				pieces[0].lazy = pieces[0].ref != nil && pieces[0].ref.isElement
				n.body = join(n.body, pieces, ",")
			}
			n.body = join(n.body, ");\n")
		}
		n.body = join(n.body, "}")
		n.text = join("(0,()=>", n.body, ")")
	})
}

func (e *emitter) placeOfBinding(site int, outer place) place {
	if site < 0 {
		return outer
	}
	return func() (diag.Position, string) { return e.sitePosition(site), "what is bound here" }
}

// end returns all that a path may lead to, or nil if nothing is known of that.
func (f *frame) end(use *compile.Use) *flow {
	if p := f.paths[use]; p != nil && len(p.at) > len(p.keys) {
		return p.at[len(p.keys)]
	}
	return nil
}

// tag returns the function that renders a tag, which is the smallest that can.
func (e *emitter) tag(f *frame, tag *compile.Tag) []piece {
	at := func() (diag.Position, string) { return tag.Position, "<" + tag.Name + ">" }
	tags := f.end(tag.Use)
	var o *object
	if tags != nil {
		o = tags.only()
	}
	switch {
	case tag.IsFunction:
		return e.library("component")
	case o == nil:
		return e.images(tag, e.pictures(), false, at)
	case o.Kind == kindSheet:
		return text(`(()=>"")`)
	case o.Picture:
		return e.images(tag, []*object{o}, true, at)
	case o.Kind == kindTwin && o.Name == "Image":
		pictures := e.pictures()
		if sources := f.end(tag.Source); sources != nil && sources.only() != nil && sources.only().Picture {
			pictures = []*object{sources.only()}
		}
		// nil stands for an address that is a string.
		return e.images(tag, append(pictures, nil), true, at)
	case o.Kind == kindClass:
		e.fail(at, "the browser would have to render %s, which is a class", "Write it as a function. Only the build renders classes.")
	case o.Kind == kindFunction && o.code.Async:
		e.fail(at, "the browser would have to render %s, which is async",
			"Make it a plain function that puts what it waits for into a signal, or render it outside the binding and bind `hidden`.")
	case o.Kind == kindFunction:
		e.warnOfUnbound(o.frame, false)
	}
	if o.Kind == kindFunction && !e.needsThis(o) || o.Kind == kindTwin {
		return e.library("component")
	}
	return e.library("dynamic")
}

// pictures returns the images that the script has whole, which any unknown value may be.
func (e *emitter) pictures() []*object {
	return slices.DeleteFunc(slices.Clone(e.all), func(o *object) bool { return !o.Picture || !o.escaped })
}

// images returns the function for a tag that may be one of some images, each of which the
// build renders now with the tag's literal props.
func (e *emitter) images(tag *compile.Tag, pictures []*object, isImage bool, at place) []piece {
	props, _ := json.Marshal(map[string]any{"literals": tag.Literals, "computed": tag.Computed}) // literals only
	markup := map[string]string{}
	for _, o := range pictures {
		var answer struct {
			Source, HTML string
			Fault        *Report
		}
		ref := 0
		if o != nil {
			ref = o.ref
		}
		e.ask("image", &answer, ref, string(props))
		if answer.Fault == nil {
			markup[answer.Source] = answer.HTML
		} else if isImage && (o != nil || len(pictures) == 1) {
			e.fail(at, answer.Fault.Message, answer.Fault.Hint)
			break
		}
	}
	if len(markup) == 0 {
		return e.library("dynamic")
	}
	names := slices.AppendSeq([]string{}, maps.Keys(tag.Literals))
	slices.Sort(names)
	call := join(e.library("withImages"), "(", hole(markup), ",", hole(names), ")")
	// The copies of some code share one table.
	key := "images " + string(call[2].hole) + string(call[4].hole)
	if e.symbols[key] == nil {
		e.symbols[key] = e.add(&node{text: call})
	}
	return []piece{{ref: e.symbols[key], lazy: true}}
}

// warnOfUnbound warns of the signals that a component, or else the rows in some code, show without binding them.
func (e *emitter) warnOfUnbound(f *frame, inRows bool) {
	for _, read := range f.owner.code.Unbound {
		isSignal := read.Use == nil && (read.Key == "" || e.holdsSignal(read.Key))
		if p := f.paths[read.Use]; p != nil {
			if i := slices.Index(p.keys, "value"); i >= 0 && i < len(p.at) {
				isSignal = p.at[i].holdsOnly("is signal", func(o *object) bool { return o.Signal })
			}
		}
		if isSignal && read.InRow == inRows {
			e.linker.warnings = append(e.linker.warnings, diag.Warningf(read.Position, "a signal is read here outside any binding, so the page keeps its first value").
				WithHint("Write {%s} or {() => %[1]s.value …} to follow it, or %[1]s.peek() if the first value is meant.", read.Text))
		}
	}
}

// holdsSignal reports whether the script has or makes an object with a signal under some key.
func (e *emitter) holdsSignal(key string) bool {
	return slices.ContainsFunc(e.frames, func(f *frame) bool { return slices.Contains(f.owner.code.SignalKeys, key) }) ||
		slices.ContainsFunc(e.all, func(o *object) bool {
			return o.slots[key] != nil && e.objects[o.slots[key].Value.Ref] != nil && e.objects[o.slots[key].Value.Ref].Signal
		})
}

// checkRows does the same for the function that a call of the library renders rows with.
func (e *emitter) checkRows(call []value) {
	if call[0].Package == nil {
		return
	}
	at := map[string]int{"list": 2, "keyedList": 2, "builtList": 3, "builtKeyedList": 3}[call[0].Package.Name]
	if row := e.object(call[at]); row != nil && row.Kind == kindFunction && row.frame != nil {
		e.warnOfUnbound(row.frame, false)
	}
}

// makesElements reports whether the script has JSX that can make an element which the page lacks.
func (e *emitter) makesElements() bool {
	return slices.ContainsFunc(e.frames, func(f *frame) bool { return len(f.owner.code.Tags) > 0 }) || e.exports[packageExport{library.Index, "restoreTag"}]
}

// newElement returns an element that is in no branch that was built.
func (e *emitter) newElement(o *object) []piece {
	key := "#" + o.Name
	if e.symbols[key] == nil {
		e.symbols[key] = e.add(&node{text: join(e.library("element"), "(", hole(o.Tag), ",", hole(o.Name), ")")})
	}
	return []piece{{ref: e.symbols[key]}}
}

// noteBinding gives a binding or an effect as a reason for the page's script.
func (e *emitter) noteBinding(s step) {
	site := e.object(*s.Call).Site
	e.reason(s.Component, func() diag.Position {
		position, _ := e.placeOfBinding(site, func() (diag.Position, string) { return e.Diagnose(Report{}).Position, "" })()
		return position
	}, "follows a signal")
}

var languageCode = regexp.MustCompile(`^[a-z]{2,3}(-[A-Za-z\d]+)*$`)

// speak returns the step that tells the library the page's language, if JSX or a binding may need that.
func (e *emitter) speak() *node {
	own, fallback := e.Languages()
	isTranslated := func(o *object) bool {
		return o.Kind == kindObject && o.escaped && (slices.Contains(o.keys, own) || slices.Contains(o.keys, fallback)) &&
			!slices.ContainsFunc(o.keys, func(key string) bool { return !languageCode.MatchString(key) })
	}
	renders := slices.ContainsFunc(e.frames, func(f *frame) bool { return f.owner.code.Markup }) ||
		slices.ContainsFunc(e.actions.Steps, func(s step) bool { return s.Binds })
	if !renders || !e.fixedKeys[own] && !e.fixedKeys[fallback] && !e.fixedKeys["Lang"] && !slices.ContainsFunc(e.all, isTranslated) {
		return nil
	}
	return e.add(&node{role: perform, text: join(e.library("speak"), "(", hole(own), ",", hole(e.actions.Languages), ");\n")})
}
