package feed

import (
	"net/url"
	"regexp"
	"strings"

	"golang.org/x/net/html"
)

// absolute resolves a reference. One that is absolute, or no URL, stays as it is.
func absolute(base *url.URL, reference string) string {
	u, err := parseURL(reference)
	if err != nil || u.IsAbs() {
		return reference
	}
	return base.ResolveReference(u).String()
}

var srcsetEntry = regexp.MustCompile(`([^\s,](?:\S*[^\s,])?)(?:\s[^,]*)?`)

// absoluteHTML resolves the URLs in HTML, which a reader shows away from its page.
func absoluteHTML(base *url.URL, content string) string {
	var out strings.Builder
	done := 0
	tokens := html.NewTokenizer(strings.NewReader(content))
	for kind := tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		raw := content[done : done+len(tokens.Raw())]
		done += len(raw)
		if kind == html.StartTagToken || kind == html.SelfClosingTagToken {
			if tag := tokens.Token(); resolveTag(base, tag) {
				raw = tag.String()
			}
		}
		out.WriteString(raw)
	}
	return out.String() + content[done:]
}

func resolveTag(base *url.URL, tag html.Token) (changed bool) {
	for i, a := range tag.Attr {
		switch {
		case a.Key == "href" && strings.HasPrefix(a.Val, "#") && tag.Data != "a" && tag.Data != "area":
			// In SVG, this names another part of the same picture.
		case a.Key == "href", a.Key == "src", a.Key == "poster", a.Key == "cite", a.Key == "action", a.Key == "data" && tag.Data == "object":
			tag.Attr[i].Val = absolute(base, a.Val)
		case a.Key == "srcset":
			tag.Attr[i].Val = srcsetEntry.ReplaceAllStringFunc(a.Val, func(entry string) string {
				reference := srcsetEntry.FindStringSubmatch(entry)[1]
				return absolute(base, reference) + entry[len(reference):]
			})
		}
		changed = changed || tag.Attr[i].Val != a.Val
	}
	return changed
}
