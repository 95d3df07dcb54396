package kastro

import (
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/build"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/pipeline"
)

// Result is what came of a build. If it failed, only Diagnostics and Duration are set.
type Result struct {
	Out         string        `json:"out,omitempty"` // the absolute path of the output
	Pages       []Page        `json:"pages"`
	Files       Files         `json:"files"`
	Diagnostics []Diagnostic  `json:"diagnostics"`
	Explanation *Explanation  `json:"explanation,omitempty"`
	Stages      []Stage       `json:"-"`
	Duration    time.Duration `json:"-"`
}

// Page is a page of the output.
type Page struct {
	URL    string `json:"url"`
	File   string `json:"file"`   // relative to the output
	Source string `json:"source"` // relative to the site
	// Rendering is how long the page took to render, and zero if it came from the cache.
	Rendering time.Duration `json:"-"`
	// Uncached says what the page read that keeps it out of the cache, and where. It is for people to read.
	Uncached string `json:"-"`
	// What a first visit loads.
	HTML Size `json:"html"`
	CSS  Size `json:"css"`
	JS   Size `json:"js"`
}

// Stage is a part of the build, and how long it took. Its name is for people to read,
// and may change from one release to the next.
type Stage struct {
	Name     string
	Duration time.Duration
}

// Size is a number of bytes before and after compression.
type Size struct {
	Raw  int `json:"raw"`
	Wire int `json:"wire"` // in the smallest encoding that was written
}

// Files counts what a build did to the files of the output.
type Files struct {
	Written   int `json:"written"`
	Unchanged int `json:"unchanged"`
	Removed   int `json:"removed"`
}

// Position is a place in a site's source. Any suffix of its fields may be unset.
type Position struct {
	File     string `json:"file,omitempty"`   // relative to the site, with forward slashes
	Line     int    `json:"line,omitempty"`   // from 1
	Column   int    `json:"column,omitempty"` // from 1, in characters
	LineText string `json:"lineText,omitempty"`
}

// String returns "file:line:column", or as much of that as is known.
func (p Position) String() string { return diag.Position(p).String() }

// Diagnostic is an error or a warning.
type Diagnostic struct {
	Severity string   `json:"severity"` // "error" or "warning"
	Position Position `json:"position"`
	Message  string   `json:"message"`
	Hint     string   `json:"hint,omitempty"`
	Pages    []string `json:"pages,omitempty"` // the URLs of the pages that it was met in
}

// Explanation says why a page has the script that it has.
type Explanation struct {
	Page       Page        `json:"page"`
	Inputs     []string    `json:"inputs"` // the files that the page is made from
	Components []Component `json:"components"`
}

// Component is a live component. Its sizes are bytes of minified script.
type Component struct {
	Name     string   `json:"name"`
	Position Position `json:"position"`
	Reasons  []Reason `json:"reasons"`
	Alone    int      `json:"alone"` // if nothing else on the page were live
	Adds     int      `json:"adds"`  // how much smaller the script would be without it
}

// Reason is something that a component does in the browser.
type Reason struct {
	What     string   `json:"what"`
	Position Position `json:"position"`
	Count    int      `json:"count"`
}

func newResult(report *build.Report) *Result {
	result := &Result{Pages: []Page{}, Diagnostics: newDiagnostics(report.Diagnostics)}
	if report.Failed {
		return result
	}
	result.Out, result.Files = report.Out, Files(report.Changes)
	for _, stage := range report.Stages {
		result.Stages = append(result.Stages, Stage{stage.Name, stage.Took})
	}
	for _, page := range report.Pages {
		result.Pages = append(result.Pages, newPage(page))
	}
	if report.Explained != nil {
		e := report.Explained.Explanation
		result.Explanation = &Explanation{Page: newPage(report.Explained), Inputs: e.Inputs, Components: []Component{}}
		for _, c := range e.Components {
			component := Component{Name: c.Name, Position: Position(c.Position), Alone: c.Alone, Adds: c.Adds}
			for _, r := range c.Reasons {
				component.Reasons = append(component.Reasons, Reason{What: r.What, Position: Position(r.Position), Count: r.Count})
			}
			result.Explanation.Components = append(result.Explanation.Components, component)
		}
	}
	return result
}

func newDiagnostics(all []diag.Diagnostic) []Diagnostic {
	out := make([]Diagnostic, len(all))
	for i, d := range all {
		out[i] = Diagnostic{Severity: string(d.Severity), Position: Position(d.Position), Message: d.Message, Hint: d.Hint, Pages: d.Pages}
	}
	return out
}

func newPage(p *pipeline.Page) Page {
	total := func(assets []graph.Asset) (size Size) {
		for _, a := range assets {
			size.Raw, size.Wire = size.Raw+a.Sizes.Raw, size.Wire+a.Sizes.Wire()
		}
		return size
	}
	styles, scripts := p.Loads()
	return Page{
		URL: p.URL, File: p.File, Source: p.Source, Rendering: p.Took, Uncached: p.Volatile.String(),
		HTML: Size{p.Sizes.Raw, p.Sizes.Wire()}, CSS: total(styles), JS: total(scripts),
	}
}
