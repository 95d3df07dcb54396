package unified

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/graph"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// A stage is a graph that has the config, and the VMs that run it. Most sites need only the
// graph that the config has already run as. One that names a plugin by a string, or whose
// plugins need micromark, gets it again with a module that imports those:
//
//	import p0 from "remark-toc";
//	import parse from "/node_modules/remark-parse/index.js";
//	export const named = { "remark-toc": p0 }, micromark = { parse };
type stage struct {
	graph    *graph.Graph
	config   *graph.Module
	imports  *graph.Module     // nil if it needs none
	parsers  map[string]string // the files of those of parserModules that it has
	renderer func() *render.Renderer
}

const importsVariant = "plugins"

// parserModules are the packages that make up micromark's parser, by their names in the runtime's Micromark.
var parserModules = [][2]string{{"parse", "remark-parse"}, {"gfm", "remark-gfm"}, {"mdx", "remark-mdx"}}

func (u *Processor) load(withParser bool) (*stage, error) {
	s := &stage{graph: u.Config, parsers: map[string]string{}}
	var imports, named, micromark strings.Builder
	settings := &u.project.Config
	for i, plugin := range slices.Concat(settings.Markdown.RemarkPlugins, settings.Markdown.RehypePlugins) {
		if plugin.Name != "" {
			fmt.Fprintf(&imports, "import p%d from %s;\n", i, syntax.Quote(plugin.Name))
			fmt.Fprintf(&named, "%s: p%d, ", syntax.Quote(plugin.Name), i)
		}
	}
	for _, module := range parserModules {
		if file, ok := u.findParser(module[1], withParser); ok {
			s.parsers[module[0]] = file
			fmt.Fprintf(&imports, "import %s from %s;\n", module[0], syntax.Quote("/"+file))
			fmt.Fprintf(&micromark, "%s, ", module[0])
		}
	}
	if imports.Len() > 0 {
		ref := format.Ref{File: u.File, Variant: importsVariant}
		source := fmt.Sprintf("%sexport const named = { %s}, micromark = { %s};\n", &imports, &named, &micromark)
		options := compile.Options{BuildOnly: true, Origin: func(offset int) diag.Position { return u.whereNamed(source, offset) }}
		hooks := format.Hooks{
			Entries: func() []format.Ref { return []format.Ref{ref} },
			Load: func(format.File) (*format.Module, error) {
				return &format.Module{Kind: format.Code, Source: source, Options: options}, nil
			},
		}
		var err error
		plugin := format.Plugin{Variants: []string{importsVariant}, Setup: func(*format.Context) format.Hooks { return hooks }}
		if s.graph, err = u.project.LoadConfigWith(u.ctx, u.File, u.Dialect, plugin); err != nil {
			return nil, err
		}
		s.imports = s.graph.Find(ref)
	}
	s.config = s.graph.Entry(u.File)
	s.renderer = sync.OnceValue(func() *render.Renderer { return u.project.NewResidentRenderer(s.graph) })
	return s, nil
}

// whereNamed returns where the config has the name that is imported at an offset of the module.
func (u *Processor) whereNamed(source string, offset int) diag.Position {
	config := u.Config.Entry(u.File).Code
	line := diag.At("", source, offset).LineText
	if parts := strings.Split(line, `"`); len(parts) == 3 && strings.Contains(config.Text(), parts[1]) {
		return config.At(strings.Index(config.Text(), parts[1]) - 1)
	}
	return u.project.Config.Position("markdown.remarkPlugins")
}

// findParser looks for a package where the site or Astro would have it.
func (u *Processor) findParser(name string, isWanted bool) (file string, ok bool) {
	if !isWanted {
		return "", false
	}
	for _, owners := range [][]string{{}, {"@astrojs/markdown-remark"}, {"astro", "@astrojs/markdown-remark"}, {"@astrojs/mdx", "@mdx-js/mdx"}, {"@astrojs/markdown-remark", "@mdx-js/mdx"}} {
		file, ok = u.File, true
		for _, specifier := range append(owners, name) {
			if ok {
				file, ok = u.project.Resolver.Resolve(specifier, file)
			}
		}
		if ok {
			break
		}
	}
	return file, ok
}

// addParser moves on to the stage that has micromark, or says what to install for that.
func (u *Processor) addParser(j *job) error {
	s, err := u.withParser()
	if err != nil {
		return err
	}
	var missing []string
	for _, module := range parserModules {
		if file, ok := s.parsers[module[0]]; ok {
			u.reads().addPackage(file)
		} else if slices.Contains(j.lacks, module[0]) {
			missing = append(missing, module[1])
		}
	}
	if len(missing) > 0 {
		return diag.Errorf(diag.Position{}, "it adds syntax that only remark's own parser can read, and that is not installed").
			WithHint("Run: npm install %s", strings.Join(missing, " "))
	}
	u.current.Store(s)
	return nil
}

func (s *stage) key() cache.Key {
	config, imports := s.graph.Sum(s.config), s.graph.Sum(s.imports)
	return cache.KeyOf(config[:], imports[:])
}

func (s *stage) importsID() int {
	if s.imports == nil {
		return -1
	}
	return s.imports.ID
}

func (s *stage) close() { s.renderer().Close() }
