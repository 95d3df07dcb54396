package render

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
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
	Entries []int             `json:"-"`                 // those among its props

	all *pathList
}

type pathList struct {
	Cells   []json.RawMessage
	Shared  []json.RawMessage
	Secrets []string
	sums    []cache.Key // of Shared
}

// Identity returns texts that change whenever what the page is given does.
func (p *Path) Identity() []string {
	texts := []string{string(p.Props), strings.Join(p.Secrets, "\x00")}
	if p.Props == nil {
		texts[0] = strconv.Itoa(p.Index)
	}
	for name, value := range p.Params {
		texts = append(texts, "p"+name+"\x00"+value)
	}
	for name, place := range p.Shared {
		texts = append(texts, "s"+name+"\x00"+string(p.all.sums[place][:]))
	}
	slices.Sort(texts[2:])
	return texts
}

// Paths runs a route's getStaticPaths. The result's Value is for ReadPaths.
func (r *Renderer) Paths(ctx context.Context, request Request) (Result, error) {
	return r.evaluate(ctx, request, "paths")
}

// ReadPaths returns the paths in a Value. Its cells are each path's names and values
// in turn, and then "." or, if the props are not all data, "!". A letter before a name
// marks a parameter, or a prop that is data, an entry or a place in the shared list:
//
//	"pid", "hello", "dwide", true, "epost", 4711, "sall", 0, "."
func ReadPaths(value json.RawMessage) (paths []*Path, err error) {
	list := &pathList{}
	if err := json.Unmarshal(value, list); err != nil {
		return nil, err
	}
	for _, shared := range list.Shared {
		list.sums = append(list.sums, cache.KeyOf(shared))
	}
	for cells := list.Cells; len(cells) > 0; cells = cells[1:] {
		p := &Path{Index: len(paths), Params: map[string]string{}, Props: []byte("{"), Secrets: list.Secrets, all: list}
		for ; len(cells) > 1 && cells[0][1] >= 'a'; cells = cells[2:] {
			p.add(cells[0], cells[1])
		}
		if p.Props = append(bytes.TrimSuffix(p.Props, []byte(",")), '}'); cells[0][1] == '!' {
			p.Props = nil
		}
		paths = append(paths, p)
	}
	list.Cells = nil
	return paths, nil
}

func (p *Path) add(name, value json.RawMessage) {
	number := func() int { n, _ := strconv.Atoi(string(value)); return n } // the runtime wrote it
	switch name[1] {
	case 'p':
		p.Params[unquote(name)[1:]] = unquote(value)
	case 'd':
		p.Props = slices.Concat(p.Props, name[:1], name[2:], []byte(":"), value, []byte(","))
	case 'e':
		p.Props = slices.Concat(p.Props, name[:1], name[2:], []byte(`:{"\u0000":"entry","value":`), value, []byte("},"))
		p.Entries = append(p.Entries, number())
	case 's':
		if p.Shared == nil {
			p.Shared = map[string]int{}
		}
		p.Shared[unquote(name)[1:]] = number()
	}
}

func unquote(quoted json.RawMessage) (text string) {
	if bytes.IndexByte(quoted, '\\') < 0 {
		return string(quoted[1 : len(quoted)-1])
	}
	_ = json.Unmarshal(quoted, &text) // it has been parsed once
	return text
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
