package graph

import "strconv"

// A Fact is something outside a page's modules that its render looked at: a kind, and
// then a subject. The page can be reused for as long as all its facts hold.
type Fact string

// The kinds of fact. The runtime notes some of them, under the same letters.
const (
	EntryData  = 'e' // an entry's fields; the subject is its index
	EntryBody  = 'b'
	EntryURL   = 'u'
	Collection = 'c' // its entries and their fields, in any language
	Variable   = 'v' // of the environment
	Variables  = 'V' // their names
	File       = 'f' // a file or a folder that code read
	FileLink   = 'r' // what a link in a document leads to; see collection.Body
	EntryLink  = 'l' // the URL that such a link gets
	Localized  = 't' // a page's URL in a language; the subject is the language, a space and the path
	Glob       = 'G' // the files of a loader, and their data. It sorts before the facts about their bodies
	Picture    = 'p' // the image that a field names; the subject is the entry's file and the field
	Family     = 'F' // the families with a CSS variable
	ImageURL   = 'i' // the subject is a token
	FileURL    = 'a' // the address that a file: URL gets; the subject is its path
	Drawing    = 'd' // the address of an SVG that a component drew; the subject is its file and its text
)

// NewFact returns a fact.
func NewFact(kind byte, subject string) Fact { return Fact(string(kind) + subject) }

// EntryFact returns a fact about an entry.
func EntryFact(kind byte, index int) Fact { return NewFact(kind, strconv.Itoa(index)) }
