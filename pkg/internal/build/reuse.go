package build

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// A run of the site's code is reused if its inputs are the same, which are known
// beforehand, and if the facts that it looked at on the way still hold.

// receipt says what a run depended on, and repeats its warnings.
type receipt struct {
	Inputs   cache.Key          `json:"k"`
	Facts    []graph.Fact       `json:"f,omitempty"`
	States   []cache.Key        `json:"s,omitempty"`
	Warnings []*diag.Diagnostic `json:"w,omitempty"`
}

// sumSources prepares the keys that stand for the config and for each module.
func (b *build) sumSources(context.Context) error {
	c := b.config
	c.Compress = "" // it has no bearing on what is rendered
	settings, err := json.Marshal([]any{c, c.TimeZone.String(), b.Drafts})
	b.settings = cache.KeyOf(settings)
	b.sums = graph.NewSums(b.graph, func(m *graph.Module) string { return fmt.Sprint(b.inline[m.File]) })
	return err
}

// inputsOf returns the key for a run of a module, with whatever else it is given.
func (b *build) inputsOf(m *graph.Module, given ...string) cache.Key {
	module := b.sums.Of(m)
	return cache.KeyOf(append(given, string(b.settings[:]), string(module[:]))...)
}

func (b *build) receiptFor(ctx context.Context, inputs cache.Key, result *render.Result, lang string) receipt {
	r := receipt{Inputs: inputs, Facts: slices.Clone(result.Facts)}
	for _, file := range result.Reads.Files {
		r.Facts = append(r.Facts, graph.NewFact(graph.File, file))
	}
	slices.Sort(r.Facts)
	r.Facts = slices.Compact(r.Facts)
	r.States = slices.Collect(b.statesOf(ctx, r.Facts, lang))
	for _, warning := range result.Warnings {
		r.Warnings = append(r.Warnings, diag.From(warning)...)
	}
	// What the network, the clock or chance gave may be different next time. A preview
	// keeps it even so, or each save would reload every tab that shows the year.
	if reads := result.Reads; (len(reads.URLs) > 0 || reads.Clock || reads.Random) && b.preview == nil {
		r.Inputs = cache.Key{}
	}
	return r
}

func (b *build) holds(ctx context.Context, r *receipt, inputs cache.Key, lang string) bool {
	if r.Inputs != inputs {
		return false
	}
	rest := r.States
	for state := range b.statesOf(ctx, r.Facts, lang) {
		if len(rest) == 0 || state != rest[0] {
			return false
		}
		rest = rest[1:]
	}
	return true
}

func (r *receipt) warnings() (errs []error) {
	for _, warning := range r.Warnings {
		errs = append(errs, warning)
	}
	return errs
}

// evaluate returns the value of a run that makes no page, from the cache if it can.
func (b *build) evaluate(ctx context.Context, name string, request render.Request, run func() (render.Result, error)) (render.Result, error) {
	m := b.graph.Modules[request.Module]
	return b.remember(ctx, cache.KeyOf(name, m.File, request.Lang), b.inputsOf(m, request.Pattern.String()), request.Lang, run)
}

func (b *build) remember(ctx context.Context, key, inputs cache.Key, lang string, run func() (render.Result, error)) (render.Result, error) {
	var r receipt
	if small, ok := b.cache.Small(key); ok && json.Unmarshal(small, &r) == nil && b.holds(ctx, &r, inputs, lang) {
		if value, ok := b.cache.Large(key); ok {
			return render.Result{Value: value, Facts: r.Facts, Warnings: r.warnings()}, nil
		}
	}
	result, err := run()
	if b.print(result.Console); err == nil && b.cache != nil {
		if small, err := json.Marshal(b.receiptFor(ctx, inputs, &result, lang)); err == nil {
			b.cache.Put(key, small, result.Value)
		}
	}
	return result, err
}
