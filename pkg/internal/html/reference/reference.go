// Package reference finds the URLs in what an author wrote: HTML, CSS and scripts. A text
// goes in, and comes out as it was typed, but for the URLs that a function has changed.
package reference

import (
	"path"
	"strings"
)

// URL is a place where a text may name a file.
type URL struct {
	Dest   string // as typed, less the escapes of the text around it
	Image  bool   // it is shown, and not linked
	Role   Role
	Offset int // in the text
}

// Role is what a URL may lead to.
type Role uint8

// The roles.
const (
	Link       Role = iota // a page or a file
	File                   // a file, if there is one of that name. It may be no URL at all
	Stylesheet             // a file whose own URLs must go on working
	Script                 // likewise, its imports
)

// Rewrite returns what to write for a URL: its Dest, to leave it alone.
type Rewrite func(URL) string

// Path returns a URL without its query and fragment.
func (u URL) Path() string { return u.Dest[:strings.IndexAny(u.Dest+"#", "?#")] }

// HasExtension reports whether a URL ends as a file's name does, and not as a number or a folder.
func (u URL) HasExtension() bool {
	return strings.ContainsFunc(path.Ext(u.Path()), func(r rune) bool { return 'a' <= r|0x20 && r|0x20 <= 'z' })
}

// ForBrowsers returns a Rewrite for markup whose author expects a browser's rules. There
// "../" is an address, and does not stand for the document in that folder of the sources.
func (r Rewrite) ForBrowsers() Rewrite {
	return func(u URL) string {
		if u.Role == Link && !u.HasExtension() {
			u.Role = File
		}
		return r(u)
	}
}

// OnlyFiles returns a Rewrite for text that need not be a URL. It takes relative paths with an extension.
func (r Rewrite) OnlyFiles() Rewrite {
	return func(u URL) string {
		if !u.HasExtension() || strings.HasPrefix(u.Dest, "/") {
			return u.Dest
		}
		if u.Role == Link {
			u.Role = File
		}
		return r(u)
	}
}

// From returns a Rewrite for a part of the text that starts at an offset.
func (r Rewrite) From(offset int) Rewrite {
	return func(u URL) string {
		u.Offset += offset
		return r(u)
	}
}

// editor replaces parts of a text, from its start to its end.
type editor struct {
	text string
	out  strings.Builder
	done int
}

func (e *editor) replace(start, end int, with string) {
	if with != e.text[start:end] {
		e.out.WriteString(e.text[e.done:start])
		e.out.WriteString(with)
		e.done = end
	}
}

func (e *editor) result() string {
	if e.done == 0 {
		return e.text
	}
	return e.out.String() + e.text[e.done:]
}
