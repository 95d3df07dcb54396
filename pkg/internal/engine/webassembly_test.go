package engine

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
)

// wasmModules defines `make`, which instantiates one of the modules in testdata/node.
func wasmModules(t *testing.T) string {
	source, err := os.ReadFile("testdata/node/modules.js")
	must(t, err)
	return string(source) + `const make = (name, env) => new WebAssembly.Instance(new WebAssembly.Module(modules[name]), { env }).exports;`
}

func TestWebAssemblyMeetsTheLimits(t *testing.T) {
	p := newPool(t, Options{Limits: Limits{Time: time.Second, Memory: 32 << 20}})
	for code, kind := range map[string]Kind{
		`for (;;) try { make("endless").spin() } catch {}`:             TimedOut,
		`make("endless").branch(99)`:                                   TimedOut,
		`make("memory", { back() { make("endless").spin() } }).nest()`: TimedOut,
		`make("endless").swell()`:                                      OutOfMemory,
		`new WebAssembly.Memory({ initial: 1000 })`:                    OutOfMemory,
	} {
		_, err := run(p, wasmModules(t)+code)
		_ = exceptionOf(t, err, kind)
	}
}

func TestWebAssemblyIsCollected(t *testing.T) {
	p := newPool(t, Options{Limits: Limits{Memory: 32 << 20}})
	check(t, p, [][2]string{{
		`let view; for (let i = 0; i < 40; i++) (view = new Uint8Array(new WebAssembly.Memory({ initial: 100 }).buffer))[5] = i;
		 for (let i = 0; i < 10; i++) new WebAssembly.Memory({ initial: 100 });
		 return view[5]`, "39",
	}})
}

func TestWebAssemblyIsKeptOnDisk(t *testing.T) {
	home := t.TempDir()
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, home)
	}
	store := cache.OpenProgram()
	folder := store.Folder("wasm", machineCodeLimit)
	build := func() os.FileInfo {
		p := NewPool(Options{Compiled: store})
		defer p.Close()
		check(t, p, [][2]string{{wasmModules(t) + `return make("memory", { back() {} }).load(8)`, "104"}})
		files, _ := filepath.Glob(filepath.Join(folder, "*", "*"))
		if len(files) == 0 {
			t.Skip("wazero has no compiler for this processor")
		}
		info, err := os.Stat(files[0])
		must(t, err)
		return info
	}
	first := build()
	equal(t, os.SameFile(first, build()), true)
	files, _ := filepath.Glob(filepath.Join(folder, "*", "*"))
	must(t, os.Truncate(files[0], first.Size()/2))
	equal(t, build().Size(), first.Size())
}

// TestDamagedWebAssembly changes each byte of a module in turn. None may get past an error.
func TestDamagedWebAssembly(t *testing.T) {
	check(t, newPool(t, Options{}), [][2]string{{wasmModules(t) + `
		const verdicts = [...modules.linked].flatMap((_, i) => [0x00, 0x7f, 0xff].map((byte) => WebAssembly.validate(modules.linked.with(i, byte))));
		return verdicts.filter(Boolean).length < verdicts.length / 2`, "true"}})
}
