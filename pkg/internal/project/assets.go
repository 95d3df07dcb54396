package project

import (
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/html/minify"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
)

// Assets adds hashed files to the output. It is safe for concurrent use.
type Assets struct {
	out  Output
	made sync.Map // of func() (graph.Asset, error), by what each is made from
}

// Add adds a file. source names what it comes from.
func (a *Assets) Add(file, source string, data []byte) (graph.Asset, error) {
	sizes, err := a.out.AddAsset(file, source, data)
	return graph.Asset{File: file, Sizes: sizes}, err
}

// Once makes the asset for a key, however many pages ask for it.
func (a *Assets) Once(key string, create func() (graph.Asset, error)) (graph.Asset, error) {
	get, ok := a.made.Load(key)
	if !ok {
		get, _ = a.made.LoadOrStore(key, sync.OnceValues(create))
	}
	return get.(func() (graph.Asset, error))()
}

// Forget drops what has been made, which includes the errors of work that was cut short.
func (a *Assets) Forget() { a.made.Clear() }

// emit stages data under a hashed name, and returns its URL.
func (p *Project) emit(name, source string, data []byte) (string, error) {
	if media.KindOf(name) == media.Vector {
		data = p.MinifyFile(name, data)
	}
	added, err := p.Assets.Add(asset.Name(name, data), source, data)
	return route.FileURL(p.Config, added.File), err
}

// MinifyFile minifies a file that is no page, as far as the config says.
func (s *Site) MinifyFile(name string, data []byte) []byte {
	if s.Config.Minify != "full" {
		return data
	}
	return minify.File(name, data)
}

// Publisher returns what publishes the files that code names by their URLs.
func (p *Project) Publisher() bundle.Publisher { return new(p.context()).Publisher() }

func (p *Project) bundleWorker(file string) (string, error) {
	url, _, err := p.Publisher().Worker(file)
	return url, err
}

// PublishNamed stages the file that a file: URL with a path means, and returns its address.
// That is "" if no code names it.
func (p *Project) PublishNamed(path string) (string, error) {
	staged, err := p.Assets.Once("file URL "+path, func() (staged graph.Asset, err error) {
		if named, ok := p.Graph.Named(path); ok {
			staged.File, err = p.Publisher().Publish(named)
		}
		return staged, err
	})
	return staged.File, err
}
