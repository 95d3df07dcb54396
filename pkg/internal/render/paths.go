package render

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// Path is one of the pages of a dynamic route.
type Path struct {
	Index   int               `json:"index"`
	Params  map[string]string `json:"params"`
	Props   json.RawMessage   `json:"props,omitempty"` // absent if they are not all data
	Shared  map[string]int    `json:"shared,omitempty"`
	Secrets []string          `json:"secrets,omitempty"` // the private variables that its props may hold
	Entries []int             `json:"entries,omitempty"` // those among its props

	all *pathList
}

type pathList struct {
	Paths   []*Path
	Shared  []json.RawMessage
	Secrets []string
	sums    []cache.Key // of Shared
}

// Identity returns a text that changes whenever what the page is given does.
func (p *Path) Identity() string {
	identity := fmt.Sprintf("%q%q%s", p.Params, p.Secrets, p.Props)
	if p.Props == nil {
		return identity + fmt.Sprint(p.Index)
	}
	sums := map[string]cache.Key{}
	for name, place := range p.Shared {
		sums[name] = p.all.sums[place]
	}
	return identity + fmt.Sprint(sums)
}

// Paths runs a route's getStaticPaths. The result's Value is for ReadPaths.
func (r *Renderer) Paths(ctx context.Context, request Request) (Result, error) {
	return r.evaluate(ctx, request, "paths")
}

// ReadPaths returns the paths in a Value.
func ReadPaths(value json.RawMessage) ([]*Path, error) {
	list := &pathList{}
	err := json.Unmarshal(value, list)
	for i, path := range list.Paths {
		path.Index, path.Secrets, path.all = i, list.Secrets, list
	}
	for _, shared := range list.Shared {
		list.sums = append(list.sums, cache.KeyOf(shared))
	}
	return list.Paths, err
}

// Validate checks the entries against the schemas that a module exports. The result's
// Value is for ApplyVerdicts.
func (r *Renderer) Validate(ctx context.Context, request Request) (Result, error) {
	return r.evaluate(ctx, request, "validate")
}

// ApplyVerdicts gives the entries the data that the schemas in a file have made, and
// returns the faults that they found.
func (r *Renderer) ApplyVerdicts(file string, value json.RawMessage) error {
	var verdicts []struct {
		Entry  int
		Data   json.RawMessage
		Issues []struct {
			Message string
			Field   []string
		}
	}
	errs := []error{json.Unmarshal(value, &verdicts)}
	for _, verdict := range verdicts {
		e := r.Library.Entry(verdict.Entry)
		if len(verdict.Issues) == 0 {
			e.Data = verdict.Data
		}
		for _, issue := range verdict.Issues {
			field := strings.Join(issue.Field, ".")
			if field == "" {
				field = "the entry"
			}
			errs = append(errs, diag.Errorf(r.Library.Locate(e, issue.Field), "%s: %s", field, issue.Message).
				WithHint("Change it, or the schema of %q in %s.", e.Collection, file))
		}
	}
	return errors.Join(errs...)
}
