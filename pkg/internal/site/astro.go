package site

// IsAstro reports whether a site is an Astro project.
func IsAstro(t *Tree) bool {
	for _, ext := range []string{"mjs", "js", "ts", "mts"} {
		if t.Has("astro.config." + ext) {
			return true
		}
	}
	return false
}

// Whitespace is what becomes of the white space in a template: Astro's compressHTML.
type Whitespace int

// The choices.
const (
	AsJSX     Whitespace = iota // "jsx"
	Collapsed                   // true
	Kept                        // false
)
