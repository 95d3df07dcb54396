// Package kastro is the flavor of Kastro's own sites: JSX and Markdown pages, collections
// by folder, themes, languages, and a sitemap that needs no setting up.
package kastro

import (
	"context"

	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
)

// Flavor implements flavor.Flavor.
type Flavor struct{ project.PlainDialect }

// Claims takes any site.
func (Flavor) Claims(*project.Source) bool { return true }

// MayNameOutDir reports false, since only a flag does.
func (Flavor) MayNameOutDir(*site.Tree) bool { return false }

// SkipsTypes returns "".
func (Flavor) SkipsTypes() string { return "" }

// ReadConfig validates kastro.config.*.
func (Flavor) ReadConfig(_ context.Context, s *project.Source, own project.ConfigFile) (site.Config, error) {
	c, err := site.ParseConfig(own.Name, own.Text, own.Value)
	if err == nil {
		err = s.Flags.Apply(c.Set)
	}
	return c, err
}
