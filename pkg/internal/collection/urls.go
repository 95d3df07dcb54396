package collection

// URLs says which page shows an entry or a file, in each language. That is known only
// once the pages are planned, so it is no part of the library. The zero value has none.
type URLs struct {
	Entries map[EntryIn]string
	Routes  map[FileIn]string // for those of Options.Routes that make one page
}

// EntryIn is an entry in a language.
type EntryIn struct {
	Entry *Entry
	Lang  string
}

// FileIn is a file, by its name in NFC, in a language.
type FileIn struct{ File, Lang string }

// Of returns the URL of an entry's own page, or "".
func (u URLs) Of(e *Entry, lang string) string { return u.Entries[EntryIn{e, lang}] }
