package mdx

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/kastro-ssg/kastro/pkg/internal/content"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
)

// Astro is what the lowering of a document in an Astro project needs. The module then
// declares its component as $$Body, and uses the runtime's helpers as $$entry.
type Astro struct {
	// Image returns the specifier of the file behind a resolved src, if it has one.
	Image func(src string) (string, bool)
}

// image writes a picture of the site as Astro's <Image>, and reports whether it is one.
func (w *writer) image(attrs []content.Attr) bool {
	specifier, ok := w.astro.Image(attrs[0].Value)
	if !ok {
		return false
	}
	w.write("<$$Image src={$$image", strconv.Itoa(len(w.images)), "}")
	w.images = append(w.images, specifier)
	w.attributes(slices.DeleteFunc(slices.Clone(attrs), func(a content.Attr) bool { return a.Name != "alt" && a.Name != "title" }))
	w.write(" />")
	return true
}

var exportsComponents = regexp.MustCompile(`\bexport\s+(?:const|let|var)\s+components\b|\bexport\s*\{[^}]*\bcomponents\s*[,}]`)

// openForAstro writes the start of the component.
func (w *writer) openForAstro(body *writer) {
	for i, specifier := range body.images {
		w.write("import $$image", strconv.Itoa(i), " from ", syntax.Quote(specifier), ";\n")
	}
	if len(body.images) > 0 {
		w.write("import { Image as $$Astro } from \"astro:assets\";\n")
	}
	w.write("function $$Body(props) {\nconst $$h = { Fragment: $$entry.Fragment, ")
	w.defaults(body)
	if slices.ContainsFunc(w.statements, func(s span) bool { return exportsComponents.Match(w.code[s.start:s.end]) }) {
		w.write("...components, ")
	}
	if w.write("...props.components };\n"); len(body.images) > 0 {
		w.write("const $$Image = typeof $$h.img === \"function\" ? $$h.img : $$Astro;\n")
	}
}

var (
	directive = regexp.MustCompile(`\s((?:client|server|transition|define):[a-z]+|class:list)[\s=/>]`)
	quoted    = regexp.MustCompile("\"[^\"]*\"|'[^']*'|`[^`]*`")
)

// refuseDirectives names those of Astro's that would end up in the page as attributes.
func (f *file) refuseDirectives(body *writer) {
	for _, c := range body.copies {
		if c.start == c.end || f.code[c.start] != '<' {
			continue
		}
		tag := quoted.ReplaceAllFunc(f.code[c.start:c.end], func(text []byte) []byte { return make([]byte, len(text)) })
		if m := directive.FindSubmatchIndex(tag); m != nil {
			f.fail(c.start+m[2], "Kastro does not support "+string(tag[m[2]:m[3]])+" in MDX",
				"Move the element into an .astro component. For an island, write that with a <script>, or write it in Kastro's JSX, which needs no directive.")
		}
	}
}
