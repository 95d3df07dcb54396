package kastro

import (
	"context"

	"golang.org/x/net/html"

	"github.com/kastro-ssg/kastro/pkg/internal/html/transform"
)

// Transform changes each page's tree, as an item of `transforms` in the config does.
//
// A function cannot be compared with that of an earlier build, so a build that has any
// renders all pages anew. Those that come out the same are still not written again.
type Transform struct {
	// Selector is a CSS selector for the elements that Func gets. With none, it gets
	// every node. Either way, a node comes after those that it holds.
	Selector string
	// Func gets a copy of a node, with its children and no parent, and returns what takes
	// its place: that node, changed or not, another one, a DocumentNode for several, or
	// nil for nothing. An error fails the build.
	//
	// It is called for several pages at once, and may be called for a page again.
	Func func(ctx context.Context, node *html.Node, page TransformPage) (*html.Node, error)
}

// TransformPage is the page that a Transform is called for.
type TransformPage struct {
	URL    string // its path, with the base
	Lang   string
	Source string // the file that it is made from, relative to the site
}

func internalTransforms(transforms []Transform) []transform.Transform {
	list := make([]transform.Transform, len(transforms))
	for i, t := range transforms {
		if list[i].Selector = t.Selector; t.Func != nil {
			list[i].Func = func(ctx context.Context, node *html.Node, page transform.Page) (*html.Node, error) {
				return t.Func(ctx, node, TransformPage(page))
			}
		}
	}
	return list
}
