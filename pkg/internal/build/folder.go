package build

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"path/filepath"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/host"
	"github.com/kastro-ssg/kastro/pkg/internal/output"
	"github.com/kastro-ssg/kastro/pkg/internal/pipeline"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
)

// folder is the output folder and the cache, while a build stages its files. It is the
// project's Output, and the pipeline's Sink.
type folder struct {
	dir      string // absolute
	stage    *output.Stage
	cache    *cache.Store
	log      *diag.Log
	previous func() error // waits until the last build's cache and manifest are read
	assets   sync.Map     // the names of the hashed files
}

func outDir(s *project.Site) string {
	switch dir := cmp.Or(s.Config.OutDir, "dist"); {
	case s.Out != "":
		return s.Out
	case filepath.IsAbs(dir):
		return dir
	default:
		return s.Tree.Abs(dir)
	}
}

// openFolder locks a site's output until its source is closed, and starts to read what the
// last build has left.
func openFolder(ctx context.Context, s *project.Site) (*folder, error) {
	dir := outDir(s)
	stage, err := output.Lock(ctx, s.Tree.Root(), dir, asset.NewCompressor(host.Compress(s.Config)))
	if err != nil {
		return nil, err
	}
	f := &folder{stage: stage, log: s.Log}
	s.OnClose(func() {
		_ = stage.Close() // the next build cleans up what this cannot
		f.cache.Close(false)
	})
	f.previous = sync.OnceValue(func() error {
		if dir := s.CacheDir(); dir != "" {
			f.cache = cache.Open(dir)
			stage.UseCache(f.cache)
		}
		if f.cache.IsEmpty() {
			s.PrepareRuntime(ctx)
		}
		return stage.ReadPrevious()
	})
	s.Go(func() { _ = f.previous() }) // Await reports it
	f.dir, err = filepath.Abs(dir)
	return f, err
}

// Await must come before anything is staged.
func (f *folder) Await() (*cache.Store, error) {
	if err := f.previous(); err != nil {
		return nil, err
	}
	f.log.Add(f.stage.Warning())
	return f.cache, nil
}

func (f *folder) AddAsset(file, source string, data []byte) (output.Sizes, error) {
	f.assets.Store(file, true)
	return f.stage.Add(file, output.Asset, source, data)
}

func (f *folder) isAsset(file string) bool {
	_, ok := f.assets.Load(file)
	return ok
}

// For each page, the cache has the inputs that its file was last made from, followed by the
// size and the hash of the content that came of them.
func fileKey(pg *pipeline.Page) cache.Key { return cache.KeyOf("file", pg.File) }

func (f *folder) Keep(pg *pipeline.Page, inputs cache.Key) (kept bool, err error) {
	last, _ := f.cache.Small(fileKey(pg))
	made, ok := bytes.CutPrefix(last, inputs[:])
	if !ok || len(made) <= 8 {
		return false, nil
	}
	content := output.Content{Size: int64(binary.LittleEndian.Uint64(made)), Hash: string(made[8:])}
	pg.Sizes, kept, err = f.stage.Keep(pg.File, output.Page, pg.Origin(), content)
	return kept, err
}

func (f *folder) Write(files []*pipeline.File) {
	additions := make([]output.Addition, len(files))
	for i, file := range files {
		additions[i] = output.Addition{Path: file.Page.File, Source: file.Page.Origin(), Data: file.Data}
	}
	f.stage.AddPages(additions)
	for i, file := range files {
		file.Page.Sizes, file.Err = additions[i].Sizes, additions[i].Err
		if file.Err == nil && f.cache != nil && file.Inputs != (cache.Key{}) {
			f.remember(file, additions[i].Content)
		}
	}
}

func (f *folder) remember(file *pipeline.File, content output.Content) {
	key := fileKey(file.Page)
	now := append(binary.LittleEndian.AppendUint64(file.Inputs[:], uint64(content.Size)), content.Hash...)
	if last, _ := f.cache.Small(key); !bytes.Equal(now, last) {
		f.cache.Put(key, now, nil)
	}
}
