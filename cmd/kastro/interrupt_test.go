package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// TestInterruptEndsAStuckBuild interrupts a build that waits to read from a pipe, which no context can end.
func TestInterruptEndsAStuckBuild(t *testing.T) {
	mkfifo, err := exec.LookPath("mkfifo")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("this test needs named pipes")
	}
	dir := t.TempDir()
	writeSite(t, dir, 1)
	pipe := filepath.Join(dir, "tsconfig.json") // which esbuild reads for an import of a package
	if err := exec.Command(mkfifo, pipe).Run(); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "src", "pages", "index.jsx"), []byte(`import "missing"; export default () => 1;`), 0o666); err != nil {
		t.Fatal(err)
	}
	build := exec.Command("kastro", "build", dir)
	stderr, err := build.StderrPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := build.Start(); err != nil {
		t.Fatal(err)
	}
	writer, err := os.OpenFile(pipe, os.O_WRONLY, 0) // returns once the build has the other end
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = writer.Close() })
	if err := build.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	said, _ := io.ReadAll(stderr)
	if err := build.Wait(); build.ProcessState.ExitCode() != exitFailed || !strings.Contains(string(said), "the next build tidies up") {
		t.Errorf("%v: %s", err, said)
	}
}
