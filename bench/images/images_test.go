package main

import (
	"context"
	"os"
	"strings"
	"testing"
)

func TestMeasure(t *testing.T) {
	site, o := t.TempDir(), options{photos: 2, source: 90, width: 30}
	if err := writePhotos(site, o); err != nil {
		t.Fatal(err)
	}
	if _, size, err := (tool{"Kastro", build}).measure(t.Context(), site, "webp", o); err != nil || size == 0 {
		t.Errorf("got %d bytes and %v", size, err)
	}
	idle := tool{"idle", func(_ context.Context, _, out, _ string, _ options) error { return os.Mkdir(out, 0o777) }}
	if _, _, err := idle.measure(t.Context(), site, "webp", o); err == nil || !strings.Contains(err.Error(), "0 files") {
		t.Errorf("a tool that wrote nothing gave %v", err)
	}
}
