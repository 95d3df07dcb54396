package render

import (
	"context"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
)

// Runtime is the runtime's script, which renderers can share.
type Runtime struct {
	Compiled *cache.Program // nil if nothing is cached

	script  func() (*engine.Script, error)
	natives *sync.Map // of func() (*engine.Script, error), by name
}

// NewRuntime returns a runtime that is compiled when code first runs, which in a rebuild may
// be never. If it is cached, that is done once for all processes of this program.
func NewRuntime(cached bool) Runtime {
	r := Runtime{natives: new(sync.Map)}
	if cached {
		r.Compiled = cache.OpenProgram()
	}
	r.script = sync.OnceValues(func() (*engine.Script, error) { return engine.OwnScript(r.Compiled, "runtime", modules.Runtime) })
	return r
}

// Prepare compiles the runtime and some native modules ahead of their use. What goes
// wrong is left for that to report.
func (r Runtime) Prepare(ctx context.Context, catalog modules.Catalog, natives ...string) {
	if script, _ := r.script(); script != nil {
		script.Precompile()
	}
	for _, name := range natives {
		if ctx.Err() != nil {
			return
		}
		if script, _ := r.native(catalog, name); script != nil {
			script.Precompile()
		}
	}
}

// native returns a native module's script, or nil if the runtime has the module.
func (r Runtime) native(catalog modules.Catalog, name string) (*engine.Script, error) {
	get, _ := r.natives.LoadOrStore(name, sync.OnceValues(func() (*engine.Script, error) {
		return engine.OwnScript(r.Compiled, "runtime:"+name, func() (string, error) { return catalog.Script(name) })
	}))
	return get.(func() (*engine.Script, error))()
}

func (r Runtime) load(vm *engine.VM) error {
	script, err := r.script()
	if err != nil {
		return err
	}
	return vm.Load(script)
}

// NewPool returns a pool for a renderer.
func (r Runtime) NewPool(options engine.Options) *engine.Pool {
	options.Compiled = r.Compiled
	return engine.NewPool(options)
}

// Warm starts a VM and loads the runtime into it, for a core that has nothing to do yet.
// What goes wrong is left for the first page to report.
func (r Runtime) Warm(ctx context.Context, pool *engine.Pool) {
	_ = pool.Do(ctx, r.load)
}
