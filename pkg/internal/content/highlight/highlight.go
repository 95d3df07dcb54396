// Package highlight colours code. A language and its code come in; HTML with
// classes goes out, and one stylesheet gives those a light and a dark look.
package highlight

import (
	"cmp"
	"strings"
	"sync"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/lexers"
)

// Class is the class of the element around highlighted code.
const Class = "hl"

// maxSize is the most code that is coloured. More is data, and would only make
// the page several times larger.
const maxSize = 128 << 10

// Highlighter is safe for concurrent use.
type Highlighter struct {
	palette func() *palette
	lexers  sync.Map // a language's name to a func() *lexer
}

// New returns a Highlighter with two of chroma's styles. "" is the default.
func New(light, dark string) (*Highlighter, error) {
	l, err := styleNamed(cmp.Or(light, defaultLight))
	if err != nil {
		return nil, err
	}
	d, err := styleNamed(cmp.Or(dark, defaultDark))
	if err != nil {
		return nil, err
	}
	return &Highlighter{palette: sync.OnceValue(func() *palette { return newPalette(l, d) })}, nil
}

// NewBare returns a Highlighter without styles, for Shiki and Prism.
func NewBare() *Highlighter { return &Highlighter{} }

// CSS returns the rules for the classes that HTML writes.
func (h *Highlighter) CSS() string { return h.palette().css }

var escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\x00", "\ufffd")

// HTML returns whole lines of code as HTML, or false if they should stay plain:
// the language is unknown, or its lexer fails on this code.
func (h *Highlighter) HTML(language, code string) (string, bool) {
	if h.lexer(language) == nil {
		return "", false
	}
	classes := h.palette().classes
	var out strings.Builder
	out.Grow(3 * len(code))
	open, done, at := "", 0, 0 // code[done:at] is white space, which waits to see which span it is in
	flush := func(class string) {
		if class != open && open != "" {
			out.WriteString("</span>")
		}
		out.WriteString(code[done:at])
		if class != open && class != "" {
			out.WriteString(`<span class="`)
			out.WriteString(class)
			out.WriteString(`">`)
		}
		open = class
	}
	whole := h.tokens(language, code, func(token chroma.Token) {
		end := at + len(token.Value)
		if text := strings.Trim(token.Value, " \t\n"); text != "" {
			at += strings.IndexByte(token.Value, text[0])
			flush(classes[token.Type])
			_, _ = escaper.WriteString(&out, text) // a Builder cannot fail
			done = at + len(text)
		}
		at = end
	})
	flush("")
	return out.String(), whole
}

// tokens hands out code's tokens, and reports whether together they were that code:
// what the reader copies must be what the author typed.
func (h *Highlighter) tokens(language, code string, each func(chroma.Token)) bool {
	lexer, rest, faithful := h.lexer(language), code, true
	return lexer != nil && len(code) <= maxSize && lexer.run(code, func(token chroma.Token) {
		if faithful = faithful && strings.HasPrefix(rest, token.Value); faithful {
			rest = rest[len(token.Value):]
			each(token)
		}
	}) && faithful && rest == ""
}

// lexer remembers its answers, since chroma tries every file pattern for a name
// that it does not know.
func (h *Highlighter) lexer(language string) *lexer {
	if language == "" {
		return nil
	}
	found, ok := h.lexers.Load(language)
	if !ok {
		found, _ = h.lexers.LoadOrStore(language, sync.OnceValue(func() *lexer {
			if base := lexers.Get(language); base != nil {
				return newLexer(base)
			}
			return nil
		}))
	}
	return found.(func() *lexer)()
}
