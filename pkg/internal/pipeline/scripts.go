package pipeline

import (
	"context"
	"path"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/parallel"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle/share"
	"github.com/kastro-ssg/kastro/pkg/internal/script/link"
)

// pageScript is the one script of some pages.
type pageScript struct {
	pages []*Page
	data  []string // for each page
	files bundle.Files
}

// Bundle makes one script for each set of drafted pages whose programs differ only in their
// data, and logs the faults. Languages are kept apart, so that their texts stay in the script.
func (p *Pipeline) Bundle(ctx context.Context, pages []*Page) error {
	var scripts []*pageScript
	byKey := map[[2]string]*pageScript{}
	for _, pg := range pages {
		if pg.draft.Program == nil {
			continue
		}
		key := [2]string{pg.Lang, pg.draft.Program.Shape()}
		if byKey[key] == nil {
			byKey[key] = &pageScript{}
			scripts = append(scripts, byKey[key])
		}
		byKey[key].pages = append(byKey[key].pages, pg)
	}
	all := func(work func(*pageScript) error) error {
		return parallel.Each(ctx, p.Jobs, scripts, func(s *pageScript) { p.Log.Add(work(s), s.pages[0].URL) })
	}
	if err := all(p.mergeScript); err != nil {
		return err
	}
	if err := p.shareCode(ctx, scripts); err != nil {
		return err
	}
	return all(p.placeScript)
}

// BundleAlone gives some pages of one shape a script that shares nothing with others.
func (p *Pipeline) BundleAlone(pages []*Page) error {
	s := &pageScript{pages: pages}
	if err := p.mergeScript(s); err != nil {
		return err
	}
	return p.placeScript(s)
}

func (p *Pipeline) mergeScript(s *pageScript) error {
	programs := make([]*link.Program, len(s.pages))
	for i, pg := range s.pages {
		programs[i] = pg.draft.Program
	}
	script, data := link.Merge(programs)
	compile := bundle.Script
	if p.Development {
		compile = bundle.DebugScript
	}
	files, err := compile(p.Publisher(), script, p.Graph.Packages)
	if err == nil {
		s.files, s.data = files, data
	}
	return err
}

// shareCode moves what several scripts have into chunks. Scripts with the same bytes are
// one file already, and count as one.
func (p *Pipeline) shareCode(ctx context.Context, scripts []*pageScript) error {
	var distinct []*share.Script
	var owners [][]*pageScript
	index := map[string]int{}
	for _, s := range scripts {
		if p.isInPage(s) {
			continue
		}
		name := asset.Name("script.js", s.files.Main)
		if _, ok := index[name]; !ok {
			index[name] = len(distinct)
			distinct = append(distinct, &share.Script{Code: s.files.Main})
			owners = append(owners, nil)
		}
		owners[index[name]] = append(owners[index[name]], s)
	}
	for i, script := range distinct {
		var pages []*Page
		for _, s := range owners[i] {
			pages = append(pages, s.pages...)
		}
		script.Limit = p.scriptBudget(pages)
	}
	if err := share.Split(ctx, p.Jobs, distinct); err != nil {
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
func (p *Pipeline) isInPage(s *pageScript) bool {
	return len(s.files.Chunks) == 0 && p.Config.InlinesScript(s.files.Main)
}

func (p *Pipeline) placeScript(s *pageScript) (err error) {
	if len(s.files.Main) == 0 {
		return nil
	}
	source := s.pages[0].Source
	main := graph.Asset{Inline: string(s.files.Main)}
	if !p.isInPage(s) {
		if main, err = p.Assets.Add(asset.Name("script.js", s.files.Main), source, s.files.Main); err != nil {
			return err
		}
	}
	loaded := []graph.Asset{main}
	for _, chunk := range s.files.Chunks {
		added, err := p.Assets.Add(asset.Dir+chunk.Name, source, chunk.Data)
		if err != nil {
			return err
		}
		if chunk.Eager {
			loaded = append(loaded, added)
		}
	}
	for i, pg := range s.pages {
		pg.Scripts, pg.Data = slices.Clip(loaded), s.data[i]
	}
	return nil
}

// scriptBudget returns the least that a budget allows the JS of some pages, or else zero.
func (p *Pipeline) scriptBudget(pages []*Page) (least int) {
	for _, pg := range pages {
		for _, budget := range p.Config.BudgetsOf(pg.File) {
			if budget.JS != nil && (least == 0 || int(*budget.JS) < least) {
				least = int(*budget.JS)
			}
		}
	}
	return least
}
