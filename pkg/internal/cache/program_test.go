package cache

import (
	"os"
	"path/filepath"
	"testing"
)

func TestProgram(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "compiled")
	open := func(version byte) *Program { return &Program{dir: dir, version: Key{version}} }
	open(1).Put("runtime", "bytecode")
	if got, ok := open(1).Get("runtime"); !ok || got != "bytecode" {
		t.Errorf("another process got %q, %v", got, ok)
	}
	if _, ok := open(2).Get("runtime"); ok {
		t.Error("another version got the value")
	}
	if _, ok := open(1).Get("other"); ok {
		t.Error("another name got the value")
	}

	file := open(1).file("runtime")
	whole, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	for _, damaged := range [][]byte{nil, make([]byte, 4), make([]byte, len(whole)), whole[:len(whole)-1], append([]byte("x"), whole[1:]...)} {
		if err := os.WriteFile(file, damaged, 0o600); err != nil {
			t.Fatal(err)
		}
		if got, ok := open(1).Get("runtime"); ok {
			t.Errorf("the file %q gave %q", damaged, got)
		}
	}

	for _, p := range []*Program{nil, {dir: filepath.Join(file, "under a file")}} {
		p.Put("runtime", "bytecode")
		if _, ok := p.Get("runtime"); ok {
			t.Error("a store with no folder gave a value")
		}
	}
}
