package page

import (
	"cmp"
	"regexp"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// Reference is a URL in a page.
type Reference struct {
	URL string
	// Checkable is false for an address that need not be a file, such as a form's.
	Checkable bool
}

// Survey is what Links learns of a page besides its links.
type Survey struct {
	Anchors []string // the ids, and the names of <a> elements
	NoIndex bool     // it asks search engines to leave it out
	HasBase bool     // it has <base href>, so its relative links start elsewhere
}

var (
	refreshURL = regexp.MustCompile(`(?i)^\s*[\d.]+\s*[;,]\s*url\s*=\s*(?:"([^"]*)|'([^']*)|(.+))`)
	scheme     = regexp.MustCompile(`^[a-zA-Z][a-zA-Z\d+.-]*:`)
	// cardURL matches the names of the meta elements that give a social card an address.
	cardURL = regexp.MustCompile(`^(?:og:url|(?:og|twitter):(?:image|video|audio)(?::url|:secure_url|:src)?)$`)
	// A candidate's URL runs to the next space, less any commas at its end.
	candidate = regexp.MustCompile(`[\s,]*([^\s,](?:\S*[^\s,])?)(?:,+|[^,]*)`)
)

// Links passes each URL in some markup through rewrite, except for a path in an element
// with rel="external". Only a tag that changes is written anew.
func Links(markup string, rewrite func(Reference) string) (string, Survey) {
	var survey Survey
	var out strings.Builder
	var attributes [][2]string
	copied := 0
	for s := newScanner(markup); s.next(); {
		replace := func(token string) {
			if token != s.raw() {
				out.WriteString(markup[copied:s.start])
				out.WriteString(token)
				copied = s.end
			}
		}
		if s.kind == html.TextToken && s.parent.name == "style" {
			replace(rewriteStyle(s.raw(), rewrite))
		}
		if s.kind != html.StartTagToken || !strings.Contains(s.raw(), "=") {
			continue
		}
		attributes = attributes[:0]
		s.attributes(func(name, value []byte) {
			if key := relevant(name); key != "" {
				attributes = append(attributes, [2]string{key, string(value)})
			}
		})
		get := func(name string) string {
			for _, a := range attributes {
				if a[0] == name {
					return a[1]
				}
			}
			return ""
		}
		tag := s.tag.atom
		for _, anchor := range [...]string{get("id"), get("name")} {
			if anchor != "" && (anchor == get("id") || tag == atom.A) {
				survey.Anchors = append(survey.Anchors, anchor)
			}
		}
		survey.NoIndex = survey.NoIndex || tag == atom.Meta && strings.EqualFold(get("name"), "robots") && forbidsIndex(get("content"))
		survey.HasBase = survey.HasBase || tag == atom.Base && get("href") != ""
		raw, external := s.raw(), strings.Contains(get("rel"), "external")
		for _, a := range attributes {
			name, value := a[0], a[1]
			switch {
			case external && name == "href" && scheme.MatchString(value):
				value = rewrite(Reference{value, false}) // it may stand for a source file
			case external:
			case name != "content" || tag != atom.Meta:
				value = rewriteValue(tag, name, value, rewrite)
			case strings.EqualFold(get("http-equiv"), "refresh"):
				value = rewriteMatches(refreshURL, value, rewrite)
			case strings.HasPrefix(value, "/") && cardURL.MatchString(cmp.Or(get("property"), get("name"))):
				value = rewrite(Reference{value, true})
			}
			if value != a[1] {
				raw = setAttribute(raw, name, value)
			}
		}
		replace(raw)
	}
	if copied == 0 {
		return markup, survey
	}
	out.WriteString(markup[copied:])
	return out.String(), survey
}

// relevant returns an attribute's name if Links needs it. No string is allocated.
func relevant(name []byte) string {
	for _, known := range [...]string{
		"href", "id", "src", "rel", "name", "content", "style", "srcset", "imagesrcset",
		"poster", "action", "formaction", "data", "cite", "xlink:href", "http-equiv", "property",
	} {
		if string(name) == known {
			return known
		}
	}
	return ""
}

func forbidsIndex(rules string) bool {
	for rule := range strings.FieldsSeq(strings.ReplaceAll(strings.ToLower(rules), ",", " ")) {
		if rule == "noindex" || rule == "none" {
			return true
		}
	}
	return false
}

// rewriteMatches rewrites what the groups of a pattern capture.
func rewriteMatches(pattern *regexp.Regexp, text string, rewrite func(Reference) string) string {
	var out strings.Builder
	copied := 0
	for _, match := range pattern.FindAllStringSubmatchIndex(text, -1) {
		for group := match[2:]; len(group) > 0; group = group[2:] {
			if start, end := group[0], group[1]; start >= 0 {
				out.WriteString(text[copied:start])
				out.WriteString(rewrite(Reference{text[start:end], true}))
				copied = end
			}
		}
	}
	return out.String() + text[copied:]
}

// rewriteStyle rewrites each url() whose address starts with a slash and has no escape.
func rewriteStyle(text string, rewrite func(Reference) string) string {
	if !strings.Contains(text, "url(") {
		return text
	}
	var out strings.Builder
	copied := 0
	for address := range css.URLs(text) {
		start, end := address.Range()
		if written := text[start:end]; address.Kind == css.URL && strings.HasPrefix(written, "/") && !strings.Contains(written, `\`) {
			out.WriteString(text[copied:start])
			out.WriteString(rewrite(Reference{written, true}))
			copied = end
		}
	}
	return out.String() + text[copied:]
}

func rewriteValue(tag atom.Atom, name, value string, rewrite func(Reference) string) string {
	switch name {
	case "href", "src", "poster", "xlink:href":
		return rewrite(Reference{value, tag != atom.Base})
	case "action", "formaction", "cite":
		return rewrite(Reference{value, false})
	case "data":
		if tag == atom.Object {
			return rewrite(Reference{value, true})
		}
	case "srcset", "imagesrcset":
		return rewriteMatches(candidate, value, rewrite)
	case "style":
		return rewriteStyle(value, rewrite)
	}
	return value
}

var rawAttribute = regexp.MustCompile(`([^\s/>][^\s/>=]*)(\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]*))?`)

// setAttribute changes one value in a tag, and leaves the rest as it was written.
func setAttribute(tag, name, value string) string {
	for _, match := range rawAttribute.FindAllStringSubmatchIndex(tag, -1)[1:] {
		if strings.EqualFold(tag[match[2]:match[3]], name) {
			return tag[:match[3]] + `="` + html.EscapeString(value) + `"` + tag[match[1]:]
		}
	}
	return tag
}
