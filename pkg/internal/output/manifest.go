package output

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
)

// ManifestName is the manifest's path in the output.
const ManifestName = ".kastro-manifest.json"

// manifestVersion rises only when an older reader would misread the file. A new
// field that it can ignore needs no new version. Every version stays readable.
const manifestVersion = 1

const hashSize = 16

// Kind is what a file is to the site. Kinds are in the order of a commit: what
// is referred to comes before what refers to it.
type Kind int

// The kinds of file.
const (
	Asset  Kind = iota // has a hashed name
	Public             // copied from public/
	Page               // rendered
)

var kindNames = [...]string{Asset: "asset", Public: "public", Page: "page"}

// String returns the kind's name in the manifest.
func (k Kind) String() string { return kindNames[k] }

// MarshalText implements encoding.TextMarshaler.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (k *Kind) UnmarshalText(text []byte) error {
	i := slices.Index(kindNames[:], string(text))
	if i < 0 {
		return fmt.Errorf("%q is not a kind of file", text)
	}
	*k = Kind(i)
	return nil
}

// Manifest lists what Kastro wrote to an output folder.
type Manifest struct {
	Version int    `json:"version"`
	Files   []File `json:"files"` // sorted by path
	// Pending is set only while a commit runs, or after one was cut off. It holds
	// the paths on disk that the commit may have written.
	Pending []string `json:"pending"`
}

// File is one file of the site, with its compressed twins.
type File struct {
	Path string `json:"path"` // relative to the output, with forward slashes
	Kind Kind   `json:"kind"`
	Content
	Recipe string  `json:"recipe,omitempty"` // how the twins were made
	Brotli Content `json:"br,omitzero"`      // Path + ".br"; zero if there is none
	Gzip   Content `json:"gzip,omitzero"`    // Path + ".gz"; zero if there is none
}

// Content identifies the bytes of one file on disk.
type Content struct {
	Size int64  `json:"size"`
	Hash string `json:"hash"` // the first 16 bytes of the SHA-256, in hex
}

func contentOf(data []byte) Content {
	sum := sha256.Sum256(data)
	return Content{int64(len(data)), hex.EncodeToString(sum[:hashSize])}
}

// parts yields the path and content of f and of each twin that it has.
func (f *File) parts(yield func(string, Content) bool) {
	if !yield(f.Path, f.Content) {
		return
	}
	if f.Brotli.Size > 0 && !yield(f.Path+".br", f.Brotli) {
		return
	}
	if f.Gzip.Size > 0 {
		yield(f.Path+".gz", f.Gzip)
	}
}

// Find returns the file with a path.
func (m *Manifest) Find(path string) (File, bool) {
	i, ok := slices.BinarySearchFunc(m.Files, path, func(f File, path string) int { return strings.Compare(f.Path, path) })
	if !ok {
		return File{}, false
	}
	return m.Files[i], true
}

// lists reports whether a path is that of a file or of a twin.
func (m *Manifest) lists(path string) bool {
	if _, ok := m.Find(path); ok {
		return true
	}
	f, _ := m.Find(withoutTwin(path))
	return f.Brotli.Size > 0 && strings.HasSuffix(path, ".br") || f.Gzip.Size > 0 && strings.HasSuffix(path, ".gz")
}

// ReadManifest returns the manifest of an output folder. Every path in it lies
// inside that folder. If there is none, the error matches fs.ErrNotExist.
func ReadManifest(outDir string) (*Manifest, error) {
	file := filepath.Join(outDir, ManifestName)
	info, err := os.Lstat(file)
	if err != nil {
		return nil, err
	}
	at := diag.Position{File: filepath.Base(outDir) + "/" + ManifestName}
	if !info.Mode().IsRegular() {
		return nil, diag.Errorf(at, "the manifest is not a regular file").WithHint("Delete it.")
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	m, err := decodeManifest(data)
	switch {
	case m.Version > manifestVersion:
		return nil, diag.Errorf(at, "a newer Kastro wrote this output: its manifest has format %d, and this version reads up to %d", m.Version, manifestVersion).
			WithHint("Upgrade Kastro, or delete the output folder.")
	case err != nil:
		return nil, damagedError{diag.Errorf(at, "the manifest is damaged: %v", err).WithHint("Build the site again.")}
	}
	return m, nil
}

type damagedError struct{ *diag.Diagnostic }

func (e damagedError) Unwrap() error { return e.Diagnostic }

// decodeManifest sets the version, if there is one, even when it fails.
func decodeManifest(data []byte) (*Manifest, error) {
	m := &Manifest{}
	if !bytes.HasPrefix(data, []byte("{")) { // an editor may have added a byte-order mark
		var err error
		if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err != nil {
			return m, err
		}
	}
	if !utf8.Valid(data) {
		return m, errors.New("it is not UTF-8")
	}
	if files, ok := scanManifest(string(data)); ok {
		m.Version, m.Files = manifestVersion, files
	} else if err := json.Unmarshal(data, m); err != nil {
		var head struct{ Version int }
		_ = json.Unmarshal(data, &head)
		return &Manifest{Version: head.Version}, err
	}
	if m.Version < 1 || m.Files == nil {
		return m, errors.New(`it lacks "version" or "files"`)
	}
	sortFiles(m.Files)
	for i, f := range m.Files {
		if i > 0 && f.Path == m.Files[i-1].Path {
			return m, fmt.Errorf("it lists %q twice", f.Path)
		}
		// A twin's path is sound if its file's is.
		if err := checkPath(f.Path); err != nil {
			return m, fmt.Errorf("the path %q %w", f.Path, err)
		}
		for path, content := range f.parts {
			if content.Size < 0 || len(content.Hash) != 2*hashSize {
				return m, fmt.Errorf("%q has no valid size and hash", path)
			}
		}
	}
	for _, path := range m.Pending {
		if err := checkPath(path); err != nil {
			return m, fmt.Errorf("the path %q %w", path, err)
		}
	}
	return m, nil
}

// readPrevious returns the manifest that a build starts from. Without a sound
// one it is empty, so that no file is taken for ours.
func readPrevious(outDir string) (m *Manifest, warning *diag.Diagnostic, err error) {
	m, err = ReadManifest(outDir)
	if damaged, ok := errors.AsType[damagedError](err); ok {
		return &Manifest{}, diag.Warningf(damaged.Position, "%s", damaged.Message).
			WithHint("This build writes a new one, but cannot remove what earlier builds left. Empty the output folder to be rid of that."), nil
	}
	if errors.Is(err, fs.ErrNotExist) {
		return &Manifest{}, nil, nil
	}
	return m, nil, err
}

func sortFiles(files []File) {
	slices.SortFunc(files, func(a, b File) int { return strings.Compare(a.Path, b.Path) })
}
