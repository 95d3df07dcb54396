package svg

import (
	"html"
	"regexp"
	"strings"
)

// maxExpansion is how many bytes entities may add to a file.
const maxExpansion = 8 << 20

var (
	entityDeclaration = regexp.MustCompile(`<!ENTITY\s+([^\s%]+)\s+("[^"]*"|'[^']*')`)
	entityReference   = regexp.MustCompile(`&[^\s&;]+;`)
)

// entities returns the entities that a doctype defines, as Illustrator's do.
// Those that name another file are never read, and stay undefined.
func (p *parser) entities(doctype string) (map[string]string, error) {
	const hint = "write the text out in place of the entities"
	values := map[string]string{}
	budget := maxExpansion
	expand := func(reference string) string {
		value, ok := values[reference[1:len(reference)-1]]
		if !ok {
			return html.UnescapeString(reference)
		}
		budget -= len(value)
		if budget < 0 {
			return ""
		}
		return value
	}
	for _, m := range entityDeclaration.FindAllStringSubmatch(doctype, -1) {
		name, value := m[1], m[2][1:len(m[2])-1]
		if strings.Contains(value, "<") {
			return nil, p.fail(p.offset, hint, "the entity &%s; holds markup, and only text is supported", name)
		}
		if _, ok := values[name]; !ok {
			values[name] = entityReference.ReplaceAllStringFunc(value, expand)
		}
	}
	if len(values) > 0 {
		for _, reference := range entityReference.FindAllString(p.text[p.decoder.InputOffset():], -1) {
			expand(reference)
		}
	}
	if budget < 0 {
		return nil, p.fail(p.offset, hint, "entities in this SVG expand to more than %d MiB", maxExpansion>>20)
	}
	return values, nil
}
