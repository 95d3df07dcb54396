package style

import (
	"net/url"
	"regexp"
	"strings"
)

// reference is the text of a url() or an @import, taken apart.
type reference struct {
	kind   referenceKind
	path   string // percent-decoded
	suffix string // ?query and #hash
}

type referenceKind int

const (
	elsewhere referenceKind = iota // remote, data:, #id, or substituted whole
	rooted                         // /a.png
	relative                       // a.png, ./a.png, package/a.png
	computed                       // relative, with a substitution in its path
)

var remote = regexp.MustCompile(`^(//|[a-zA-Z][a-zA-Z0-9+.-]*:)`)

func parseReference(text string) reference {
	text = strings.TrimSpace(text)
	ref := reference{path: text}
	if i := strings.IndexAny(text, "?#"); i >= 0 {
		ref.path, ref.suffix = text[:i], text[i:]
	}
	switch {
	case ref.path == "" || remote.MatchString(text) || strings.HasPrefix(text, placeholderPrefix):
		ref.kind = elsewhere
	case text[0] == '/':
		ref.kind = rooted
	case hasPlaceholder(ref.path):
		ref.kind = computed
	default:
		ref.kind = relative
	}
	// A lone % is no escape, and stands for itself.
	if decoded, err := url.PathUnescape(ref.path); err == nil {
		ref.path = decoded
	}
	return ref
}

// withBase puts the base in front of a root-relative URL that lacks it.
func withBase(base, rootedURL string) string {
	base = strings.TrimSuffix(base, "/")
	if strings.HasPrefix(rootedURL, base+"/") {
		return rootedURL
	}
	return base + rootedURL
}
