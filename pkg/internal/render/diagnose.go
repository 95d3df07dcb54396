package render

import (
	"errors"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/script/link"
)

func (t *Task) entry() diag.Position {
	return diag.Position{File: t.Graph.Modules[t.Request.Module].File}
}

// inFrames returns the innermost place in the site's own code.
func (t *Task) inFrames(frames []engine.Frame) (diag.Position, bool) {
	for _, frame := range frames {
		number, isModule := strings.CutPrefix(frame.Script, modulePrefix)
		number, journaled := strings.CutSuffix(number, journaledSuffix)
		if id, err := strconv.Atoi(number); isModule && err == nil && !modules.IsOwn(t.Graph.Modules[id].File) {
			return t.Graph.Modules[id].Code.Origin(journaled, frame.Line, frame.Column), true
		}
	}
	return diag.Position{}, false
}

func (t *Task) position(stack string, site *int) diag.Position {
	if at, ok := t.inFrames(engine.ParseStack(stack)); ok {
		return at
	}
	if site != nil && *site >= 0 {
		if module, index := t.Graph.Site(*site); !modules.IsOwn(module.File()) {
			return module.Position(index)
		}
	}
	return t.entry()
}

// component returns the name and the place of a component, given the sites of its
// function and of its tag.
func (t *Task) component(sites [2]int) (string, diag.Position) {
	if sites[0] < 0 && (t.exchange.isRunning() || t.Request.Subject != nil) {
		return "it", t.entry() // the message will start with the name of the transform or the plugin
	}
	if sites[0] < 0 {
		return "the top level of a module", t.entry()
	}
	module, index := t.Graph.Site(sites[0])
	name, at := module.SiteName(index), module.Position(index)
	if modules.IsOwn(module.File()) {
		at = t.position("", &sites[1])
	}
	if name == "" || strings.HasPrefix(name, "$$") {
		name = strings.TrimSuffix(path.Base(module.File()), path.Ext(module.File()))
		if sites[1] >= 0 {
			module, index = t.Graph.Site(sites[1])
			name = module.SiteName(index)
		}
	}
	return "<" + name + ">", at
}

const checkTheEnd = "Look for a loop or a recursion that never ends."

// checkTheLine is the hint for what the site's code has thrown.
func (t *Task) checkTheLine() string {
	when := "while the page rendered"
	switch {
	case t.exchange != nil:
		when = "while the page was transformed"
	case t.Request.Subject != nil:
		when = "while Markdown was processed"
	case t.Library == nil:
		when = "while the config ran"
	case t.Request.Route != nil && t.Request.Route.Kind == route.Endpoint:
		when = "while the endpoint ran"
	case t.Request.Route == nil:
		when = "before any page rendered"
	}
	return "This was thrown " + when + ". Check the values that this line uses."
}

func (t *Task) Diagnose(report link.Report) *diag.Diagnostic {
	d := diag.Errorf(t.position(report.Stack, report.Site), "%s", report.Message).WithHint("%s", report.Hint)
	if report.OtherStack != "" || report.OtherSite != nil {
		d.Message = strings.Replace(d.Message, "%s", t.position(report.OtherStack, report.OtherSite).String(), 1)
	}
	if strings.Contains(d.Hint, "%n") {
		d.Hint = strings.ReplaceAll(d.Hint, "%n", signalAt(d.Position))
	}
	if report.Culprit != nil {
		name, _ := t.component(*report.Culprit)
		d.Message, d.Hint = name+" recurses without end, or nests more than 500 levels deep", checkTheEnd
	}
	if d.Hint == "" {
		d.Hint = t.checkTheLine()
		_, top, _ := strings.Cut(report.Stack, "    at ")
		top, _, _ = strings.Cut(top, "\n")
		_, inOwnCode := t.inFrames(engine.ParseStack("    at " + top))
		clarify(d, inOwnCode)
	}
	return d
}

var signalRead = regexp.MustCompile(`([\w$.]+?)\.value\b`)

// signalAt returns the name of the signal that is read at a position, or else an example of one.
func signalAt(at diag.Position) string {
	for _, match := range signalRead.FindAllStringSubmatchIndex(at.LineText, -1) {
		if column := utf8.RuneCountInString(at.LineText[:match[0]]) + 1; column <= at.Column && at.Column < column+match[1]-match[0] {
			return at.LineText[match[2]:match[3]]
		}
	}
	return "count"
}

func isComponent(frame engine.Frame) bool {
	first, _ := utf8.DecodeRuneInString(frame.Function)
	return unicode.IsUpper(first) && strings.HasPrefix(frame.Script, modulePrefix)
}

// explain turns an error of the engine's into a diagnostic in the site's terms.
func (t *Task) explain(err error) error {
	thrown, ok := errors.AsType[*engine.Exception](err)
	if !ok {
		return err
	}
	var culprit [2]int
	if t.Ask("culprit", &culprit) != nil {
		culprit = [2]int{-1, -1}
	}
	name, at := t.component(culprit)
	if inCode, ok := t.inFrames(thrown.Frames); ok {
		at = inCode
	}
	// After an await, only the stack knows which of the waiting components went on.
	if i := slices.IndexFunc(thrown.Frames, isComponent); i >= 0 {
		name = "<" + thrown.Frames[i].Function + ">"
	}
	switch thrown.Kind {
	case engine.TimedOut, engine.OutOfMemory, engine.StackOverflow:
		return diag.Errorf(at, "%s was stopped: %s", name, thrown.Message).WithHint(checkTheEnd)
	case engine.Stalled:
		return diag.Errorf(at, "%s waits for a promise that nothing will ever settle", name).
			WithHint("Check that each `new Promise` resolves. If it waits for the visitor, await it inside dom.run(async () => …).")
	}
	return diag.Errorf(at, "%s", thrown.Error()).WithHint("%s", t.checkTheLine())
}
