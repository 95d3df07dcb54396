package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const mainPackage = "./cmd/kastro"

// target is a system to build for, in Go's terms.
type target struct{ os, arch string }

func (t target) String() string { return t.os + "/" + t.arch }

func allTargets() []target {
	return []target{{"darwin", "amd64"}, {"darwin", "arm64"}, {"linux", "amd64"}, {"linux", "arm64"}, {"windows", "amd64"}, {"windows", "arm64"}}
}

// parseTargets reads a list with commas. The order in it makes no difference.
func parseTargets(list string) ([]target, error) {
	all := allTargets()
	if list == "" {
		return all, nil
	}
	names := strings.Split(list, ",")
	for _, name := range names {
		if !slices.ContainsFunc(all, func(t target) bool { return t.String() == name }) {
			return nil, fmt.Errorf("there is no target %q; the targets are %v", name, all)
		}
	}
	return slices.DeleteFunc(all, func(t target) bool { return !slices.Contains(names, t.String()) }), nil
}

func (t target) program() string {
	if t.os == "windows" {
		return "kastro.exe"
	}
	return "kastro"
}

func (t target) archiveExt() string {
	if t.os == "windows" {
		return ".zip"
	}
	return ".tar.gz"
}

// goCommand runs go for the target, in place of the machine's own settings.
func (t target) goCommand(ctx context.Context, root string, args ...string) (string, error) {
	return output(ctx, root, []string{
		"GOOS=" + t.os, "GOARCH=" + t.arch, "GOAMD64=v1", "GOARM64=v8.0", "GOFIPS140=off", "GOWORK=off", "CGO_ENABLED=0",
		// Without nodynamic, the image codecs' loader has the program linked against libc.
		"GOFLAGS=-trimpath -buildvcs=false -mod=readonly -tags=nodynamic",
	}, "go", args...)
}

// compile returns the program. It keeps its build ID, by which a site's cache tells
// one Kastro from another.
func (t target) compile(ctx context.Context, root, version string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "kastro-release-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // the system clears out what is left
	program := filepath.Join(dir, t.program())
	if _, err := t.goCommand(ctx, root, "build", "-o", program, "-ldflags=-s -w -X main.release=v"+version, mainPackage); err != nil {
		return nil, fmt.Errorf("building for %s: %w", t, err)
	}
	return os.ReadFile(program)
}

// output returns what a program prints, without the last line's end.
func output(ctx context.Context, dir string, env []string, program string, args ...string) (string, error) {
	var complaints strings.Builder
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Stderr = dir, &complaints
	cmd.Env = append(cmd.Environ(), env...)
	printed, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", program, args[0], err, complaints.String())
	}
	return strings.TrimSpace(string(printed)), nil
}
