package render

import (
	"context"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/engine"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
)

// Runtime is the runtime's script, which renderers can share.
type Runtime struct {
	script     func() (*engine.Script, error)
	extensions *sync.Map // of func() (string, error), by name
}

// NewRuntime returns a runtime that is compiled when code first runs, which in a
// rebuild may be never.
func NewRuntime() Runtime {
	return Runtime{extensions: new(sync.Map), script: sync.OnceValues(func() (*engine.Script, error) {
		source, err := modules.Runtime()
		return engine.NewScript("runtime", source), err
	})}
}

// Prepare compiles the runtime ahead of its use. What goes wrong is left for that to report.
func (r Runtime) Prepare(ctx context.Context) {
	if _, err := r.script(); err == nil {
		pool := engine.NewPool(engine.Options{})
		defer pool.Close()
		_ = pool.Do(ctx, r.load)
	}
}

func (r Runtime) load(vm *engine.VM) error {
	script, err := r.script()
	if err != nil {
		return err
	}
	return vm.Load(script)
}
