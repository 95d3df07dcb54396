package project

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// A Runner runs a project's code. A run is reused if its inputs are the same, which are
// known beforehand, and if the dependencies that it recorded on the way have not changed.
type Runner struct {
	*Project
	Addresses render.Addresses // as far as the pages have been planned
}

// Request returns the request for a run of a module.
func (r Runner) Request(m *graph.Module, lang string) render.Request {
	request := render.Request{Module: m.ID, Lang: lang, Languages: r.Config.AllLanguages(), Addresses: r.Addresses}
	r.dialect.AmendRequest(&request)
	return request
}

// Receipt says what a run depended on, and repeats its warnings.
type Receipt struct {
	Inputs cache.Key `json:"k"`
	bridge.Snapshot
	Period   engine.Period      `json:"u,omitzero"` // if it read the year, the month or the day
	Warnings []*diag.Diagnostic `json:"w,omitempty"`
}

// InputsOf returns the key for a run of a module, with whatever else it is given.
func (r Runner) InputsOf(m *graph.Module, given ...string) cache.Key {
	module := r.Graph.Sum(m)
	return cache.KeyOf(append(given, string(r.Settings[:]), string(module[:]))...)
}

// ReceiptFor hashes the current state of all that a run has depended on.
func (r Runner) ReceiptFor(ctx context.Context, inputs cache.Key, result *render.Result, lang string) Receipt {
	dependencies := slices.Clip(result.Dependencies)
	for _, file := range result.Reads.Files {
		dependencies = append(dependencies, render.File.On(file))
	}
	receipt := Receipt{Inputs: inputs, Snapshot: r.Renderer.Bridge.Snapshot(r.state(ctx, lang), r.fingerprints, dependencies)}
	for _, warning := range result.Warnings {
		receipt.Warnings = append(receipt.Warnings, diag.From(warning)...)
	}
	// What the network, the clock or chance gave may be different next time.
	receipt.Period = result.Reads.Period
	if result.Reads.Volatile() != "" && !r.KeepVolatile {
		receipt.Inputs = cache.Key{}
	}
	return receipt
}

// Holds reports whether a run would give what it gave when it got a receipt.
func (r Runner) Holds(ctx context.Context, receipt *Receipt, inputs cache.Key, lang string) bool {
	return receipt.Inputs == inputs && receipt.Period.Has(time.Now()) && r.Renderer.Bridge.Holds(r.state(ctx, lang), r.fingerprints, receipt.Snapshot)
}

func (r Runner) state(ctx context.Context, lang string) *render.State {
	return &render.State{Inputs: &r.Renderer.Inputs, Context: ctx, Addresses: r.Addresses, Lang: lang, Watcher: r.Watcher, Publisher: r.Project}
}

// Errors returns the warnings as errors.
func (r *Receipt) Errors() (errs []error) {
	for _, warning := range r.Warnings {
		errs = append(errs, warning)
	}
	return errs
}

// Evaluate returns the value of a run that makes no page, from the cache if it can.
func (r Runner) Evaluate(ctx context.Context, name string, request render.Request, run func() (render.Result, error)) (render.Result, error) {
	m := r.Graph.Modules[request.Module]
	return r.Remember(ctx, cache.KeyOf(name, m.File, request.Lang), r.InputsOf(m, request.Pattern.String()), request.Lang, run)
}

// Export returns one of a module's exports as JSON, from the cache if it can.
func (r Runner) Export(ctx context.Context, m *graph.Module, name, lang string) (json.RawMessage, error) {
	request := r.Request(m, lang)
	result, err := r.Evaluate(ctx, name, request, func() (render.Result, error) { return r.Renderer.Export(ctx, request, name) })
	return result.Value, err
}

// Remember is Evaluate for a run whose inputs the caller has hashed.
func (r Runner) Remember(ctx context.Context, key, inputs cache.Key, lang string, run func() (render.Result, error)) (render.Result, error) {
	var receipt Receipt
	if small, ok := r.Cache.Small(key); ok && json.Unmarshal(small, &receipt) == nil && r.Holds(ctx, &receipt, inputs, lang) {
		if value, ok := r.Cache.Large(key); ok {
			return render.Result{Value: value, Dependencies: r.Renderer.Bridge.Dependencies(receipt.Snapshot), Warnings: receipt.Errors()}, nil
		}
	}
	result, err := run()
	r.Print(result.Console)
	if err == nil && r.Cache != nil {
		if small, err := json.Marshal(r.ReceiptFor(ctx, inputs, &result, lang)); err == nil {
			r.Cache.Put(key, small, result.Value)
		}
	}
	return result, err
}
