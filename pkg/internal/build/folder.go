package build

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/cache"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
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
func (b *build) folderDocuments() ([]string, error) {
	if !exists(b.tree.Abs(route.Dir)) && !exists(b.tree.Abs(collection.Dir)) {
		return b.looseDocuments()
	}
	if b.config.Astro || b.hasOwnCollection() {
		return nil, nil
	}
	pages := b.pageFiles
	if pages == nil {
		pages, _ = b.tree.List(route.Dir) // findRoutes reports the faults of both
	}
	routes, _ := route.Find(pages, b.languages())
	if _, builtIn := themes.Find(b.config.Theme); !builtIn && b.hasOwnHome(routes) {
		return nil, nil
	}
	files, err := b.looseDocuments()
	// A README beside components describes their source. Beside Markdown, it is the missing home page.
	hasCode := slices.ContainsFunc(routes, func(r route.Route) bool { return r.Kind != route.Markdown })
	isPage := func(file string) bool {
		isHome := route.CutIndex(strings.TrimSuffix(file, path.Ext(file)), true) == ""
		return !strings.HasPrefix(file, "src/") && !route.IsHidden(file) && (!repositoryFile.MatchString(file) || isHome && !hasCode && b.config.Theme != "blog")
	}
	if err != nil || !slices.ContainsFunc(files, isPage) {
		return nil, nil // a site that was never such a folder may hold what cannot be listed
	}
	return files, nil
}

// hasOwnCollection reports whether src has the collection of a built-in theme, or else any.
func (b *build) hasOwnCollection() bool {
	dir := collection.Dir
	if _, builtIn := themes.Find(b.config.Theme); builtIn {
		dir += "/" + b.config.Theme
	}
	return exists(b.tree.Abs(dir))
}

// hasOwnHome reports whether the site has a home page, or a dynamic route, which may make one.
func (b *build) hasOwnHome(routes []route.Route) bool {
	return b.tree.Has(publicDir+"/index.html") ||
		slices.ContainsFunc(b.config.Redirects, func(r site.Redirect) bool { return r.From == "/" }) ||
		slices.ContainsFunc(routes, func(r route.Route) bool { return r.Pattern.String() == "" || len(r.Pattern.Params()) > 0 }) ||
		slices.ContainsFunc(routes, b.movesHome)
}

// movesHome reports whether a page's slug makes it the home page.
func (b *build) movesHome(r route.Route) bool {
	if r.Kind != route.Markdown {
		return false
	}
	text, _ := b.tree.Text(r.File) // readContent reports its faults
	d, err := content.Parse(r.File, text, nil)
	return err == nil && d.Slug == "/"
}

// looseDocuments returns the Markdown and MDX files that are neither pages nor entries.
func (b *build) looseDocuments() ([]string, error) {
	files, err := b.tree.List(".", func(folder string) bool {
		base := path.Base(folder)
		return base[0] == '.' || base == "node_modules" || slices.Contains([]string{"dist", publicDir, route.Dir, collection.Dir}, folder) || isSame(b.tree.Abs(folder), b.Out)
	})
	return slices.DeleteFunc(files, func(file string) bool { return !isDocument(file) }), err
}

var folderKey = cache.KeyOf("the documents of the folder")

// warnOfDroppedFolder tells when a change in src has made an ordinary site of a folder of
// Markdown, whose pages this build would remove. The cache has those of the last build.
func (b *build) warnOfDroppedFolder(documents []collection.Source) {
	last, _ := b.cache.Small(folderKey)
	var now []string
	for _, s := range documents {
		now = append(now, s.File)
	}
	dropped := slices.DeleteFunc(strings.Split(string(last), "\x00"), func(file string) bool { return len(now) > 0 || file == "" || !b.tree.Has(file) })
	if len(dropped) > 0 {
		b.log.Add(diag.Warningf(diag.Position{File: dropped[0]}, "the last build made pages of the Markdown outside src (%d files), and this one leaves them out, since src now has a home page, a dynamic route or a collection", len(dropped)).
			WithHint(`To keep them, set theme: "docs" in the config and have no src/content/docs, or move them all there. To drop them, build once without --strict.`))
	}
	if list := strings.Join(now, "\x00"); list != string(last) && !b.failed() {
		b.cache.Put(folderKey, []byte(list), nil)
	}
}
