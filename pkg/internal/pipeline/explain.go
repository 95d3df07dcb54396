package pipeline

import (
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/script/link"
)

// Explanation says why a page has the script that it has.
type Explanation struct {
	Inputs     []string // the site's files that the page depends on
	Components []LiveComponent
}

// LiveComponent is a component that has a part in a page's script.
type LiveComponent struct {
	Name     string
	Position diag.Position
	Reasons  []Reason
	// Alone is the size of a script for this component only, and Adds how much smaller
	// the script would be without it. Both are minified bytes, with the page's data.
	Alone, Adds int
}

// Reason is something that a component does in the browser, and how often.
type Reason struct {
	What     string
	Position diag.Position
	Count    int
}

func (p *Pipeline) explain(pg *Page, rendered *render.Result) error {
	var failure error
	size := func(program *link.Program) (bytes int) {
		if program == nil || program.IsEmpty() {
			return 0
		}
		script, _ := link.Merge([]*link.Program{program})
		files, err := bundle.Script(p.Publisher(), script, p.Graph.Packages)
		if err != nil {
			failure = err
		}
		for _, chunk := range files.Chunks {
			if chunk.Eager {
				bytes += len(chunk.Data)
			}
		}
		return bytes + len(files.Main)
	}
	explanation, whole := pg.Explanation, size(rendered.Program)
	explanation.Inputs = slices.DeleteFunc(slices.Concat([]string{pg.Source}, p.Graph.Files(pg.Module), pg.Reads), modules.IsOwn)
	slices.Sort(explanation.Inputs)
	explanation.Inputs = slices.Compact(explanation.Inputs)
	for _, part := range rendered.Parts {
		c := LiveComponent{Name: part.Name, Position: part.Position, Alone: size(part.Alone), Adds: whole - size(part.Without)}
		index := map[Reason]int{}
		for _, reason := range part.Reasons {
			key := Reason{What: reason.What, Position: reason.Position()}
			if modules.IsOwn(key.Position.File) {
				key.Position = part.Position
			}
			if _, ok := index[key]; !ok {
				index[key] = len(c.Reasons)
				c.Reasons = append(c.Reasons, key)
			}
			c.Reasons[index[key]].Count++
		}
		explanation.Components = append(explanation.Components, c)
	}
	return failure
}
