package main

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"
)

// writeSite writes a site all of whose pages, and whose hashed files, depend on version.
func writeSite(t *testing.T, dir string, version int) {
	for name, text := range map[string]string{
		"src/a.css": fmt.Sprintf(".a { z-index: %d }", version),
		"src/pages/[n].jsx": fmt.Sprintf(`import Css from "../a.css";
export const getStaticPaths = () => Array.from({ length: 150 + %d }, (_, n) => ({ params: { n } }));
export default () => <main class={Css.A} onClick={() => alert(%d)}>{"version %[2]d. ".repeat(400)}</main>;`, version%2*20, version),
	} {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}

var hashedFile = regexp.MustCompile(`/(_k/[\w.-]+)`)

// readOutput returns an output's files, and fails unless each page is whole and has its own.
func readOutput(t *testing.T, out string) map[string]string {
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(out), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name == ".kastro-stage" {
			return fs.SkipDir
		}
		if err == nil && !entry.IsDir() {
			data, _ := os.ReadFile(filepath.Join(out, name))
			files[name] = string(data)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range files {
		if filepath.Ext(name) != ".html" {
			continue
		}
		assets := hashedFile.FindAllStringSubmatch(text, -1)
		if !strings.HasSuffix(text, "</main>") || len(assets) != 2 || files[assets[0][1]] == "" || files[assets[1][1]] == "" {
			t.Fatalf("%s is cut short, or lacks one of %q", name, assets)
		}
	}
	return files
}

func mustBuild(t *testing.T, args ...string) {
	if out, err := exec.Command("kastro", append([]string{"build"}, args...)...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

func expectClean(t *testing.T, dir string) {
	clean := t.TempDir()
	mustBuild(t, dir)
	mustBuild(t, dir, "--no-cache", "--out", clean)
	if !maps.Equal(readOutput(t, filepath.Join(dir, "dist")), readOutput(t, clean)) {
		t.Fatal("the next build differs from a clean one")
	}
}

func TestKilledBuildLeavesAWorkingSite(t *testing.T) {
	dir, random := t.TempDir(), rand.New(rand.NewPCG(1, 2))
	writeSite(t, dir, 0)
	start := time.Now()
	mustBuild(t, dir)
	took, manifest := time.Since(start), filepath.Join(dir, "dist", ".kastro-manifest.json")
	for version := 1; version <= 12; version++ {
		writeSite(t, dir, version)
		before, _ := os.Stat(manifest)
		cmd := exec.Command("kastro", "build", dir)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		// The commit is short, so half of the kills wait for its first step.
		wait := time.Duration(random.Int64N(int64(took)))
		for deadline := time.Now().Add(time.Minute); version%2 == 0 && time.Now().Before(deadline); time.Sleep(100 * time.Microsecond) {
			if now, err := os.Stat(manifest); err == nil && !now.ModTime().Equal(before.ModTime()) {
				wait = time.Duration(random.Int64N(int64(10 * time.Millisecond)))
				break
			}
		}
		time.Sleep(wait)
		_ = cmd.Process.Kill() // it may be done already
		_ = cmd.Wait()
		if readOutput(t, filepath.Join(dir, "dist")); version%4 == 0 {
			expectClean(t, dir)
		}
	}
}

func TestBuildsIntoOneFolderTakeTurns(t *testing.T) {
	out := t.TempDir()
	var builds []*exec.Cmd
	for version := range 3 {
		dir := t.TempDir()
		writeSite(t, dir, version)
		builds = append(builds, exec.Command("kastro", "build", dir, "--out", out))
	}
	for _, step := range []func(*exec.Cmd) error{(*exec.Cmd).Start, (*exec.Cmd).Wait} {
		for _, cmd := range builds {
			if err := step(cmd); err != nil {
				t.Fatal(err)
			}
		}
	}
	versions := map[string]bool{}
	for name, text := range readOutput(t, out) {
		if filepath.Ext(name) == ".html" {
			versions[regexp.MustCompile(`version \d`).FindString(text)] = true
		}
	}
	if len(versions) != 1 {
		t.Errorf("the output has pages of %v", versions)
	}
}

// A limit on the size of files makes writes fail midway, as a full disk does, and needs no privileges.
func TestFullDiskLeavesAWorkingSite(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no ulimit")
	}
	dir := t.TempDir()
	writeSite(t, dir, 0)
	mustBuild(t, dir)
	// Blocks of 512 bytes: too few for a page, for the manifest, and for the cache alone.
	for i, c := range []struct {
		blocks int
		fails  bool
	}{{4, true}, {40, true}, {400, false}} {
		writeSite(t, dir, i+1)
		before := readOutput(t, filepath.Join(dir, "dist"))
		out, err := exec.Command("sh", "-c", fmt.Sprintf(`trap "" XFSZ; ulimit -f %d; exec kastro build "$0"`, c.blocks), dir).CombinedOutput()
		if after := readOutput(t, filepath.Join(dir, "dist")); (err != nil) != c.fails || maps.Equal(before, after) != c.fails || c.fails && !strings.Contains(string(out), "hint:") {
			t.Fatalf("with %d blocks: %v\n%.600s", c.blocks, err, out)
		}
		expectClean(t, dir)
	}
}
