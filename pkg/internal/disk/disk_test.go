//go:build linux

package disk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestReadWhatWasWritten(t *testing.T) {
	file := filepath.Join(t.TempDir(), "a")
	for _, text := range []string{"a longer text", "short", ""} {
		if err := Write(file, []byte(text)); err != nil {
			t.Fatal(err)
		}
		if got, ok := Read([]byte("room:"), file, int64(len(text))); !ok || string(got) != "room:"+text {
			t.Errorf("got %q, %v for %q", got, ok, text)
		}
	}
}

func TestReadDeclinesAllButRegularFiles(t *testing.T) {
	dir := t.TempDir()
	if err := errors.Join(Write(filepath.Join(dir, "large"), []byte("12345")), syscall.Mkfifo(filepath.Join(dir, "pipe"), 0o600)); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"large", "pipe", "missing", "."} {
		if got, ok := Read(nil, filepath.Join(dir, name), 4); ok {
			t.Errorf("%s gave %q", name, got)
		}
	}
}

func TestWriteSaysWhatFailed(t *testing.T) {
	err := Write(filepath.Join(t.TempDir(), "missing", "a"), nil)
	if _, ok := errors.AsType[*fs.PathError](err); !ok || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func TestLstat(t *testing.T) {
	dir := t.TempDir()
	if err := errors.Join(Write(dir+"/file", []byte("12345")), Mkdir(dir+"/folder"), os.Symlink("folder", dir+"/link")); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"file", "folder", "link"} {
		want, err := os.Lstat(dir + "/" + name)
		if err != nil {
			t.Fatal(err)
		}
		got, ok := Lstat(dir + "/" + name)
		if !ok || got.IsDir != (name == "folder") || got.IsRegular != (name == "file") || got.Size != want.Size() || !got.ModTime.Equal(want.ModTime()) {
			t.Errorf("%s: got %v, %v", name, got, ok)
		}
	}
	if got, ok := Lstat(dir + "/missing"); ok {
		t.Errorf("a missing file gave %v", got)
	}
}
