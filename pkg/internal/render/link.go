package render

import (
	"errors"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/html/page"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/script/link"
)

// Task is one page in one VM. It is the link.Render that the linker reads.
type Task struct {
	*Renderer
	Result
	Request Request

	vm          *engine.VM
	elements    map[string]page.Element
	bodies      map[*collection.Entry]*collection.Body // parsed for this page
	uses        uses
	hasTemplate *bool      // nil until the linker asks
	hasCode     bool       // the page needs the highlighter's sheet
	exchange    *exchange  // while transforms run
	questions   *questions // while a program is linked that may serve other pages
}

// Part is one live component of a page.
type Part struct {
	Name     string
	Position diag.Position
	Reasons  []link.Reason
	// Alone is the program if nothing else were live, and Without if this were not.
	Alone, Without *link.Program
}

func (t *Task) link() error {
	program, err := link.Link(t, nil)
	if err == nil {
		err = t.checkMarks()
	}
	if err == nil {
		// Linking may have read more, and run modules that the script imports on demand.
		err = t.Ask("uses", &t.uses)
	}
	t.Dependencies = append(t.Dependencies, t.uses.Dependencies...)
	if err != nil {
		return t.blameLinker(err)
	}
	t.Warnings = append(t.Warnings, program.Warnings...)
	if program.IsEmpty() {
		return nil
	}
	t.Program = program
	if t.Request.Explain {
		return t.split()
	}
	return nil
}

// blameLinker explains a limit that was hit after the site's code had finished.
func (t *Task) blameLinker(err error) error {
	limit, _ := errors.AsType[*engine.Exception](err)
	isLimit := limit != nil && (limit.Kind == engine.TimedOut || limit.Kind == engine.OutOfMemory)
	if isLimit {
		_, inSiteCode := t.inFrames(limit.Frames) // a module that the script imports on demand
		isLimit = !inSiteCode
	}
	if !isLimit && !errors.Is(err, link.ErrTooLarge) {
		return err
	}
	return diag.Errorf(t.entry(), "the page rendered, but Kastro could not work out its script within the limits of time and memory").
		WithHint("Its handlers lead to very many objects. Put one handler on a list in place of one on each row, or fetch the data in the browser.")
}

// split links the page again for each component, to tell what that one costs.
func (t *Task) split() (err error) {
	var sites []int
	for _, reason := range t.Program.Reasons {
		i := slices.Index(sites, reason.Component[0])
		if i < 0 {
			name, at := t.component(reason.Component)
			i, sites, t.Parts = len(sites), append(sites, reason.Component[0]), append(t.Parts, Part{Name: name, Position: at})
		}
		t.Parts[i].Reasons = append(t.Parts[i].Reasons, reason)
	}
	for i, site := range sites {
		part := &t.Parts[i]
		if part.Alone, err = link.Link(t, func(c [2]int) bool { return c[0] == site }); err != nil {
			return err
		}
		if part.Without, err = link.Link(t, func(c [2]int) bool { return c[0] != site }); err != nil {
			return err
		}
	}
	return nil
}

func (t *Task) Ask(question string, answer any, args ...any) error {
	call := t.vm.Call
	if question == "lazy" {
		call = t.vm.Await
	}
	text, err := call("__kastro."+question, args...)
	if err != nil {
		return err
	}
	return decode(text, answer)
}

func (t *Task) Site(site int) (*compile.Module, int) { return t.Graph.Site(site) }

func (t *Task) Target(imp *compile.Import) link.Target {
	switch m := t.Graph.Target(imp); {
	case m == nil:
		return link.Target{Module: -1, Package: -1}
	case m.Kind == graph.Package:
		return link.Target{Module: -1, Package: m.Index}
	default:
		return link.Target{Module: m.ID, Package: -1}
	}
}

func (t *Task) Stopped() error { return t.vm.Stopped() }

func (t *Task) Element(id string) (exists, startsWithText, hidden bool) {
	if t.elements == nil {
		t.elements = page.IDs(t.Markup)
	}
	element, exists := t.elements[id]
	if t.Request.Transformed {
		if t.Consulted == nil {
			t.Consulted = map[string]page.Element{}
		}
		t.Consulted[id] = element
	}
	if t.questions != nil {
		t.questions.elements[id] = presence{element, exists}
	}
	return exists, element.StartsWithText, element.Hidden
}

func (t *Task) IsInTemplate(id string) bool {
	if t.hasTemplate == nil {
		t.hasTemplate = new(strings.Contains(t.Markup, "<template"))
	}
	if t.questions != nil {
		t.questions.hasTemplate = t.hasTemplate
	}
	if !*t.hasTemplate {
		return false
	}
	exists, _, _ := t.Element(id)
	return !exists
}

func (t *Task) Languages() (own, fallback string) { return t.Request.Lang, t.Request.Languages[0] }
