package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// A tool is a command that builds the site in its working folder into dist.
type tool struct {
	name    string
	command []string
	env     []string
}

func compileKastro(ctx context.Context, dir string) (tool, error) {
	binary := filepath.Join(dir, "kastro.exe")
	return tool{name: "Kastro", command: []string{binary, "build"}}, execute(exec.CommandContext(ctx, "go", "build", "-o", binary, "./cmd/kastro"))
}

func astro(packages, work string) tool {
	// There is a Node for Linux among the packages. Elsewhere the system's must do.
	node, err := exec.LookPath(filepath.Join(packages, ".bin", "node"))
	if err != nil {
		node = "node"
	}
	return tool{"Astro", []string{node, filepath.Join(packages, "astro", "bin", "astro.mjs"), "build"}, []string{
		"ASTRO_TELEMETRY_DISABLED=1", "ASTRO_DISABLE_UPDATE_CHECK=true", "DO_NOT_TRACK=1", "NODE_COMPILE_CACHE=" + filepath.Join(work, "node"),
	}}
}

// out is where a tool's last output is kept.
func (t tool) out(site string) string { return filepath.Join(filepath.Dir(site), "out-"+t.name) }

// build builds the site with no cache.
func (t tool) build(ctx context.Context, site string) (wall, cpu time.Duration, err error) {
	err = os.RemoveAll(t.out(site))
	for _, cache := range []string{".kastro", ".astro", "node_modules"} {
		err = errors.Join(err, os.RemoveAll(filepath.Join(site, cache)))
	}
	if err != nil {
		return 0, 0, err
	}
	cmd := exec.CommandContext(ctx, t.command[0], t.command[1:]...)
	cmd.Dir = site
	cmd.Env = append(cmd.Environ(), t.env...)
	start := time.Now()
	if err := execute(cmd); err != nil {
		return 0, 0, err
	}
	return time.Since(start), cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), os.Rename(filepath.Join(site, "dist"), t.out(site))
}

func execute(cmd *exec.Cmd) error {
	if printed, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd, err, printed)
	}
	return nil
}
