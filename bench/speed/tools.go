package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

// output is the folder that every tool is told to write.
const output = "dist"

// A tool is a site generator.
type tool struct {
	name       string
	posts      string   // the folder for the posts
	stylesheet string   // the place for the stylesheet
	caches     []string // what it leaves in the site, apart from the output
	build      []string // the arguments that build the site in the current folder
	askVersion string   // the argument that prints the version

	// install makes the tool ready, and returns the words that start it. What it
	// puts in cache outlasts the run, and what it puts in work does not.
	install func(ctx context.Context, cache, work string) ([]string, error)

	program []string // set by prepare
	version string   // set by prepare
}

func kastroTool() *tool {
	return &tool{
		name: "kastro", posts: "src/content/blog", stylesheet: "src/style.css", caches: []string{".kastro"},
		build: []string{"build"}, askVersion: "version", install: compileKastro,
	}
}

func allTools() []*tool {
	return []*tool{kastroTool(), {
		name: "hugo", posts: "content/blog", stylesheet: "static/style.css", caches: []string{"resources"},
		build: []string{"--minify", "--quiet"}, askVersion: "version", install: findHugo,
	}, {
		name: "eleventy", posts: "src/blog", stylesheet: "src/style.css",
		build: []string{"--quiet"}, askVersion: "--version", install: fromNPM("@11ty/eleventy/cmd.cjs"),
	}, {
		name: "astro", posts: "src/content/blog", stylesheet: "src/style.css", caches: []string{".astro", "node_modules"},
		build: []string{"build", "--silent"}, askVersion: "--version", install: fromNPM("astro/bin/astro.mjs"),
	}}
}

// prepare installs the tool and asks for its version.
func (t *tool) prepare(ctx context.Context, cache, work string) (err error) {
	if t.program, err = t.install(ctx, cache, work); err != nil {
		return err
	}
	if t.version, err = versionOf(t.command(ctx, work, t.askVersion)); err != nil || len(t.program) == 1 {
		return err
	}
	node, err := versionOf(exec.CommandContext(ctx, t.program[0], "--version"))
	t.version += " on Node " + node
	return err
}

func (t *tool) command(ctx context.Context, dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, t.program[0], t.program[1:]...)
	cmd.Args = append(cmd.Args, args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "ASTRO_TELEMETRY_DISABLED=1", "ASTRO_DISABLE_UPDATE_CHECK=true", "DO_NOT_TRACK=1", "NO_COLOR=1")
	return cmd
}

// execute runs a command to its end, and returns what it printed.
func execute(cmd *exec.Cmd) (string, error) {
	printed, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, printed[max(0, len(printed)-4000):])
	}
	return strings.TrimSpace(string(printed)), nil
}

func versionOf(cmd *exec.Cmd) (string, error) {
	printed, err := execute(cmd)
	if number := regexp.MustCompile(`\d+\.\d+\.\d+\S*`).FindString(printed); number != "" {
		return number, err
	}
	return printed[strings.LastIndexByte(printed, ' ')+1:], err // such as "(devel)"
}

func executable(path string) string {
	if runtime.GOOS == "windows" {
		return path + ".exe"
	}
	return path
}

func compileKastro(ctx context.Context, _, work string) ([]string, error) {
	binary := executable(filepath.Join(work, "kastro"))
	cmd := exec.CommandContext(ctx, "go", "build", "-o", binary, "github.com/kastro-ssg/kastro/cmd/kastro")
	cmd.Env = append(cmd.Environ(), "CGO_ENABLED=0")
	_, err := execute(cmd)
	return []string{binary}, err
}

func findHugo(context.Context, string, string) ([]string, error) {
	path, err := exec.LookPath("hugo")
	if err != nil {
		return nil, errors.New("hugo is not on the PATH: install it (apt-get install hugo), or leave it out with -only")
	}
	return []string{path}, nil
}

// fromNPM installs the packages of sites/package.json, unless the cache has them.
// One of them is Node, since Astro needs a newer one than many systems have.
func fromNPM(script string) func(context.Context, string, string) ([]string, error) {
	return func(ctx context.Context, cache, _ string) ([]string, error) {
		modules := filepath.Join(cache, "node_modules")
		program := []string{executable(filepath.Join(modules, "node", "bin", "node")), filepath.Join(modules, filepath.FromSlash(script))}
		manifest, err := sites.ReadFile("sites/package.json")
		if err != nil {
			return nil, err
		}
		receipt := filepath.Join(modules, ".installed.json")
		if installed, _ := os.ReadFile(receipt); bytes.Equal(installed, manifest) {
			return program, nil
		}
		if err := os.WriteFile(filepath.Join(cache, "package.json"), manifest, 0o644); err != nil {
			return nil, err
		}
		fmt.Fprintln(os.Stderr, "installing npm packages into", cache)
		cmd := exec.CommandContext(ctx, "npm", "install", "--no-audit", "--no-fund")
		cmd.Dir = cache
		if _, err := execute(cmd); err != nil {
			return nil, err
		}
		return program, os.WriteFile(receipt, manifest, 0o644)
	}
}
