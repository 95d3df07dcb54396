package main

import (
	"bytes"
	"context"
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
	content    string   // the folder for Markdown
	folderPage string   // the name of a folder's own page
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
		name: "kastro", content: "src/content", folderPage: "index", stylesheet: "src/style.css", caches: []string{".kastro"},
		build: []string{"build"}, askVersion: "version", install: compileKastro,
	}
}

func hugoTool(program string) *tool {
	return &tool{
		name: "hugo", content: "content", folderPage: "_index", stylesheet: "static/style.css", caches: []string{"resources"},
		build: []string{"--minify"}, askVersion: "version", install: findHugo(program),
	}
}

// allTools has a tool for each of the Hugo programs.
func allTools(hugos ...string) []*tool {
	tools := []*tool{kastroTool()}
	for _, program := range hugos {
		tools = append(tools, hugoTool(program))
	}
	return append(tools, &tool{
		name: "eleventy", content: "src", stylesheet: "src/style.css",
		build: []string{"--quiet"}, askVersion: "--version", install: fromNPM("@11ty/eleventy/cmd.cjs"),
	}, &tool{
		name: "astro", content: "src/content", stylesheet: "src/style.css", caches: []string{".astro", "node_modules"},
		build: []string{"build", "--silent"}, askVersion: "--version", install: fromNPM("astro/bin/astro.mjs"),
	})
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
	if number := regexp.MustCompile(`\d+\.\d+\.\d+`).FindString(printed); number != "" {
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

func findHugo(program string) func(context.Context, string, string) ([]string, error) {
	return func(context.Context, string, string) ([]string, error) {
		path, err := exec.LookPath(program)
		if err != nil {
			return nil, fmt.Errorf("%w: install Hugo (apt-get install hugo), name it with -hugo, or leave it out with -only kastro", err)
		}
		path, err = filepath.Abs(path)
		return []string{path}, err
	}
}

// installPackages installs what a folder's package.json lists.
func installPackages(ctx context.Context, dir string) error {
	cmd := exec.CommandContext(ctx, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline")
	cmd.Dir = dir
	_, err := execute(cmd)
	return err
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
		if err := installPackages(ctx, cache); err != nil {
			return nil, err
		}
		return program, os.WriteFile(receipt, manifest, 0o644)
	}
}
