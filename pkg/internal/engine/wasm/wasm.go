// Package wasm compiles and runs WebAssembly for the engine, with wazero. It knows
// nothing of the JavaScript VM: values cross as wazero's 64 bits.
package wasm

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

const features = api.CoreFeaturesV2 | experimental.CoreFeaturesTailCall | experimental.CoreFeaturesExtendedConst | experimental.CoreFeaturesExceptionHandling

// Compiler turns each distinct module into machine code once. It is safe for concurrent use.
type Compiler struct {
	folder  string
	runtime wazero.Runtime
	cache   wazero.CompilationCache // nil if there is none on disk
	modules sync.Map                // by the hash of their code
}

// NewCompiler returns a compiler that keeps machine code in a folder, unless that is "" or cannot be made.
func NewCompiler(folder string) *Compiler {
	c := &Compiler{folder: folder}
	config := wazero.NewRuntimeConfig().WithCoreFeatures(features).WithDebugInfoEnabled(false)
	if folder != "" {
		if cache, err := wazero.NewCompilationCacheWithDir(folder); err == nil {
			c.cache, config = cache, config.WithCompilationCache(cache)
		}
	}
	c.runtime = wazero.NewRuntimeWithConfig(context.Background(), config)
	return c
}

// Close frees the machine code. No instance may be running.
func (c *Compiler) Close() {
	_ = c.runtime.Close(context.Background()) // nothing can be done about memory that will not unmap
	if c.cache != nil {
		_ = c.cache.Close(context.Background())
	}
}

// Module is compiled code.
type Module struct {
	Outline
	runtime  wazero.Runtime
	compiled wazero.CompiledModule
}

// Compile returns the module with some code, which it may keep.
func (c *Compiler) Compile(code []byte) (*Module, error) {
	compile, _ := c.modules.LoadOrStore(sha256.Sum256(code), sync.OnceValues(func() (*Module, error) { return c.compile(code) }))
	return compile.(func() (*Module, error))()
}

func (c *Compiler) compile(code []byte) (*Module, error) {
	outline, code, err := rewrite(code)
	if err != nil {
		return nil, err
	}
	ctx := experimental.WithCompilationWorkers(context.Background(), runtime.GOMAXPROCS(0))
	ctx = experimental.WithFunctionListenerFactory(ctx, experimental.FunctionListenerFactoryFunc(listenForTicks))
	compiled, err := c.runtime.CompileModule(ctx, code)
	if err != nil && strings.Contains(err.Error(), "compilationcache") && c.emptyFolder() { // a file there is damaged
		compiled, err = c.runtime.CompileModule(ctx, code)
	}
	if err != nil {
		return nil, fmt.Errorf("the module cannot be compiled: %w", err)
	}
	return &Module{outline, c.runtime, compiled}, nil
}

// emptyFolder removes the machine code on disk, and reports whether there was some. wazero needs its folders to stay.
func (c *Compiler) emptyFolder() (removed bool) {
	files, _ := fs.Glob(os.DirFS(c.folder), "*/*") // the pattern is valid
	for _, file := range files {
		removed = os.Remove(filepath.Join(c.folder, file)) == nil || removed
	}
	return removed
}

func listenForTicks(function api.FunctionDefinition) experimental.FunctionListener {
	if names := function.ExportNames(); len(names) != 1 || names[0] != tickName {
		return nil
	}
	return experimental.FunctionListenerFunc(func(ctx context.Context, _ api.Module, _ api.FunctionDefinition, _ []uint64, _ experimental.StackIterator) {
		if ctx.Value(hostKey{}).(*Host).MustStop() {
			panic(ErrUnwound)
		}
	})
}
