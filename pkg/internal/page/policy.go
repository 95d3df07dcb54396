package page

import (
	"crypto/sha256"
	"encoding/base64"
	"maps"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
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

func hashSource(code []byte) string {
	sum := sha256.Sum256(code)
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// origin returns the source that allows a URL on another host, or "".
func origin(address string) string {
	u, err := url.Parse(strings.TrimSpace(address))
	if err != nil || u.Host == "" || strings.ContainsAny(u.Host, ";,'\"") {
		return ""
	}
	return strings.TrimPrefix(u.Scheme+"://"+u.Host, "://")
}

// maxStyleHashes is how many style attributes get a hash each. More would outweigh the
// page, so then all are allowed. That cannot run a script.
const maxStyleHashes = 8

// Secure gives a finished document a Content-Security-Policy that allows its own
// host, the inline code that it has, the hosts that its elements name, and more.
func Secure(doc []byte, more map[string][]string) []byte {
	p, at := policy{}, -1
	var styles []string
	inline := "" // the directive for the text that comes next
	for s := newScanner(string(doc)); s.next(); {
		if s.kind == html.TextToken && inline != "" {
			p.add(inline, hashSource(s.decodedText()))
		}
		if inline = ""; s.kind != html.StartTagToken {
			continue
		}
		attributes := map[string]string{}
		s.attributes(func(name, value []byte) {
			switch attributes[string(name)] = string(value); {
			case string(name) == "style" && !slices.Contains(styles, hashSource(value)) && len(styles) <= maxStyleHashes:
				styles = append(styles, hashSource(value))
			case strings.HasPrefix(string(name), "on"):
				p.add("script-src", "'unsafe-hashes'", hashSource(value))
			}
		})
		if inline = p.allow(s.tag.name, attributes); s.tag.atom == atom.Meta && at < 0 {
			at = s.end // the charset, which comes first
		}
	}
	if len(styles) > maxStyleHashes {
		p.add("style-src-attr", "'unsafe-inline'")
	} else if len(styles) > 0 {
		p.add("style-src", append([]string{"'unsafe-hashes'"}, styles...)...)
	}
	// Stylesheets often hold small pictures and fonts as data.
	p.add("img-src", "data:")
	p.add("font-src", "data:")
	for directive, sources := range more {
		p.add(directive, sources...)
	}
	meta := `<meta http-equiv="Content-Security-Policy" content="` + strings.ReplaceAll(p.String(), "&", "&amp;") + `">`
	return slices.Concat(doc[:max(at, 0)], []byte(meta), doc[max(at, 0):])
}

// allow adds the hosts that an element loads from, and returns the directive that
// governs its text, if that is code.
func (p policy) allow(tag string, attributes map[string]string) string {
	p.add("form-action", origin(attributes["action"]), origin(attributes["formaction"]))
	p.add("img-src", origin(attributes["poster"]))
	for _, match := range candidate.FindAllStringSubmatch(attributes["srcset"], -1) {
		p.add("img-src", origin(match[1]))
	}
	src, href := origin(attributes["src"]), origin(attributes["href"])
	switch tag {
	case "script":
		if p.add("script-src", src); !strings.Contains(attributes["type"], "json") {
			return "script-src"
		}
	case "style":
		return "style-src"
	case "img", "image":
		p.add("img-src", src, href)
	case "video", "audio", "source", "track":
		p.add("media-src", src)
	case "iframe":
		p.add("frame-src", src)
	case "link":
		for rel, directive := range map[string]string{"stylesheet": "style-src", "icon": "img-src", "manifest": "manifest-src", "modulepreload": "script-src"} {
			if strings.Contains(attributes["rel"], rel) {
				p.add(directive, href)
			}
		}
	}
	return ""
}

func (p policy) String() string {
	directives := []string{strings.Join(append([]string{"default-src 'self'"}, p["default-src"]...), " ")}
	for _, strict := range [][2]string{{"object-src", "'none'"}, {"base-uri", "'self'"}, {"form-action", "'self'"}} {
		if p[strict[0]] == nil {
			directives = append(directives, strict[0]+" "+strict[1])
		}
	}
	for _, name := range slices.Sorted(maps.Keys(p)) {
		if name != "default-src" {
			directives = append(directives, name+" 'self' "+strings.Join(slices.Concat(p["default-src"], p[name]), " "))
		}
	}
	return strings.Join(directives, ";")
}
