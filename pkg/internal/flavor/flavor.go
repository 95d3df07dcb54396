// Package flavor is the seam between the stages and the kinds of site. A site has one
// flavor, which decides all that differs between them: its config, its content, the rules
// of its Markdown, its routes and its extra files. Each folder here is one.
package flavor

import (
	"github.com/kastro-ssg/kastro/pkg/internal/pipeline"
	"github.com/kastro-ssg/kastro/pkg/internal/plan"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Flavor is a kind of site. Each stage declares the part that it needs, and knows no more.
type Flavor interface {
	// Claims reports whether a site is of this kind.
	Claims(s *project.Source) bool
	project.Flavor
	plan.Flavor
	pipeline.Flavor
	// MayNameOutDir reports whether a site has a config of this kind that can name its output folder.
	MayNameOutDir(t *site.Tree) bool
	// SkipsTypes returns why tsc cannot check such a site, or "".
	SkipsTypes() string
}
