// Package markdowntest holds Kastro's remark and rehype plugins to what they give under Node.
// The packages are installed by `npm ci` in this folder.
package markdowntest

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/sitetest"
)

// Packages returns the folder node_modules. Without that or Node, it skips the test, or
// fails it if CI is set.
func Packages(t testing.TB) string {
	t.Helper()
	packages, err := filepath.Abs("node_modules")
	if err == nil {
		packages, err = filepath.EvalSymlinks(packages)
	}
	if err != nil && os.Getenv("CI") != "" {
		t.Fatalf("CI must install the packages: %v", err)
	} else if err != nil {
		t.Skip("this needs npm packages: run npm ci in internal/markdowntest")
	}
	return packages
}

// Site writes a site that has the packages, and returns its folder.
func Site(t testing.TB, files []txtar.File) string {
	t.Helper()
	packages, dir := Packages(t), sitetest.Write(t, files)
	if err := os.Symlink(packages, filepath.Join(dir, "node_modules")); err != nil {
		t.Fatal(err)
	}
	return dir
}

// node is looked for before the tests empty PATH.
var node, errNoNode = exec.LookPath("node")

// Node runs a script of testdata, and returns what it prints.
func Node(t testing.TB, script string, args ...string) []byte {
	t.Helper()
	if errNoNode != nil && os.Getenv("CI") == "" {
		t.Skip("this needs Node")
	}
	cmd := exec.CommandContext(t.Context(), node, append([]string{filepath.Join("testdata", script)}, args...)...)
	cmd.Stderr = os.Stderr
	printed, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v", cmd, err)
	}
	return printed
}
