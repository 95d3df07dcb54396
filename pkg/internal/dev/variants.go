package dev

import (
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
)

// A variant is another way to read the site that a view shows. Only the workbench asks
// for one, so a site's own pages never have its marks, its previews or their faults.
type variant struct {
	traced     bool // elements and CSS rules name their sources
	previews   bool // each preview is a page
	production bool // names and scripts are those of a build
}

// variants holds the newest view of each variant that has been asked for. One is not
// read again after a change until it is asked for again.
type variants struct {
	mu   sync.Mutex
	last map[variant]*lastView
}

type lastView struct {
	*View
	changed []string // since it was read
}

// Traced returns the site as the workbench shows it: with its previews, and with marks
// that lead from elements and CSS rules to their sources. The view is loaded, and turns
// stale with v. The only error is ErrStale.
func (v *View) Traced() (*View, error) { return v.as(variant{traced: true, previews: true}) }

func (v *View) as(kind variant) (*View, error) {
	other := v.start(kind)
	if other == nil {
		return nil, ErrStale
	}
	select {
	case <-other.loaded:
	case <-v.Stale():
	}
	if v.ctx.Err() != nil {
		return nil, ErrStale
	}
	return other, nil
}

// start returns v's view of a variant, or nil if v is stale.
func (v *View) start(kind variant) *View {
	all := &v.session.variants
	all.mu.Lock()
	defer all.mu.Unlock()
	last := all.last[kind]
	switch {
	case v.ctx.Err() != nil:
		return nil
	case last == nil:
		s := &session{variant: kind, options: v.session.options, registry: v.session.registry, Observer: v.session.Observer, runtime: v.session.runtime, store: cache.InMemory()}
		if kind.production {
			s.options.Console, s.options.Drafts = nil, kind.previews
		}
		if all.last == nil {
			all.last = map[variant]*lastView{}
		}
		all.last[kind] = &lastView{View: s.view(v.ctx, nil, nil)}
	case last.ctx.Err() != nil:
		all.last[kind] = &lastView{View: last.Next(v.ctx, last.changed)}
	}
	return all.last[kind].View
}

// note takes in a change. The views are stale by then.
func (all *variants) note(changed []string) {
	all.mu.Lock()
	defer all.mu.Unlock()
	for _, last := range all.last {
		last.changed = append(last.changed, changed...)
	}
}

func (all *variants) close() {
	all.mu.Lock()
	defer all.mu.Unlock()
	for _, last := range all.last {
		last.Close()
	}
}
