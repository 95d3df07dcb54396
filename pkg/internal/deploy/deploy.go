// Package deploy sends a built site to where it is served. An output folder and the
// name of a target come in. What differs goes out, in an order that keeps the site
// whole at every moment, and a record at the target says which files are ours.
package deploy

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
)

// parallel is how many files are under way at once. They mostly wait for the network.
const parallel = 16

// Options says what to deploy, and how.
type Options struct {
	Site, Out string        // the site's folder, and the output of its build
	Env       []string      // the process's, for credentials and for wrangler
	Encoding  string        // of pages, styles and scripts in a bucket: "gzip", "br" or "none"
	Keep      time.Duration // how long a hashed file stays once the site has dropped it
	DryRun    bool
	Wrangler  []string  // more arguments for `wrangler deploy`
	Console   io.Writer // for what wrangler prints, and for questions
	Stdin     *os.File  // for the answers
	// Progress is called after each change, never by two goroutines at once.
	Progress func(done, total int)
	Now      func() time.Time // time.Now by default
}

// Report is what a deploy did, or would do.
type Report struct {
	Changes   []Change // in the order of their phases
	Unchanged int
	Kept      int // old hashed files within their grace period
	Warning   error
}

// Change is one thing done to one file.
type Change struct {
	Action string // "add", "update", "replace" (a file that is not ours) or "remove"
	Path   string
	Size   int64 // the bytes sent
}

// A store holds a deployed site. Its paths have forward slashes. A tag identifies a
// file's bytes, and is their MD5 in hex wherever the store allows.
type store interface {
	// layout returns the objects that stand for a file of the output.
	layout(output.File) []*object
	// tryLock returns nil if another deploy has the store.
	tryLock(ctx context.Context) (*lease, error)
	// tags returns the tag of each of the paths that exists.
	tags(ctx context.Context, paths map[string]bool) (map[string]string, error)
	// get returns nil for a file that is missing.
	get(ctx context.Context, path string) ([]byte, error)
	// put replaces a file as a whole or not at all.
	put(ctx context.Context, o *object, body io.ReaderAt) (tag string, err error)
	remove(ctx context.Context, path string) error
	// obstacles returns those of the old paths that must go before the new can be written.
	obstacles(old []string, wanted []*object) map[string]bool
}

// Deploy makes the target serve the output. If it is cut off the site still works, with
// some pages old and some new, and the next deploy does the rest.
func (t *Target) Deploy(ctx context.Context) (*Report, error) {
	if _, err := t.readOutput(); err != nil { // before any wait
		return nil, err
	}
	if !t.DryRun {
		locked, release, err := t.lock(ctx)
		if err != nil {
			return nil, err
		}
		defer release()
		ctx = locked
	}
	manifest, err := t.readOutput()
	if err != nil {
		return nil, err
	}
	p, err := t.plan(ctx, manifest)
	if err == nil && !t.DryRun {
		err = t.apply(ctx, p)
	}
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	return &p.Report, nil
}

func (t *Target) readOutput() (*output.Manifest, error) {
	dir := t.Out
	manifest, err := output.ReadManifest(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fault("%s holds no built site", filepath.Base(dir)).WithHint("Run kastro build first.")
	case err != nil:
		return nil, err
	case len(manifest.Pending) > 0:
		return nil, fault("the last build into %s has not finished", filepath.Base(dir)).WithHint("Build the site again.")
	case len(manifest.Files) == 0:
		return nil, fault("the site has no files, so a deploy would only take it down").WithHint("Add a page to src/pages.")
	case t.wrangler != nil:
		return manifest, t.wrangler.accepts(manifest)
	}
	return manifest, nil
}

func (t *Target) apply(ctx context.Context, p *plan) error {
	// First the record learns what is about to be written, so that no file of a deploy
	// that is cut off is left without an owner.
	if err := p.save(ctx, t.store); err != nil {
		return err
	}
	var mu sync.Mutex
	done := 0
	for _, phase := range p.phases {
		err := each(ctx, phase, func(ctx context.Context, s step) error {
			tag, err := t.do(ctx, s)
			if err != nil {
				return err
			}
			mu.Lock()
			defer mu.Unlock()
			if s.object == nil {
				delete(p.entries, s.Path)
			} else {
				p.entries[s.Path] = entry{Path: s.Path, Version: s.object.version(), Tag: tag}
			}
			done++
			if t.Progress != nil {
				t.Progress(done, len(p.Changes))
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	if t.wrangler != nil {
		if err := t.wrangler.deploy(ctx, t.Options); err != nil {
			return err
		}
	}
	// Only now has the last page that refers to these gone, and their grace begins.
	for _, path := range p.retiring {
		e := p.entries[path]
		e.Retired = t.Now().UTC().Truncate(time.Second)
		p.entries[path] = e
	}
	return p.save(ctx, t.store)
}

func (t *Target) do(ctx context.Context, s step) (tag string, err error) {
	if s.object == nil {
		return "", t.store.remove(ctx, s.Path)
	}
	body, err := s.object.open(t.Out)
	if err != nil {
		return "", err
	}
	defer func() { _ = body.Close() }()
	return t.store.put(ctx, s.object, body)
}

// each does some work for each item, in parallel, and stops at the first error.
func each[T any](parent context.Context, items []T, work func(context.Context, T) error) error {
	group, ctx := errgroup.WithContext(parent)
	group.SetLimit(parallel)
	for _, item := range items {
		if ctx.Err() != nil {
			break
		}
		group.Go(func() error { return work(ctx, item) })
	}
	return cmp.Or(group.Wait(), parent.Err())
}

func fault(format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(diag.Position{}, format, args...)
}

// cause keeps this machine's folders out of a message.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}
