package project

import (
	"context"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Flavor is what this stage asks of a kind of site, in the order that it asks.
type Flavor interface {
	Dialect
	render.Flavor
	// ReadConfig returns the site's settings, with the flags applied. own is what
	// kastro.config.* has exported.
	ReadConfig(ctx context.Context, s *Source, own ConfigFile) (site.Config, error)
	// FindContent lays any theme under the tree, and lists the routes and the content files.
	// It logs the faults that leave the rest worth reading.
	FindContent(s *Site) (Content, error)
	// Markdown returns how documents are read and rendered.
	Markdown(ctx context.Context, p *Project) (Markdown, error)
	// AddCollections may run code that adds to the library. The project has no graph yet.
	AddCollections(ctx context.Context, p *Project) error
	// Entries returns the modules to load besides those of the pages.
	Entries(s *Site) []string
	// CheckContent may run schemas over the library, once the graph is loaded.
	CheckContent(ctx context.Context, p *Project) error
}

// Dialect is how a flavor changes the meaning of a site's code.
type Dialect interface {
	// Plugins come before those of the formats, and so can take their files.
	Plugins() format.Plugins
	// AmendEnv changes import.meta.env.
	AmendEnv(c *site.Config, env map[string]any)
	// AmendRequest changes what every run of the site's code is asked for.
	AmendRequest(request *render.Request)
}

// PlainDialect changes nothing. kastro.config.* runs under it, in a site of any flavor.
type PlainDialect struct{}

// Plugins implements Dialect.
func (PlainDialect) Plugins() format.Plugins { return nil }

// AmendEnv implements Dialect.
func (PlainDialect) AmendEnv(*site.Config, map[string]any) {}

// AmendRequest implements Dialect.
func (PlainDialect) AmendRequest(*render.Request) {}

// ConfigFile is a config that has run. It is empty if the site has none.
type ConfigFile struct {
	Name, Text string
	Value      []byte // the JSON of its default export
}

// Markdown is how a site's documents are read and rendered.
type Markdown struct {
	Parser    *content.Markdown
	Rules     collection.Rules
	Processor collection.Processor // may be nil
	Key       cache.Key            // stands for the code of the site's that has a part in it
}

// Content is the files that make a site's pages and entries.
type Content struct {
	Routes  []route.Route
	Sources []collection.Source
	Folder  []collection.Source // those of them that lie outside src, in a plain folder of Markdown
}

// An Extension is modules that a site of any flavor may import, and their Go half.
type Extension struct {
	Modules modules.Set
	// Calls are what those ask of Go.
	Calls []render.Call
	// Attach checks a project's graph, and returns what is to follow each render of a page.
	Attach func(*Project) (AfterRender, error)
}

// NewBridge returns the bridge of a project that has some extensions.
func NewBridge(extensions []Extension) (*render.Bridge, error) {
	var calls []render.Call
	for _, extension := range extensions {
		calls = append(calls, extension.Calls...)
	}
	return render.NewBridge(calls)
}

// AfterRender changes a page that has just been rendered. path is its address, as its code sees it.
type AfterRender func(path string, result *render.Result)
