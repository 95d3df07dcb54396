package page

import (
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"

	whatwg "github.com/nlnwa/whatwg-url/url"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/kastro-ssg/kastro/pkg/internal/css"
)

// loads is what a document loads and runs, as the sources that a policy needs for it.
type loads struct {
	needs  policy
	styles []string // the hashes of style attributes, up to one more than maxStyleHashes
	base   string   // the source for the host of a <base>
}

// maxNesting bounds the documents within documents that are read.
const maxNesting = 8

// scan reads a document, and returns the offset after its first meta element, the charset.
func (l *loads) scan(markup string, depth int) (afterMeta int) {
	if depth > maxNesting {
		return 0
	}
	var tag string // whose text comes next
	var attributes map[string]string
	for s := newScanner(markup); s.next(); {
		if s.kind == html.TextToken && (tag == "script" || tag == "style" || tag == "noscript") {
			l.text(tag, attributes["type"], string(s.decodedText()), depth)
		}
		tag = ""
		if s.kind != html.StartTagToken {
			continue
		}
		tag, attributes = s.tag.name, map[string]string{}
		s.attributes(func(name, value []byte) {
			if _, repeated := attributes[string(name)]; !repeated {
				attributes[string(name)] = string(value)
				l.attribute(string(name), string(value))
			}
		})
		l.element(tag, attributes)
		if inner := attributes["srcdoc"]; tag == "iframe" && inner != "" { // which inherits the policy
			l.scan(inner, depth+1)
		}
		if s.tag.atom == atom.Meta && afterMeta == 0 {
			afterMeta = s.end
		}
	}
	return afterMeta
}

func (l *loads) text(tag, kind, text string, depth int) {
	switch {
	case tag == "noscript":
		l.scan(text, depth+1)
	case tag == "style":
		l.needs.add("style-src", hashSource(text))
		l.stylesheet(text)
	case !strings.Contains(kind, "json"):
		l.needs.add("script-src", hashSource(text))
	}
	if tag == "script" && strings.EqualFold(kind, "importmap") {
		var importMap struct {
			Imports map[string]string
			Scopes  map[string]map[string]string
		}
		_ = json.Unmarshal([]byte(text), &importMap) // a browser reports what is wrong with it
		addresses := slices.Collect(maps.Values(importMap.Imports))
		for _, scope := range importMap.Scopes {
			addresses = slices.AppendSeq(addresses, maps.Values(scope))
		}
		slices.Sort(addresses)
		l.load("script-src", addresses...)
	}
}

// attribute notes what an attribute needs on any element.
func (l *loads) attribute(name, value string) {
	switch {
	case name == "style":
		if hash := hashSource(value); !slices.Contains(l.styles, hash) && len(l.styles) <= maxStyleHashes {
			l.styles = append(l.styles, hash)
		}
		l.stylesheet(value)
	case strings.HasPrefix(name, "on"):
		l.needs.add("script-src", unsafeHashes, hashSource(value))
	case name == "href" || name == "xlink:href" || name == "src" || name == "action" || name == "formaction":
		if !strings.EqualFold(scheme.FindString(strings.TrimSpace(value)), "javascript:") {
			return
		}
		if u, err := whatwg.Parse(value); err == nil {
			// The standard hashes the URL, and Chromium decodes it first.
			l.needs.add("script-src", unsafeHashes, hashSource(u.Href(false)))
			if decoded, err := url.PathUnescape(u.Href(false)); err == nil {
				l.needs.add("script-src", hashSource(decoded))
			}
		}
	}
}

// preloads has the directive for each value of a link's "as".
var preloads = map[string]string{
	"script": "script-src", "style": "style-src", "font": "font-src", "image": "img-src", "fetch": "connect-src", "json": "connect-src",
	"audio": "media-src", "video": "media-src", "track": "media-src",
}

func (l *loads) element(tag string, attributes map[string]string) {
	l.load("form-action", attributes["action"], attributes["formaction"])
	l.load("img-src", attributes["poster"], attributes["background"])
	for _, match := range candidate.FindAllStringSubmatch(cmp.Or(attributes["srcset"], attributes["imagesrcset"]), -1) {
		l.load("img-src", match[1])
	}
	src, href := attributes["src"], attributes["href"]
	switch tag {
	case "script":
		l.load("script-src", src, href, attributes["xlink:href"])
	case "img", "image", "feimage", "input":
		l.load("img-src", src, href, attributes["xlink:href"])
	case "video", "audio", "source", "track":
		l.load("media-src", src)
	case "iframe", "frame":
		l.load("frame-src", src)
	case "object", "embed":
		// A browser shows it as a frame or as a picture, and checks that directive too.
		for _, directive := range []string{"object-src", "frame-src", "img-src"} {
			if address := src + attributes["data"]; directive == "object-src" || source(address) != self {
				l.load(directive, address)
			}
		}
	case "a", "area":
		l.load("connect-src", strings.Fields(attributes["ping"])...)
	case "base":
		l.load("base-uri", href)
		if source(href) != self {
			l.base = source(href)
		}
	case "link":
		for rel := range strings.FieldsSeq(strings.ToLower(attributes["rel"])) {
			switch directive := preloads[strings.ToLower(attributes["as"])]; {
			case rel == "stylesheet":
				l.load("style-src", href)
			case strings.Contains(rel, "icon"):
				l.load("img-src", href)
			case rel == "manifest":
				l.load("manifest-src", href)
			case rel == "modulepreload":
				l.load("script-src", href)
			case rel == "preload" && directive != "":
				l.load(directive, href)
			case rel == "prefetch" && source(href) != self: // any directive allows it, and this one the least else
				l.load("img-src", href)
			}
		}
	}
}

// stylesheet notes the addresses in a stylesheet, or in a list of declarations.
func (l *loads) stylesheet(text string) {
	for address := range css.URLs(text) {
		switch value := address.Value(); {
		case address.AtRule == "namespace" || strings.HasPrefix(value, "#"):
		case address.AtRule == "import":
			l.load("style-src", value)
		case address.AtRule == "font-face":
			l.load("font-src", value)
		default:
			l.load("img-src", value)
		}
	}
}

func (l *loads) load(directive string, addresses ...string) {
	for _, address := range addresses {
		if found := source(address); found == self {
			l.needs.add(directive, self, l.base)
		} else {
			l.needs.add(directive, found)
		}
	}
}

var plainHost = regexp.MustCompile(`^[a-z\d-]+$`)

// source returns the source that allows an address, or "" if none is needed.
func source(address string) string {
	address = strings.TrimSpace(address)
	prefix := strings.ToLower(scheme.FindString(address))
	switch {
	case address == "" || prefix == "about:" || prefix == "javascript:":
		return ""
	case prefix != "" && prefix != "http:" && prefix != "https:":
		return prefix
	case prefix == "" && (len(address) < 2 || strings.Trim(address[:2], `/\`) != ""):
		return self
	}
	u, err := whatwg.Parse(cmp.Or(prefix, "https:") + address[len(prefix):])
	if err != nil {
		return ""
	}
	// A source's host has only letters, digits and dashes. A wildcard stands for other labels.
	labels := strings.Split(strings.TrimSuffix(u.Hostname(), "."), ".")
	for i, label := range slices.Backward(labels) {
		if !plainHost.MatchString(label) {
			labels = append([]string{"*"}, labels[i+1:]...)
			break
		}
	}
	host := strings.TrimSuffix(strings.Join(labels, ".")+":"+u.Port(), ":")
	if prefix == "" {
		return host
	}
	return prefix + "//" + host
}

func hashSource(code string) string {
	sum := sha256.Sum256([]byte(code))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
