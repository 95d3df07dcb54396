package kastro_test

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kastro-ssg/kastro/internal/browsertest"
	"github.com/kastro-ssg/kastro/internal/sitetest"
	raster "github.com/kastro-ssg/kastro/pkg/internal/asset/image"
	"github.com/kastro-ssg/kastro/pkg/kastro"
)

var hashedFile = regexp.MustCompile(`([a-z][a-z-]*)\.[a-z2-7]{8}\.(\w+)`)

// mediaSnapshot returns an output's text files, and the names of the others. A picture's
// size takes the place of its hash.
func mediaSnapshot(t *testing.T, files map[string]string) string {
	label := func(name string) string {
		parts := hashedFile.FindStringSubmatch(name)
		data, ok := files["_k/"+name]
		if !ok {
			t.Errorf("%s is named, but is not in the output", name)
		}
		if info, err := raster.Probe(name, []byte(data)); err == nil {
			return fmt.Sprintf("%s.%dx%d%s.%s", parts[1], info.Width, info.Height, map[bool]string{true: "-animated"}[info.Animated], parts[2])
		}
		return parts[1] + "." + parts[2]
	}
	var pieces []string
	for name, data := range files {
		if strings.Contains(data, sitetest.Private) {
			t.Errorf("%s has the camera's metadata", name)
		}
		if slices.Contains([]string{".html", ".css", ".js", ".json", ".xml", ".svg"}, path.Ext(name)) {
			name += "\n" + strings.NewReplacer("><", ">\n<").Replace(strings.TrimSpace(data))
		}
		if name[0] != '.' && !strings.HasPrefix(name, "sitemap") && name != "robots.txt" {
			pieces = append(pieces, "/"+hashedFile.ReplaceAllStringFunc(name, label)+"\n")
		}
	}
	slices.Sort(pieces)
	return strings.Join(pieces, "")
}

// buildMedia returns the output, and how many images the build wrote to the cache.
func buildMedia(t *testing.T, dir string) (files map[string]string, encoded int) {
	t.Helper()
	cached := func() map[string]os.FileInfo {
		infos := map[string]os.FileInfo{}
		entries, _ := os.ReadDir(filepath.Join(dir, ".kastro", "cache", "images")) // there may be none yet
		for _, entry := range entries {
			infos[entry.Name()], _ = entry.Info()
		}
		return infos
	}
	before := cached()
	result, err := kastro.Build(t.Context(), kastro.BuildOptions{Dir: dir, Strict: true, Compress: "off", Env: []string{}})
	if err != nil {
		t.Fatalf("%v\n%s", err, describe(result.Diagnostics))
	}
	for name, info := range cached() {
		if !os.SameFile(info, before[name]) {
			encoded++
		}
	}
	return readAll(t, result.Out), encoded
}

func TestAssets(t *testing.T) {
	archives(t, "assets", func(t *testing.T, a archive) {
		t.Parallel()
		dir := sitetest.WithMedia(t, a.Files)
		files, _ := buildMedia(t, dir)
		a.expect(t, mediaSnapshot(t, files))
		if again, encoded := buildMedia(t, dir); encoded > 0 || !maps.Equal(again, files) {
			t.Errorf("a second build encoded %d images, or gave other files", encoded)
		}
		t.Run("in a browser", func(t *testing.T) {
			browsertest.Require(t)
			url, _ := sitetest.Serve(t, dir)
			page := browsertest.Open(t, url)
			for step := range strings.SplitSeq(strings.TrimSpace(a.section("browser")), "\n") {
				play(t, page, url, step)
			}
		})
	})
}

func TestAssetFaults(t *testing.T) {
	archives(t, "asset-faults", func(t *testing.T, a archive) {
		t.Parallel()
		result, _ := kastro.Build(t.Context(), kastro.BuildOptions{Dir: sitetest.WithMedia(t, a.Files), Compress: "off", Env: []string{}})
		a.expect(t, describe(result.Diagnostics))
	})
}

func TestChangesToMediaReachWhatUsesThem(t *testing.T) {
	e := &editor{T: t, dir: sitetest.WithMedia(t, txtar.Parse([]byte(`
-- src/a.png --
make 8x8
-- src/a.module.css --
.a { composes: b from "./b.css"; background: url(./a.png) }
.late { top: 0 }
-- src/b.css --
.b { left: 0 }
-- src/pages/index.jsx --
import { a } from "../a.module.css";
export default () => <p class={a} />;
-- src/pages/post.md --
---
cover: ../a.png
layout: ../Layout.jsx
---
![](../a.png)
-- src/Layout.jsx --
export default ({ frontmatter: { cover }, children }) => <p onClick={() => alert(cover.src)}>{cover.width}{children}</p>;
`)).Files)}
	before, encoded := buildMedia(t, e.dir)
	if encoded != 1 {
		t.Errorf("one variant in four places was encoded %d times", encoded)
	}
	for _, step := range []struct{ file, data, changes string }{
		{"src/a.png", string(sitetest.Media(t, ".png", " 9x8")), "index.html post/index.html"},
		{"src/b.css", ".aa {} .b { left: 0 }", "index.html"},
		{"src/pages/new.jsx", `import { late } from "../a.module.css"; export default () => <p class={late} />;`, "index.html"},
	} {
		e.write(step.file, []byte(step.data))
		after, _ := buildMedia(t, e.dir)
		clean := build(t, kastro.BuildOptions{Dir: e.dir, Out: t.TempDir(), NoCache: true, Compress: "off", Env: []string{}})
		if got, want := mediaSnapshot(t, after), mediaSnapshot(t, clean); got != want {
			t.Errorf("after %s, got\n%s\nbut a clean build gives\n%s", step.file, got, want)
		}
		for _, page := range strings.Fields(step.changes) {
			if after[page] == before[page] {
				t.Errorf("after %s, %s is the same: %s", step.file, page, after[page])
			}
		}
		before = after
	}
}

// The codecs start once in a process, so each site is built in one of its own.
func TestOnlyAVIFStartsItsCodec(t *testing.T) {
	const variable, answer = "KASTRO_TEST_SITE", "the codec has started"
	if dir := os.Getenv(variable); dir != "" {
		buildMedia(t, dir)
		runtime.GC() // which brings the profile up to date
		var profile strings.Builder
		if err := pprof.Lookup("allocs").WriteTo(&profile, 1); err != nil {
			t.Fatal(err)
		}
		if regexp.MustCompile(`gen2brain/\w+\.initialize`).MatchString(profile.String()) {
			t.Log(answer)
		}
		return
	}
	for site, want := range map[string]bool{
		"-- src/a.png --\nmake 8x8\n-- src/pages/index.md --\n![a](../a.png)":                                                                         false,
		"-- src/a.png --\nmake 8x8\n-- src/pages/index.jsx --\nimport A from '../a.png';\nexport default () => <A alt='' width={4} format='avif' />;": true,
	} {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), variable+"="+sitetest.WithMedia(t, txtar.Parse([]byte(site)).Files))
		if out, err := child.CombinedOutput(); err != nil || strings.Contains(string(out), answer) != want {
			t.Errorf("%s: %v\n%s", site, err, out)
		}
	}
}
