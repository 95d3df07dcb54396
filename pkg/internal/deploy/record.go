package deploy

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

const (
	ownPrefix  = ".kastro-deploy"
	recordName = ownPrefix + ".json"
)

// recordVersion rises only when an older reader would misread the record. A new
// field that it can ignore needs no new version. Every version stays readable.
const recordVersion = 1

// An entry of the record is one file that a deploy put at the target.
type entry struct {
	Path    string `json:"path"`
	Version string `json:"hash"` // of its bytes and headers
	Tag     string `json:"tag"`  // the store's, for those bytes
	// Pending says that a deploy was about to write the file, which is ours whatever its tag.
	Pending bool      `json:"pending,omitempty"`
	Retired time.Time `json:"retired,omitzero"` // since when no page refers to this hashed file
}

// owns reports whether the file at the entry's path is one that a deploy wrote.
func (e entry) owns(tags map[string]string) bool {
	tag, exists := tags[e.Path]
	return exists && (e.Pending || tag == e.Tag)
}

func isReserved(path string) bool { return strings.HasPrefix(strings.ToLower(path), ownPrefix) }

// readRecord returns the entries by path. A record that is missing or damaged has
// none, so that no file is taken for ours.
func readRecord(data []byte) (entries map[string]entry, warning, err error) {
	if data == nil {
		return nil, nil, nil
	}
	entries, version, err := decodeRecord(data)
	switch {
	case version > recordVersion:
		return nil, nil, fault("a newer Kastro deployed here: %s has format %d, and this version reads up to %d", recordName, version, recordVersion).
			WithHint("Upgrade Kastro.")
	case err != nil:
		return nil, diag.Warningf(diag.Position{}, "%s at the target is damaged: %v", recordName, err).
			WithHint("This deploy sends every file and writes a new one, but cannot remove what earlier deploys left."), nil
	}
	return entries, nil, nil
}

func decodeRecord(data []byte) (entries map[string]entry, version int, err error) {
	// An editor may have added a byte-order mark.
	if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err != nil || !utf8.Valid(data) {
		return nil, 0, errors.New("it is not UTF-8")
	}
	var head struct{ Version int }
	var body struct{ Files []entry }
	if err := json.Unmarshal(data, &head); err != nil {
		return nil, 0, err
	}
	if err := json.Unmarshal(data, &body); err != nil {
		return nil, head.Version, err
	}
	if head.Version < 1 || body.Files == nil {
		return nil, head.Version, errors.New(`it lacks "version" or "files"`)
	}
	entries = make(map[string]entry, len(body.Files))
	for _, e := range body.Files {
		inGit := slices.Contains(strings.Split(strings.ToLower(e.Path), "/"), ".git")
		if e.Path == "." || !fs.ValidPath(e.Path) || strings.Contains(e.Path, `\`) || inGit || isReserved(e.Path) {
			return nil, head.Version, fmt.Errorf("no deploy writes the path %q", e.Path)
		}
		if _, twice := entries[e.Path]; twice {
			return nil, head.Version, fmt.Errorf("it lists %q twice", e.Path)
		}
		entries[e.Path] = e
	}
	return entries, head.Version, nil
}

// encodeRecord puts each file on a line, so that records can be compared as text.
func encodeRecord(entries map[string]entry) []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, "{\n\"version\": %d,\n\"files\": [", recordVersion)
	for i, path := range slices.Sorted(maps.Keys(entries)) {
		if i > 0 {
			b.WriteByte(',')
		}
		line, _ := json.Marshal(entries[path]) // strings, and a time that was read or is now
		b.WriteByte('\n')
		b.Write(line)
	}
	b.WriteString("\n]\n}\n")
	return b.Bytes()
}
