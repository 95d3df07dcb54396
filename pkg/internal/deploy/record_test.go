package deploy

import (
	"maps"
	"os"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"
)

// The sample never changes: targets hold records like it, and every release must read them.
func TestRecordVersion1(t *testing.T) {
	data, err := os.ReadFile("testdata/record-v1.json")
	must(t, err)
	sample := strings.ReplaceAll(string(data), "\r\n", "\n")
	want := map[string]entry{}
	for _, e := range []entry{
		{"_k/style.aaaaaaaa.css", "0f1e2d3c4b5a69788796a5b4c3d2e1f0-0a1b2c3d", "0cc175b9c0f1b6a831c399e269772661", false, time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)},
		{"index.html", "00112233445566778899aabbccddeeff", "92eb5ffee6ae2fec3ad71c777531578f", false, time.Time{}},
		{"çay/index.html", "ffeeddccbbaa99887766554433221100", "4a8a08f09d37b73795649038408b5f33", true, time.Time{}},
	} {
		want[e.Path] = e
	}
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sample)
	must(t, err)
	for _, text := range []string{sample, "\ufeff" + strings.ReplaceAll(sample, "\n", "\r\n"), wide, strings.ReplaceAll(sample, `"path"`, `"later":[1],"path"`)} {
		if got, warning, err := readRecord([]byte(text)); !maps.Equal(got, want) || warning != nil || err != nil {
			t.Errorf("%.30q: got %v, %v, %v", text, got, warning, err)
		}
	}
	if got := string(encodeRecord(want)); got != sample {
		t.Errorf("wrote\n%s", got)
	}
}

func TestBadRecords(t *testing.T) {
	_, _, err := readRecord([]byte(`{"version": 2, "files": "another shape"}`))
	wantError(t, err, "a newer Kastro deployed here")
	one := func(path string) string { return `{"version":1,"files":[{"path":"a"},{"path":"` + path + `"}]}` }
	for _, text := range []string{"", "null", "[]", `{"version":1}`, `{"version":1,"files":[`, one("../a"), one("/a"), one(`a\\b`), one(".git/HEAD"), one("a"), one("\xe7")} {
		if entries, warning, err := readRecord([]byte(text)); len(entries) > 0 || warning == nil || err != nil {
			t.Errorf("%q: got %v, %v, %v", text, entries, warning, err)
		}
	}
}
