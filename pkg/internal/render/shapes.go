package render

import (
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/html/page"
	"github.com/kastro-ssg/kastro/pkg/internal/script/link"
)

// A shape stands for all that the linker can find in a page's heap. Pages of one shape
// have one program, unless their markup answers the linker's questions differently.
type shape struct {
	Digest  string
	IsKnown bool // the runtime has repeated what linking an earlier page did there
}

// linked is the outcome of linking a shape.
type linked struct {
	questions
	program *link.Program // nil if it is empty
}

// questions are those that the linker has asked of a page's markup, with their answers.
type questions struct {
	elements    map[string]presence
	hasTemplate *bool
}

type presence struct {
	page.Element
	exists bool
}

// linkOnce links a page, or takes the program of an earlier one of its shape.
func (t *Task) linkOnce(s *shape) error {
	if s == nil {
		return t.link()
	}
	if s.IsKnown {
		if known, ok := t.linked.Load(s.Digest); ok && t.answersAlike(&known.(*linked).questions) {
			t.Program, t.Effort.Script = known.(*linked).program.Clone(), true
			return nil
		}
		return t.link()
	}
	warnings := len(t.Warnings)
	t.questions = &questions{elements: map[string]presence{}}
	err := t.link()
	asked := t.questions
	t.questions = nil
	var isRepeatable bool
	if err == nil {
		err = t.Ask("finishShape", &isRepeatable)
	}
	if isRepeatable && len(t.Warnings) == warnings {
		t.linked.Store(s.Digest, &linked{questions: *asked, program: t.Program.Clone()})
	}
	return err
}

func (t *Task) answersAlike(q *questions) bool {
	for id, before := range q.elements {
		if exists, startsWithText, hidden := t.Element(id); exists != before.exists || startsWithText != before.StartsWithText || hidden != before.Hidden {
			return false
		}
	}
	return q.hasTemplate == nil || *q.hasTemplate == strings.Contains(t.Markup, "<template")
}
