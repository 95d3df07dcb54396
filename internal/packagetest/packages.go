// Package packagetest holds page scripts to what a plain bundler makes of the same
// source, for ordinary uses of popular npm packages. The packages are installed by
// `npm ci` in this folder.
package packagetest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// Site writes a site that has the packages, and returns its folder. Without them it
// skips the test, or fails it if CI is set.
func Site(t testing.TB, files []txtar.File) string {
	t.Helper()
	packages, err := filepath.Abs("node_modules")
	if err == nil {
		packages, err = filepath.EvalSymlinks(packages)
	}
	if err != nil && os.Getenv("CI") != "" {
		t.Fatalf("CI must install the packages: %v", err)
	} else if err != nil {
		t.Skip("this needs npm packages: run npm ci in internal/packagetest")
	}
	dir := sitetest.Write(t, files)
	if err := os.Symlink(packages, filepath.Join(dir, "node_modules")); err != nil {
		t.Fatal(err)
	}
	return dir
}
