package render

import (
	"context"
	"encoding/json"
	"errors"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/hast"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/transform"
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
	result, err := r.run(ctx, request, func(t *task, encoded string, first bool) error {
		t.exchange = e
		_, err := t.pass("transform", encoded, first, r.Graph.Entry(modules.Transforms).ID, run.Page.Source)
		return err
	})
	current := run.Current()
	if err == nil || current == nil || e.first != nil || ctx.Err() != nil {
		return result, errors.Join(e.err, err)
	}
	var errs []error
	for _, d := range diag.From(err) {
		// No component is running, which the runtime takes for a module's top level.
		if rest, ok := strings.CutPrefix(d.Message, topLevel); ok {
			d.Message = "it" + rest
		}
		errs = append(errs, current.Blame(d))
	}
	return result, errors.Join(errs...)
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

// answerOnHTML answers a question of kastro/html's with a value, or else a fault.
func answerOnHTML(question, text string) object {
	value, err := convertHTML(question, text)
	if err != nil {
		d := diag.From(err)[0]
		return object{"fault": d.Message, "hint": d.Hint}
	}
	return object{"value": value}
}

func convertHTML(question, text string) (any, error) {
	if question == "htmlToAst" {
		tree, err := hast.Parse(text)
		if err != nil {
			return nil, err
		}
		return hast.Encode(tree.Root), nil
	}
	var given struct {
		Tree     hast.Node
		Selector string
	}
	if err := json.Unmarshal([]byte(text), &given); err != nil {
		return nil, err
	}
	tree := given.Tree.Tree()
	if question == "select" {
		selector, err := hast.ParseSelector(given.Selector)
		if err != nil {
			return nil, err
		}
		return hast.Places(tree.Root, selector.Select(tree.Root)), nil
	}
	if err := tree.Settle(); err != nil {
		return nil, err
	}
	return tree.HTML()
}
