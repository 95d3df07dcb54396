package render

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/html/hast"
	"github.com/kastro-ssg/kastro/pkg/internal/html/transform"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
)

// exchange is a page's transforms, while the runtime asks for their batches.
type exchange struct {
	run   *transform.Run
	first *transform.Batch // until the runtime has it
	err   error
}

// Transform takes a page through the transforms of the config, which is the request's
// module. If none of them has anything to do, no code runs.
func (r *Renderer) Transform(ctx context.Context, request Request, run *transform.Run) (Result, error) {
	e := &exchange{run: run, first: run.Next()}
	if e.first == nil {
		return Result{}, nil
	}
	result, err := r.run(ctx, request, func(t *Task, encoded string, first bool) error {
		t.exchange = e
		_, err := t.pass("transform", encoded, first, r.Graph.Entry(modules.Transforms).ID, run.Page.Source)
		return err
	})
	if err == nil || !e.isRunning() || ctx.Err() != nil {
		return result, errors.Join(e.err, err)
	}
	var errs []error
	for _, d := range diag.From(err) {
		errs = append(errs, run.Current().Blame(d))
	}
	return result, errors.Join(errs...)
}

func (t *Task) nextBatch(outcome string) (*transform.Batch, error) {
	return t.exchange.next(outcome), nil
}

// next takes the outcome of the last batch, if there was one, and returns the next.
func (e *exchange) next(outcome string) (batch *transform.Batch) {
	if e.first != nil {
		batch, e.first = e.first, nil
		return batch
	}
	if outcome != "" {
		e.err = e.run.Apply(outcome)
	}
	if e.err != nil {
		return nil
	}
	return e.run.Next()
}

// isRunning reports whether one of the transforms has the page.
func (e *exchange) isRunning() bool { return e != nil && e.first == nil && e.run.Current() != nil }

func htmlToAst(_ *Task, markup string) (json.RawMessage, error) {
	tree, err := hast.Parse(markup)
	if err != nil {
		return nil, err
	}
	return hast.Encode(tree.Root), nil
}

type treeQuery struct {
	Tree     hast.Node `ts:"object"`
	Selector string
}

func astToHTML(_ *Task, given treeQuery) (string, error) {
	tree := given.Tree.Tree()
	if err := tree.Settle(); err != nil {
		return "", err
	}
	return tree.HTML()
}

// selectNodes returns the places of the nodes that match a selector; see hast.Places.
func selectNodes(_ *Task, given treeQuery) ([]int, error) {
	selector, err := hast.ParseSelector(given.Selector)
	if err != nil {
		return nil, err
	}
	root := given.Tree.Tree().Root
	return hast.Places(root, selector.Select(root)), nil
}
