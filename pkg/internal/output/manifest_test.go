package output

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// The sample stands for outputs that users already have. It must never change.
func sampleV1(t *testing.T) string {
	data, err := os.ReadFile("testdata/manifest-v1.json")
	must(t, err)
	return string(data)
}

func TestVersion1(t *testing.T) {
	want := &Manifest{
		Version: 1,
		Files: []File{
			{
				Path: "_k/app.xj4bnp4p.js", Kind: Asset, Content: Content{900, "00112233445566778899aabbccddeeff"}, Recipe: "best1",
				Brotli: Content{300, strings.Repeat("1", 32)}, Gzip: Content{400, strings.Repeat("2", 32)},
			},
			{Path: "café & co/index.html", Kind: Page, Content: contentOf([]byte("abc")), Recipe: "quick1"},
			{Path: "logo.png", Kind: Public, Content: contentOf(nil)},
		},
		Pending: []string{"new/index.html", "new/index.html.br"},
	}
	sample, out := sampleV1(t), newOut(t)
	if got := string(encodeManifest(want.Files, want.Pending)); got != sample {
		t.Errorf("wrote\n%s", got)
	}
	if _, err := ReadManifest(out); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("with no manifest: %v", err)
	}
	for _, saved := range []string{sample, "\uFEFF" + strings.ReplaceAll(sample, "\n", "\r\n"), strings.ReplaceAll(sample, `"kind"`, `"later":[1],"kind"`)} {
		write(t, out, files{ManifestName: saved})
		if got, err := ReadManifest(out); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("read %+v, %v", got, err)
		}
	}
}

func TestNewerManifestIsRefused(t *testing.T) {
	for _, manifest := range []string{`{"version":2,"files":[]}`, `{"files":[{"kind":"new"}],"version":2}`} {
		out := newOut(t)
		before := files{ManifestName: manifest}
		write(t, out, before)
		_, err := lockAndRead(t.Context(), t.TempDir(), out, nil)
		wantError(t, err, "a newer Kastro wrote this output")
		if after := read(t, out); !maps.Equal(before, after) {
			t.Errorf("the output became %v", after)
		}
	}
}

func TestDamagedManifestRemovesNothing(t *testing.T) {
	sample := sampleV1(t)
	swap := func(old, with string) string { return strings.Replace(sample, old, with, 1) }
	for _, manifest := range []string{
		"", "null", "{}", sample[:len(sample)/2], sample + sample, swap("é", "\xe9"), swap(`"page"`, `"other"`),
		swap("logo.png", "../victim"), swap("logo.png", ".git/HEAD"), swap("new/index.html", "../victim"),
	} {
		out := newOut(t)
		write(t, out, files{ManifestName: manifest, "logo.png": "", ".git/HEAD": "", "../victim": ""})
		before := read(t, filepath.Dir(out)).names()
		s := open(t, out, "off")
		wantError(t, s.Warning(), "dist/.kastro-manifest.json: the manifest is damaged")
		_, err := s.Commit()
		must(t, errors.Join(err, s.Close()))
		if after := read(t, filepath.Dir(out)).names(); after != before {
			t.Errorf("with %q, left %s", manifest, after)
		}
		must(t, open(t, out, "off").Warning())
	}
}
