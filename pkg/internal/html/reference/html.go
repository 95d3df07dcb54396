package reference

import (
	"regexp"
	"strings"

	"golang.org/x/net/html"
)

var (
	attribute = regexp.MustCompile(`([^\s/>="']+)\s*=\s*("[^"]*"|'[^']*'|[^\s>]+)`)
	// A candidate of a srcset runs to the next space, less any commas at its end.
	candidate = regexp.MustCompile(`([^\s,](?:\S*[^\s,])?)(?:\s[^,]*)?`)
	// prose matches the attributes whose text is for people or for code, even if a file has that name.
	prose = regexp.MustCompile(`^(?:on.*|aria-.*|(?:data-(?:.*-)?)?(?:alt|title|label|caption|description|text|name|filename|placeholder|download|id|class|for|type|lang|language))$`)

	escapeValue = strings.NewReplacer("&", "&amp;", `"`, "&quot;")
)

// InHTML rewrites the URLs in any attribute and any <style> of some markup.
func InHTML(markup string, rewrite Rewrite) string {
	e := editor{text: markup}
	tokens := html.NewTokenizer(strings.NewReader(markup))
	inStyle := false
	for end, kind := 0, tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		start := end
		end += len(tokens.Raw())
		if kind == html.TextToken && inStyle {
			e.replace(start, end, InCSS(markup[start:end], rewrite.From(start)))
		}
		inStyle = false
		if kind != html.StartTagToken && kind != html.SelfClosingTagToken {
			continue
		}
		name, hasAttributes := tokens.TagName()
		inStyle = string(name) == "style"
		if string(name) == "noscript" || kind == html.SelfClosingTagToken {
			tokens.NextIsNotRawText()
		}
		if hasAttributes {
			e.replace(start, end, inTag(markup[start:end], string(name), rewrite.From(start)))
		}
	}
	return e.result()
}

func inTag(tag, name string, rewrite Rewrite) string {
	e := editor{text: tag}
	for _, m := range attribute.FindAllStringSubmatchIndex(tag, -1) {
		old := decode(tag[m[4]:m[5]])
		now := InAttribute(Tag{name, tag}, tag[m[2]:m[3]], old, func(u URL) string {
			u.Offset = m[4]
			return rewrite(u)
		})
		if now != old {
			e.replace(m[4], m[5], `"`+escapeValue.Replace(now)+`"`)
		}
	}
	return e.result()
}

// decode returns the value of an attribute that was typed so.
func decode(typed string) string {
	if !strings.Contains(typed, "&") {
		return strings.TrimSuffix(strings.TrimPrefix(typed, quoteOf(typed)), quoteOf(typed))
	}
	// Only the tokenizer knows that &copy in ?a&copy=1 is no entity.
	tokens := html.NewTokenizer(strings.NewReader("<a a=" + typed + ">"))
	tokens.Next()
	_, value, _ := tokens.TagAttr()
	return string(value)
}

func quoteOf(text string) string {
	if strings.HasPrefix(text, `"`) || strings.HasPrefix(text, "'") {
		return text[:1]
	}
	return ""
}

// Tag is a start tag: its name in lower case, and all of it as typed.
type Tag struct{ Name, Text string }

// InAttribute rewrites the URLs in the decoded value of an attribute, whose name may be
// spelled as in JSX.
func InAttribute(tag Tag, name, value string, rewrite Rewrite) string {
	u := URL{Dest: strings.TrimSpace(value)}
	name = strings.ToLower(name)
	switch {
	case tag.Name == "base" || u.Dest == "":
		return value
	case name == "srcdoc":
		return InHTML(value, rewrite)
	case strings.HasSuffix(name, "srcset"):
		if strings.HasPrefix(name, "data-") {
			rewrite = rewrite.OnlyFiles()
		}
		e := editor{text: value}
		for _, m := range candidate.FindAllStringSubmatchIndex(value, -1) {
			e.replace(m[2], m[3], rewrite(URL{Dest: value[m[2]:m[3]], Image: true}))
		}
		return e.result()
	case name == "href" || name == "src" || name == "poster" || name == "xlink:href" || name == "xlinkhref" || name == "cite" || name == "data" && tag.Name == "object":
		u.Image, u.Role = tag.Name == "img" || name == "poster", roleIn(tag, u)
	case prose.MatchString(name) || name == "value" && tag.Name == "input":
		return value
	case name == "style" || strings.Contains(value, "url("):
		return InCSS(value, rewrite)
	default:
		u.Image, rewrite = tag.Name == "img" || name == "background", rewrite.OnlyFiles()
	}
	if now := rewrite(u); now != u.Dest {
		return now
	}
	return value
}

// roleIn returns what an element does with its href or src.
func roleIn(tag Tag, u URL) Role {
	switch {
	case tag.Name == "script", tag.Name == "link" && strings.Contains(tag.Text, "modulepreload"):
		return Script
	case tag.Name == "link" && strings.HasSuffix(strings.ToLower(u.Path()), ".css"):
		return Stylesheet
	}
	return Link
}
