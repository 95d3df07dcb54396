package unified

import (
	"crypto/rand"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// reads is all the files and variables that the plugins have read. A plugin may keep what it
// read for one document and use it for the next, so each result depends on all of them. The
// results that were made while they stayed the same share an Epoch.
type reads struct {
	Epoch string
	bridge.Snapshot

	project    *project.Project
	renderer   *render.Renderer
	key        cache.Key
	memo       bridge.Memo
	state      *render.State
	mu         sync.Mutex
	all        map[bridge.Dependency]bool
	isVolatile bool // setting the plugins up has read the network or the clock
}

// recallReads goes on with the cache's epoch if all that was read in it is still the same.
func (u *Processor) recallReads() *reads {
	p := u.project
	r := &reads{project: p, renderer: u.first.renderer(), key: cache.KeyOf("plugins", string(p.Settings[:]), p.MetaEnv["MODE"].(string)), all: map[bridge.Dependency]bool{}}
	inputs := r.renderer.Inputs
	inputs.Library = p.Library
	r.state = &render.State{Inputs: &inputs, Context: u.ctx, Watcher: p.Watcher, Publisher: p}
	if kept, ok := p.Cache.Small(r.key); !ok || json.Unmarshal(kept, r) != nil || !r.renderer.Bridge.Holds(r.state, &r.memo, r.Snapshot) {
		r.Epoch, r.Snapshot = rand.Text(), bridge.Snapshot{}
		r.store()
	}
	for _, d := range r.renderer.Bridge.Dependencies(r.Snapshot) {
		r.all[d] = true
		if d.Kind == render.File.Name {
			p.Watcher.Opened(d.Subject)
		}
	}
	return r
}

func (r *reads) store() {
	encoded, _ := json.Marshal(r) // strings and keys always encode
	r.project.Cache.Put(r.key, encoded, nil)
}

// add takes in what a run has read, and reports whether its result could be another next time.
// The document's own file is a part of its key.
func (r *reads) add(ran *render.Result, document string, isSetUp bool) (isVolatile bool) {
	found := slices.Clone(ran.Dependencies)
	for _, file := range ran.Reads.Files {
		if file != document || isSetUp {
			found = append(found, render.File.On(file))
		}
	}
	r.note(found)
	r.mu.Lock()
	defer r.mu.Unlock()
	looksOutside := len(ran.Reads.URLs) > 0 || ran.Reads.Clock
	// Many packages make a unique key by chance when they load.
	r.isVolatile = r.isVolatile || isSetUp && looksOutside
	return (r.isVolatile || looksOutside || ran.Reads.Random) && !r.project.KeepVolatile
}

// addPackage makes the results depend on the version of the package that has a file.
func (r *reads) addPackage(file string) {
	if i := strings.LastIndex(file, "node_modules/"); i >= 0 {
		name, _, _ := strings.Cut(file[i+len("node_modules/"):], "/")
		r.note([]bridge.Dependency{render.File.On(file[:i] + "node_modules/" + name + "/package.json")})
	}
}

func (r *reads) note(found []bridge.Dependency) {
	r.mu.Lock()
	defer r.mu.Unlock()
	count := len(r.all)
	for _, d := range found {
		r.all[d] = true
	}
	if len(r.all) > count {
		r.Snapshot = r.renderer.Bridge.Snapshot(r.state, &r.memo, slices.Collect(maps.Keys(r.all)))
		r.store()
	}
}
