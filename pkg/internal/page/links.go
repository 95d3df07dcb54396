package page

import (
	"regexp"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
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
	styleURL   = regexp.MustCompile(`(url\(\s*["']?)(/[^"')\s]*)`)
	refreshURL = regexp.MustCompile(`(?i)^(\s*[\d.]+\s*[;,]\s*url\s*=\s*)(.+)`)
	// A candidate's URL runs to the next space, less any commas at its end.
	candidate = regexp.MustCompile(`([\s,]*)([^\s,](?:\S*[^\s,])?)(,+|[^,]*)`)
)

// Links passes each URL in some markup through rewrite, except in an element with
// rel="external". Only a tag that changes is written anew.
func Links(markup string, rewrite func(Reference) string) (string, Survey) {
	var survey Survey
	var out strings.Builder
	var attributes [][2]string
	copied := 0
	for s := newScanner(markup); s.next(); {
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
		survey.NoIndex = survey.NoIndex || tag == atom.Meta && get("name") == "robots" && strings.Contains(get("content"), "noindex")
		survey.HasBase = survey.HasBase || tag == atom.Base && get("href") != ""
		if strings.Contains(get("rel"), "external") {
			continue
		}
		raw := s.raw()
		for _, a := range attributes {
			isRefresh := tag == atom.Meta && strings.EqualFold(get("http-equiv"), "refresh")
			if value := rewriteValue(tag, a[0], a[1], isRefresh, rewrite); value != a[1] {
				raw = setAttribute(raw, a[0], value)
			}
		}
		if raw != s.raw() {
			out.WriteString(markup[copied:s.start])
			out.WriteString(raw)
			copied = s.end
		}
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
		"poster", "action", "formaction", "data", "cite", "xlink:href", "http-equiv",
	} {
		if string(name) == known {
			return known
		}
	}
	return ""
}

func rewriteValue(tag atom.Atom, name, value string, isRefresh bool, rewrite func(Reference) string) string {
	each := func(pattern *regexp.Regexp) string {
		return pattern.ReplaceAllStringFunc(value, func(match string) string {
			parts := pattern.FindStringSubmatch(match)
			return parts[1] + rewrite(Reference{parts[2], true}) + strings.Join(parts[3:], "")
		})
	}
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
		return each(candidate)
	case "style":
		if strings.Contains(value, "url(") {
			return each(styleURL)
		}
	case "content":
		if isRefresh {
			return each(refreshURL)
		}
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
