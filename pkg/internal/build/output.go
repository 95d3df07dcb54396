package build

import (
	"context"
	"path/filepath"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"golang.org/x/text/unicode/norm"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/host"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
)

func (b *build) openOutput(ctx context.Context) (err error) {
	b.media = media.New(media.Options{Tree: b.tree, CacheDir: b.cacheDir(), Jobs: b.Jobs, Folder: route.FileURL(b.config, asset.Dir), Emit: b.emit, Bundle: b.bundleFile})
	if b.preview != nil {
		b.cache = b.preview.store
		return nil
	}
	out := b.outDir()
	if b.stage, err = output.Lock(ctx, b.tree.Root(), out, asset.NewCompressor(host.Compress(b.config))); err != nil {
		return err
	}
	b.closers = append(b.closers, func() { _ = b.stage.Close() }) // the next build cleans up what this cannot
	b.closers = append(b.closers, func() { b.cache.Close(b.committed) })
	b.previous = sync.OnceValue(func() error { return b.readPrevious(ctx) })
	b.meanwhile.Go(func() { _ = b.previous() }) // awaitOutput reports it
	b.report.Out, err = filepath.Abs(out)
	return err
}

// readPrevious reads what the last build left: its cache and its manifest.
func (b *build) readPrevious(ctx context.Context) error {
	if dir := b.cacheDir(); dir != "" {
		b.cache = cache.Open(dir)
		b.stage.UseCache(b.cache)
	}
	if b.cold = b.cache.IsEmpty(); b.cold {
		b.prepareRuntime(ctx)
	}
	return b.stage.ReadPrevious()
}

// awaitOutput must come before the cache is used, or anything is staged.
func (b *build) awaitOutput() error {
	if b.preview != nil {
		return nil
	}
	if err := b.previous(); err != nil {
		return err
	}
	b.log.Add(b.stage.Warning())
	return nil
}

// cacheDir returns where results are kept from build to build, or "".
func (b *build) cacheDir() string {
	if b.NoCache {
		return ""
	}
	return b.tree.Abs(".kastro/cache")
}

const publicDir = "public"

// publicName returns the name that a file of public/ has in the output. It is in NFC,
// as links are.
func publicName(file string) string { return norm.NFC.String(file[len(publicDir)+1:]) }

func (b *build) copyPublic(ctx context.Context) error {
	return each(ctx, b.Jobs, b.public, func(file string) {
		name := publicName(file)
		if !b.tree.InTheme(file) {
			_, err := b.stage.Copy(name, file, b.tree.Abs(file))
			b.log.Add(err)
			return
		}
		data, err := b.tree.Read(file)
		if err == nil {
			_, err = b.stage.Add(name, output.Public, file, data)
		}
		b.log.Add(err)
	})
}

func (b *build) commit(context.Context) (err error) {
	if !b.failed() {
		b.dropJobs(func(j *job) bool { return j.answer.Empty })
		b.report.Changes, err = b.stage.Commit()
		if b.committed = err == nil; b.cacheDir() != "" {
			b.media.Trim()
		}
	}
	return err
}
