// Package sitetest builds and serves whole sites for tests. A site comes in as a
// folder or as the files of a txtar archive.
package sitetest

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/pkg/kastro"
)

// Write puts files into a new folder, and returns that.
func Write(t testing.TB, files []txtar.File) string {
	t.Helper()
	dir := t.TempDir()
	if err := txtar.Write(&txtar.Archive{Files: files}, dir); err != nil {
		t.Fatal(err)
	}
	return dir
}

// Copy copies a site into a new folder, so that building it leaves the original alone.
func Copy(t testing.TB, site string) string {
	t.Helper()
	dir := t.TempDir()
	entries, err := os.ReadDir(site)
	for _, entry := range entries {
		from, to := filepath.Join(site, entry.Name()), filepath.Join(dir, entry.Name())
		switch name := entry.Name(); {
		case err != nil || name == "dist" || name == ".kastro":
		case entry.IsDir():
			err = os.CopyFS(to, os.DirFS(from))
		default:
			var data []byte
			if data, err = os.ReadFile(from); err == nil {
				err = os.WriteFile(to, data, 0o644)
			}
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

// Serve builds a site, in which it allows no warning, and serves it on loopback
// until the test ends. It returns the URL of the site's base.
func Serve(t testing.TB, dir string) (string, *kastro.Result) {
	t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	var url string
	var result *kastro.Result
	var err error
	ready, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		failed, failure := kastro.Serve(ctx, kastro.ServeOptions{
			BuildOptions: kastro.BuildOptions{Dir: dir, Strict: true, Env: []string{}},
			Production:   true,
			Ready: func(u string, r *kastro.Result) {
				url, result = u, r
				close(ready)
			},
		})
		if url == "" {
			result, err = failed, failure
		}
	}()
	t.Cleanup(func() {
		cancel()
		<-done
	})
	select {
	case <-ready:
	case <-done:
		t.Fatalf("building %s: %v\n%+v", dir, err, result)
	}
	return url, result
}
