package project

import (
	"context"
	"errors"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/asset"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Site is a source with its settings.
type Site struct {
	*Source
	Config  site.Config
	MetaEnv map[string]any // import.meta.env

	dialect   Dialect
	ownConfig *graph.Graph // of kastro.config.*, if there is one
	ownFile   string
}

// Configure reads a site's config.
func Configure(ctx context.Context, source *Source, flavor Flavor) (*Site, error) {
	defaults, _ := site.ParseConfig("", "", nil) // there is nothing to be wrong
	plain := source.Under(defaults, PlainDialect{})
	own, g, err := plain.runOwnConfig(ctx)
	if err := source.Log.Check(ctx, err); err != nil {
		return plain, err
	}
	config, err := flavor.ReadConfig(ctx, source, own)
	source.Resolver.UseAliases(config.Alias)
	s := source.Under(config, flavor)
	s.ownConfig, s.ownFile = g, own.Name
	return s, source.Log.Check(ctx, err)
}

// Under returns the site that a source is with some settings. A config runs under the defaults.
func (s *Source) Under(config site.Config, dialect Dialect) *Site {
	env := map[string]any{}
	for name, value := range s.dotenv.Values {
		env[name] = value
	}
	env["MODE"], env["DEV"], env["PROD"] = s.mode(), s.Development, !s.Development
	env["BASE_URL"] = config.Base
	env["ASSETS_PREFIX"] = config.Base + strings.TrimSuffix(asset.Dir, "/")
	delete(env, "SITE")
	if config.Site != "" {
		env["SITE"] = config.Site
	}
	dialect.AmendEnv(&config, env)
	return &Site{Source: s, Config: config, MetaEnv: env, dialect: dialect}
}

func (s *Site) runOwnConfig(ctx context.Context) (ConfigFile, *graph.Graph, error) {
	file, err := site.FindConfig(s.Tree)
	if file == "" {
		return ConfigFile{}, nil, err
	}
	return s.RunConfig(ctx, file, modules.Transforms, func(r *render.Renderer, request render.Request) (render.Result, error) {
		return r.Export(ctx, request, "default")
	})
}

// RunConfig loads a config file as a graph of its own, with one of Kastro's modules beside
// it, and has run evaluate it.
func (s *Site) RunConfig(ctx context.Context, file, helper string, run func(*render.Renderer, render.Request) (render.Result, error)) (ConfigFile, *graph.Graph, error) {
	s.PrepareRuntime(ctx)
	p := &Project{Site: s} // with no content and no media, which follow from the config
	g, err := p.loader(ctx).Load(ctx, []string{file, helper})
	if err := s.Log.Check(ctx, err); err != nil {
		return ConfigFile{}, nil, err
	}
	p = p.withGraph(g)
	defer p.Renderer.Close()
	m := g.Entry(file)
	result, err := run(p.Renderer, Runner{Project: p}.Request(m, s.Config.AllLanguages()[0]))
	s.Print(result.Console)
	return ConfigFile{Name: file, Text: m.Code.Text(), Value: result.Value}, g, err
}

// OwnConfig returns the graph that kastro.config.* has run as, and its file. The graph is nil if there is none.
func (s *Site) OwnConfig() (*graph.Graph, string) { return s.ownConfig, s.ownFile }

// LoadConfigWith loads the graph of a config again, with the entries of one more plugin. It
// logs nothing, and returns what is wrong.
func (s *Site) LoadConfigWith(ctx context.Context, file string, dialect Dialect, plugin format.Plugin) (*graph.Graph, error) {
	loader := (&Project{Site: s.Under(s.Config, dialect)}).loader(ctx)
	loader.Plugins, loader.Log = append(loader.Plugins, plugin), &diag.Log{}
	g, err := loader.Load(ctx, []string{file})
	errs := []error{err}
	for _, d := range loader.Log.All() {
		if d.Severity == diag.Error {
			errs = append(errs, &d)
		}
	}
	return g, errors.Join(errs...)
}

// SchemaFile returns the module that defines the site's collections, if it has one.
func (s *Site) SchemaFile() (string, bool) {
	for _, name := range []string{"src/content.config", "src/content.config.mjs", "src/content.config.mts", collection.Dir + "/config"} {
		if file, ok := s.Resolver.Find(name); ok {
			return file, true
		}
	}
	return "", false
}
