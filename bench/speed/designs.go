package main

import (
	"context"
	"fmt"
	"strings"
)

// A design is a kind of site, which can be written at any size for each tool that it has templates for.
type design struct {
	// layers are folders of sites, each with a folder for a tool. A later one replaces files of an earlier one.
	layers []string
	// collection is the folder of the posts among Kastro's content.
	collection string
	// path returns the address of a post, less the slashes around it.
	path func(number int) string
	// fields are those of a post's front matter, beyond its title and date.
	fields fields
	// content writes the posts.
	content func(context.Context, *site) error
	// page checks the page of one post.
	page func(page []byte, p post) error
	// list is a file of the output that leads to every post.
	list string
	// samples returns the pages on which Hugo must write the same markup as Kastro.
	samples func(*site) []string
	// npm is whether the site has packages to install.
	npm bool
}

// The docs have parts, which have chapters, which have pages.
const (
	pagesInChapter = 20
	chaptersInPart = 20
)

var (
	bare    = design{layers: []string{"bare"}, collection: "blog", path: under("blog"), content: writePosts, page: checkPost, list: "index.html"}
	year    = bare.with("year", requires("the year", `© \d{4}`))
	zod     = bare.with("zod", requires("the keywords", `content="?notes`)).withPackages()
	lodash  = bare.with("lodash", requires("the keywords", `content="?\w+,`)).withPackages()
	related = bare.with("related", checkRelated).withFields(tagged)

	jsonRows = rows("json", writeJSON)
	csvRows  = rows("csv", writeCSV)

	blogTheme = design{
		layers: []string{"themes", "blog"}, collection: "blog", path: under("posts"), fields: described | tagged,
		content: writePosts, page: checkPost, list: "archive/index.html", samples: blogSamples,
	}
	docsTheme = design{
		layers: []string{"themes", "docs"}, collection: "docs", path: inChapter, fields: described | ordered,
		content: writeManual, page: checkPost, list: "search.json", samples: docsSamples,
	}
	flatDocs = design{
		layers: docsTheme.layers, collection: "docs", path: under(""), fields: described | ordered,
		content: writePosts, page: checkPost, list: "search.json",
	}
)

// with returns the design with one more layer, and one more check of each page.
func (d design) with(layer string, check func([]byte, post) error) design {
	d.layers = []string{d.layers[0], layer}
	usual := d.page
	d.page = func(page []byte, p post) error {
		if err := usual(page, p); err != nil {
			return err
		}
		return check(page, p)
	}
	return d
}

func (d design) withPackages() design {
	d.npm = true
	return d
}

func (d design) withFields(f fields) design {
	d.fields = f
	return d
}

// rows is a site with a page for each row of a data file, which its route imports.
func rows(format string, write func(context.Context, *site) error) design {
	return design{layers: []string{"bare", format}, path: under("blog"), content: write, page: checkRow, list: "index.html"}
}

func under(folder string) func(int) string {
	return func(number int) string { return strings.TrimPrefix(fmt.Sprintf("%s/post-%d", folder, number), "/") }
}

func inChapter(number int) string {
	chapter := (number - 1) / pagesInChapter
	return fmt.Sprintf("part-%d/chapter-%d/post-%d", chapter/chaptersInPart+1, chapter%chaptersInPart+1, number)
}

func blogSamples(s *site) []string {
	tag := "tags/" + s.post(1).tags()[0]
	return []string{"", "2", "archive", "tags", tag, "404.html", s.path(1), s.path(2), s.path(s.posts)}
}

func docsSamples(s *site) []string {
	// A small manual lists all its pages in the sidebar, which Hugo's templates do not copy.
	if s.posts <= 200 {
		return nil
	}
	return []string{"", "part-1", "part-1/chapter-2", "404.html", s.path(1), s.path(pagesInChapter), s.path(s.posts)}
}
