package kastro

import (
	"cmp"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/themes"
)

// layTheme puts the theme under the site, and lists the files in src/pages of both. A
// folder of Markdown gets the docs theme, and is its collection.
func layTheme(s *project.Site) (folder []collection.Source, pages []string, err error) {
	name := s.Config.Theme
	documents, err := folderDocuments(s)
	if err != nil {
		return nil, nil, err
	}
	if len(documents) > 0 {
		name = cmp.Or(name, "docs")
		folder = collection.Sources(documents, ".", path.Base(name))
	}
	if name == "" {
		pages, err = s.PageFiles()
		return nil, pages, err
	}
	if builtIn, ok := themes.Find(name); ok {
		s.Tree.Lay(builtIn, modules.Prefix+"themes/"+name)
	} else if err := layFolder(s, name); err != nil {
		return nil, nil, err
	}
	pages, err = s.Tree.List(route.Dir)
	return folder, pages, err
}

func layFolder(s *project.Site, name string) error {
	s.Watcher.Theme(s.Tree.Rel(s.Tree.Abs(name)))
	if !s.Tree.Exists(path.Join(name, "src")) {
		return diag.Errorf(s.Config.Position("theme"), "there is no theme %q", name).
			WithHint("Name a built-in one (%s), or a folder that has a src folder.", strings.Join(themes.Names(), ", "))
	}
	s.Tree.Lay(os.DirFS(s.Tree.Abs(name)), name)
	return nil
}

// dropReplacedRoutes lets a page of the site take the place of the theme's, whatever its format.
func dropReplacedRoutes(tree *site.Tree, routes []route.Route) []route.Route {
	own := map[string]bool{}
	themed := map[string]bool{}
	for _, r := range routes {
		themed[r.File] = tree.InTheme(r.File)
		if !themed[r.File] {
			own[r.Pattern.String()] = true
		}
	}
	return slices.DeleteFunc(routes, func(r route.Route) bool { return themed[r.File] && own[r.Pattern.String()] })
}
