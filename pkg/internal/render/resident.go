package render

import (
	"context"
	"encoding/json"
)

// Resume calls the function `run` of a native module with the exports of the request's module
// and an argument. The result's Markup is the text that it returns. Unlike any other run, it
// has each VM run the request's module only once, so the renderer must be used for nothing
// else, and always for that module.
func (r *Renderer) Resume(ctx context.Context, request Request, native string, argument any) (Result, error) {
	given, err := json.Marshal(argument)
	if err != nil {
		return Result{}, err
	}
	return r.run(ctx, request, func(t *Task, encoded string, first bool) error {
		_, err := t.pass("resume", encoded, first, native, string(given))
		t.vm.NoteDates()
		if t.Stopped() != nil {
			t.HitLimit = true
		}
		if err != nil {
			return err
		}
		return t.output()
	})
}
