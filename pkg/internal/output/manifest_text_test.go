package output

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

var listedFiles = []File{
	{Path: "_k/a.css", Kind: Asset, Content: Content{10, "aa"}, Recipe: "best1", Brotli: Content{8, "bb"}, Gzip: Content{9, "cc"}},
	{Path: "çay/<&>.png", Kind: Public, Content: Content{0, "dd"}},
	{Path: "index.html", Kind: Page, Content: Content{1 << 40, "ee"}, Recipe: "quick2", Gzip: Content{1, "ff"}},
}

func TestLinesAreWhatTheLibraryWrites(t *testing.T) {
	for _, f := range append(listedFiles, File{Path: "a\"b\\c\n\u2028\x7f\xff"}) {
		var want strings.Builder
		encoder := json.NewEncoder(&want)
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(f); err != nil {
			t.Fatal(err)
		}
		if got := string(appendFile(nil, f)) + "\n"; got != want.String() {
			t.Errorf("got %s want %s", got, want.String())
		}
	}
}

func TestScanReadsWhatTheLibraryReads(t *testing.T) {
	whole := string(encodeManifest(listedFiles, nil))
	if got, ok := scanManifest(whole); !ok || !slices.Equal(got, listedFiles) {
		t.Fatalf("got %v, %v", got, ok)
	}
	for at := range len(whole) {
		for _, put := range []string{"", "0", "-", "+", `"`, `\`, ",", "}", " ", "\n", "x"} {
			for _, text := range []string{whole[:at] + put + whole[at:], whole[:at] + put + whole[at+1:], whole[:at] + put} {
				got, ok := scanManifest(text)
				var want Manifest
				if ok && strings.ToValidUTF8(text, "") == text && (json.Unmarshal([]byte(text), &want) != nil || !slices.Equal(got, want.Files)) {
					t.Fatalf("scanned %v, but the library reads %v in\n%s", got, want.Files, text)
				}
			}
		}
	}
}
