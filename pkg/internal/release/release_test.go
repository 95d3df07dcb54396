package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// standIn returns a release of the program in testdata, from a new folder.
func standIn(t *testing.T, targets string) release {
	t.Helper()
	root := t.TempDir()
	if err := txtar.Write(must(txtar.ParseFile("testdata/standin.txtar")), root); err != nil {
		t.Fatal(err)
	}
	return release{root: root, out: t.TempDir(), version: "1.2.0-rc.1", targets: must(parseTargets(targets)), log: io.Discard, compile: target.compile}
}

// unpack returns the files of an archive by name.
func unpack(name string) map[string]file {
	data, files := must(os.ReadFile(name)), map[string]file{}
	if path.Ext(name) == ".zip" {
		for _, f := range must(zip.NewReader(bytes.NewReader(data), int64(len(data)))).File {
			files[f.Name] = file{f.Name, must(io.ReadAll(must(f.Open()))), f.Mode()&0o111 != 0}
		}
		return files
	}
	for r := tar.NewReader(must(gzip.NewReader(bytes.NewReader(data)))); ; {
		header, err := r.Next()
		if err == io.EOF {
			return files
		}
		files[must(header, err).Name] = file{header.Name, must(io.ReadAll(r)), header.Mode&0o111 != 0}
	}
}

func TestLayout(t *testing.T) {
	r := standIn(t, "")
	r.compile = func(t target, _ context.Context, _, _ string) ([]byte, error) { return []byte(t.String()), nil }
	if err := r.write(t.Context()); err != nil {
		t.Fatal(err)
	}
	npm := unpack(filepath.Join(r.out, "kastro-1.2.0-rc.1.tgz"))
	for _, c := range []struct{ target, ext, program, node string }{
		{"darwin/amd64", ".tar.gz", "kastro", "darwin-x64"}, {"darwin/arm64", ".tar.gz", "kastro", "darwin-arm64"},
		{"linux/amd64", ".tar.gz", "kastro", "linux-x64"}, {"linux/arm64", ".tar.gz", "kastro", "linux-arm64"},
		{"windows/amd64", ".zip", "kastro.exe", "win32-x64"}, {"windows/arm64", ".zip", "kastro.exe", "win32-arm64"},
	} {
		folder := "kastro-1.2.0-rc.1-" + strings.Replace(c.target, "/", "-", 1)
		files := unpack(filepath.Join(r.out, folder+c.ext))
		want := []string{folder + "/LICENSE", folder + "/README.md", folder + "/THIRD-PARTY-NOTICES.txt", folder + "/" + c.program}
		if got := slices.Sorted(maps.Keys(files)); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
		for _, program := range []file{files[want[3]], npm["package/bin/"+c.node+"/"+c.program]} {
			if string(program.data) != c.target || !program.executable {
				t.Errorf("the program for %s is %+v", c.target, program)
			}
		}
	}

	manifest := npm["package/package.json"].data
	var got struct {
		Version  string
		OS, CPU  []string
		Scripts  any
		Exports  map[string]any
		Packages any `json:"dependencies"`
	}
	if err := json.Unmarshal(manifest, &got); err != nil || got.Exports["./dom"] == nil ||
		fmt.Sprint(got.Version, got.OS, got.CPU, got.Scripts, got.Packages) != "1.2.0-rc.1[darwin linux win32] [arm64 x64] <nil> <nil>" {
		t.Errorf("%v\n%s", err, manifest)
	}
	for _, name := range append(regexp.MustCompile(`(bin|types)/[\w.]+`).FindAllString(string(manifest), -1), "LICENSE", noticesName, "types/kastro/jsx.d.ts") {
		if len(npm["package/"+name].data) == 0 {
			t.Errorf("the npm package lacks %s", name)
		}
	}

	sums := string(must(os.ReadFile(filepath.Join(r.out, checksumsName))))
	packages := must(filepath.Glob(filepath.Join(r.out, "kastro-*")))
	for _, name := range packages {
		sums = strings.Replace(sums, fmt.Sprintf("%x  %s\n", sha256.Sum256(must(os.ReadFile(name))), filepath.Base(name)), "ok ", 1)
	}
	if sums != strings.Repeat("ok ", 7) {
		t.Errorf("the checksums of %q are %s", packages, sums)
	}
}

func TestNotices(t *testing.T) {
	r := standIn(t, "linux/arm64,windows/amd64")
	text := string(must(notices(t.Context(), r.root, r.targets)))
	for _, want := range []string{
		"The Go Authors", "example.com/codec v1.2.3: COPYING", "The codec's terms", "The codec's notice", "The codec's other terms",
		"a folder on the way", "embedded code", "a module for Windows", "The console's patents",
	} {
		if strings.Count(text, want) != 1 {
			t.Errorf("%q is there %d times", want, strings.Count(text, want))
		}
	}
	for _, unwanted := range []string{"not linked", "no terms in this file", "unused", "own terms", r.root} {
		if strings.Contains(text, unwanted) {
			t.Errorf("%q is there", unwanted)
		}
	}

	// Its patents are no licence.
	if err := os.Remove(filepath.Join(r.root, "console", "License.md")); err != nil {
		t.Fatal(err)
	}
	if err := r.write(t.Context()); err == nil || !strings.Contains(err.Error(), "example.com/console has no licence file") {
		t.Errorf("got %v", err)
	}
}

func TestKastrosOwnNotices(t *testing.T) {
	text := string(must(notices(t.Context(), "../../..", must(parseTargets("windows/arm64")))))
	wanted := []string{"QuickJS Javascript Engine", "asset/resvg/LICENSE", "LICENSE.libavif", "LICENSE.aom", "musl", "UNICODE LICENSE", "mousetrap", "copyright © <year>"}
	err := fs.WalkDir(supplements, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			wanted = append(wanted, strings.TrimSpace(string(must(supplements.ReadFile(name)))))
		}
		return err
	})
	for _, want := range must(wanted, err) {
		if !strings.Contains(text, want) {
			t.Errorf("the notices lack %.80q", want)
		}
	}
}

func TestBadFlags(t *testing.T) {
	for _, list := range []string{"linux", "linux/386", "linux/amd64,"} {
		if _, err := parseTargets(list); err == nil {
			t.Errorf("%q is taken for targets", list)
		}
	}
	for _, version := range []string{"1.2", "01.2.3", "1.2.3-", "1.2.3-01", "1.2.3+x", "1.2.3 -X", "../1.2.3"} {
		if _, err := findVersion(t.Context(), ".", version); err == nil {
			t.Errorf("%q is taken for a version", version)
		}
	}
}

func TestVersionFromGit(t *testing.T) {
	need(t, "git")
	root := standIn(t, "").root
	expect := func(pattern string, commands ...string) {
		t.Helper()
		for _, command := range commands {
			env := []string{"GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_AUTHOR_NAME=test", "GIT_COMMITTER_NAME=test", "EMAIL=test@example.com"}
			must(output(t.Context(), root, env, "git", strings.Fields(command)...))
		}
		if got, err := findVersion(t.Context(), root, ""); !regexp.MustCompile(pattern).MatchString(fmt.Sprint(got, " ", err)) {
			t.Errorf("after %q: got %q, %v", commands, got, err)
		}
	}
	expect(`give one with -version$`, "init")
	expect(`^0\.0\.0-g[0-9a-f]{12} <nil>`, "add .", "commit -m first")
	expect(`^1\.2\.0 <nil>`, "tag v1.2.0")
	expect(`^0\.0\.0-g[0-9a-f]{12}\.dirty <nil>`, "rm README.md")
	expect(`^0\.0\.0-g[0-9a-f]{12} <nil>`, "commit -m second")
}

// need skips a test that lacks a program, or fails it if CI is set.
func need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skipf("this needs %s", program)
	}
}
