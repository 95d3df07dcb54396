package engine

import (
	"golang.org/x/text/collate"
	"golang.org/x/text/language"
)

// collator orders strings as English does, for web/locale.ts. QuickJS's own
// localeCompare goes by code point, which puts "Z" before "a".
type collator struct{ english *collate.Collator }

func (c *collator) compare(args arguments) (any, error) {
	if c.english == nil {
		c.english = collate.New(language.AmericanEnglish)
	}
	return c.english.CompareString(args.text(0), args.text(1)), nil
}
