package build

import (
	"context"
	"path"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/bundle/share"
	"github.com/kastro-ssg/kastro/pkg/internal/client"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
)

// pageScript is the one script of some pages.
type pageScript struct {
	jobs  []*job
	data  []string // for each page
	files bundle.Files
}

// bundleScripts makes one script for each set of pages whose programs differ only
// in their data. Languages are kept apart, so that their texts stay in the script.
func (b *build) bundleScripts(ctx context.Context) error {
	var scripts []*pageScript
	byKey := map[[2]string]*pageScript{}
	for _, j := range b.jobs {
		if j.draft == nil || j.draft.Program == nil {
			continue
		}
		key := [2]string{j.Lang, j.draft.Program.Shape()}
		if byKey[key] == nil {
			byKey[key] = &pageScript{}
			scripts = append(scripts, byKey[key])
		}
		byKey[key].jobs = append(byKey[key].jobs, j)
	}
	all := func(work func(*pageScript) error) error {
		return each(ctx, b.Jobs, scripts, func(s *pageScript) { b.log.Add(work(s), s.jobs[0].URL) })
	}
	if err := all(b.mergeScript); err != nil {
		return err
	}
	if err := b.shareCode(ctx, scripts); err != nil {
		return err
	}
	return all(b.placeScript)
}

// bundleScript gives some pages of one shape a script that shares nothing with others.
func (b *build) bundleScript(jobs []*job) error {
	s := &pageScript{jobs: jobs}
	if err := b.mergeScript(s); err != nil {
		return err
	}
	return b.placeScript(s)
}

func (b *build) mergeScript(s *pageScript) error {
	programs := make([]*client.Program, len(s.jobs))
	for i, j := range s.jobs {
		programs[i] = j.draft.Program
	}
	script, data := client.Merge(programs)
	files, err := b.bundle(script)
	if err == nil {
		s.files, s.data = files, data
	}
	return err
}

// shareCode moves what several scripts have into chunks. Scripts with the same bytes are
// one file already, and count as one.
func (b *build) shareCode(ctx context.Context, scripts []*pageScript) error {
	var distinct []*share.Script
	var owners [][]*pageScript
	index := map[string]int{}
	for _, s := range scripts {
		if b.isInPage(s) {
			continue
		}
		name := asset.Name("script.js", s.files.Main)
		if _, ok := index[name]; !ok {
			index[name], distinct, owners = len(distinct), append(distinct, &share.Script{Code: s.files.Main}), append(owners, nil)
		}
		owners[index[name]] = append(owners[index[name]], s)
	}
	for i, script := range distinct {
		var jobs []*job
		for _, s := range owners[i] {
			jobs = append(jobs, s.jobs...)
		}
		script.Limit = b.scriptBudget(jobs)
	}
	if err := share.Split(ctx, b.Jobs, distinct); err != nil {
		return err
	}
	for i, script := range distinct {
		for _, s := range owners[i] {
			s.files.Main = script.Code
			for _, chunk := range script.Chunks {
				s.files.Chunks = append(s.files.Chunks, bundle.Chunk{Name: path.Base(chunk.Path), Data: chunk.Data, Eager: true})
			}
		}
	}
	return nil
}

// isInPage reports whether a script gets no file. A chunk is found by its path from the script.
func (b *build) isInPage(s *pageScript) bool {
	return len(s.files.Chunks) == 0 && b.fitsInPage(s.files.Main)
}

func (b *build) placeScript(s *pageScript) (err error) {
	if len(s.files.Main) == 0 {
		return nil
	}
	source := s.jobs[0].Source
	main := graph.Asset{Inline: string(s.files.Main)}
	if !b.isInPage(s) {
		if main, err = b.addAsset(asset.Name("script.js", s.files.Main), source, s.files.Main); err != nil {
			return err
		}
	}
	loaded := []graph.Asset{main}
	for _, chunk := range s.files.Chunks {
		added, err := b.addAsset(asset.Dir+chunk.Name, source, chunk.Data)
		if err != nil {
			return err
		}
		if chunk.Eager {
			loaded = append(loaded, added)
		}
	}
	for i, j := range s.jobs {
		j.Scripts, j.data = slices.Clip(loaded), s.data[i]
	}
	return nil
}
