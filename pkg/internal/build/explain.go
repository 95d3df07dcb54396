package build

import (
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/client"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// Explanation says why a page has the script that it has.
type Explanation struct {
	Page       *graph.Page
	Inputs     []string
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

// findExplained finds the page that is to be explained, by its URL with or without
// the base and the slashes around it.
func (b *build) findExplained() error {
	if b.Explain == "" {
		return nil
	}
	want := strings.Trim(b.Explain, "/")
	urls := make([]string, len(b.jobs))
	for i, j := range b.jobs {
		urls[i] = j.URL
		if want == strings.Trim(j.URL, "/") || want == strings.Trim(strings.TrimSuffix(j.File, "index.html"), "/") {
			b.report.Explanation = &Explanation{Page: j.Page}
			return nil
		}
	}
	return diag.Errorf(diag.Position{}, "there is no page at %s to explain", b.Explain).
		WithHint("The nearest are %s.", strings.Join(diag.Nearest(b.Explain, urls, 3), ", "))
}

func (b *build) isExplained(j *job) bool {
	return b.report.Explanation != nil && b.report.Explanation.Page == j.Page
}

func (b *build) explain(j *job, rendered *render.Result) error {
	var failure error
	size := func(program *client.Program) (bytes int) {
		if program == nil || program.IsEmpty() {
			return 0
		}
		script, _ := client.Merge([]*client.Program{program})
		files, err := bundle.Script(b.tree, script, b.graph.Packages)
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
	explanation, whole := b.report.Explanation, size(rendered.Program)
	explanation.Inputs = b.graph.Inputs(j.Page)
	for _, part := range rendered.Parts {
		c := LiveComponent{Name: part.Name, Position: part.Position, Alone: size(part.Alone), Adds: whole - size(part.Without)}
		index := map[Reason]int{}
		for _, reason := range part.Reasons {
			key := Reason{What: reason.What, Position: reason.Position()}
			if modules.IsOwn(key.Position.File) {
				key.Position = part.Position
			}
			if _, ok := index[key]; !ok {
				index[key], c.Reasons = len(c.Reasons), append(c.Reasons, key)
			}
			c.Reasons[index[key]].Count++
		}
		explanation.Components = append(explanation.Components, c)
	}
	return failure
}
