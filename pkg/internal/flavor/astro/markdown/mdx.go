package markdown

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/kastro-ssg/kastro/pkg/internal/syntax"
	"github.com/kastro-ssg/kastro/pkg/internal/syntax/mdx"
)

// MDX returns Astro's dialect, with the function that finds the file of an image. A module
// then declares its component as $$Body, and uses the runtime's helpers as $$entry.
func MDX(image func(src string) (specifier string, ok bool)) *mdx.Dialect {
	return &mdx.Dialect{
		Image:    image,
		Open:     openComponent,
		Raw:      func(html string) string { return "{$$entry.raw(" + syntax.Quote(html) + ")}" },
		CheckTag: refuseDirectives,
	}
}

var exportsComponents = regexp.MustCompile(`\bexport\s+(?:const|let|var)\s+components\b|\bexport\s*\{[^}]*\bcomponents\s*[,}]`)

func openComponent(c mdx.Component) (code string) {
	for i, specifier := range c.Images {
		code += fmt.Sprintf("import $$image%d from %s;\n", i, syntax.Quote(specifier))
	}
	if len(c.Images) > 0 {
		code += "import { Image as $$Astro } from \"astro:assets\";\n"
	}
	code += "function $$Body(props) {\nconst $$h = { Fragment: $$entry.Fragment, " + c.Defaults
	if slices.ContainsFunc(c.Statements, exportsComponents.MatchString) {
		code += "...components, "
	}
	code += "...props.components };\n"
	if len(c.Images) > 0 {
		code += "const $$Image = typeof $$h.img === \"function\" ? $$h.img : $$Astro;\n"
	}
	return code
}

var (
	directive = regexp.MustCompile(`\s((?:client|server|transition|define):[a-z]+|class:list)[\s=/>]`)
	quoted    = regexp.MustCompile("\"[^\"]*\"|'[^']*'|`[^`]*`")
)

// refuseDirectives names those of Astro's that would end up in the page as attributes.
func refuseDirectives(tag []byte) (offset int, message, hint string) {
	bare := quoted.ReplaceAllFunc(tag, func(text []byte) []byte { return make([]byte, len(text)) })
	m := directive.FindSubmatchIndex(bare)
	if m == nil {
		return 0, "", ""
	}
	return m[2], "Kastro does not support " + string(bare[m[2]:m[3]]) + " in MDX",
		"Move the element into an .astro component. For an island, write that with a <script>, or write it in Kastro's JSX, which needs no directive."
}
