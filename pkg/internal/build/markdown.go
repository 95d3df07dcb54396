package build

import (
	"cmp"
	"path"
	"strings"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/content/highlight"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
)

func (b *build) markdown() (markdown *content.Markdown, err error) {
	if b.highlighter = highlight.NewBare(); b.config.Astro {
		return b.astroMarkdown()
	}
	markdown, err = content.NewMarkdown(content.Options(b.config.Markdown))
	return markdown, placed(err, b.config.Position("markdown"))
}

// astroMarkdown returns the Markdown that Astro's config describes.
func (b *build) astroMarkdown() (*content.Markdown, error) {
	settings := b.config.Project.Markdown
	a := content.Astro{GFM: settings.GFM, Smartypants: settings.Smartypants, Plain: settings.Plain, Image: collection.ImageAttributes(b.media, b.config.Project.Images)}
	switch settings.Highlighter {
	case "prism":
		a.Code = b.highlighter.Prism
	case "shiki":
		shiki, err := highlight.NewShiki(settings.Shiki)
		if err = placed(err, b.config.Position("markdown.shikiConfig")); shiki == nil {
			return nil, err
		}
		b.log.Add(err)
		a.Code = func(language, code string) highlight.Block { return shiki.Block(b.highlighter, language, code) }
	}
	return content.NewAstroMarkdown(a), nil
}

const layoutDir = "src/layouts/"

// layoutOf returns the module that a Markdown page is shown in.
func (b *build) layoutOf(e *collection.Entry) (string, error) {
	key := [2]string{path.Dir(e.File), e.Layout}
	if file, ok := b.layouts[key]; ok {
		return file, nil
	}
	name := cmp.Or(e.Layout, "default")
	file, found := b.resolver.Resolve(name, e.File)
	if !strings.Contains(name, "/") {
		capital := strings.ToUpper(name[:1]) + name[1:]
		for _, candidate := range []string{capital, name, capital + ".astro", name + ".astro"} {
			if file, found = b.resolver.Find(layoutDir + candidate); found {
				break
			}
		}
	}
	if _, isContent := collection.FormatOf(file); e.Layout != "" && (!found || isContent || path.Ext(file) == ".css") {
		return "", diag.Errorf(b.library.Locate(e, []string{"layout"}), "cannot find the layout %q", e.Layout).
			WithHint("Name a component in %s, or give its path from this file, starting with ./ or ../.", layoutDir)
	}
	if !found {
		file = modules.Layout
	}
	b.layouts[key] = file
	return file, nil
}
