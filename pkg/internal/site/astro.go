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
