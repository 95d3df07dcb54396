package cache

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

func TestDamageIsAMiss(t *testing.T) {
	for _, name := range []string{"", indexName, packName} {
		dir := t.TempDir()
		s := Open(dir)
		s.Put(KeyOf("a"), []byte("small"), []byte("large"))
		if Open(dir) != nil {
			t.Error("two builds have the store at once")
		}
		s.Close(true)
		if name != "" {
			data, _ := os.ReadFile(filepath.Join(dir, name))
			data[len(data)/2] ^= 1
			if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		s = Open(dir)
		if large, ok := s.Large(KeyOf("a")); ok != (name == "") || ok && string(large) != "large" {
			t.Errorf("with %q damaged, got %q, %v", name, large, ok)
		}
		s.Close(true)
	}
}

func TestAnotherVersionIsAMiss(t *testing.T) {
	dir := t.TempDir()
	s := Open(dir)
	s.version[0]++
	s.Put(KeyOf("a"), nil, []byte("large"))
	s.Close(true)
	s = Open(dir)
	defer s.Close(true)
	if _, ok := s.Small(KeyOf("a")); ok {
		t.Error("the record was read")
	}
}

func TestSizeIsBounded(t *testing.T) {
	dir := t.TempDir()
	kept := bytes.Repeat([]byte("k"), 100)
	for build := range 40 {
		s := Open(dir)
		if large, ok := s.Large(KeyOf("kept")); build == 0 {
			s.Put(KeyOf("kept"), nil, kept)
		} else if !ok || !bytes.Equal(large, kept) {
			t.Fatalf("build %d lost a record that each build uses", build)
		}
		s.Put(KeyOf(fmt.Sprint(build)), nil, make([]byte, 2<<20))
		s.Close(true)
		if info, _ := os.Stat(filepath.Join(dir, packName)); info.Size() > 3*slack+8<<20 {
			t.Fatalf("after build %d the pack has %d bytes", build, info.Size())
		}
	}
}
