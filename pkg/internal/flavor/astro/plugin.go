package astro

import (
	"encoding/json"
	"path"

	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/assets"
	"github.com/kastro-ssg/kastro/pkg/internal/flavor/astro/config"
	"github.com/kastro-ssg/kastro/pkg/internal/format"
	"github.com/kastro-ssg/kastro/pkg/internal/format/js"
	"github.com/kastro-ssg/kastro/pkg/internal/format/markdown"
	"github.com/kastro-ssg/kastro/pkg/internal/media"
	"github.com/kastro-ssg/kastro/pkg/internal/script/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/script/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/style"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

const (
	// metadata is the way to import an image from anything but JSX.
	metadata = "metadata"
	// responsive is the variant of the stylesheet that image.responsiveStyles asks for.
	responsive = "responsive"
)

// Plugins returns what reads scripts, documents and images by Astro's rules.
func (Flavor) Plugins() format.Plugins {
	return format.Plugins{
		{Extensions: js.Plugin.Extensions, Setup: setUpScripts},
		{Extensions: []string{".md", ".markdown", ".mdx"}, Variants: []string{markdown.Entry}, Setup: setUpDocuments},
		{Variants: []string{metadata, responsive}, Setup: setUpImages},
	}
}

func isJSX(file string) bool { return path.Ext(file) == ".jsx" || path.Ext(file) == ".tsx" }

func setUpScripts(c *format.Context) format.Hooks {
	var hooks format.Hooks
	if c.Library == nil {
		hooks = configHooks
	}
	hooks.Load = func(f format.File) (*format.Module, error) {
		m, err := js.Load(c, f.File)
		m.Options.BuildOnly = !isJSX(f.File) // only JSX has a part in the browser
		return m, err
	}
	return hooks
}

func setUpImages(c *format.Context) format.Hooks {
	return format.Hooks{
		Entries: func() []format.Ref {
			if !config.Of(c.Config).Project.Images.ResponsiveStyles {
				return nil
			}
			return []format.Ref{{File: "kastro:images.css", Variant: responsive}}
		},
		Variant: func(i format.Import, file string) string {
			if kind := media.KindOf(file); !isJSX(i.From.File) && (kind == media.Raster || kind == media.Vector) {
				return metadata
			}
			if !isJSX(i.From.File) && !i.Prefixed && media.KindOf(file) == media.Font {
				return bundle.AsURL
			}
			return ""
		},
		Load: func(f format.File) (*format.Module, error) {
			if f.Variant == responsive {
				sheet := style.Source{File: f.File, Text: assets.ResponsiveCSS(), Global: true}
				return &format.Module{Kind: format.Style, Sheet: sheet, Trigger: " data-astro-image="}, nil
			}
			picture, err := c.Media.Picture(f.File)
			picture.Metadata = true
			return format.Describe(format.Image, picture), err
		},
	}
}

func setUpDocuments(c *format.Context) format.Hooks {
	if c.Library == nil {
		return format.Hooks{}
	}
	return format.Hooks{Load: func(f format.File) (*format.Module, error) {
		e, err := c.Library.Import(f.File)
		if err != nil {
			return nil, err
		}
		if f.Variant == markdown.Entry {
			exports := []string{"default", "frontmatter", "file", "url", "getHeadings", "rawContent", "compiledContent"}
			return &format.Module{Kind: format.Markdown, Entry: e.Index, Exports: exports}, nil
		}
		return loadDocument(c.Library, f.File, e)
	}}
}

// loadDocument makes code of a Markdown or MDX file. It brings its own layout, so a page
// and an import of it are one module:
//
//	const $$Body = $$entry.Body;    // or what MDX is lowered to
//	import $$entry from "kastro:entry";
//	export * from "kastro:entry";
//	import $$Page from "../layouts/Post.astro";
//	export const Content = $$entry.inLayout(() => $$Page, $$Body);
//	export default Content;
func loadDocument(l *collection.Library, file string, e *collection.Entry) (*format.Module, error) {
	body := "const $$Body = $$entry.Body;"
	inBody := func(int) diag.Position { return diag.Position{File: file} }
	if e.Format == collection.MDX {
		lowered, document, err := l.Lower(e)
		if err != nil {
			return nil, err
		}
		body = lowered.Source
		inBody = func(offset int) diag.Position { return diag.At(file, document.Text, lowered.Offset(offset)) }
	}
	source := body + "\nimport $$entry from \"kastro:entry\";\nexport * from \"kastro:entry\";\n"
	component := "$$Body"
	layout, err := layoutOf(l, e)
	if err != nil {
		return nil, err
	}
	if layout != "" {
		source += "import $$Page from " + syntax.Quote(layout) + ";\n"
		component = "$$entry.inLayout(() => $$Page, $$Body)"
	}
	source += "export const Content = " + component + ";\nexport default Content;\n"
	origin := func(offset int) diag.Position {
		if offset < len(body) {
			return inBody(offset)
		}
		return l.Locate(e, []string{"layout"})
	}
	return &format.Module{Kind: format.Code, Source: source, Options: compile.Options{BuildOnly: e.Format == collection.Markdown, Origin: origin}}, nil
}

// layoutOf returns the `layout` of a document, which a plugin may have set.
func layoutOf(l *collection.Library, e *collection.Entry) (string, error) {
	if !l.IsProcessed(e.Format) {
		return e.Layout, nil
	}
	processed, err := l.Process(e)
	var fields map[string]any
	_ = json.Unmarshal(processed.Fields, &fields) // with an error, there are none
	if value, isSet := fields["layout"]; isSet {
		layout, _ := value.(string)
		return layout, err
	}
	return e.Layout, err
}
