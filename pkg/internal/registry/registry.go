// Package registry lists the formats and the flavors. It is the one package that imports
// them: a driver takes them from here, and hands them to the stages.
package registry

import (
	"context"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/card"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor"
	astroflavor "github.com/kastro-ssg/kastro/pkg/internal/flavor/astro"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/kastro"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/format/astro"
	"github.com/kastro-ssg/kastro/pkg/internal/format/css"
	"github.com/kastro-ssg/kastro/pkg/internal/format/css/postcss"
	"github.com/kastro-ssg/kastro/pkg/internal/format/css/preprocess"
	"github.com/kastro-ssg/kastro/pkg/internal/format/css/tailwind"
	"github.com/kastro-ssg/kastro/pkg/internal/format/data"
	"github.com/kastro-ssg/kastro/pkg/internal/format/font"
	"github.com/kastro-ssg/kastro/pkg/internal/format/image"
	"github.com/kastro-ssg/kastro/pkg/internal/format/js"
	"github.com/kastro-ssg/kastro/pkg/internal/format/markdown"
	"github.com/kastro-ssg/kastro/pkg/internal/format/markdown/katex"
	"github.com/kastro-ssg/kastro/pkg/internal/format/markdown/unified"
	"github.com/kastro-ssg/kastro/pkg/internal/format/mdx"
	"github.com/kastro-ssg/kastro/pkg/internal/format/paperclip"
	"github.com/kastro-ssg/kastro/pkg/internal/format/svg"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
)

// Registry is what a site can be made of.
type Registry struct {
	Formats    format.Plugins
	Flavors    []flavor.Flavor // the last claims every site
	Extensions []project.Extension
}

// Default returns all that is built in.
func Default() *Registry {
	return &Registry{
		Formats: format.Plugins{
			js.Plugin,
			css.Plugin,
			preprocess.Plugin, // these three transform a sheet in this order
			tailwind.Plugin,
			postcss.Plugin,
			data.Plugin,
			markdown.Plugin,
			mdx.Plugin,
			katex.Plugin,
			astro.Plugin,
			paperclip.Plugin,
			image.Plugin,
			svg.Plugin,
			font.Plugin,
			astroflavor.Modules,
		},
		Flavors:    []flavor.Flavor{astroflavor.Flavor{}, kastro.Flavor{}},
		Extensions: []project.Extension{astroflavor.Extension, unified.Extension, card.Extension()},
	}
}

// Open is project.Open with these formats. It also returns the first flavor that claims the site.
func (r *Registry) Open(ctx context.Context, options project.Options, driver project.Driver) (*project.Source, flavor.Flavor, error) {
	driver.Formats, driver.Extensions = r.Formats, r.Extensions
	source, err := project.Open(ctx, options, driver)
	if err != nil {
		return source, nil, err
	}
	first := slices.IndexFunc(r.Flavors, func(f flavor.Flavor) bool { return f.Claims(source) })
	return source, r.Flavors[first], nil
}
