package build

import (
	"cmp"
	"context"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/themes"
)

// layTheme puts the theme under the site. A folder of Markdown gets the docs theme,
// and is its collection.
func (b *build) layTheme(context.Context) error {
	name := b.config.Theme
	documents, err := b.folderDocuments()
	if err != nil {
		return err
	}
	if len(documents) > 0 {
		name = cmp.Or(name, "docs")
		b.sources = collection.Sources(documents, ".", path.Base(name))
	}
	if name != "" {
		b.pageFiles = nil // they were listed without the theme's
	}
	b.preview.observeTheme(b.tree, name)
	if builtIn, ok := themes.Find(name); ok {
		b.tree.Lay(builtIn, modules.Prefix+"themes/"+name)
	} else if folder := b.tree.Abs(name); name != "" && exists(filepath.Join(folder, "src")) {
		b.tree.Lay(os.DirFS(folder), name)
	} else if name != "" {
		return diag.Errorf(b.config.Position("theme"), "there is no theme %q", name).
			WithHint("Name a built-in one (%s), or a folder that has a src folder.", strings.Join(themes.Names(), ", "))
	}
	return nil
}

func exists(file string) bool {
	_, err := os.Stat(file)
	return err == nil
}

// isSame sees through links, letter case, and the short names of Windows.
func isSame(a, b string) bool {
	first, err := os.Stat(b)
	if err != nil {
		return false
	}
	second, err := os.Stat(a)
	return err == nil && os.SameFile(first, second)
}

// dropReplacedRoutes lets a page of the site take the place of the theme's, whatever its format.
func (b *build) dropReplacedRoutes() {
	own := map[string]bool{}
	themed := map[string]bool{}
	for _, r := range b.routes {
		if themed[r.File] = b.tree.InTheme(r.File); !themed[r.File] {
			own[r.Pattern.String()] = true
		}
	}
	b.routes = slices.DeleteFunc(b.routes, func(r route.Route) bool { return themed[r.File] && own[r.Pattern.String()] })
}
