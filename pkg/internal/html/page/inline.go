package page

import (
	"strings"
	"sync"
	"sync/atomic"

	"github.com/evanw/esbuild/pkg/api"
	"golang.org/x/net/html/atom"
)

// Minifier minifies the pages of a site. It remembers their inline scripts and
// styles, which mostly repeat and cost more than all the rest of a page. The zero
// value is ready, and is safe for concurrent use.
type Minifier struct {
	Verbatim bool // comments, scripts and styles stay as they were written

	shortened sync.Map // from code to string
	size      atomic.Int64
}

// maxRemembered bounds the bytes of code that a Minifier holds on to.
const maxRemembered = 16 << 20

type code struct {
	language language
	text     string
}

type language int

const (
	other language = iota
	javaScript
	styleSheet
)

func languageOf(a atom.Atom, mediaType string) language {
	switch {
	case a == atom.Script && (mediaType == "" || mediaType == "module" || mediaType == "text/javascript"):
		return javaScript
	case a == atom.Style && (mediaType == "" || mediaType == "text/css"):
		return styleSheet
	}
	return other
}

func (m *Minifier) shorten(l language, text string) string {
	if l == other {
		return text
	}
	if short, ok := m.shortened.Load(code{l, text}); ok {
		return short.(string)
	}
	// The copy lets go of the page that text is a part of.
	c := code{l, strings.Clone(text)}
	short := c.minify()
	if m.size.Add(int64(len(text))) <= maxRemembered {
		m.shortened.Store(c, short)
	}
	return short
}

// minify takes out white space and comments. Names and syntax stay, since other
// scripts may rely on them, and so does all of any code that esbuild doubts.
func (c code) minify() string {
	options := api.TransformOptions{Loader: api.LoaderJS, MinifyWhitespace: true, LegalComments: api.LegalCommentsInline}
	if c.language == styleSheet {
		options.Loader = api.LoaderCSS
	}
	result := api.Transform(c.text, options)
	short := strings.TrimSuffix(string(result.Code), "\n")
	// esbuild undoes escapes, and "\x3c!--" must not become a comment's start.
	lower := strings.ToLower(short)
	endsElement := strings.Contains(lower, "<!--") || strings.Contains(lower, "</script") || strings.Contains(lower, "</style")
	if len(result.Errors)+len(result.Warnings) > 0 || endsElement || len(short) >= len(c.text) {
		return c.text
	}
	return short
}
