// Package tool runs build tools, such as Sass or Tailwind, from a site's node_modules. A
// value goes in as JSON, and one comes out.
//
// Each tool has a VM of its own, which starts when a result is not in the cache and then
// lasts as long as its Host. A tool learns about the site only by asking questions: what is
// in this file, where does this import lead. Its result is kept with a hash of each answer,
// and is used again for as long as the answers stay the same.
package tool

import (
	"context"
	"encoding/json"
	"io/fs"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// A Tool is an adapter for some packages.
type Tool struct {
	Name string // for people to read, and unique
	// Source is a TypeScript module that exports functions. It reaches the packages, the site
	// and the log through "kastro:tool", which is runtime/tool.ts.
	Source string
	// Parts, unless nil, has the TypeScript files that Source imports, as "./name".
	Parts fs.FS
}

// A Call is a call of one of a tool's functions.
type Call struct {
	Tool     *Tool
	Function string
	Input    any
	// Questions are what the function may ask, besides that which any tool may.
	Questions map[string]Question
}

// A Question is answered while a tool runs, and again to learn whether its result still holds.
type Question func(argument json.RawMessage) (any, error)

// Answer returns the question that a function answers.
func Answer[In, Out any](answer func(In) (Out, error)) Question {
	return func(argument json.RawMessage) (any, error) {
		var in In
		if err := json.Unmarshal(argument, &in); err != nil {
			return nil, err
		}
		return answer(in)
	}
}

// A Host keeps the tools' VMs. A development server has one for all its readings of a site.
// The zero Host is ready for use, and must be closed.
type Host struct {
	// Memory is for what a plugin keeps from one reading to the next, under a key of its own type.
	Memory sync.Map

	workers  sync.Map // of *worker, by the tool's name
	packages sync.Map // of stampedSum, by file
}

// Close frees the VMs.
func (h *Host) Close() {
	for _, w := range h.workers.Range {
		w.(*worker).close()
	}
}

// A Runner runs tools for one reading of a site. It is safe for concurrent use.
type Runner struct {
	Host     *Host
	Tree     *site.Tree
	Resolver *bundle.Resolver
	Cache    *cache.Store      // may be nil
	Compiled *cache.Program    // likewise
	Env      map[string]string // process.env
	Limits   engine.Limits
	Opened   func(file string) // is told of what a tool looks at through node:fs
	Print    func([]engine.ConsoleLine)

	sums  sync.Map // of cache.Key, by subject: the present answers to lasting questions
	lists sync.Map // of bool, by cache.Key: whether a stored list of lasting dependencies holds
}

// A receipt is stored with a result.
type receipt struct {
	Dependencies []dependency       `json:"d"`
	Lasting      cache.Key          `json:"l"` // of a record with the VM's dependencies, which many results share
	Warnings     []*diag.Diagnostic `json:"w,omitempty"`
}

// Run decodes the result of a call into output. A diagnostic has no position unless the tool
// named one, or the site's own code threw; see diag.Place.
func (r *Runner) Run(ctx context.Context, call Call, output any) (warnings []*diag.Diagnostic, err error) {
	input, err := json.Marshal(call.Input)
	if err != nil {
		return nil, err
	}
	key := cache.KeyOf("tool", call.Tool.Name, call.Function, string(input))
	var kept receipt
	if small, ok := r.Cache.Small(key); ok && json.Unmarshal(small, &kept) == nil && r.listHolds(kept.Lasting) && r.holds(call, kept.Dependencies) {
		if value, ok := r.Cache.Large(key); ok {
			return kept.Warnings, json.Unmarshal(value, output)
		}
	}

	w, _ := r.Host.workers.LoadOrStore(call.Tool.Name, &worker{})
	done, err := w.(*worker).run(ctx, r, call, string(input))
	if err != nil {
		return nil, err
	}
	if !done.volatile && r.Cache != nil {
		small, _ := json.Marshal(receipt{done.dependencies, r.storeList(done.lasting), done.warnings}) // strings and numbers always encode
		r.Cache.Put(key, small, done.value)
	}
	return done.warnings, json.Unmarshal(done.value, output)
}
