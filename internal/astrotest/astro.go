// Package astrotest holds Kastro to what Astro does. A project goes in; both build
// it, and their files are compared. Astro is installed by `npm ci` in this folder.
package astrotest

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Packages returns the node_modules folder that has Astro. Without one it skips the
// test, or fails it if CI is set.
func Packages(t testing.TB) string {
	t.Helper()
	dir, err := filepath.Abs("node_modules")
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	if err == nil {
		_, err = os.Stat(filepath.Join(dir, "astro", "bin", "astro.mjs"))
	}
	if err != nil && os.Getenv("CI") != "" {
		t.Fatalf("CI must install Astro: %v", err)
	} else if err != nil {
		t.Skip("this needs Astro: run npm ci in internal/astrotest")
	}
	return dir
}

// Build builds a copy of a project with Astro, and returns the copy's folder.
func Build(t testing.TB, project string) string {
	t.Helper()
	cmd := command(t, project)
	run(t, cmd)
	return cmd.Dir
}

func run(t testing.TB, cmd *exec.Cmd) {
	t.Helper()
	if printed, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, printed)
	}
}

// command returns `astro build` in a new copy of a project.
func command(t testing.TB, project string) *exec.Cmd {
	t.Helper()
	packages := Packages(t)
	// The copy finds the packages by looking upwards. Vite does not take links to them.
	work := filepath.Join(filepath.Dir(packages), ".work")
	if err := os.MkdirAll(work, 0o755); err != nil {
		t.Fatal(err)
	}
	dir, err := os.MkdirTemp(work, "")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	if err := os.CopyFS(dir, os.DirFS(project)); err != nil {
		t.Fatal(err)
	}
	// There is a Node for Linux among the packages. Elsewhere the system's must do.
	node, err := exec.LookPath(filepath.Join(packages, ".bin", "node"))
	if err != nil {
		node = "node"
	}
	cmd := exec.CommandContext(t.Context(), node, filepath.Join(packages, "astro", "bin", "astro.mjs"), "build")
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "ASTRO_TELEMETRY_DISABLED=1", "ASTRO_DISABLE_UPDATE_CHECK=true", "DO_NOT_TRACK=1", "NO_COLOR=1", "TZ=UTC",
		"NODE_COMPILE_CACHE="+filepath.Join(work, "cache"))
	return cmd
}
