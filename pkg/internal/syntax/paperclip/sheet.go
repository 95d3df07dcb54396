package paperclip

import (
	"sort"

	"github.com/kastro-ssg/kastro/pkg/internal/style"
)

// sheet is all the styles of an edition as flat CSS, and the names in that.
type sheet struct {
	doc    *document
	css    string
	copies []copied
	err    error

	// The classes that rules name inside @export, outside it, and in :global().
	exported, private, global map[string]bool
	markers                   map[marker]bool
	split                     map[string]bool // both exported and private
}

// copied is a stretch of the CSS that is a stretch of some document.
type copied struct {
	start, length int
	from          place
}

func (e *edition) sheet() *sheet {
	if e.expanded != nil {
		return e.expanded
	}
	s, split := e.expand(nil), map[string]bool{}
	for name := range s.private {
		if s.exported[name] {
			split[name] = true
		}
	}
	if len(split) > 0 && s.err == nil {
		s = e.expand(split)
	}
	e.expanded = s
	return s
}

// privateName returns what the rules outside @export call a class. They must not reach
// the elements of other files that have the exported class of the same name.
func (s *sheet) privateName(class string) string {
	if s.split[class] {
		return " " + class
	}
	return class
}

func (s *sheet) origin(offset int) style.Place {
	at := s.doc.place(0)
	if i := sort.Search(len(s.copies), func(i int) bool { return s.copies[i].start > offset }); i > 0 {
		c := s.copies[i-1]
		at = place{c.from.doc, c.from.offset + min(offset-c.start, c.length)}
	}
	return style.Place{File: at.doc.file, Text: at.doc.text, Offset: at.offset}
}
