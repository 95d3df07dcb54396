// Package output writes a built site to its folder. Finished files come in, in
// any order. Those that changed wait in a stage until the whole build has
// succeeded, and then move into place. A manifest records what was written, and
// nothing that it does not list is ever removed.
package output

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/disk"
)

// Sizes are the bytes of a file and of its twins. A twin not written has 0.
type Sizes struct{ Raw, Brotli, Gzip int }

// Wire returns the bytes that a browser downloads: those of the smallest form.
func (s Sizes) Wire() int {
	wire := s.Raw
	for _, size := range [...]int{s.Brotli, s.Gzip} {
		if size > 0 {
			wire = min(wire, size)
		}
	}
	return wire
}

// Stage collects the files of one build. Add and Copy are safe for concurrent
// use, and must have returned before Commit or Close is called.
type Stage struct {
	out        *folder
	compressor *asset.Compressor
	cache      *cache.Store
	previous   *Manifest
	written    time.Time       // when that was
	pending    map[string]bool // its Pending
	warning    *diag.Diagnostic

	findings      findings
	stagedFolders sync.Map // folders of the stage that have been made

	mu      sync.Mutex
	claims  claims
	entries []*entry

	spoiled atomic.Bool // a file failed, or the stage was committed or closed
	closed  bool

	// Tests replace these to cut a commit off at each of its steps.
	rename func(from, to string) error
	remove func(name string) error
}

// entry is one file of this build.
type entry struct {
	path, source string
	kind         Kind
	hash         string
	done         sync.WaitGroup // guards the rest
	file         File
	staged       []string // the paths of its parts that differ from the disk
	err          error
}

// Lock starts a build of the site in siteRoot into outDir. It waits up to a
// minute for another build into that folder to end. The caller must call Close.
func Lock(ctx context.Context, siteRoot, outDir string, c *asset.Compressor) (*Stage, error) {
	dir, err := locate(siteRoot, outDir)
	if err != nil {
		return nil, err
	}
	out, err := acquire(ctx, dir)
	if err != nil {
		return nil, err
	}
	return &Stage{out: out, compressor: c, rename: os.Rename, remove: os.Remove}, nil
}

// ReadPrevious learns what earlier builds left. It must succeed before anything is added.
func (s *Stage) ReadPrevious() (err error) {
	out := s.out
	if s.previous, s.warning, err = readPrevious(out.dir); err != nil {
		return err
	}
	if info, err := os.Lstat(out.abs(ManifestName)); err == nil {
		s.written = info.ModTime()
	}
	s.pending = make(map[string]bool, len(s.previous.Pending))
	for _, path := range s.previous.Pending {
		s.pending[path] = true
	}
	s.claims = make(claims, 4*len(s.previous.Files)) // a page, its twins and its folder
	s.findings.known = make(map[string]finding, len(s.previous.Files))
	// A build that was killed leaves its stage.
	if err = os.RemoveAll(out.abs(stageName)); err == nil {
		err = os.Mkdir(out.abs(stageName), 0o777)
	}
	if err != nil {
		return out.failure(stageName, err)
	}
	return nil
}

// Warning returns a diagnostic if the previous manifest was damaged, else nil.
func (s *Stage) Warning() error {
	if s.warning == nil {
		return nil
	}
	return s.warning
}

// Add puts a file and its compressed twins in the build. Path is relative to the
// output, with forward slashes. Source is the site's file that errors name. An
// asset may be added again with the same bytes.
func (s *Stage) Add(path string, kind Kind, source string, data []byte) (Sizes, error) {
	content := contentOf(data)
	e := &entry{path: path, source: source, kind: kind, hash: content.Hash}
	return s.add(e, func() error {
		f := s.formsOf(path, kind, content, data)
		s.compress(f)
		return s.stageForms(e, f)
	})
}

// An Addition is a page for AddPages, which sets the last three fields.
type Addition struct {
	Path, Source string
	Data         []byte

	Content Content
	Sizes   Sizes
	Err     error
}

// AddPages is Add for several pages, which is quicker than one by one.
func (s *Stage) AddPages(pages []Addition) {
	files := make([]*forms, len(pages))
	for i, p := range pages {
		files[i] = s.formsOf(p.Path, Page, contentOf(p.Data), p.Data)
	}
	s.compress(files...)
	for i, f := range files {
		p := &pages[i]
		e := &entry{path: p.Path, source: p.Source, kind: Page, hash: f.Hash}
		p.Content = f.Content
		p.Sizes, p.Err = s.add(e, func() error { return s.stageForms(e, f) })
	}
}

// add claims the path of e, and has it staged.
func (s *Stage) add(e *entry, stage func() error) (Sizes, error) {
	e.done.Add(1)
	first, err := s.claim(e)
	if err == nil {
		if first == e {
			e.err = stage()
			e.done.Done()
		}
		first.done.Wait()
		err = first.err
	}
	if err != nil {
		return s.fail(err)
	}
	f := first.file
	return Sizes{int(f.Size), int(f.Brotli.Size), int(f.Gzip.Size)}, nil
}

func (s *Stage) fail(err error) (Sizes, error) {
	s.spoiled.Store(true)
	return Sizes{}, err
}

// claim returns e, or the equal asset that came before it.
func (s *Stage) claim(e *entry) (*entry, error) {
	err := checkPath(e.path)
	if err == nil && e.kind != Asset && strings.HasPrefix(fold(e.path), asset.Dir) {
		err = errors.New("lies in " + asset.Dir + ", which browsers cache forever and which is kept for hashed files")
	}
	if err != nil {
		return nil, diag.Errorf(diag.Position{File: e.source}, "the output path %q %v", e.path, err).
			WithHint("Rename the file, or change the route's parameters.")
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return nil, errors.New("output: a file was added to a closed stage")
	}
	if e.kind == Asset {
		if first := s.claims[fold(e.path)].owner; first != nil && first.kind == Asset && first.path == e.path && first.hash == e.hash {
			return first, nil
		}
	}
	if err := s.claims.add(e.path, e); err != nil {
		return nil, err
	}
	s.entries = append(s.entries, e)
	return e, nil
}

func (s *Stage) claimTwins(e *entry) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	var faults []error
	for path := range e.file.parts {
		if path != e.path {
			faults = append(faults, s.claims.addName(path, e))
		}
	}
	return errors.Join(faults...)
}

func (s *Stage) stageForms(e *entry, f *forms) error {
	e.file = f.File
	if f.onDisk {
		return s.claimTwins(e)
	}
	bytes := [][]byte{f.data}
	if f.br != nil {
		e.file.Brotli, bytes = contentOf(f.br), append(bytes, f.br)
	}
	if f.gz != nil {
		e.file.Gzip, bytes = contentOf(f.gz), append(bytes, f.gz)
	}
	if err := s.claimTwins(e); err != nil {
		return err
	}
	for path, content := range e.file.parts {
		form := bytes[0]
		bytes = bytes[1:]
		if s.onDisk(path, content, false) {
			continue
		}
		staged, err := s.prepare(e, path)
		if err != nil {
			return err
		}
		if err := disk.Write(staged, form); err != nil {
			return s.out.failure(path, err)
		}
	}
	return nil
}

// prepare returns where to write a part of e. The stage mirrors the output once
// per kind, so that a new folder moves into place by a single rename.
func (s *Stage) prepare(e *entry, path string) (string, error) {
	if err := s.checkRoom(path, e.source); err != nil {
		return "", err
	}
	staged := join(s.stageOf(e.kind), path)
	dir := staged[:strings.LastIndexByte(staged, filepath.Separator)]
	if _, made := s.stagedFolders.Load(dir); !made {
		// The parent is nearly always there, and then one call is enough.
		if disk.Mkdir(dir) != nil {
			if err := os.MkdirAll(dir, 0o777); err != nil {
				return "", s.out.failure(path, err)
			}
		}
		s.stagedFolders.Store(dir, true)
	}
	e.staged = append(e.staged, path)
	return staged, nil
}

func (s *Stage) stageOf(kind Kind) string {
	return s.out.abs(stageName + "/" + kind.String())
}

// Close discards what was not committed, and lets the next build in. It may be
// called more than once.
func (s *Stage) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return nil
	}
	s.closed = true
	s.spoiled.Store(true)
	err := Patiently(func() error { return os.RemoveAll(s.out.abs(stageName)) })
	if err != nil {
		err = s.out.failure(stageName, err)
	}
	return errors.Join(err, s.out.release())
}
