package graph

import (
	"path"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/bundle"
	"github.com/kastro-ssg/kastro/pkg/internal/collection"
	"github.com/kastro-ssg/kastro/pkg/internal/compile"
	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// asMetadata is the way to import an image in an Astro project, from anything but JSX.
const asMetadata = "metadata"

const responsiveSheet = "kastro:images.css"

// readDocument compiles a Markdown or MDX file of an Astro project. It brings its own
// layout, so a page and an import of it are one module.
func (g *loading) readDocument(m *Module, e *collection.Entry) ([]*Sheet, error) {
	source, origin := "const $$Body = $$entry.Body;", func(int) diag.Position { return diag.Position{File: m.File} }
	if e.Format == collection.MDX {
		lowered, document, err := g.Library.Lower(e)
		if err != nil {
			return nil, err
		}
		source, origin = lowered.Source, func(offset int) diag.Position { return diag.At(m.File, document.Text, lowered.Offset(offset)) }
	}
	body, content := len(source), "$$Body"
	if source += "\nimport $$entry from \"kastro:entry\";\nexport * from \"kastro:entry\";\n"; e.Layout != "" {
		source, content = source+"import $$Page from "+syntax.Quote(e.Layout)+";\n", "$$entry.inLayout(() => $$Page, $$Body)"
	}
	m.Kind = Code
	return g.compile(m, source+"export const Content = "+content+";\nexport default Content;\n", compile.Options{
		BuildOnly: e.Format == collection.Markdown,
		Origin: func(offset int) diag.Position {
			if offset < body {
				return origin(offset)
			}
			return g.Library.Locate(e, []string{"layout"})
		},
	})
}

// FindZod returns the file that astro/zod means: Astro's own, which finds the zod that it
// came with in any layout of packages, or else the site's.
func FindZod(r *bundle.Resolver, from string) (file string, ok bool) {
	for _, specifier := range []string{"astro/zod", "zod/v4"} {
		if file, ok = r.Resolve(specifier, from); ok {
			break
		}
	}
	return file, ok
}

// resolveZod returns the module for an import that needs zod, and nil for any other. Running
// zod takes a tenth of a second, so astro:content has it only for those who name its parts.
func (g *loading) resolveZod(m *Module, imp *compile.Import) (*Module, error) {
	isZod := imp.Specifier == "astro/zod" || imp.Specifier == "astro:schema"
	namesZod := imp.Specifier == modules.Content && !modules.IsOwn(m.File) &&
		slices.ContainsFunc(slices.Concat(imp.Names, imp.Members), func(n compile.Name) bool { return n.Name == "z" || n.Name == "reference" })
	if isUsed := len(imp.Names) > 0 || imp.Star || imp.Dynamic; !isUsed || !isZod && !namesZod {
		return nil, nil
	}
	from := m.File
	if modules.IsOwn(from) {
		from = "src/content.config.ts" // Kastro's own modules are in no folder
	}
	file, ok := FindZod(g.Resolver, from)
	switch {
	case !ok:
		return nil, diag.Errorf(imp.Position(), "this needs zod, which is not installed").
			WithHint("Install the project's packages, or zod alone: npm install zod. Kastro needs no other of Astro's.")
	case isZod:
		return g.module(key{file, asWritten}, imp), nil
	}
	return g.module(key{modules.Schemas, asOwn}, imp), nil
}

func isJSX(file string) bool { return path.Ext(file) == ".jsx" || path.Ext(file) == ".tsx" }
