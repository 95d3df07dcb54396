package render

import (
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/html/page"
)

// checkMarks refuses a binding whose content a browser would take apart, so that the script
// could not tell where it ends.
func (t *Task) checkMarks() error {
	mark, found := page.StrayMark(t.Markup)
	if !found {
		return nil
	}
	site := -1
	if err := t.Ask("siteOfMark", &site, mark); err != nil || site < 0 {
		return err
	}
	return diag.Errorf(t.position("", &site), "a browser would move what is bound here out of its parent, or would not show it as elements").
		WithHint("Put a table's rows in a <tbody>, and blocks in a <div> and not a <p>. A <title> or a <textarea> can bind only text, and a <template> nothing.")
}
