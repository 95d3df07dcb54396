package render

import (
	"context"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
)

// Runtime is the runtime's script, which renderers can share.
type Runtime struct {
	script  func() (*engine.Script, error)
	natives *sync.Map // of func() (*engine.Script, error), by name
}

// NewRuntime returns a runtime that is compiled when code first runs, which in a
// rebuild may be never.
func NewRuntime() Runtime {
	return Runtime{natives: new(sync.Map), script: sync.OnceValues(func() (*engine.Script, error) {
		source, err := modules.Runtime()
		return engine.NewScript("runtime", source), err
	})}
}

// Prepare compiles the runtime and some native modules ahead of their use. What goes
// wrong is left for that to report.
func (r Runtime) Prepare(ctx context.Context, catalog modules.Catalog, natives ...string) {
	if _, err := r.script(); err != nil {
		return
	}
	pool := engine.NewPool(engine.Options{})
	defer pool.Close()
	_ = pool.Do(ctx, func(vm *engine.VM) error {
		err := r.load(vm)
		for _, name := range natives {
			if script, _ := r.native(catalog, name); script != nil && err == nil {
				err = vm.Load(script)
			}
		}
		return err
	})
}

// native returns a native module's script, or nil if the runtime has the module.
func (r Runtime) native(catalog modules.Catalog, name string) (*engine.Script, error) {
	get, _ := r.natives.LoadOrStore(name, sync.OnceValues(func() (*engine.Script, error) {
		source, err := catalog.Script(name)
		if source == "" {
			return nil, err
		}
		return engine.NewScript("runtime:"+name, source), nil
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
