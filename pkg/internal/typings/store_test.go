package typings

import (
	"errors"
	"io/fs"
	"os"
	"testing"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestStoreChangesOnlyWhatDiffers(t *testing.T) {
	tree, err := site.Open(t.TempDir())
	must(t, err)
	must(t, store(tree, map[string]string{"types/same": "1", "types/changed": "1", "types/old/deep/stale": "1", "cache": "not ours"}))
	past := time.Unix(1e9, 0)
	must(t, os.Chtimes(tree.Abs(".kastro/types/same"), past, past))
	must(t, store(tree, map[string]string{"types/same": "1", "types/changed": "2"}))

	if info, err := os.Stat(tree.Abs(".kastro/types/same")); err != nil || !info.ModTime().Equal(past) {
		t.Errorf("an unchanged file was written: %v", err)
	}
	for file, want := range map[string]string{".kastro/types/changed": "2", ".kastro/cache": "not ours"} {
		if got, err := tree.Text(file); got != want {
			t.Errorf("%s: got %q, %v", file, got, err)
		}
	}
	if _, err := os.Stat(tree.Abs(".kastro/types/old")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a stale folder stayed: %v", err)
	}
}

func TestStoreRemovesNothingThroughALink(t *testing.T) {
	tree, err := site.Open(t.TempDir())
	must(t, err)
	must(t, os.MkdirAll(tree.Abs("mine/types/folder"), 0o777))
	if err := os.Symlink("mine", tree.Abs(".kastro")); err != nil {
		t.Skipf("cannot make links: %v", err)
	}
	if store(tree, map[string]string{"types/a": ""}) == nil {
		t.Error("no error")
	}
	_, err = os.Stat(tree.Abs("mine/types/folder"))
	must(t, err)
}
