package kastro

import (
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/route"
	"github.com/kastro-ssg/kastro/pkg/internal/site"
	"github.com/kastro-ssg/kastro/themes"
)

// A plain folder of Markdown is a site: its documents are the collection of a theme. It
// stays one when pages are added in src/pages. But nearly every other site has a README
// and notes beside its src too, and those must never be published.

// repositoryFile matches the documents that describe a project's source.
var repositoryFile = regexp.MustCompile(`(?i)^(readme|licen[cs]e|copying|notice|authors|changelog|changes|contributing|code[-_]of[-_]conduct|security|todo|agents|claude)([._-][^/]*)?$`)

// folderDocuments returns the documents of a site that is a folder of Markdown, and none for any other.
func folderDocuments(s *project.Site) ([]string, error) {
	if !s.Tree.Exists(route.Dir) && !s.Tree.Exists(collection.Dir) {
		return looseDocuments(s)
	}
	if hasOwnCollection(s) {
		return nil, nil
	}
	pages, _ := s.PageFiles() // FindContent reports the faults of both
	routes, _ := route.Find(pages, s.Config.AllLanguages(), s.Formats.Pages())
	if _, builtIn := themes.Find(s.Config.Theme); !builtIn && hasOwnHome(s, routes) {
		return nil, nil
	}
	files, err := looseDocuments(s)
	// A README beside components describes their source. Beside Markdown, it is the missing home page.
	hasCode := slices.ContainsFunc(routes, func(r route.Route) bool { return r.Kind != route.Markdown })
	isPage := func(file string) bool {
		isHome := route.CutIndex(strings.TrimSuffix(file, path.Ext(file)), true) == ""
		return !strings.HasPrefix(file, "src/") && !route.IsHidden(file) && (!repositoryFile.MatchString(file) || isHome && !hasCode && s.Config.Theme != "blog")
	}
	if err != nil || !slices.ContainsFunc(files, isPage) {
		return nil, nil // a site that was never such a folder may hold what cannot be listed
	}
	return files, nil
}

// hasOwnCollection reports whether src has the collection of a built-in theme, or else any.
func hasOwnCollection(s *project.Site) bool {
	dir := collection.Dir
	if _, builtIn := themes.Find(s.Config.Theme); builtIn {
		dir += "/" + s.Config.Theme
	}
	return s.Tree.Exists(dir)
}

// hasOwnHome reports whether the site has a home page, or a dynamic route, which may make one.
func hasOwnHome(s *project.Site, routes []route.Route) bool {
	return s.Tree.Has(site.PublicDir+"/index.html") ||
		slices.ContainsFunc(s.Config.Redirects, func(r site.Redirect) bool { return r.From == "/" }) ||
		slices.ContainsFunc(routes, func(r route.Route) bool { return r.Pattern.String() == "" || len(r.Pattern.Params()) > 0 }) ||
		slices.ContainsFunc(routes, func(r route.Route) bool { return movesHome(s, r) })
}

// movesHome reports whether a page's slug makes it the home page.
func movesHome(s *project.Site, r route.Route) bool {
	if r.Kind != route.Markdown {
		return false
	}
	text, _ := s.Tree.Text(r.File) // the library reports its faults
	d, err := content.Parse(r.File, text, nil)
	return err == nil && d.Slug == "/"
}

// looseDocuments returns the Markdown and MDX files that are neither pages nor entries.
func looseDocuments(s *project.Site) ([]string, error) {
	files, err := s.Tree.List(".", func(folder string) bool {
		base := path.Base(folder)
		return base[0] == '.' || base == "node_modules" || slices.Contains([]string{"dist", site.PublicDir, route.Dir, collection.Dir}, folder) || isSame(s.Tree.Abs(folder), s.Out)
	})
	return slices.DeleteFunc(files, func(file string) bool { return !collection.IsDocument(file) }), err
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
