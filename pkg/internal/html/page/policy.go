package page

import (
	"maps"
	"slices"
	"strings"
)

// The sources of a Content-Security-Policy that name no host.
const (
	self          = "'self'"
	none          = "'none'"
	unsafeInline  = "'unsafe-inline'"
	unsafeHashes  = "'unsafe-hashes'"
	strictDynamic = "'strict-dynamic'"
)

// policy maps each directive of a Content-Security-Policy to its sources.
type policy map[string][]string

func (p policy) add(directive string, sources ...string) {
	for _, source := range sources {
		if source != "" && !slices.Contains(p[directive], source) {
			p[directive] = append(p[directive], source)
		}
	}
}

// maxStyleHashes is how many style attributes get a hash each. More would outweigh the
// page, so then all are allowed. That cannot run a script.
const maxStyleHashes = 8

// Secure gives a finished document a Content-Security-Policy that allows its own host, the
// inline code that it has, the hosts that its elements name, and what the config adds.
// blocked has the directives with which the config forbids something that the page has.
func Secure(doc []byte, config map[string][]string) (secured []byte, blocked []string) {
	found := loads{needs: policy{}}
	at := found.scan(string(doc), 0)
	needs, given := found.needs, readPolicy(config)
	if len(found.styles) > maxStyleHashes && !given.forbids("style-src") && !given.allowsInline("style-src") {
		needs.add("style-src-attr", unsafeInline)
	} else if len(found.styles) > 0 {
		needs.add("style-src", append([]string{unsafeHashes}, found.styles...)...)
	}
	for _, directive := range slices.Sorted(maps.Keys(needs)) {
		// 'strict-dynamic' has a browser ignore every host.
		ignoresHosts := directive == "script-src" && slices.Contains(given.sources(directive), strictDynamic)
		if given.forbids(directive) || ignoresHosts && slices.ContainsFunc(needs[directive], func(source string) bool { return !isForInline(source) }) {
			blocked = append(blocked, directive)
		}
	}
	// Stylesheets often hold small pictures and fonts as data.
	needs.add("img-src", "data:")
	needs.add("font-src", "data:")
	meta := `<meta http-equiv="Content-Security-Policy" content="` + strings.ReplaceAll(given.with(needs), "&", "&amp;") + `">`
	return slices.Concat(doc[:at], []byte(meta), doc[at:]), blocked
}

// readPolicy gives each keyword of the config its quotes, without which it would name a
// host. As in a browser, 'none' counts only if it stands alone.
func readPolicy(config map[string][]string) policy {
	p := policy{}
	for directive, sources := range config {
		for _, source := range sources {
			keyword := "'" + strings.ToLower(strings.Trim(source, "'")) + "'"
			if slices.Contains([]string{self, none, unsafeInline, unsafeHashes, strictDynamic, "'unsafe-eval'", "'wasm-unsafe-eval'"}, keyword) {
				source = keyword
			}
			p.add(directive, source)
		}
		if len(p[directive]) > 1 {
			p[directive] = slices.DeleteFunc(p[directive], func(source string) bool { return source == none })
		}
	}
	return p
}

func (p policy) forbids(directive string) bool { return slices.Contains(p[directive], none) }

// shared returns the sources that default-src gives to every directive.
func (p policy) shared() []string {
	if p.forbids("default-src") {
		return nil
	}
	return p["default-src"]
}

func (p policy) sources(directive string) []string { return slices.Concat(p.shared(), p[directive]) }

// allowsInline reports whether 'unsafe-inline' holds, which a browser ignores beside any hash or nonce.
func (p policy) allowsInline(directive string) bool {
	sources := p.sources(directive)
	return slices.Contains(sources, unsafeInline) && !slices.ContainsFunc(sources, func(source string) bool {
		return strings.HasPrefix(source, "'sha") || strings.HasPrefix(source, "'nonce-") || source == strictDynamic && directive == "script-src"
	})
}

func isForInline(source string) bool {
	return source == unsafeHashes || strings.HasPrefix(source, "'sha")
}

// with returns the text of the config's policy, widened by what a page needs.
func (p policy) with(needs policy) string {
	join := func(directive string, sources ...[]string) string {
		all := policy{}
		all.add(directive, slices.Concat(sources...)...)
		return directive + " " + strings.Join(all[directive], " ")
	}
	directives := []string{"default-src " + none}
	if !p.forbids("default-src") {
		directives[0] = join("default-src", []string{self}, p["default-src"])
	}
	// A directive that needs no more than the site's own host can be left to its default.
	listed := maps.Clone(p)
	for directive, sources := range needs {
		isFetch := strings.Contains(directive, "-src")
		if !slices.Equal(sources, []string{self}) || directive == "object-src" || isFetch && p.forbids("default-src") {
			listed[directive] = sources
		}
	}
	delete(listed, "default-src")
	for _, strict := range [][2]string{{"object-src", none}, {"base-uri", self}, {"form-action", self}} {
		if listed[strict[0]] == nil {
			directives = append(directives, strict[0]+" "+strict[1])
		}
	}
	for _, directive := range slices.Sorted(maps.Keys(listed)) {
		needed := needs[directive]
		if p.allowsInline(directive) {
			needed = slices.DeleteFunc(slices.Clone(needed), isForInline)
		}
		if p.forbids(directive) {
			directives = append(directives, directive+" "+none)
		} else {
			directives = append(directives, join(directive, []string{self}, p.shared(), needed, p[directive]))
		}
	}
	return strings.Join(directives, ";")
}
